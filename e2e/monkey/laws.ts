// Laws 14 and 15, as checks that run in the page. Each gives what is wrong, or nothing.

import { Fragment } from "prosemirror-model"
import { TableMap } from "prosemirror-tables"
import { EditorView } from "prosemirror-view"

import { lessSpelling, meaning, normalize } from "../../test/meaning.ts"
import { isInTable, linesOf } from "./places.ts"

const differ = (law, expected, actual) =>
  expected === actual
    ? undefined
    : `${law}\n  expected ${JSON.stringify(expected)}\n  received ${JSON.stringify(actual)}`

/** The first of some words or letters that the others lack, in that order. */
function firstMissing(own, others) {
  const rest = [...others].values()
  return [...own].find((item) => !rest.some((other) => other === item))
}

const leafText = ({ type, attrs }) => (/break/i.test(type.name) ? " " : `‹${attrs.src ?? attrs.html ?? "—"}›`)

const wordsIn = (doc, from = 0, to = doc.content.size) =>
  doc.textBetween(from, to, " ", leafText).replace(/\s+/g, " ").trim()

/** Items that are pasted at the end of an item's line go after its other blocks, as pasted footnotes go after the top-level block. */
const hasMoreInItem = ($pos) => $pos.depth > 2 && /item/i.test($pos.node(-1).type.name) && $pos.end(-1) > $pos.after()
const endsLineOfItem = ({ $from, $to }) => !$to.nodeAfter && [$from, $to].some(hasMoreInItem)

function tableAt($pos, depth = $pos.depth) {
  if (depth === 0) return undefined
  return $pos.node(depth).type.name === "table" ? $pos.before(depth) + 1 : tableAt($pos, depth - 1)
}

/** The text before and after the selection is as it was, less what the key may take. */
export function keepsOtherText({ doc, selection }, after, { mayConvert, deletes, isPaste }) {
  const { empty, ranges } = selection
  const from = Math.min(...ranges.map(({ $from }) => $from.pos))
  const to = Math.max(...ranges.map(({ $to }) => $to.pos))
  const $from = doc.resolve(from)
  const lineStart = $from.parent.inlineContent ? $from.start($from.depth - Number($from.parent.isInline)) : from
  // Backspace may take back the conversion that made a table.
  const start = deletes === "back" && isInTable({ $from }) && !$from.node(-2).textContent ? $from.before(-3) : lineStart
  let [head, tail] = [wordsIn(doc, 0, mayConvert ? start : from), wordsIn(doc, to)]
  const lessOne = (text, edge) => text.replace(edge, "").trim()
  if (empty && deletes === "back") head = lessOne(head, /(?:‹[^‹]*›|.)$/u)
  if (empty && deletes === "forward") tail = lessOne(tail, /^(?:‹[^›]*›|.)/u)
  const words = wordsIn(after.doc)
  // Pasted rows go below the caret's, and pasted columns reach into the rows below.
  if (isPaste && (endsLineOfItem(selection) || tableAt($from) || /footnote_?definition/i.test(`${after.doc}`))) {
    const lost = firstMissing(tail.split(" ").slice(1), words.slice(head.length).split(" "))
    tail = lost ? tail : ""
  }
  return (
    differ("The text before the selection changed", head, words.slice(0, head.length)) ??
    differ("The text after the selection changed", tail, words.slice(Math.max(head.length, words.length - tail.length)))
  )
}

/** The rows of the table that starts there. Each cell has its words, unless it is touched by one of the ranges. */
function rowsAt(doc, start, ranges = []) {
  const table = doc.resolve(start).parent
  const { map, width, height } = TableMap.get(table)
  function wordsAt(offset) {
    const [from, to] = [start + offset, start + offset + table.nodeAt(offset).nodeSize]
    return ranges.some(({ $from, $to }) => $from.pos < to && from < $to.pos) ? "" : wordsIn(doc, from, to)
  }
  return Array.from({ length: height }, (_, row) => map.slice(row * width, (row + 1) * width).map(wordsAt))
}

