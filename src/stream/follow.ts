// Following positions from one document to a later one by comparing the two, so that no transaction has to be seen.

import type { Node } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import { type Mappable, StepMap } from "prosemirror-transform"
import { differences } from "../align/differences.ts"
import { traceEdits } from "../align/edits.ts"
import { compare } from "../compare/compare.ts"
import { EXACT } from "../compare/equivalence.ts"
import { follow as followText } from "../compare/mapping.ts"
import { isWord } from "../grammar/characters.ts"
import { positionText } from "../host/position-text.ts"

/** `a ` before `ash` could also be ` a` after its first letter. How far an insertion can move back, to be between words. */
function slideToWordStart(text: string, from: number, to: number, room: number): number {
  for (let slide = 0; slide <= room; slide++) {
    if (!isWord(text.charAt(from - slide - 1)) || !isWord(text.charAt(to - slide))) return slide
    if (text[from - slide - 1] !== text[to - slide - 1]) break
  }
  return 0
}

/** Where two position texts differ, as a step map has it: a start, an old size and a new size for each. */
function changedRanges(old: string, next: string, start: number): number[] {
  const ranges: number[] = []
  let [taken, newTaken] = [0, 0]
  for (const [index, origin] of [...traceEdits(old, next), old.length].entries()) {
    if (origin < taken) continue
    if (origin > taken || index > newTaken) {
      const floor = (ranges.at(-3) ?? start) + (ranges.at(-2) ?? 0) - start
      const slide = origin === taken ? slideToWordStart(next, newTaken, index, taken - floor) : 0
      ranges.push(start + taken - slide, origin - taken, index - newTaken)
    }
    taken = origin + 1
    newTaken = index + 1
  }
  return ranges
}

export const mapBetweenTexts = (old: string, next: string): StepMap => new StepMap(changedRanges(old, next, 0))

const sizeOf = (nodes: readonly Node[]): number => nodes.reduce((size, node) => size + node.nodeSize, 0)

function rangesIn(old: Node, next: Node, start: number): number[] {
  if (old.inlineContent) return changedRanges(positionText(old), positionText(next), start)
  const [olds, news] = [old.children, next.children]
  const found = differences(olds, news, {
    isSame: (a, b) => a.eq(b),
    oldKey: (node) => JSON.stringify(node),
    newKey: (node) => JSON.stringify(node),
  })
  return found.flatMap(({ from, to, start: first, end }) => {
    const [pos, newPos] = [sizeOf(olds.slice(0, from)), sizeOf(news.slice(0, first))]
    const [own, others] = [olds.slice(from, to), news.slice(first, end)]
    if (own.length === 1 && others.length === 1 && own[0]?.type === others[0]?.type)
      return rangesIn(own[0] as Node, others[0] as Node, start + pos + 1)
    return changedRanges(
      positionText(old, pos, pos + sizeOf(own)),
      positionText(next, newPos, newPos + sizeOf(others)),
      start + pos,
    )
  })
}

export const mapBetween = (old: Node, next: Node): StepMap =>
  old === next ? StepMap.empty : new StepMap(rangesIn(old, next, 0))

/** The same, but a position in a text block that has moved goes along. */
export function followBetween(old: Node, next: Node): Pick<Mappable, "map"> {
  const map = mapBetween(old, next)
  function follow(pos: number, side?: number): number {
    const $pos = old.resolve(pos)
    const isKept = !$pos.parent.isTextblock || next.resolve(map.map(pos, side)).parent === $pos.parent
    return (isKept ? undefined : followText(compare(EXACT, old, next), pos, side)) ?? map.map(pos, side)
  }
  return { map: follow }
}

/** How many positions differ between two documents. */
function distanceBetween(old: Node, next: Node): number {
  let distance = 0
  mapBetween(old, next).forEach((from, to, start, end) => {
    distance += to - from + end - start
  })
  return distance
}

/** Whether a document has come from `after`, and not straight from `before`. Plugins and other writers may have changed it since. */
export const includesChange = (doc: Node, before: Node, after: Node): boolean =>
  doc === after || distanceBetween(after, doc) <= distanceBetween(before, doc) + distanceBetween(before, after) / 2

/** An edit keeps the very nodes that it does not touch. A document that was loaded has none of another's. */
function sharesNodes(old: Node, next: Node): boolean {
  const own = new Set<Node>()
  old.descendants((node) => Boolean(own.add(node)))
  const isShared = (node: Node): boolean => own.has(node) || node.children.some(isShared)
  return next.children.some(isShared)
}

/** In a very short text, correcting a word of this many characters changes most of it. */
const WORD_LENGTH = 10

/** Whether half of the shorter text is in the longer one, or all of the first but one word. */
function sharesText(before: string, after: string): boolean {
  const kept = traceEdits(before, after).filter((origin) => origin >= 0 && before[origin] !== " ").length
  const [old, next] = [before, after].map((text) => text.replaceAll(" ", "").length) as [number, number]
  return kept > 0 && (2 * kept >= Math.min(old, next) || old - kept <= WORD_LENGTH)
}

/** Whether a view has been given another document since it had the state `old`. An edit would keep most of `lastingText`. */
export function isAnotherDocument(old: EditorState, next: EditorState, lastingText: () => string): boolean {
  if (old.schema !== next.schema) return true
  const keepsEdge = old.doc.firstChild === next.doc.firstChild || old.doc.lastChild === next.doc.lastChild
  if (keepsEdge || sharesNodes(old.doc, next.doc)) return false
  // A new state has a new list of plugins. So has one that was reconfigured, whereupon Yjs builds the same document anew.
  if (old.plugins !== next.plugins) return !(old.doc.textContent && old.doc.eq(next.doc))
  const text = lastingText()
  return text.trim() !== "" && !sharesText(text, next.doc.textContent)
}
