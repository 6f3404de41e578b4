// Where the monkey puts its selection. A place is found by a hash of its line, so it holds while a failure is shrunk.

import { TextSelection } from "prosemirror-state"
import { CellSelection, cellAround } from "prosemirror-tables"

function hash(text) {
  let value = 2166136261
  for (const char of text) value = Math.imul(value ^ char.codePointAt(0), 16777619)
  return Math.imul(value ^ (value >>> 15), 2246822507) >>> 0
}

/** Each text block, with the range of its content. */
export function linesOf(doc) {
  const lines = []
  doc.descendants((node, pos) => {
    if (node.isTextblock) lines.push({ node, from: pos + 1, to: pos + node.nodeSize - 1, $from: doc.resolve(pos + 1) })
    return !node.isTextblock
  })
  return lines
}

export const isInTable = ({ $from }) => $from.depth > 2 && /table/.test($from.node(-2).type.name)

const isProse = (line) => !line.node.type.spec.code && !isInTable(line)

function pick(lines, dice) {
  const rank = ({ node, $from }) => hash(`${dice} ${$from.node(-1).type.name} ${node.textContent.slice(0, 12)}`)
  return lines.reduce((best, line) => (rank(line) < rank(best) ? line : best), lines[0])
}

/** The words of a line, also those inside a formula or the like. */
function wordsOf({ node, from }, isPlain) {
  const words = []
  node.descendants(({ text = "", marks }, offset, parent) => {
    if (isPlain && (marks.length > 0 || parent !== node)) return
    for (const { 0: word, index } of text.matchAll(/[a-z]{2,}/gi))
      words.push([from + offset + index, from + offset + index + word.length])
  })
  return words
}

const oneOf = (list, dice) => list[dice % list.length]

function anywhereIn(line, dice) {
  const [from, to] = oneOf(wordsOf(line), dice) ?? [line.from, line.from]
  return oneOf([from, to, from + Math.floor((to - from) / 2), line.from, line.to], dice >> 4)
}

/** Each gets a line, and one up to three further on. */
const PLACES = {
  start: (line) => [line.from],
  end: (line) => [line.to],
  inside: (line, _later, dice) => [anywhereIn(line, dice)],
  word: (line, _later, dice) => oneOf(wordsOf(line), dice),
  "plain word": (line, _later, dice) =>
    oneOf(
      wordsOf(line, true).filter(([from, to]) => to - from < line.to - line.from),
      dice,
    ),
  "start to start": (line, later) => line !== later && [line.from, later.from],
  "start to end": (line, later) => [line.from, later.to],
  "end to end": (line, later) => line !== later && [line.to, later.to],
  "to a break"({ node, from }) {
    const index = node.children.findIndex(({ type }) => /break/i.test(type.name))
    return [from, node.children.slice(0, index + 1).reduce((pos, child) => pos + child.nodeSize, from)]
  },
  range: (line, later, dice) => [anywhereIn(line, dice), anywhereIn(later, dice >> 8)],
}

const REGIONS = { prose: isProse, table: isInTable }

function cellsBetween({ $from: $anchor }, { $from: $head }) {
  const [anchor, head] = [$anchor, $head].map(cellAround)
  return anchor.start(-1) === head.start(-1) && new CellSelection(anchor, head)
}

/** The selection, unless the document has no such place. Its ends are in the `region`, if one is named. */
export function findPlace(doc, { kind, dice, region }) {
  const lines = linesOf(doc).filter((line) => !region || REGIONS[region](line))
  const line = pick(lines, dice)
  const later = lines[lines.indexOf(line) + oneOf([0, 1, 1, 2, 3], dice >> 12)] ?? lines.at(-1)
  if (kind === "cells") return line && cellsBetween(line, later)
  const ends = line && PLACES[kind](line, later, dice)
  return ends && TextSelection.create(doc, ...ends)
}
