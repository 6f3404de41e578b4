// What a block marker acts on, and the changes that several markers share.

import type { Attrs, Fragment, NodeRange, NodeType } from "prosemirror-model"
import { findWrapping, type Transform } from "prosemirror-transform"
import type { AttrValues } from "../../host/roles.ts"
import { setMarkup } from "../../host/steps.ts"
import type { Setup } from "../setup.ts"

/** A text block whose marker has just been deleted. */
export interface Target extends Setup {
  tr: Transform
  /** The start of its content. */
  pos: number
  /** What was deleted. */
  marker: Fragment
  /** It was a later line of the text block before it. */
  afterBreak: boolean
}

export function setType(
  { tr, pos, roles }: Target,
  type: NodeType | undefined,
  values: AttrValues = {},
  own?: Attrs,
): boolean {
  const paragraph = tr.doc.resolve(pos).parent
  // Changing the type would drop the marks and nodes that the new one cannot hold.
  if (!type?.validContent(paragraph.content)) return false
  const start = type.spec.code ? makeRoom(tr, pos, type) : pos
  tr.setBlockType(start, start, type, { ...roles.attrs(type, values), ...own })
  return tr.doc.resolve(start).parent.type === type
}

/** Tiptap's items start with a paragraph, so another block gets an empty one before it. Gives the new position. */
function makeRoom(tr: Transform, pos: number, type: NodeType): number {
  const $pos = tr.doc.resolve(pos)
  const { contentMatch } = $pos.node(-1).type
  const needsRoom =
    $pos.index(-1) === 0 && !contentMatch.matchType(type) && contentMatch.matchType($pos.parent.type)?.matchType(type)
  return needsRoom && tr.insert(pos - 1, $pos.parent.type.create()) ? pos + 2 : pos
}

/** Changes attributes of the node at `before`, and keeps its others. */
export function setAttrs({ tr, roles }: Target, before: number, values: AttrValues): boolean {
  const node = tr.doc.nodeAt(before)
  const attrs = node ? roles.attrs(node.type, values) : {}
  return Object.keys(attrs).length > 0 && Boolean(setMarkup(tr, before, attrs))
}

export function wrap(
  { tr, pos, roles }: Target,
  type: NodeType | undefined,
  values: AttrValues = {},
  range: NodeRange | null = tr.doc.resolve(pos).blockRange(),
): boolean {
  const wrappers = range && type && findWrapping(range, type, roles.attrs(type, values))
  if (!wrappers) return false
  tr.wrap(
    range,
    wrappers.map(({ type }) => ({ type, attrs: roles.attrs(type, values) })),
  )
  return true
}
