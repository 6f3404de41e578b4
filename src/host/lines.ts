// Text blocks as the person sees them: as lines, whose edges are also those of the items and quotes around them.

import type { Node, ResolvedPos } from "prosemirror-model"
import type { Roles } from "./roles.ts"
import { isInCell } from "./structure.ts"

/** The position before all nodes that start at this one. */
export function outerStart($pos: ResolvedPos): number {
  let { depth, pos } = $pos
  for (; depth > 0 && $pos.start(depth) === pos; depth--) pos--
  return pos
}

/** The position after all nodes that end at this one. */
export function outerEnd($pos: ResolvedPos): number {
  let { depth, pos } = $pos
  for (; depth > 0 && $pos.end(depth) === pos; depth--) pos++
  return pos
}

export const startsLine = ({ parent, parentOffset }: ResolvedPos): boolean => parent.isTextblock && parentOffset === 0

export const endsLine = ({ parent, parentOffset }: ResolvedPos): boolean =>
  parent.isTextblock && parentOffset === parent.content.size

/** Whether the text there may be joined with that of another line. Code, a title and a cell keep theirs apart. */
export function isInProse(roles: Roles, $pos: ResolvedPos): boolean {
  const $line = $pos.parent.isInline ? $pos.doc.resolve($pos.before()) : $pos
  return $line.parent.isTextblock && !$line.parent.type.spec.code && !isInCell(roles, $line)
}

/** Code or a raw block. A title and inline raw text are code to ProseMirror too, but have one line. */
export const holdsLines = ({ nodes }: Roles, { type }: Node): boolean =>
  Boolean(type.spec.code) && type.isBlock && (type === nodes.codeBlock || Boolean(type.spec.group))

/** The text block of a node that has nothing else. */
export const onlyLineOf = (node: Node): Node | undefined =>
  node.isTextblock ? node : node.childCount === 1 ? onlyLineOf(node.child(0)) : undefined
