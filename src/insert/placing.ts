// Where pasted blocks go. ProseMirror fits a slice in wherever the schema allows, which makes `- - a` of an item. Here the text
// at an open edge joins the line at the caret, and all else stands beside that line.

import { Fragment, type Node, type ResolvedPos, type Slice } from "prosemirror-model"
import { Selection, type Transaction } from "prosemirror-state"
import { canSplit, type Transform } from "prosemirror-transform"
import { endsLine, outerEnd, outerStart, startsLine } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { joinLists } from "../host/steps.ts"
import { isInItem, isList, isWhole } from "../host/structure.ts"
import { excerptOf, startingAt } from "./excerpt.ts"
import { placeAmongItems } from "./items.ts"

interface Pieces {
  /** The text that joins what stands before the caret. */
  head?: Fragment
  blocks: Node[]
  /** The text that joins what stands after it. */
  tail?: Fragment
}

function piecesOf(roles: Roles, { content, openStart, openEnd }: Slice, $caret: ResolvedPos): Pieces {
  const doc = $caret.doc.copy(content)
  const [$first, $last] = [Selection.atStart(doc).$from, Selection.atEnd(doc).$to]
  const fillsLine = endsLine($caret) && content.firstChild?.type === roles.nodes.paragraph
  const hasHead = openStart > 0 && (!startsLine($caret) || fillsLine)
  const hasTail = openEnd > 0 && !endsLine($caret)
  const from = hasHead ? outerEnd(doc.resolve($first.end())) : 0
  const to = hasTail ? outerStart(doc.resolve($last.start())) : content.size
  return {
    head: hasHead ? $first.parent.content : undefined,
    blocks: from < to ? excerptOf(roles, doc.resolve(from), to, 0, false) : [],
    tail: hasTail ? $last.parent.content : undefined,
  }
}

/** Leads out of the node at `depth`, and splits what has content on both sides. */
function gapAt(roles: Roles, tr: Transform, pos: number, depth: number): number {
  const $pos = tr.doc.resolve(pos)
  if ($pos.depth < depth) return pos
  if (!$pos.nodeBefore) return gapAt(roles, tr, pos - 1, depth)
  if (!$pos.nodeAfter || !canSplit(tr.doc, pos)) return gapAt(roles, tr, $pos.after(), depth)
  tr.split(pos, 1, [startingAt(roles, $pos.parent, $pos.index())])
  return gapAt(roles, tr, pos + 1, depth)
}

/** A list gives siblings to an item. Before an item's text, so does any block, which then stands outside the list. */
function goesAmongItems(roles: Roles, $caret: ResolvedPos, first: Node): boolean {
  if (!isInItem(roles, $caret)) return false
  const isFirstLine = $caret.index(-1) === 0
  return isList(roles, first.type)
    ? isFirstLine || endsLine($caret)
    : isFirstLine && startsLine($caret) && !endsLine($caret)
}

/** Gives the range of the blocks that are no items of the caret's list. */
function insertBlocks(roles: Roles, tr: Transform, $caret: ResolvedPos, blocks: Node[], first: Node): [number, number] {
  let [{ pos, depth }, rest] = [$caret, blocks]
  if (goesAmongItems(roles, $caret, first)) {
    const items = blocks[0]?.firstChild?.type === $caret.node(-1).type ? blocks[0].content : Fragment.empty
    pos = placeAmongItems(tr, $caret).from
    tr.insert(pos, items)
    pos += items.size
    rest = blocks.slice(Number(items.size > 0))
    if (rest.length === 0) return [pos, pos]
    depth -= 2
  } else if (depth > 1 && first.type === $caret.node(-1).type) {
    // At the edge of a quote, a quote is its neighbour.
    const isAtEdge = outerStart($caret) < $caret.start(-1) || outerEnd($caret) > $caret.end(-1)
    if (isAtEdge || first.type === roles.nodes.flatList) depth--
  }
  const content = Fragment.from(rest)
  const fitsAt = ($gap: ResolvedPos): boolean => $gap.parent.canReplace($gap.index(), $gap.index(), content)
  let gap = gapAt(roles, tr, pos, depth)
  // Tiptap's items start with a paragraph.
  if (!fitsAt(tr.doc.resolve(gap))) gap += tr.doc.nodeAt(gap)?.nodeSize ?? 0
  const { size } = tr.doc.content
  return [gap, gap + tr.insert(gap, content).doc.content.size - size]
}

function removeEmptyLine(tr: Transform, pos: number): void {
  const $line = tr.doc.resolve(pos)
  const [outer, index] = [$line.node(-1), $line.index(-1)]
  if (outer.canReplace(index, index + 1)) tr.delete($line.before(), $line.after())
  else if (outer.childCount === 1) tr.deleteRange($line.before(), $line.after())
}

/** Puts a slice of blocks at the caret. It is false where that is left to ProseMirror, as for paragraphs of running text. */
export function placeBlocks(roles: Roles, tr: Transaction, slice: Slice): boolean {
  const { $head: $caret, empty } = tr.selection
  const all = slice.content.content
  const { contentMatch } = tr.doc.type
  const isRunningText =
    slice.openStart > 0 && slice.openEnd > 0 && all.every(({ type }) => type === roles.nodes.paragraph)
  const areBlocks = all.every((node) => node.isBlock && contentMatch.matchType(node.type))
  if (!all[0] || !empty || !$caret.parent.isTextblock || $caret.depth === 0 || isRunningText || !areBlocks) return false
  const { head = Fragment.empty, blocks, tail = Fragment.empty } = piecesOf(roles, slice, $caret)
  if (!blocks.every(isWhole)) return false

  tr.insert($caret.pos, head.append(tail))
  const $between = tr.doc.resolve($caret.pos + head.size)
  const steps = tr.steps.length
  const [from, to] = insertBlocks(roles, tr, $between, blocks, blocks[0] ?? all[0])
  const rest = tr.mapping.slice(steps).map($between.pos + tail.size)
  // The caret ends after what was pasted, and passes over a last rule or the like.
  const last = tail.size > 0 ? undefined : blocks.at(-1)
  tr.setSelection(Selection.near(tr.doc.resolve(last ? to : rest), last && !last.isLeaf ? -1 : 1))
  const placed = tr.steps.length
  if ($between.parent.content.size === 0) removeEmptyLine(tr, rest)
  for (const seam of [to, from]) joinLists(roles, tr, tr.mapping.slice(placed).map(seam))
  return true
}
