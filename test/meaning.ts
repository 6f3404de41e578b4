// What a document says, for comparing two.

import { Fragment } from "prosemirror-model"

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

export const SPELLING = ["tight", "fence", "blanks"]

/** One line for a document, for readable comparisons. Attributes that have their default, or are ignored, are left out. */
export function show(node, ignored = SPELLING) {
  const label = ({ type, attrs }) => {
    // A link whose `bare` is false is written as one with the default is.
    const isUnset = (name, value) => (name === "bare" ? !value : value === type.spec.attrs[name].default)
    const own = Object.entries(attrs).filter(([name, value]) => !ignored.includes(name) && !isUnset(name, value))
    return type.name + (own.length ? JSON.stringify(Object.fromEntries(own)) : "")
  }
  const inner = node.children.map((child) => show(child, ignored)).join(", ")
  const own = node.isText ? JSON.stringify(node.text) : label(node) + (inner && `(${inner})`)
  return node.marks.reduceRight((text, mark) => `${label(mark)}(${text})`, own)
}

export const meaning = (doc, ignored) => show(normalize(doc), ignored)

const snakeCase = ({ name }) => name.replace(/[A-Z]/g, "_$&").toLowerCase()

/**
 * A document less what a preset cannot say: which kind of break stands where a plain line end cannot, blanks before one,
 * and whether a paragraph of one construct is that construct's block.
 */
export function lessSpelling(node) {
  const nodes = Object.fromEntries(Object.values(node.type.schema.nodes).map((type) => [snakeCase(type), type]))
  const lone = node.type === nodes.paragraph && node.childCount === 1 ? node.firstChild : node
  const isTemplate =
    node.type === nodes.template ||
    (node.type === nodes.paragraph && /^\{[{%](?:.*\n.*|[^{}]*\}?)\}$/s.test(node.textContent))
  if (isTemplate)
    return nodes.code_block.create(null, node.type.schema.text(`${node.textContent.replace(/\s+/g, " ")}.`))
  if (/^(mdx|math|comment)_/.test(snakeCase(lone.type)))
    return nodes.code_block.create(
      { params: snakeCase(lone.type).split("_")[0] },
      node.type.schema.text(`${lone.textContent.replace(/\s+/g, " ").trim()}.`),
    )
  if (node.isLeaf || node.type.spec.code) return node
  if (!node.inlineContent) return node.copy(Fragment.from(node.children.map((child) => lessSpelling(child))))
  const isBreak = (child) => child?.type === nodes.hard_break || (child && child.type === nodes.soft_break)
  const content = []
  for (const child of node.children) {
    while (isBreak(child) && /[ \t]$/.test(content.at(-1)?.text ?? "")) {
      const last = content.pop()
      if (last.text.length > 1) content.push(last.cut(0, last.text.length - 1))
    }
    content.push(isBreak(child) ? nodes.hard_break.create(null, null, child.marks) : child)
  }
  return node.copy(Fragment.from(content))
}
