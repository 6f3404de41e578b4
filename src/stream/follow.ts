// Following positions from one document to a later one by comparing the two, so that no transaction has to be seen.

import type { Node, ResolvedPos } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { mapBetween, mapBetweenTexts } from "../compare/between.ts"
import { compare } from "../compare/compare.ts"
import { EXACT } from "../compare/equivalence.ts"
import { blockAt, follow, stepMapOf } from "../compare/mapping.ts"
import { outerEnd, outerStart } from "../host/lines.ts"
import { syncOf } from "../host/yjs.ts"

/** Leads out of the containers below `depth` that start or end at a position. */
function outside($pos: ResolvedPos, depth: number): number {
  const levels = Math.max(0, $pos.depth - depth)
  return $pos.nodeAfter ? Math.max(outerStart($pos), $pos.pos - levels) : Math.min(outerEnd($pos), $pos.pos + levels)
}

/**
 * A position in a text block goes along if that block moves. A position between blocks stays in its container, so a stream
 * goes on after a quote that the person has put around its last paragraph.
 */
export function followBetween(old: Node, next: Node): Pick<Mappable, "map"> {
  const comparison = compare(EXACT, old, next)
  const stepMap = stepMapOf(comparison)
  function map(pos: number, side?: number): number {
    const { pos: mapped, deleted, deletedAcross } = stepMap.mapResult(pos, side)
    // A diff may take the space after a deleted word, where the one before it has gone.
    const end = deletedAcross && old.content.findDiffEnd(next.content)
    if (end && end.a <= pos) return pos - end.a + end.b
    const parent = blockAt(comparison.old, pos)
    if (parent.node.inlineContent) return (deleted ? follow(comparison, pos, side) : undefined) ?? mapped
    const partner = comparison.matchOf(parent)?.news[0]
    return partner ? outside(next.resolve(mapped), partner.depth) : mapped
  }
  return { map }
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
  const lengthOf = (text: string): number => text.replaceAll(" ", "").length
  const [old, next] = [lengthOf(before), lengthOf(after)]
  let kept = old
  mapBetweenTexts(before, after).forEach((from, to) => {
    kept -= lengthOf(before.slice(from, to))
  })
  return kept > 0 && (2 * kept >= Math.min(old, next) || old - kept <= WORD_LENGTH)
}

/** Whether a view has been given another document since it had the state `old`. An edit would keep most of `lastingText`. */
export function isAnotherDocument(old: EditorState, next: EditorState, lastingText: () => string): boolean {
  if (old.schema !== next.schema) return true
  const keepsEdge = old.doc.firstChild === next.doc.firstChild || old.doc.lastChild === next.doc.lastChild
  if (keepsEdge || sharesNodes(old.doc, next.doc)) return false
  // A new state has a new list of plugins. So has one that was reconfigured, whereupon Yjs builds the same document anew.
  if (old.plugins !== next.plugins) {
    const shared = syncOf(old)?.type
    return shared ? shared !== syncOf(next)?.type : !(old.doc.textContent && old.doc.eq(next.doc))
  }
  const text = lastingText()
  return text.trim() !== "" && !sharesText(text, next.doc.textContent)
}
