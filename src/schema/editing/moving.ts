// Moving what is selected past its neighbour. Lines of code, rows and items stay in their block, unless all of them are selected.
// Any other block that has no neighbour to pass takes its container along. A pair of tags counts as a container.

import { Fragment, type Node, NodeRange, type ResolvedPos } from "prosemirror-model"
import { type Command, type Selection, TextSelection, type Transaction } from "prosemirror-state"
import { StepMap } from "prosemirror-transform"
import { sharesCell } from "../../host/grid.ts"
import { startsLine } from "../../host/lines.ts"
import type { Roles } from "../../host/roles.ts"
import { type Range, setMarkup } from "../../host/steps.ts"
import { isCell, isEmpty, isItem, isList, isRow } from "../../host/structure.ts"
import { rangeOf, withWholePairs } from "../../host/tags/ranges.ts"
import { stepByStep } from "../../host/yjs.ts"
import { type Direction, isFrontMatter } from "./edges.ts"

interface Move extends Range {
  /** The far edge of the neighbour. */
  target: number
  /** What stands between the two: a line end, or nothing. */
  separator: Fragment
}

/** A selection that ends at the start of a line, as Shift+Down leaves it, does not include that line. */
function withoutTouchedLine(selection: Selection): Selection {
  const { $from, $to, anchor, head, empty } = selection
  if (empty || !(selection instanceof TextSelection)) return selection
  const isInCode = $to.parent.type.spec.code && $to.nodeBefore?.text?.endsWith("\n")
  if (!isInCode && !startsLine($to)) return selection
  const { $to: $end } = TextSelection.near($to.doc.resolve($to.pos - 1), -1)
  return anchor < head ? TextSelection.between($from, $end) : TextSelection.between($end, $from)
}

/** The selected lines of code or front matter. Other raw blocks are told by their first and last lines, so they move whole. */
function selectedLines({ nodes }: Roles, { $from, $to }: Selection): Range | undefined {
  const { parent } = $from
  if (!$from.sameParent($to) || !(parent.type === nodes.codeBlock || isFrontMatter(parent))) return undefined
  const lines = { from: lineEdge($from, -1), to: lineEdge($to, 1) }
  return lines.to - lines.from < parent.content.size ? lines : undefined
}

function lineEdge({ parent, parentOffset, pos }: ResolvedPos, direction: Direction): number {
  const text = parent.textBetween(0, parent.content.size, "", "\n")
  const edge =
    direction < 0 ? text.slice(0, parentOffset).lastIndexOf("\n") + 1 : `${text}\n`.indexOf("\n", parentOffset)
  return pos - parentOffset + edge
}

function moveOfLines(doc: Node, lines: Range, direction: Direction): Move | undefined {
  const $edge = doc.resolve(direction < 0 ? lines.from : lines.to)
  if (!(direction < 0 ? $edge.nodeBefore : $edge.nodeAfter)) return undefined
  const target = lineEdge(doc.resolve($edge.pos + direction), direction)
  return { ...lines, target, separator: Fragment.from(doc.type.schema.text("\n")) }
}

const isAnyItem = (roles: Roles, { type }: Node): boolean => isItem(roles, type) || type === roles.nodes.flatList

/** Whether a child neither moves nor is passed. */
function isFixed(roles: Roles, parent: Node, index: number): boolean {
  const child = parent.child(index)
  if (isRow(roles, child.type)) return index === 0 || sharesCell(child, parent)
  if (child.isInline || isRow(roles, parent.type) || isCell(roles, parent.type)) return true
  return isFrontMatter(child) || (index === 0 && isAnyItem(roles, parent))
}

