import { getSchema } from "@tiptap/core"
import { MarkdownManager as OfficialManager } from "@tiptap/markdown"
import fc from "fast-check"
import { micromark } from "micromark"
import { gfm, gfmHtml } from "micromark-extension-gfm"
import { Fragment } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { createMarkdown } from "../../src/index.ts"
import { schema as bundled } from "../../src/schema/index.ts"
import { MarkdownManager } from "../../src/tiptap/index.ts"
import { appDocuments, appExtensions, document } from "../app.ts"
import { markdown, meaning } from "../documents.ts"
import { createEditor } from "../editor.ts"
import { applyEdits, edits } from "../edits.ts"
import { documents, runs } from "../generators.ts"
import { cut, streamed } from "../streams.ts"

/** The document less its white space, outside code. */
function solid(node) {
  if (node.type.spec.code) return node
  const children = node.children.flatMap((child) => {
    if (!child.isText) return solid(child)
    return child.text.trim() ? child.withText(child.text.replace(/\s/g, "")) : []
  })
  return node.copy(Fragment.from(children))
}
const upToSpace = (doc) => meaning(solid(doc))

describe.each([true, false])("with inline images: %s", (inline) => {
  const extensions = appExtensions(inline)
  const schema = getSchema(extensions)
  const losses = []
  const options = { html: { document }, onLoss: ({ message }) => losses.push(message) }
  const own = createMarkdown(schema, options)
  const manager = new MarkdownManager({ extensions, ...options })
  const docs = appDocuments(schema)
  const holds = (count, ...given) => fc.assert(fc.property(...given), runs(count))

  test("law 13: with html, every document comes back, and another parser shows its text", () => {
    holds(150, docs, (doc) => {
      losses.length = 0
      const [text, viaTiptap] = [own.serialize(doc), manager.serialize(doc.toJSON())]
      expect(upToSpace(own.parse(text)), text).toBe(upToSpace(doc))
      expect(upToSpace(schema.nodeFromJSON(manager.parse(viaTiptap))), viaTiptap).toBe(upToSpace(doc))
      expect(losses, text).toEqual([])
      const html = micromark(text, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] })
      const shown = Object.assign(document.createElement("div"), { innerHTML: html })
      for (const hidden of shown.querySelectorAll("[data-type=mention], label")) hidden.remove()
      expect(shown.textContent.replace(/\s/g, ""), text).toBe(doc.textContent.replace(/\s/g, ""))
    })
  })

  test("a save, an update and a merge work through HTML", () => {
    holds(100, docs, edits, (doc, list) => {
      const source = own.serialize(doc)
      const opened = own.parse(source)
      const edited = applyEdits(opened, list)
      const saved = own.serialize(edited, { source })
      const expected = upToSpace(own.parse(own.serialize(edited)))
      expect(upToSpace(own.parse(saved)), saved).toBe(expected)
      expect(upToSpace(own.open(source).receive(new Transform(opened), saved).doc), saved).toBe(expected)
    })
  })

  test("and so does a stream", async () => {
    const property = fc.asyncProperty(docs, async (doc) => {
      const text = own.serialize(doc)
      expect((await streamed(own, createEditor({ schema, plugins: [] }), cut(text, 40))).toJSON()).toEqual(
        own.parse(text).toJSON(),
      )
    })
    await fc.assert(property, runs(20))
  })

  test("wherever @tiptap/markdown gets its own document back, so does the migration", () => {
    const official = new OfficialManager({ extensions })
    const ours = new MarkdownManager({ extensions, ...options, emptyParagraphs: "keep" })
    holds(400, appDocuments(schema, true), (doc) => {
      const json = official.parse(official.serialize(doc.toJSON()))
      fc.pre(schema.nodeFromJSON(json).eq(doc))
      const migrated = ours.serialize(json)
      expect(ours.parse(migrated), migrated).toEqual(doc.toJSON())
    })
  })
})

test("law 13: a document that Markdown can say is written as it is without the option", () => {
  const own = createMarkdown(bundled, { html: { document }, onLoss() {} })
  const property = fc.property(documents(bundled), (doc) => {
    let isLossless = true
    const text = markdown.serialize(doc, { onLoss: () => (isLossless = false) })
    fc.pre(isLossless)
    expect(own.serialize(doc)).toBe(text)
  })
  fc.assert(property, runs(200))
})
