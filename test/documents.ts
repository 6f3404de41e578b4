// Building and comparing documents in tests.

import { parseHTML } from "linkedom"
import { DOMParser, Fragment } from "prosemirror-model"
import { createMarkdown } from "../src/index.ts"
import { schema } from "../src/schema/index.ts"
import { customSchema, customSyntax } from "./custom.ts"

export const markdown = createMarkdown(schema, { onLoss() {} })

export function fromHtml(html, target = schema) {
  const { document } = parseHTML(`<html><body>${html}</body></html>`)
  return DOMParser.fromSchema(target).parse(document.body, { preserveWhitespace: "full" })
}

const EMPHASIS = /^(em|strong|strike|bold|italic|highlight|comment|underline)$/
const isBreak = (node) => /^(hard|soft)_?break$/i.test(node.type.name)

/** The document less what Markdown cannot say: empty paragraphs, white space at an end, one space at a start, and emphasis on white space. */
export function normalize(node) {
  if (node.isLeaf || node.type.spec.code) return node
  if (!node.inlineContent) {
    const children = node.children.map(normalize).filter((child) => child.type.name !== "paragraph" || child.childCount)
    return node.copy(Fragment.from(children))
  }
  const plain = (child) => child.mark(child.marks.filter(({ type }) => !EMPHASIS.test(type.name)))
  const pieces = node.children.flatMap((child) => {
    if (!child.isText) return isBreak(child) ? plain(child) : child
    const parts = child.text.split(/(\s)/).filter(Boolean)
    return parts.map((text) => (text.trim() ? child.withText(text) : plain(child.withText(text))))
  })
  if (pieces[0]?.text === " " && pieces[0].marks.length === 0 && !/^[ \t]/.test(pieces[1]?.text ?? "")) pieces.shift()
  while (/^[ \t]$/.test(pieces.at(-1)?.text ?? "") && pieces.at(-1).marks.length === 0) pieces.pop()
  return node.copy(Fragment.from(pieces))
}

/** One line for a document, for readable comparisons. Attributes that have their default, or are ignored, are left out. */
export function show(node, ignored = ["tight", "fence", "blanks"]) {
  const label = ({ type, attrs }) => {
    const own = Object.entries(attrs).filter(
      ([name, value]) => !ignored.includes(name) && value !== type.spec.attrs[name].default,
    )
    return type.name + (own.length ? JSON.stringify(Object.fromEntries(own)) : "")
  }
  const inner = node.children.map((child) => show(child, ignored)).join(", ")
  const own = node.isText ? JSON.stringify(node.text) : label(node) + (inner && `(${inner})`)
  return node.marks.reduceRight((text, mark) => `${label(mark)}(${text})`, own)
}

export const meaning = (doc, ignored) => show(normalize(doc), ignored)

/** A document's blocks, as `show` gives them. */
export const blocks = (doc) => doc.children.map((child) => show(child)).join(", ")

export const custom = createMarkdown(customSchema, { syntax: customSyntax, onLoss() {} })
