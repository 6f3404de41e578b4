// Where pasted content goes, in the cases that ProseMirror would have differently.

import { type Fragment, Mark, type Node, Slice } from "prosemirror-model"
import { type EditorState, Selection, TextSelection, type Transaction } from "prosemirror-state"
import { bareHref } from "../grammar/bare-links.ts"
import type { Roles } from "../host/roles.ts"
import { isInItem, isList, isWhole } from "../host/structure.ts"
import { allowsUrl } from "../host/urls.ts"
import type { Setup } from "../typing/setup.ts"
import { type Destination, isOneLine, takesLineInline } from "./destination.ts"
import { placeAmongItems } from "./items.ts"

/** ProseMirror opens pasted HTML at both ends, which would run code, or a list's first item, into the text there. */
export function closeBlocks(roles: Roles, slice: Slice, at: Destination): Slice {
  const { content, openStart, openEnd } = slice
  if (content.childCount === 1 && content.child(0).type.spec.code) {
    if (isOneLine(content.child(0).textContent) && takesLineInline(roles, at)) {
      return new Slice(content.child(0).content, 0, 0)
    }
  }
  const staysWhole = (node: Node | null): boolean =>
    Boolean(node && (node.type.spec.code || (isList(roles, node.type) && isInItem(roles, at.$from) && isWhole(node))))
  return new Slice(content, staysWhole(content.firstChild) ? 0 : openStart, staysWhole(content.lastChild) ? 0 : openEnd)
}

/** How far an edge may be open without running lines of code into the text there. */
function depthAboveCode(content: Fragment, open: number, side: "firstChild" | "lastChild"): number {
  const node = content[side]
  if (!node || open === 0 || (node.type.spec.code && node.textContent.includes("\n"))) return 0
  return 1 + depthAboveCode(node.content, open - 1, side)
}

/** Lines that were copied from code stay a code block. */
export const closeCode = ({ content, openStart, openEnd }: Slice): Slice =>
  new Slice(content, depthAboveCode(content, openStart, "firstChild"), depthAboveCode(content, openEnd, "lastChild"))

/** Opens a list at the start of a slice, so that its items can stand among those of the list at `item`. */
export function asSiblings(roles: Roles, slice: Slice, item: Node): Slice | null {
  const { content, openStart, openEnd } = slice
  const list = content.firstChild
  if (!list || openStart > 0 || !isList(roles, list.type)) return null
  // A list of other items, such as Tiptap's tasks, stays one, so that they keep their ticks.
  if (list.firstChild?.type !== item.type) return slice
  return new Slice(content, 1, content.childCount === 1 ? 1 : openEnd)
}

/** Pastes a list into an item as that item's siblings. */
export function pasteItems(roles: Roles, state: EditorState, slice: Slice): Transaction | null {
  const { $from } = state.selection
  const siblings = isInItem(roles, $from) && asSiblings(roles, slice, $from.node(-1))
  if (!siblings) return null
  const tr = state.tr.deleteSelection()
  const { $head } = tr.selection
  if (!isInItem(roles, $head)) return null
  const { from, to } = placeAmongItems(tr, $head)
  tr.replaceRange(from, to, siblings)
  let end = to
  tr.mapping.maps.at(-1)?.forEach((_from, _to, _newFrom, newTo) => {
    end = newTo
  })
  return tr.setSelection(Selection.near(tr.doc.resolve(end), -1))
}

/** The same for prosemirror-flat-list, whose items are blocks. */
export function pasteFlatItems(
  { nodes }: Roles,
  state: EditorState,
  { content, openStart }: Slice,
): Transaction | null {
  const { $from, $to } = state.selection
  if (!nodes.flatList || openStart > 0 || content.firstChild?.type !== nodes.flatList) return null
  if ($from.depth < 2 || $from.node(-1).type !== nodes.flatList || !$from.sameParent($to) || $to.nodeAfter) return null
  const tr = state.tr.deleteSelection()
  const { $head } = tr.selection
  const isEmpty = $head.node(-1).childCount === 1 && $head.parent.content.size === 0
  const from = isEmpty ? $head.before(-1) : $head.after(-1)
  tr.replaceWith(from, $head.after(-1), content)
  return tr.setSelection(Selection.near(tr.doc.resolve(from + content.size), -1))
}

/** Pasted Markdown has closed its pairs, so what is typed next has the marks that were active before. */
export function pasteClosed(state: EditorState, slice: Slice, { marks }: Destination): Transaction | null {
  const tr = state.tr.replaceSelection(slice)
  const { $head } = tr.selection
  return slice.openEnd > 0 && !Mark.sameSet($head.marks(), marks) ? tr.setStoredMarks(marks) : null
}

/** Links the selection, if the text is one URL or address. */
export function pasteUrl({ roles, findLinks }: Setup, state: EditorState, text: string): Transaction | null {
  const { link } = roles.marks
  const { selection } = state
  const url = text.trim()
  if (!link || selection.empty || !(selection instanceof TextSelection)) return null
  const href = /^(?:https?:\/\/|mailto:)\S+$/i.test(url)
    ? url
    : (bareHref(url) ?? findLinks?.(url).find(({ from, to }) => to - from === url.length)?.href)
  // An address that is selected is there to be replaced.
  if (!href || !allowsUrl(roles, href, "link") || bareHref(state.doc.textBetween(selection.from, selection.to)))
    return null
  const tr = state.tr.addMark(selection.from, selection.to, link.create(roles.attrs(link, { href })))
  return tr.doc.rangeHasMark(selection.from, selection.to, link) ? tr : null
}
