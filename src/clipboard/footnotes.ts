// A footnote's definition travels with its reference.

import { Fragment, type Node, Slice } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import type { Roles } from "../host/roles.ts"
import type { Destination } from "../insert/destination.ts"
import { missingFootnotes, withFreeFootnotes } from "../insert/footnotes.ts"

/** The slice with the definitions that it lacks, and without the containers that it lies wholly inside. */
export function withFootnotes(roles: Roles, slice: Slice, doc: Node): Slice {
  const notes = missingFootnotes(roles, slice.content, doc)
  if (notes.length === 0) return slice
  let { content, openStart, openEnd } = slice
  const holdsText = ({ childCount, firstChild }: Fragment): boolean =>
    childCount === 1 && Boolean(firstChild?.inlineContent || (firstChild && holdsText(firstChild.content)))
  for (
    ;
    Math.min(openStart, openEnd) > 1 && holdsText(content) && !content.child(0).inlineContent;
    openStart--, openEnd--
  )
    content = content.child(0).content
  const { paragraph } = roles.nodes
  const isInline = paragraph && content.firstChild?.isInline
  const blocks = isInline ? Fragment.from(paragraph.create(null, content)) : content
  return new Slice(blocks.append(Fragment.from(notes)), isInline ? 1 : openStart, 0)
}

/** The slice with free labels. Definitions at its end are taken off where they would split a block, to go after that. */
export function fitFootnotes(roles: Roles, slice: Slice, { $from, $to }: Destination): { slice: Slice; notes: Node[] } {
  const all = withFreeFootnotes(roles, slice.content, $from, $to).content
  let count = all.length
  while (count > 0 && all[count - 1]?.type === roles.nodes.footnoteDefinition) count--
  if (count === 0 || !($to.nodeAfter || $to.depth > 1)) count = all.length
  const content = Fragment.from(all.slice(0, count))
  const { openStart, openEnd } = Slice.maxOpen(content)
  const lastIsKept = content.lastChild?.type === slice.content.lastChild?.type
  const end = lastIsKept ? Math.min(slice.openEnd, openEnd) : Number(content.lastChild?.type === roles.nodes.paragraph)
  return { slice: new Slice(content, Math.min(slice.openStart, openStart), end), notes: all.slice(count) }
}

export function insertFootnotes({ tr, selection: { $to } }: EditorState, notes: readonly Node[]): Transaction {
  return tr.insert($to.depth > 0 ? $to.after(1) : $to.pos, notes)
}
