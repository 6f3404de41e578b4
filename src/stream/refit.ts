// A selection may cover parts of two blocks, such as the end of a heading and the start of an item. An answer that starts and
// ends with blocks of those kinds is a rewrite, so its first and last block are those two again.

import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import { ReplaceStep } from "prosemirror-transform"
import { blanksEnd, blanksStart } from "../grammar/characters.ts"
import { positionText } from "../host/position-text.ts"
import type { Roles } from "../host/roles.ts"
import type { Range } from "../host/steps.ts"

const isSameKind = (roles: Roles, a: Node, b: Node): boolean =>
  a.type === b.type && (["level", "checked"] as const).every((name) => roles.read(a, name) === roles.read(b, name))

/** The content with the nodes around a position along one of its edges, if it has nodes of those kinds there. */
function withEdge(
  roles: Roles,
  content: Fragment,
  $pos: ResolvedPos,
  depth: number,
  edge: 0 | -1,
): Fragment | undefined {
  if (depth > $pos.depth) return content
  const [own, host] = [content.content.at(edge), $pos.node(depth)]
  const inner = own && isSameKind(roles, own, host) ? withEdge(roles, own.content, $pos, depth + 1, edge) : undefined
  return inner && content.replaceChild(edge < 0 ? content.childCount - 1 : 0, host.copy(inner))
}

/** The document with a selection replaced by its rewrite. It is `undefined` if the answer is no rewrite of it. */
export function rewritten(roles: Roles, doc: Node, selection: Range, answer: Node): Node | undefined {
  const [$from, $to] = [doc.resolve(selection.from), doc.resolve(selection.to)]
  if (!$from.parent.inlineContent || !$to.parent.inlineContent) return undefined
  // Markdown has no spaces at the edges of a block, so those of the selection stay.
  const [head, tail] = [positionText(doc, $from.pos, $from.end()), positionText(doc, $to.start(), $to.pos)]
  const from = $from.pos + (/^\s/.test(answer.textContent) ? 0 : blanksEnd(head, 0))
  const to = $to.pos - (/\s$/.test(answer.textContent) ? 0 : tail.length - blanksStart(tail, tail.length))
  // The answer may lack the containers that both blocks are in.
  for (let depth = 0; depth <= $from.sharedDepth($to.pos); depth++) {
    const started = withEdge(roles, answer.content, $from, depth + 1, 0)
    const content = started && withEdge(roles, started, $to, depth + 1, -1)
    const slice = new Slice(content ?? Fragment.empty, $from.depth - depth, $to.depth - depth)
    const isOneBlock = !content || content.size - slice.openEnd <= doc.copy(content).resolve(slice.openStart).end()
    const result = isOneBlock ? null : new ReplaceStep(from, to, slice).apply(doc).doc
    if (result) return result
  }
  return undefined
}
