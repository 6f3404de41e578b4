// Alt+Up and Alt+Down, where a host or Yjs has a say. The rules are tested in src/schema/editing/moving.test.ts.

import { expect } from "@playwright/test"
import { documentOf, openHost, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const CASES = Object.entries({
  "a task keeps its tick": { doc: "- [ ] a\n- [x] b‸", keys: "{Alt+Up}!", saved: "- [x] b!\n- [ ] a" },
  "a line of code moves": { doc: "```\na‸\nb\n```", keys: "{Alt+Down}!", saved: "```\nb\na!\n```" },
  "the caret stays where nothing moves": { doc: "a‸b\n\nc", keys: "{Alt+Up}!", saved: "a!b\n\nc" },
  "front matter is not passed": {
    dialect: "hugo",
    doc: "+++\na = 1\n+++\n\nb‸",
    keys: "{Alt+Up}",
    saved: "+++\na = 1\n+++\n\nb",
  },
  "a title is not passed": {
    dialect: "obsidian",
    doc: "a\n\n> [!tip] b\n> c‸",
    keys: "{Alt+Up}",
    saved: "> [!tip] b\n> c\n\na",
  },
  "a block goes back between two lists": {
    doc: "- a\n\nb‸\n\n- c",
    keys: "{Alt+Down}{Alt+Up}!",
    saved: "- a\n\nb!\n\n- c",
  },
  "one undo takes back one move": { doc: "a‸\n\nb\n\nc", keys: "{Alt+Down}{Alt+Down}{Mod+Z}", saved: "b\n\na\n\nc" },
})

for (const host of ["correcting", "correcting-tiptap"]) {
  for (const [name, { dialect, doc, keys, saved }] of CASES) {
    test(`${host}: ${name}`, async ({ sharedPage: page }) => {
      await startIn(page, dialect ? `${host}=${dialect}` : host, doc)
      await type(page, keys)
      expect(await page.evaluate(() => window.editor.getMarkdown())).toBe(`${saved}\n`)
    })
  }
}

test("a block at the end of Tiptap's document leaves no empty paragraphs above it", async ({ sharedPage: page }) => {
  await startIn(page, "correcting-tiptap", "# a‸\n\nb")
  await type(page, "{Alt+Down}{Alt+Down}{Alt+Down}")
  expect((await documentOf(page)).content.map((node) => node.type)).toEqual(["paragraph", "heading", "paragraph"])
})

test("under Yjs, a move and its undo keep what a peer types in the neighbour", async ({ page }) => {
  const sync = () =>
    page.evaluate(() => {
      const { sync, views, markdown } = window.editor
      sync()
      return views.map(({ state }) => markdown.serialize(state.doc))
    })
  await openHost(page, "yjs")
  await type(page, "oak{Enter}elm")
  await sync()
  await page.evaluate(() => window.editor.views[1].dispatch(window.editor.views[1].state.tr.insertText("old ", 1)))
  await type(page, "{Alt+Up}")
  expect(await sync()).toEqual(Array(2).fill("elm\n\nold oak\n"))
  await type(page, "{Mod+Z}")
  expect(await sync()).toEqual(Array(2).fill("old oak\n\nelm\n"))
})
