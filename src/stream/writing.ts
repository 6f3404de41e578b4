// One frame as steps. Nothing here is kept, so a draft that cannot be dispatched is simply dropped.

import type { Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import type { Roles } from "../host/roles.ts"
import { isList } from "../host/structure.ts"
import { editsBetween } from "../update/blocks.ts"
import { applyEdits, type Edit } from "../update/edits.ts"
import { IDENTITY } from "../update/equivalence.ts"
import { aroundNewItem, bringsSiblings, closeEnd, closeStart, type Extent, rejoin } from "./extent.ts"
import type { NumberedFrame } from "./frames.ts"
import { rebase, shiftOf } from "./rebase.ts"

export interface Draft {
  roles: Roles
  /** The document of no text. */
  empty: Node
  tr: Transform
  extent: Extent
}

/** Small edits, unless the schema would refuse one of them. */
function editsFor(old: Node, next: Node): Edit[] {
  const edits = editsBetween(IDENTITY, old, next)
  const isSafe =
    edits.every(({ kind }) => kind !== "markup" && kind !== "rewrap") || applyEdits(new Transform(old), edits)
  return isSafe ? edits : editsBetween(IDENTITY, old, next, "whole blocks")
}

/** Makes a change, and has the extent take in what that puts at its edges. */
function changeInside(draft: Draft, change: () => void): void {
  const first = draft.tr.steps.length
  change()
  for (const map of draft.tr.mapping.maps.slice(first))
    draft.extent = { ...draft.extent, from: map.map(draft.extent.from, -1), to: map.map(draft.extent.to, 1) }
}

/** Applies the edits, if none is before `floor` and the editor's document ends as it was left. */
function writeIfEndUntouched(draft: Draft, old: Node, edits: readonly Edit[], floor: number): boolean {
  const shift = shiftOf(old, draft.tr.doc, draft.extent, edits, floor)
  if (shift !== null) changeInside(draft, () => applyEdits(draft.tr, edits, (pos) => pos + shift))
  return shift !== null
}

/** Items that stand in the host's list leave its kind, numbers and spacing as they are. */
function inHostList({ roles, tr, extent }: Draft, own: Node): Node {
  const [host, list] = [tr.doc.resolve(extent.from).parent, own.firstChild]
  const isShared = extent.open[0] > 0 && list && isList(roles, host.type) && host.type.validContent(list.content)
  return isShared && isList(roles, list.type) ? own.copy(own.content.replaceChild(0, host.copy(list.content))) : own
}

function write(draft: Draft, before: Node, after: Node): void {
  const { tr } = draft
  const [old, next] = [inHostList(draft, before), inHostList(draft, after)]
  const edits = editsFor(old, next)
  if (edits.length === 0) return
  const keepsStart = edits.every(({ from }) => from >= draft.extent.open[0])
  if (!keepsStart || (next.childCount > 1 && !next.inlineContent)) draft.extent = closeEnd(tr, draft.extent)
  if (!keepsStart) draft.extent = closeStart(tr, draft.extent, old)
  if (!writeIfEndUntouched(draft, old, edits, draft.extent.open[0]))
    changeInside(draft, () => rebase(tr, draft.extent, [old, next], edits))
}

/** `shown` is the frame that the editor has, if any. */
export function writeFrame(draft: Draft, shown: NumberedFrame | undefined, frame: NumberedFrame): void {
  const { roles, tr, empty } = draft
  const { ends } = frame
  const followsOn = ends && shown?.number === frame.number - 1 && draft.extent.open[1] === 0
  if (followsOn && writeIfEndUntouched(draft, ends.before, editsFor(ends.before, ends.after), ends.floor)) return
  let old = shown?.whole() ?? empty
  const next = frame.whole()
  if (bringsSiblings(roles, tr.doc, draft.extent, next)) {
    write(draft, old, empty)
    ;[draft.extent, old] = aroundNewItem(roles, tr, draft.extent)
  }
  write(draft, old, next)
  if (frame.isLast) rejoin(tr, draft.extent, next, empty)
}
