import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { schema } from "../src/schema/index.ts"
import { propose, rejectAll, review } from "../src/views/index.ts"
import editing from "./cases/editing.json"
import reading from "./cases/reading.json"
import rejecting from "./cases/rejecting.json"
import released from "./cases/released.json"
import restructuring from "./cases/restructuring.json"
import saving from "./cases/saving.json"
import typing from "./cases/typing.json"
import writing from "./cases/writing.json"
import { customSchema } from "./custom.ts"
import { custom, fromHtml, markdown, meaning } from "./documents.ts"
import { createEditor, openEditor } from "./editor.ts"
import { positionOf, replaceText } from "./edits.ts"
import { referenceDocument } from "./reference-document.ts"
import { restructure, rewrittenWords } from "./restructure.ts"

describe("typing", () => {
  test.each(typing)("$group: $keys", ({ keys, expect: html }) => {
    expect(meaning(createEditor().type(keys).state.doc)).toBe(meaning(fromHtml(html)))
  })
})

describe("editing", () => {
  // The rest needs a browser.
  const cases = editing.filter(({ clipboard, keys }) => !clipboard?.html && !clipboard?.language && keys !== "{Drop}")
  test.each(cases)("$group: $keys $doc $clipboard", ({ doc, clipboard, keys, expect: html, saved, copied }) => {
    const view = openEditor(doc, { clipboard: clipboard?.text }).type(keys)
    if (html) expect(meaning(view.state.doc)).toBe(meaning(fromHtml(html)))
    else expect(saved ? view.save() : view.clipboard).toBe(saved ?? copied)
  })
})

describe("reading", () => {
  test.each(reading)("$group: $markdown", ({ markdown: text, expect: html }) => {
    expect(meaning(markdown.parse(text))).toBe(meaning(fromHtml(html)))
  })
})

describe("writing", () => {
  test.each(writing)("$group: $document", ({ document, markdown: exact }) => {
    const doc = fromHtml(document)
    const text = markdown.serialize(doc)
    if (exact) expect(text).toBe(exact)
    expect(meaning(markdown.parse(text))).toBe(meaning(doc))
    expect(meaning(referenceDocument(text))).toBe(meaning(doc))
  })
})

describe("saving", () => {
  test.each(saving)("$group: $source", ({ source, find, replace, removeBlock, expect: exact }) => {
    const opened = markdown.parse(source)
    const from = opened.children.slice(0, removeBlock).reduce((pos, node) => pos + node.nodeSize, 0)
    const doc = find
      ? replaceText(opened, find, replace)
      : new Transform(opened).delete(from, from + opened.child(removeBlock).nodeSize).doc
    const saved = markdown.serialize(doc, { source })
    if (exact) expect(saved).toBe(exact)
    expect(meaning(markdown.parse(saved))).toBe(meaning(doc))
  })
})

describe("restructuring", () => {
  // What the table expects here is read by CommonMark as one bold span from 注意 to 保存.
  const CORRECTED = { 保存: "**注意：**请先<strong>保存</strong>文件。\n" }

  test.each(restructuring)("$edit at $at", ({ edit, at, source, expect: exact }) => {
    const opened = markdown.parse(source)
    const start = positionOf(opened, at)
    const doc = restructure(opened, edit, start + at.length, edit === "bold" ? start : undefined)
    const saved = markdown.serialize(doc, { source })
    if (exact) expect(saved).toBe(CORRECTED[at] ?? exact)
    else
      expect(rewrittenWords(edit === "remove" ? source.replace(/Remove me.\n/, "") : source, saved, edit)).toEqual([])
    expect(meaning(markdown.parse(saved))).toBe(meaning(doc))
  })
})

describe("what the first release stored", () => {
  test.each(released)("$syntax $#", ({ syntax, markdown: text, json }) => {
    const [{ parse }, target] = syntax === "custom" ? [custom, customSchema] : [markdown, schema]
    expect(parse(text).toJSON()).toEqual(json)
    const stored = target.nodeFromJSON(json)
    stored.check()
    expect(stored.toJSON()).toEqual(json)
  })
})

describe("rejecting", () => {
  test.each(rejecting)("$name", ({ original, proposed, edits, saved }) => {
    const file = markdown.open(original)
    const view = createEditor({ doc: file.doc, plugins: [review()] })
    for (const text of proposed) view.dispatch(propose(file.receive(view.state.tr, text)))
    for (const text of edits) view.dispatch(markdown.update(view.state.tr, text))
    rejectAll(view.state, view.dispatch)
    expect(file.save(view.state.doc)).toBe(saved)
  })
})