function moveAmongSiblings(roles: Roles, given: NodeRange, direction: Direction): Move | undefined {
  const range = withWholePairs(given)
  const { parent, depth, startIndex, endIndex, start, end } = range
  const index = direction < 0 ? startIndex - 1 : endIndex
  const next = parent.maybeChild(index)
  if (!next) return undefined
  // Tiptap ends a document with an empty paragraph, and would add another each time that one is passed.
  if (depth === 0 && direction > 0 && index === parent.childCount - 1 && next.isTextblock && isEmpty(next))
    return undefined
  const passed = withWholePairs(rangeOf(range, { startIndex: index, endIndex: index + 1 }))
  // The neighbour is a tag of the pair around the range.
  if (passed.start < end && start < passed.end) return moveAmongSiblings(roles, passed, direction)

  const ranges = direction < 0 ? [range, passed] : [passed, range]
  const swapped = ranges.flatMap((one) => parent.children.slice(one.startIndex, one.endIndex))
  const first = Math.min(startIndex, passed.startIndex)
  if (swapped.some((_, offset) => isFixed(roles, parent, first + offset))) return undefined
  // The schema keeps a title first.
  if (!parent.canReplace(first, first + swapped.length, Fragment.from(swapped))) return undefined
  return { from: start, to: end, target: direction < 0 ? passed.start : passed.end, separator: Fragment.empty }
}

/** Whether some rows or items must not take along what is around them. */
function staysInside(roles: Roles, { parent, depth, startIndex, endIndex, $from }: NodeRange): boolean {
  const isPart = endIndex - startIndex < parent.childCount
  if (isList(roles, parent.type)) return isPart || isAnyItem(roles, $from.node(depth - 1))
  if (parent.type === roles.nodes.flatList) return startIndex > 0 && parent.child(startIndex).type === parent.type
  return parent.type === roles.nodes.table && isPart
}

function moveOfBlocks(roles: Roles, range: NodeRange, direction: Direction): Move | undefined {
  const move = moveAmongSiblings(roles, range, direction)
  if (move || range.depth === 0 || staysInside(roles, range)) return move
  return moveOfBlocks(roles, new NodeRange(range.$from, range.$to, range.depth - 1), direction)
}

function moveOf(roles: Roles, selection: Selection, direction: Direction): Move | undefined {
  const { doc } = selection.$from
  const lines = selectedLines(roles, selection)
  if (lines) return moveOfLines(doc, lines, direction)
  // Selected cells are a range each.
  const ends = selection.ranges.flatMap(({ $from, $to }) => [$from.pos, $to.pos])
  const range = doc.resolve(Math.min(...ends)).blockRange(doc.resolve(Math.max(...ends)))
  return range ? moveOfBlocks(roles, range, direction) : undefined
}

/** A flat list has its first number on its first item. The number stays on top when that item does not. */
function keepFirstNumber(roles: Roles, tr: Transaction, { from, to, target }: Move): void {
  const [upper, lower] = target < from ? [target, target + to - from] : [from, from + target - to]
  const [top, former] = [tr.doc.nodeAt(upper), tr.doc.nodeAt(lower)]
  const type = roles.nodes.flatList
  if (!type || top?.type !== type || former?.type !== type) return
  const start = roles.read(former, "start")
  if (start === roles.read(top, "start") || roles.read(top, "kind") !== roles.read(former, "kind")) return
  setMarkup(tr, lower, roles.attrs(type, { start: roles.read(top, "start") }))
  setMarkup(tr, upper, roles.attrs(type, { start }))
}

/**
 * Moves the selected lines of code, rows, items or blocks up or down. The neighbour is not touched, so what a collaborator
 * types there is kept. Lists that become neighbours are not joined, so the opposite move separates them again.
 */
export function moveSelected(roles: Roles, direction: Direction): Command {
  return (state, dispatch) => {
    const selection = withoutTouchedLine(state.selection)
    const move = moveOf(roles, selection, direction)
    if (!move || !dispatch) return move !== undefined
    const { from, to, target, separator } = move
    const { content } = state.doc.slice(from, to)
    const { tr } = state
    if (direction < 0) tr.delete(from - separator.size, to).insert(target, content.append(separator))
    else tr.delete(from, to + separator.size).insert(tr.mapping.map(target), separator.append(content))
    keepFirstNumber(roles, tr, move)
    tr.setSelection(selection.map(tr.doc, StepMap.offset(target - (direction < 0 ? from : to))))
    dispatch(stepByStep(tr).scrollIntoView())
    return true
  }
}
