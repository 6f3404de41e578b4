import { Editor } from "@tiptap/core"
import { Details, DetailsContent, DetailsSummary } from "@tiptap/extension-details"
import { Mathematics } from "@tiptap/extension-mathematics"
import StarterKit from "@tiptap/starter-kit"
import { expect, test, vi } from "vitest"
import { PRESETS } from "../../test/dialects.ts"
import { github, obsidian } from "../dialects/index.ts"
import { Callout, LiveMarkdown, LiveMarkdownKit } from "./index.ts"
import * as nodes from "./nodes.ts"

const open = (content, ...extensions) =>
  new Editor({ element: null, content, extensions: [StarterKit.configure({ code: false }), ...extensions] })

test("the commands chain, each at the selection that the last one left", () => {
  const editor = open("a", LiveMarkdownKit.configure(obsidian))
  const chain = editor.chain().setTextSelection(2).toggleContainer("tip").insertFootnote().insertFormula()
  expect(chain.insertFrontMatter().run()).toBe(true)
  expect(editor.getMarkdown()).toBe("---\n---\n\n> [!tip]\n> a[^1]\n\n[^1]: $$\n    x\n    $$\n")
})

test("can() changes nothing, even inside a chain", () => {
  const editor = open("a", LiveMarkdownKit)
  expect(editor.commands.command(({ can }) => can().toggleContainer("tip") && can().insertFootnote())).toBe(true)
  expect([editor.can().toggleContainer("bug"), editor.can().insertFormula()]).toEqual([false, false])
  expect(editor.getMarkdown()).toBe("a\n")
})

test.each([
  ["so a^2", { from: 4, to: 7 }, "so $a^2$\n", "inlineMath"],
  ["", 1, "$$\nx\n$$\n", "blockMath"],
])("insertFormula makes and selects a node of Mathematics in %j", (content, selection, expected, name) => {
  const editor = open(content, Mathematics, LiveMarkdown)
  editor.chain().setTextSelection(selection).insertFormula().run()
  expect([editor.getMarkdown(), editor.state.selection.node.type.name]).toEqual([expected, name])
})

test("Tiptap's Details, whose blocks have a wrapper, is unwrapped and made", () => {
  const kit = LiveMarkdownKit.configure({ ...github, without: ["details"] })
  const editor = open(
    "x\n\n<details><summary>T</summary>\n\na\n\n</details>",
    Details,
    DetailsSummary,
    DetailsContent,
    kit,
  )
  editor.chain().setTextSelection(9).toggleContainer("details").run()
  expect(editor.getMarkdown()).toBe("x\n\nT\n\na\n")
  editor.commands.toggleContainer("details")
  expect(editor.getMarkdown()).toBe("x\n\nT\n\n<details>\n\na\n\n</details>\n")
})

test("an extended node takes the place of the kit's, with the same JSON and no warning", () => {
  const warn = vi.spyOn(console, "warn")
  const source = "> [!tip]- T\n> a\n"
  const own = Callout.extend({ draggable: true })
  const editor = open(source, own, LiveMarkdownKit.configure({ ...obsidian, without: ["callout"] }))
  expect(editor.schema.nodes.callout.spec.draggable).toBe(true)
  expect(editor.getJSON()).toEqual(open(source, LiveMarkdownKit.configure(obsidian)).getJSON())
  expect(editor.getMarkdown()).toBe(source)
  expect(warn).not.toHaveBeenCalled()
  warn.mockRestore()
})

test("each node of the kit is exported", () => {
  const namesWith = (extension) => Object.keys(open("", extension).schema.nodes)
  const all = new Set(Object.values(PRESETS).flatMap((preset) => namesWith(LiveMarkdownKit.configure(preset))))
  expect(new Set([...namesWith(LiveMarkdown), ...Object.values(nodes).map(({ name }) => name)])).toEqual(all)
})
