// Keys at the edges of code, raw blocks and tables. ProseMirror would join those with the prose beside them.

import type { Node, ResolvedPos } from "prosemirror-model"
import { type Command, type EditorState, NodeSelection, Selection, TextSelection } from "prosemirror-state"
import { htmlBlockKind } from "../../grammar/html.ts"
import type { Roles } from "../../host/roles.ts"

export type Direction = -1 | 1

export const isFrontMatter = (node: Node | null): boolean => /front_?matter/i.test(node?.type.name ?? "")

/** The depth of the code block or table around a position: the blocks that Enter does not leave. */
function closedBlockDepth($pos: ResolvedPos): number {
  const isClosed = ({ type }: Node): boolean =>
    type.isBlock && Boolean(type.spec.code || type.spec.tableRole === "table")
  let depth = $pos.depth
  while (depth > 0 && !isClosed($pos.node(depth))) depth--
  return depth
}

/** Starts a paragraph between two blocks. None can stand above front matter. */
function paragraphAt(pos: number): Command {
  return (state, dispatch) => {
    const $pos = state.doc.resolve(pos)
    const paragraph = $pos.parent.contentMatchAt($pos.index()).defaultType?.createAndFill()
    // Nothing stands above a title but what is above its container.
    if (paragraph && $pos.depth > 0 && !$pos.nodeBefore && !$pos.parent.canReplaceWith(0, 0, paragraph.type))
      return paragraphAt($pos.before())(state, dispatch)
    if (!paragraph?.isTextblock || isFrontMatter($pos.nodeAfter)) return false
    const tr = state.tr.insert(pos, paragraph)
    dispatch?.(tr.setSelection(TextSelection.create(tr.doc, pos + 1)).scrollIntoView())
    return true
  }
}

/** Starts a paragraph after the code block or table. */
export const leaveBlock: Command = (state, dispatch) => {
  const { $head } = state.selection
  const depth = closedBlockDepth($head)
  return depth > 0 && paragraphAt($head.after(depth))(state, dispatch)
}

/** Enter in an empty last line leaves HTML that a blank line ends. */
export function leaveHtml({ nodes: { htmlBlock } }: Roles): Command {
  return (state, dispatch) => {
    const { $head, empty } = state.selection
    const text = empty && $head.parent.type === htmlBlock && !$head.nodeAfter ? $head.parent.textContent : ""
    if (!text.endsWith("\n") || htmlBlockKind(text.trimStart())?.end?.test(text) === false) return false
    return leaveBlock(state, dispatch && ((tr) => dispatch(tr.delete($head.pos - 1, $head.pos))))
  }
}

/** Starts a paragraph when an arrow key has nowhere to go from code, a table or a selected block such as a rule. */
export function leaveBlockAtEdge(side: "up" | "down" | "left" | "right"): Command {
  const direction = side === "up" || side === "left" ? -1 : 1
  return (state, dispatch, view) => {
    const { selection, doc } = state
    const { $head } = selection
    const depth = closedBlockDepth($head)
    let edge = direction < 0 ? selection.from : selection.to
    if (!(selection instanceof NodeSelection && selection.node.isBlock)) {
      if (!selection.empty || depth === 0 || !view?.endOfTextblock(side)) return false
      edge = direction < 0 ? $head.before(depth) : $head.after(depth)
      const isInOuterRow = $head.index(depth) === (direction < 0 ? 0 : $head.node(depth).childCount - 1)
      if (depth < $head.depth && (!isInOuterRow || side === "left" || side === "right")) return false
    }
    return !Selection.findFrom(doc.resolve(edge), direction) && paragraphAt(edge)(state, dispatch)
  }
}

/** The position just outside the caret's text block, if the caret is at that edge of it. */
export function edgeOf({ selection: { $head, empty }, doc }: EditorState, direction: Direction): ResolvedPos | null {
  const isAtEdge =
    empty && $head.depth > 0 && $head.parent.isTextblock && !(direction < 0 ? $head.nodeBefore : $head.nodeAfter)
  return isAtEdge ? doc.resolve(direction < 0 ? $head.before() : $head.after()) : null
}

const closedBlockAt = ($pos: ResolvedPos): number | undefined =>
  closedBlockDepth($pos) > 0 ? $pos.start(closedBlockDepth($pos)) : undefined

/** Backspace and Delete move the caret across the edge. An empty paragraph on either side of it goes. */
export function crossEdge(direction: Direction): Command {
  return (state, dispatch) => {
    const $edge = edgeOf(state, direction)
    const { $head } = state.selection
    const own = closedBlockAt($head)
    const next = $edge && Selection.findFrom($edge, direction)
    const other = next instanceof TextSelection ? closedBlockAt(next.$head) : undefined
    const isEmptyCode = $head.parent.type.spec.code && $head.parent.content.size === 0
    // At the start of an item or a quote, Backspace is for leaving that.
    const leavesContainer = direction < 0 && own === undefined && !$edge?.nodeBefore
    if (!$edge || own === other || isEmptyCode || leavesContainer) return false
    const { tr } = state
    const $prose =
      own === undefined ? $head : other === undefined && next instanceof TextSelection ? next.$head : undefined
    if (next && (own === undefined || $prose?.parent.content.size !== 0)) tr.setSelection(next)
    if ($prose?.parent.content.size === 0 && $prose.node(-1).childCount > 1) tr.delete($prose.before(), $prose.after())
    dispatch?.(tr.scrollIntoView())
    return true
  }
}

/** Enter in code keeps the line's indent. A line that has nothing else hands it on. */
export function keepIndent({ nodes: { codeBlock } }: Roles): Command {
  return (state, dispatch) => {
    const { $from, $to } = state.selection
    if ($from.parent.type !== codeBlock || !$from.sameParent($to)) return false
    const before = $from.parent.textBetween(0, $from.parentOffset)
    const line = before.slice(before.lastIndexOf("\n") + 1)
    const indent = line.slice(0, line.length - line.trimStart().length)
    const from = $from.pos - (indent === line ? line.length : 0)
    if (indent) dispatch?.(state.tr.insertText(`\n${indent}`, from, $to.pos).scrollIntoView())
    return indent !== ""
  }
}

/** Where code touches the text after it, that place has two sides. The arrow goes to the outer one first. */
export const leaveCodeSpan: Command = (state, dispatch) => {
  const { $head, empty } = state.selection
  const { marks = [], text = " " } = $head.nodeAfter ?? {}
  const isLeft = (state.storedMarks ?? $head.marks()).some((mark) => mark.type.spec.code && !mark.isInSet(marks))
  if (!empty || !isLeft || /^\s/.test(text)) return false
  dispatch?.(state.tr.setStoredMarks(marks))
  return true
}
