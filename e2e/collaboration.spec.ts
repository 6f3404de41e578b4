import { expect } from "@playwright/test"
import { schema } from "../src/schema/index.ts"
import { blocks } from "../test/documents.ts"
import { openHost, settle, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const sync = (page) => page.evaluate(() => window.editor.sync())

async function typeAs(page, index, keys) {
  await page.evaluate((at) => window.editor.views[at].focus(), index)
  await settle(page)
  await type(page, keys)
}

async function expectBoth(page, expected) {
  await sync(page)
  const docs = await page.evaluate(() => window.editor.views.map(({ state }) => state.doc.toJSON()))
  expect(docs.map((json) => blocks(schema.nodeFromJSON(json)))).toEqual([expected, expected])
}

for (const host of ["yjs", "collab"]) {
  test.describe(host, () => {
    test.beforeEach(async ({ sharedPage: page }) => {
      await openHost(page, host)
      await typeAs(page, 0, "x y ")
      await sync(page)
    })

    test("two people type markers in one paragraph at once", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "**oak** a")
      await typeAs(page, 1, "{Home}{Right} *elm* b")
      await expectBoth(page, 'paragraph("x ", em("elm"), " b y ", strong("oak"), " a")')
    })

    test("a pair that was typed empty converts when the caret leaves it", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "``{Left}a{Right} b")
      await expectBoth(page, 'paragraph("x y ", code("a"), " b")')
    })

    test("a marker marks the selection, and one undo takes that back", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "a{Shift+Left}**")
      await expectBoth(page, 'paragraph("x y ", strong("a"))')
      await type(page, "{Mod+Z}")
      await expectBoth(page, 'paragraph("x y ", em("a"))')
    })

    test("remote text never converts", async ({ sharedPage: page }) => {
      await page.evaluate(() => window.editor.view.dispatch(window.editor.view.state.tr.insertText("*a*")))
      await expectBoth(page, 'paragraph("x y *a*")')
    })

    test("a remote caret inside the span stays in place", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "**oak*")
      await sync(page)
      await typeAs(page, 1, "{End}{Left}{Left}")
      await typeAs(page, 0, "*")
      await sync(page)
      await typeAs(page, 1, "!")
      await expectBoth(page, 'paragraph("x y ", strong("oa!k"))')
    })

    for (const [name, keys, expected] of [
      ["one undo restores the literal text, which stays text", "{Mod+Z} 5*", 'paragraph("!x y *oak* 5*")'],
      ["Backspace restores it too", "{Backspace} 5*", 'paragraph("!x y *oak* 5*")'],
      ["what is typed next is unmarked", " a", 'paragraph("!x y ", em("oak"), " a")'],
      ["what is typed next is its own undo step", " a{Mod+Z}", 'paragraph("!x y ", em("oak"))'],
      ["a letter takes the conversion back", "s", 'paragraph("!x y *oak*s")'],
    ]) {
      test(`after a remote change, ${name}`, async ({ sharedPage: page }) => {
        await typeAs(page, 0, "*oak*")
        await sync(page)
        await page.evaluate(() => window.editor.views[1].dispatch(window.editor.views[1].state.tr.insertText("!", 1)))
        await sync(page)
        await type(page, keys)
        await expectBoth(page, expected)
      })
    }
  })
}
