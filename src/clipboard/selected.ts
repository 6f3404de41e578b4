// What a selection puts on the clipboard. Only here is it known whether a line is whole, so the slice has to say it:
//
// - Part of one line is a paragraph, with nothing around it.
// - All of one line keeps its heading, item or quote, and is open.
// - Of several lines, an edge is open only where the selection ends inside a line.

import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import { AllSelection, type Selection, TextSelection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { endsLine, holdsLines, isInProse, outerEnd, outerStart, startsLine } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { isCell, isItem, isRow } from "../host/structure.ts"
import { excerptOf } from "../insert/excerpt.ts"
import { clearRange } from "../insert/removal.ts"
import { withFootnotes } from "./footnotes.ts"

function withinLine(roles: Roles, $from: ResolvedPos, $to: ResolvedPos): Slice | undefined {
  const { paragraph, blockquote } = roles.nodes
  const { parent, depth } = $from
  const { content } = $from.doc.slice($from.pos, $to.pos)
  const isWhole = startsLine($from) && endsLine($to)
  const isCode = holdsLines(roles, parent) && (isWhole || content.firstChild?.text?.includes("\n"))
  if (!isCode && (!isWhole || parent.type.spec.code))
    return paragraph && new Slice(Fragment.from(paragraph.create(null, content)), 1, 1)
  const outer = $from.node(-1)
  const startsItem = isItem(roles, outer.type) && $from.index(-1) === 0
  const fillsQuote = outer.type === blockquote && outer.childCount === 1
  const levels = isCode ? 0 : startsItem ? 2 : Number(fillsQuote)
  return new Slice(Fragment.from(excerptOf(roles, $from, $to.pos, depth - levels, true)), levels + 1, levels + 1)
}

/** The position outside the row that an edge of the selection cuts through. */
function outsideRow(roles: Roles, doc: Node, pos: number, side: "before" | "after"): number {
  const $pos = doc.resolve(pos)
  for (let { depth } = $pos; depth > 0; depth--) if (isRow(roles, $pos.node(depth).type)) return $pos[side](depth)
  return pos
}

/** A selection that only touches a line has none of it. */
const edgeAt = ($pos: ResolvedPos): number =>
  startsLine($pos) ? outerStart($pos) : endsLine($pos) ? outerEnd($pos) : $pos.pos

function acrossLines(roles: Roles, $from: ResolvedPos, $to: ResolvedPos): Slice | undefined {
  let [from, to, shared] = [edgeAt($from), edgeAt($to), $from.sharedDepth($to.pos)]
  if (from >= to) return undefined
  const tr = new Transform($from.doc)
  // Rows keep all of their cells, so that the columns stay in line. What is not selected in them is emptied.
  if (!isCell(roles, $from.node(shared).type)) {
    const [start, end] = [outsideRow(roles, tr.doc, from, "before"), outsideRow(roles, tr.doc, to, "after")]
    if (to < end) clearRange(roles, tr, to, end)
    if (start < from) clearRange(roles, tr, start, from)
    ;[from, to, shared] = [start, tr.mapping.map(end), shared - Number(isRow(roles, $from.node(shared).type))]
  }
  const outer = $from.node(shared)
  const $start = tr.doc.resolve(Math.max(from, $from.start(shared)))
  const isAll = from < $from.start(shared) && $from.end(shared) < to && !outer.type.spec.isolating
  const startsItem = isItem(roles, outer.type) && $start.index(shared) === 0
  const content = Fragment.from(excerptOf(roles, $start, to, shared - Number(startsItem), isAll))
  const { openStart, openEnd } = Slice.maxOpen(content, false)
  const isInside = ($pos: ResolvedPos): boolean => edgeAt($pos) === $pos.pos && isInProse(roles, $pos)
  return new Slice(content, isInside($from) ? openStart : 0, isInside($to) ? openEnd : 0)
}

/** It is `undefined` where ProseMirror's own slice is right, as for selected cells or a node. */
function selectedSlice(roles: Roles, selection: Selection): Slice | undefined {
  const { $from, $to } = selection
  const { doc } = $from
  if (selection instanceof AllSelection)
    return doc.childCount === 1 && doc.child(0).type === roles.nodes.paragraph
      ? new Slice(doc.content, 1, 1)
      : undefined
  if (!(selection instanceof TextSelection) || $from.depth === 0 || $to.depth === 0) return undefined
  const isInOneLine = $from.node($from.sharedDepth($to.pos)).inlineContent
  return (isInOneLine ? withinLine : acrossLines)(roles, $from, $to)
}

/** `given` is not the selection's content where a node is dragged, or another plugin has changed it. */
export function copiedSlice(roles: Roles, selection: Selection, given: Slice): Slice {
  const own = given.eq(selection.content()) ? selectedSlice(roles, selection) : undefined
  return withFootnotes(roles, own ?? given, selection.$from.doc)
}
