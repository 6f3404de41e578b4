import { type EditorState, TextSelection, type Transaction } from "prosemirror-state"
import { bareHref } from "../grammar/bare-links.ts"
import { allowsUrl } from "../host/urls.ts"
import type { Setup } from "../typing/setup.ts"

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