/** After a paste in a table, the other cells are in their columns, beside their old neighbours, and under the old header. */
export function keepsRows({ doc, selection }, after) {
  const start = tableAt(selection.$from)
  if (!start) return undefined
  const [old, rows] = [rowsAt(doc, start, selection.ranges), rowsAt(after.doc, start)]
  const added = rows[0].length - old[0].length
  function keepsAround(gap) {
    const isIn = (own, row) => own.every((words, x) => !words || words === row[x < gap ? x : x + added])
    const rest = rows.values()
    return isIn(old[0], rows[0]) && old.every((own) => !own.some(Boolean) || rest.some((row) => isIn(own, row)))
  }
  // New columns stand together, anywhere among the old ones.
  const areKept = [...old[0].keys(), old[0].length].some(keepsAround)
  return !areKept && differ("A paste changed other cells", JSON.stringify(old), JSON.stringify(rows))
}

export const selectedWords = ({ doc, selection }) =>
  selection.ranges
    .toSorted((a, b) => a.$from.pos - b.$from.pos)
    .map(({ $from, $to }) => wordsIn(doc, $from.pos, $to.pos))
    .join(" ")
    .trim()

/** The document has the pasted letters, beside those that were not selected. */
export function hasPastedCells(words, placed, after) {
  const sorted = (text) => [...text.replace(/‹[^›]*›|\P{L}/gu, "")].sort()
  // A note that the document has already is not pasted again.
  const notes = placed.doc.children.filter(({ type }) => /footnote/i.test(type.name)).map((note) => wordsIn(note))
  const found = wordsIn(after.doc) + selectedWords(placed) + notes.join("")
  const lost = firstMissing(sorted(wordsIn(placed.doc) + words), sorted(found))
  return lost && differ("Pasted cells were lost", words, `${after.doc}`)
}

/** Tiptap adds an empty paragraph at the end when it likes. */
const outline = (doc) => JSON.stringify(doc).replace(/(?:,\{"type":"paragraph"\})+\]\}$/, "]}")

export const isSameDocument = (law, expected, actual) =>
  outline(expected) === outline(actual)
    ? undefined
    : (differ(law, `${expected}`, `${actual}`) ?? differ(law, outline(expected), outline(actual)))

