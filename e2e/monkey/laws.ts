// Laws 14 and 15, as checks that run in the page. Each gives what is wrong, or nothing.

import { Fragment } from "prosemirror-model"
import { EditorView } from "prosemirror-view"

import { lessSpelling, meaning, normalize } from "../../test/meaning.ts"
import { linesOf } from "./places.ts"

const differ = (law, expected, actual) =>
  expected === actual
    ? undefined
    : `${law}\n  expected ${JSON.stringify(expected)}\n  received ${JSON.stringify(actual)}`

const leafText = ({ type, attrs }) =>
  /break/i.test(type.name) ? " " : `‹${attrs.src ?? attrs.html ?? attrs.label ?? "rule"}›`

const wordsIn = (doc, from = 0, to = doc.content.size) =>
  doc.textBetween(from, to, " ", leafText).replace(/\s+/g, " ").trim()

/** The text before and after the selection is as it was, less what the key may take. */
export function keepsOtherText({ doc, selection }, after, { mayConvert, deletes }) {
  const { empty, ranges } = selection
  const from = Math.min(...ranges.map(({ $from }) => $from.pos))
  const to = Math.max(...ranges.map(({ $to }) => $to.pos))
  const $from = doc.resolve(from)
  const lineStart = $from.parent.inlineContent ? $from.start($from.depth - Number($from.parent.isInline)) : from
  let [head, tail] = [wordsIn(doc, 0, mayConvert ? lineStart : from), wordsIn(doc, to)]
  const lessOne = (text, edge) => text.replace(edge, "").trim()
  if (empty && deletes === "back") head = lessOne(head, /(?:‹[^‹]*›|.)$/u)
  if (empty && deletes === "forward") tail = lessOne(tail, /^(?:‹[^›]*›|.)/u)
  const words = wordsIn(after.doc)
  return (
    differ("The text before the selection changed", head, words.slice(0, head.length)) ??
    differ("The text after the selection changed", tail, words.slice(Math.max(head.length, words.length - tail.length)))
  )
}

/** Tiptap adds an empty paragraph at the end when it likes. */
const outline = (doc) => JSON.stringify(doc).replace(/(?:,\{"type":"paragraph"\})+\]\}$/, "]}")

export const isSameDocument = (law, expected, actual) =>
  outline(expected) === outline(actual)
    ? undefined
    : (differ(law, `${expected}`, `${actual}`) ?? differ(law, outline(expected), outline(actual)))

/** Each line that has text keeps its content, its kind and its tick, and no item has lost its line. */
export function keepsLines(before, after) {
  function describe({ node, $from }) {
    const { type, attrs } = $from.node(-1)
    const item = $from.index(-1) === 0 && /item/i.test(type.name) ? `item ${attrs.checked ?? ""}: ` : ""
    return item + node
  }
  const lines = (doc) =>
    linesOf(doc)
      .filter(({ node }) => node.childCount > 0 && !/front|title/i.test(node.type.name))
      .map(describe)
  const surplus = (some, others) => some.filter((line) => others.splice(others.indexOf(line) >>> 0, 1).length === 0)
  const bareItems = (doc) => `${doc}`.match(/[iI]tem\((?:paragraph, )?\w+[lL]ist\(/g)?.length ?? 0
  return (
    differ("Moved lines changed", "", surplus(lines(before), lines(after)).join()) ??
    (bareItems(after) > bareItems(before) ? differ("An item has lost its line", `${before}`, `${after}`) : undefined)
  )
}

function shown(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.nodeValue
  if (node.style.display === "none" || node.matches(".ProseMirror-separator, .ProseMirror-gapcursor")) return ""
  const state = node.checked ? " checked" : ""
  return `<${node.localName}${state}>${[...node.childNodes].map(shown).join("")}</>`
}

export function showsState({ dom, state, props }) {
  const fresh = new EditorView(null, { state, nodeViews: props.nodeViews, markViews: props.markViews })
  // Neighbours with one mark may or may not share its element.
  const [expected, actual] = [fresh.dom, dom].map((root) => shown(root).replace(/<(?:a|em|strong|s|code)>|<\/>/g, ""))
  fresh.destroy()
  return differ("The editor does not show its state", expected, actual)
}

/** Markdown has no blank lines at the edges of raw HTML or front matter, and no empty HTML. */
function trimmed(node) {
  if (!/^(?:html_?block|front_?matter)$/i.test(node.type.name))
    return node.inlineContent || node.isLeaf ? node : node.copy(Fragment.from(node.children.flatMap(trimmed)))
  const text = node.textContent.trim()
  return text ? node.copy(Fragment.from(node.type.schema.text(text))) : []
}

const letters = (doc) => wordsIn(doc).replace(/[^\p{L}]/gu, "")

/** Where a loss is reported, the text still has to be there. */
export function readsBack({ view: { state }, markdown, source }, hasPreset) {
  let hasLoss = false
  const saved = markdown.serialize(state.doc, { source, onLoss: () => (hasLoss = true) })
  const read = markdown.parse(saved)
  const said = (doc) => meaning(hasPreset && doc.type.schema.nodes.code_block ? lessSpelling(normalize(doc)) : doc)
  if (!hasLoss)
    return differ(`The save ${JSON.stringify(saved)} reads otherwise`, said(trimmed(state.doc)), said(trimmed(read)))
  const rest = [...letters(read)].values()
  const lost = [...letters(state.doc)].find((letter) => !rest.some((other) => other === letter))
  return lost && differ(`The save ${JSON.stringify(saved)} loses text`, letters(state.doc), letters(read))
}

/** Whether Tab is for leaving the editor there. */
export function isInPlainText({ selection: { $from, $to } }) {
  return [$from, $to].some(($pos) => {
    for (let depth = $pos.depth; depth > 0; depth--) {
      const { type } = $pos.node(depth)
      if (/item|table/i.test(type.name) || (type.spec.code && type.isBlock && type.name !== "title")) return false
    }
    return true
  })
}

export const isOpenedText = ({ view, markdown, source }) =>
  differ("Undoing everything gave another text", source, markdown.serialize(view.state.doc, { source }))
