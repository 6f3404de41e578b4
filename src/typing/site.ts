import type { Mark, Node, ResolvedPos } from "prosemirror-model"
import { insertPoint, type Transform } from "prosemirror-transform"
import { LOOK_BACK, type Range, scopeOf } from "../matcher/scope.ts"
import { markNamed, type Setup, type Site } from "./setup.ts"

const OPAQUE = "\ufffc"
/** Enough for one whole character on either side of what the matcher looks at. */
const MARGIN = 2

/** Code, inline nodes and declined markers are made opaque, so that nothing in them can pair. */
export function siteAt(setup: Setup, $caret: ResolvedPos, declined: readonly Range[]): Site {
  const { parent, parentOffset } = $caret
  const from = Math.max(0, parentOffset - LOOK_BACK - MARGIN)
  const to = Math.min(parent.content.size, parentOffset + MARGIN)
  const base = $caret.start() + from
  let text = ""
  parent.nodesBetween(from, to, (node, pos) => {
    const start = Math.max(0, from - pos)
    const end = Math.min(node.nodeSize, to - pos)
    const own = node.text?.slice(start, end)
    if (own === undefined) text += (node.type === setup.roles.nodes.hardBreak ? "\n" : OPAQUE).repeat(end - start)
    else if (node.marks.some((mark) => isRaw(setup, mark))) text += OPAQUE.repeat(own.length)
    // A URL that is a link already is no bare URL any more.
    else text += setup.roles.marks.link?.isInSet(node.marks) ? own.replace(/[:.]/g, OPAQUE) : own
    return false
  })
  for (const range of declined) {
    const start = Math.max(0, range.from - base)
    const end = Math.min(text.length, range.to - base)
    if (start < end) text = text.slice(0, start) + OPAQUE.repeat(end - start) + text.slice(end)
  }
  return { ...scopeOf(text, parentOffset - from, setup), setup, $caret, base }
}

function isRaw({ roles, policy }: Setup, { type }: Mark): boolean {
  return (
    type.spec.code ||
    Object.values(policy.markers).some(({ raw, marks }) => raw && markNamed(roles, marks[0] ?? "") === type)
  )
}

/** Fails if nothing in the range can take the mark, since deleting its markers would then lose them. */
export function addMark(tr: Transform, { base }: Site, { from, to }: Range, mark: Mark): boolean {
  return tr.addMark(base + from, base + to, mark).doc.rangeHasMark(base + from, base + to, mark.type)
}

/** Deletes each range in a step of its own, last first. What lies between them is never rewritten. */
export function deleteMarkers(tr: Transform, { base }: Site, ranges: readonly Range[]): true {
  for (const { from, to } of [...ranges].sort((a, b) => b.from - a.from)) tr.delete(base + from, base + to)
  return true
}

/** Inserts a block before the text block whose content starts at `pos`, if one can stand there. */
export function insertBefore(tr: Transform, pos: number, block: Node | undefined): boolean {
  return Boolean(block && pos > 0 && insertPoint(tr.doc, pos - 1, block.type) === pos - 1 && tr.insert(pos - 1, block))
}

/** What lies on either side of a span's content. */
export const markersAround = (whole: Range, content: Range): Range[] => [
  { from: whole.from, to: content.from },
  { from: content.to, to: whole.to },
]
