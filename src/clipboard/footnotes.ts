// A footnote's definition travels with its reference.

import { Fragment, type Node, Slice } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import type { Internals } from "../codec.ts"
import { normalizeLabel } from "../grammar/labels.ts"
import { onlyLineOf } from "../host/lines.ts"
import type { Roles } from "../host/roles.ts"
import { filled, isInCell } from "../host/structure.ts"
import { withTableAround } from "../insert/cells.ts"
import type { Destination } from "../insert/destination.ts"
import { footnotesIn, missingFootnotes, withFreeFootnotes } from "../insert/footnotes.ts"
import { meaningOf } from "../parse/recent.ts"

/** The slice with the definitions that it lacks. */
export function withFootnotes(roles: Roles, slice: Slice, doc: Node): Slice {
  const notes = missingFootnotes(roles, slice.content, doc)
  if (notes.length === 0) return slice
  const { content, openStart } = slice
  // Text and rows cannot stand beside a definition.
  const line = content.firstChild?.isInline && roles.nodes.paragraph?.create(null, content)
  const blocks = line ? Fragment.from(line) : withTableAround(roles, content)
  return new Slice(blocks.append(Fragment.from(notes)), line ? 1 : blocks === content ? openStart : 0, 0)
}

/** The slice with labels that are free once `removed` has gone. Definitions at its end are taken off where they would split a block, to go after that. */
export function fitFootnotes(
  roles: Roles,
  slice: Slice,
  { $from, $to }: Destination,
  removed: Pick<Destination, "$from" | "$to">,
): { slice: Slice; notes: Node[] } {
  const isNote = (node: Node | undefined): boolean => node?.type === roles.nodes.footnoteDefinition
  const all = [...withFreeFootnotes(roles, slice.content, removed.$from, removed.$to).content]
  // A cell can hold none of them.
  if (isInCell(roles, $from)) all.sort((a, b) => Number(isNote(a)) - Number(isNote(b)))
  let count = all.length
  while (count > 0 && isNote(all[count - 1])) count--
  if (count === 0 || !($to.nodeAfter || $to.depth > 1)) count = all.length
  const content = Fragment.from(all.slice(0, count))
  const { openStart, openEnd } = Slice.maxOpen(content)
  const lastIsKept = content.lastChild?.type === slice.content.lastChild?.type
  // The definitions had closed the end of some text.
  const isText = content.lastChild?.type === roles.nodes.paragraph || (count === 1 && onlyLineOf(content.child(0)))
  const end = lastIsKept ? Math.min(slice.openEnd, openEnd) : isText && slice.openStart > 0 ? openEnd : 0
  return { slice: new Slice(content, Math.min(slice.openStart, openStart), end), notes: all.slice(count).map(filled) }
}

/** A copied text without the definitions at its end, if the document has them. */
export function withoutKnownNotes(codec: Internals, text: string, doc: Node): string {
  const [own = "", ...notes] = text.split(/\n\n(?=\[\^[^\]]+\]: )/)
  const known = footnotesIn(codec.roles, doc.content)
  const isKnown = (note: string): boolean => {
    const end = note.indexOf("]: ")
    const { content } = codec.shape.hosted(codec.parse(note.slice(end + 3), meaningOf(codec.defaults)).doc)
    return Boolean(known.get(normalizeLabel(note.slice(2, end)))?.content.eq(content))
  }
  return notes.every(isKnown) ? own : text
}

export function insertFootnotes({ tr, selection: { $to } }: EditorState, notes: readonly Node[]): Transaction {
  return tr.insert($to.depth > 0 ? $to.after(1) : $to.pos, notes)
}