/** Each line that has text keeps its content, its kind and its tick, and no item has lost its line. */
export function keepsLines(before, after) {
  // The paragraphs of one cell are pasted as its lines, as Markdown has them.
  const isKept = (line) =>
    line.node.childCount > 0 &&
    !/front|title/i.test(line.node.type.name) &&
    !(isInTable(line) && line.$from.node(-1).childCount > 1)
  const lines = (doc) => linesOf(doc).filter(isKept)
  const texts = (doc) => lines(doc).map(({ node }) => `${node}`)
  // An item's second line becomes its first when that is cut, so only the old items are looked for.
  const items = (doc) =>
    lines(doc)
      .filter(({ $from }) => $from.index(-1) === 0 && /item/i.test($from.node(-1).type.name))
      .map(({ node, $from }) => `item ${$from.node(-1).attrs.checked ?? ""}: ${node}`)
  const surplus = (some, others) => some.filter((line) => others.splice(others.indexOf(line) >>> 0, 1).length === 0)
  // An empty line may become the first of an item with children.
  const emptyLines =
    `${before}`.match(/[iI]tem\(paragraph(?!\(|, \w+[lL]ist\()|, paragraph, \w+[lL]ist\(/g)?.length ?? 0
  const bareItems = (doc) => `${doc}`.match(/[iI]tem\((?:paragraph, )?\w+[lL]ist\(/g)?.length ?? 0
  return (
    differ("Moved lines changed", "", [texts, items].flatMap((of) => surplus(of(before), of(after))).join()) ??
    (bareItems(after) > bareItems(before) + emptyLines
      ? differ("An item has lost its line", `${before}`, `${after}`)
      : undefined)
  )
}

/** No deletion leaves an item that starts with a list, as in `- - a`. */
export function keepsItemLines(before, after) {
  const count = (doc) => `${doc}`.match(/[iI]tem\(\w+[lL]ist\(/g)?.length ?? 0
  return count(after) > count(before) && differ("An item has lost its line", `${before}`, `${after}`)
}

/** All that was copied arrives at the caret, with its words apart as they were. */
export function hasPasted(copied, placed, after) {
  const { from, to } = copied.selection
  const [head, tail] = [wordsIn(placed.doc, 0, placed.selection.from), wordsIn(placed.doc, placed.selection.to)]
  const text = copied.doc.textBetween(from, to, " ", leafText).replace(/\s+/g, " ")
  const words = ` ${wordsIn(after.doc)} `
  const pasted = words.slice(head.length + 1, words.length - tail.length - 1)
  // A reference brings its note.
  const hasNotes = /footnote/i.test(`${copied.selection.content()}`)
  const isApart = /^\s|\s$/.test(text) ? words.includes(text) : true
  // After a marker that may have opened code or a formula, what is pasted is its Markdown.
  const mayBeLiteral = /[`${]/.test(placed.selection.$from.parent.textContent)
  return hasNotes || mayBeLiteral || endsLineOfItem(placed.selection) || (isApart && pasted.trim() === text.trim())
    ? undefined
    : differ("Other text was pasted", text, pasted)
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

const isRawBlock = ({ type }) => /^(?:(?:html|mdx)_?block|front_?matter)$/i.test(type.name)

/** Markdown has no white space at the edges of titles, front matter, HTML or JSX, and has its own idea of where such blocks end. It reads a lone `<br>` as a paragraph. */
function trimmed(node) {
  const { schema } = node.type
  if (node.type.name === "title")
    return node.type.create(null, node.textContent.trim() ? schema.text(node.textContent.trim()) : null)
  if (node.inlineContent || node.isLeaf) return node
  const children = []
  for (const child of node.children) {
    const isRaw = isRawBlock(child)
    const above = isRaw && children.at(-1)?.type === child.type ? children.pop().textContent : ""
    const text = above + child.textContent.replace(/\s|<br>/g, "")
    if (isRaw && text) children.push(child.type.create(null, child.type.schema.text(text)))
    else if (!isRaw && (child.type.name !== "paragraph" || wordsIn(child))) children.push(trimmed(child))
  }
  return node.copy(Fragment.from(children))
}

/** Attributes that only say how a node is spelled. */
const SPELLINGS = ["tight", "fence", "blanks", "space", "quote", "bracket"]

const letters = (doc) => wordsIn(doc).replace(/[^\p{L}]/gu, "")

/** Moved text is all still there. */
export function keepsLetters(before, after) {
  const sorted = (doc) => [...letters(doc)].sort()
  const lost = firstMissing(sorted(before), sorted(after))
  return lost && differ("Moved text was lost", `${before}`, `${after}`)
}

/** Takes the raw blocks out of a node, and adds their lines to `lines`. */
function withoutRaw(node, lines) {
  if (isRawBlock(node)) {
    lines.push(...node.textContent.split("\n"))
    return node.copy(Fragment.empty)
  }
  if (node.inlineContent || node.isLeaf) return node
  return node.copy(Fragment.from(node.children.map((child) => withoutRaw(child, lines))))
}

/** Where a loss is reported, the text still has to be there. */
export function readsBack({ view: { state }, markdown, source }, hasPreset) {
  let hasLoss = false
  const saved = markdown.serialize(state.doc, { source, onLoss: () => (hasLoss = true) })
  const read = markdown.parse(saved)
  const said = (doc) => meaning(hasPreset ? lessSpelling(normalize(doc)) : doc, SPELLINGS)
  if (!hasLoss)
    return differ(`The save ${JSON.stringify(saved)} reads otherwise`, said(trimmed(state.doc)), said(trimmed(read)))
  // A raw block is written as it is, so some of its letters may be read as syntax. They are looked for in the file.
  const rawLines = []
  const prose = letters(trimmed(withoutRaw(state.doc, rawLines)))
  const lost = firstMissing(prose, letters(read)) ?? firstMissing(rawLines.join("").replace(/\P{L}/gu, ""), saved)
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
