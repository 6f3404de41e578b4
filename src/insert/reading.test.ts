import { Schema } from "prosemirror-model"
import { describe, expect, test } from "vitest"
import { openEditor } from "../../test/editor.ts"
import { cut, streamed } from "../../test/streams.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"

const { nodes, marks } = schema.spec
const blockImages = new Schema({
  nodes: nodes.update("image", { ...nodes.get("image"), inline: false, group: "block" }),
  marks,
})

describe.each([
  ["a line beside text is inline, and keeps its blanks", schema, "a‸b", " # *c* ", "a # *c* b"],
  ["a text refers to the document's footnote", schema, "a ‸\n\n[^1]: b", "c d[^1]", "a c d[^1]\n\n[^1]: b"],
  ["an image that is a block splits its line", blockImages, "a‸b", "*c* ![d](/e) f", "a*c*\n\n![d](/e)\n\nfb"],
  ["a cell keeps such a line as text", blockImages, "|‸|\n|-|", "![d](/e) f", "| ![d]\\(/e) f |\n| --- |"],
])("%s", (_name, target, source, text, expected) => {
  test("in a paste", () => {
    expect(openEditor(source, { schema: target, clipboard: text }).type("{Mod+V}").save()).toBe(expected)
  })

  test.each([1, 99])("in a stream of chunks of %i", async (size) => {
    const view = openEditor(source, { schema: target })
    await streamed(createMarkdown(target), view, cut(text, size))
    expect(view.save()).toBe(expected)
  })
})
