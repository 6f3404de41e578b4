// The uploads that are under way, and their places in the document.

import type { Fragment, ResolvedPos } from "prosemirror-model"
import { type EditorState, NodeSelection, type Selection, TextSelection, type Transaction } from "prosemirror-state"
import { StepMap } from "prosemirror-transform"
import { exactMapping } from "../../compare/between.ts"
import { mapRange, type Range } from "../../host/steps.ts"
import { isHandEdit } from "../../insert/hand-edits.ts"

/** The range is what the image will replace. The placeholder stands at its start. */
export interface Upload extends Range {
  /** One file may be pasted twice. */
  id: string
  file: File
  /** What the range held at the start. If that is edited, it is kept. */
  selected: Fragment
}

/** Code, a formula and a title hold no image, so it goes after them. */
export const outsideCode = ($pos: ResolvedPos): number => ($pos.parent.type.spec.code ? $pos.after() : $pos.pos)

let count = 0

export function uploadAt(selection: Selection, file: File): Upload {
  const { $from, $to } =
    selection instanceof NodeSelection ? selection : TextSelection.between(selection.$from, selection.$to)
  const from = outsideCode($from)
  const to = from === $from.pos ? $to.pos : from
  return { id: `upload-${++count}`, file, from, to, selected: $to.doc.slice(from, to).content }
}

/** How far a move has taken the node around a position. A move deletes that node, and inserts the same object. */
function distanceMoved({ before, doc }: Transaction, pos: number): number | undefined {
  const $pos = before.resolve(pos)
  let distance: number | undefined
  doc.descendants((node, at) => {
    if (node === $pos.parent) distance = at - $pos.before()
    return !node.isTextblock
  })
  return distance
}

/** An upload ends with its line, or where the person deletes across it. Another writer's new word does not end it. */
export function mapUploads(uploads: readonly Upload[], tr: Transaction, before: EditorState): Upload[] {
  const mapping = exactMapping(tr)
  return uploads.flatMap((upload) => {
    const { pos, deletedAcross } = mapping.mapResult(upload.from, -1)
    const moved = deletedAcross ? distanceMoved(tr, upload.from) : undefined
    if (moved !== undefined) return mapRange(upload, StepMap.offset(moved))
    const isGone = deletedAcross && (isHandEdit(tr, before) || !tr.doc.resolve(pos).parent.inlineContent)
    return isGone ? [] : mapRange(upload, mapping)
  })
}

/** The other uploads, once one has become the image in `image`. Those that shared its place keep their sides of it. */
export function uploadsAround(uploads: readonly Upload[], done: Upload, tr: Transaction, image: Range): Upload[] {
  return uploads.flatMap((upload, index) => {
    if (upload === done) return []
    const pos = index < uploads.indexOf(done) ? image.from : image.to
    return upload.from === done.from ? { ...upload, from: pos, to: pos } : mapRange(upload, tr.mapping)
  })
}
