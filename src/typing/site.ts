import type { Mark, Node, ResolvedPos } from "prosemirror-model"
import { insertPoint, type Transform } from "prosemirror-transform"
import { isEscaped, OPAQUE } from "../grammar/characters.ts"
import { isBreak } from "../host/structure.ts"
import { LOOK_BACK, type Range, scopeOf } from "../matcher/scope.ts"
import { findShields, isShielded, type Shield } from "../matcher/shields.ts"
import { markNamed, type Setup, type Site } from "./setup.ts"

/** Enough for one whole character on either side of what the matcher looks at. */
const MARGIN = 2

/** Code, inline nodes and the `masked` ranges are made opaque, so that nothing in them can pair. */
export function siteAt(setup: Setup, $caret: ResolvedPos, masked: readonly Range[]): Site {
  const { parent, parentOffset } = $caret
  const from = Math.max(0, parentOffset - LOOK_BACK - MARGIN)
  const to = Math.min(parent.content.size, parentOffset + MARGIN)
  const base = $caret.start() + from
  let text = ""
  let unmasked = ""
  parent.nodesBetween(from, to, (node, pos) => {
    const start = Math.max(0, from - pos)
    const end = Math.min(node.nodeSize, to - pos)
    const standIn = isBreak(setup.roles, node.type) ? "\n" : OPAQUE
    const own = node.text?.slice(start, end) ?? standIn.repeat(end - start)
    unmasked += own
    if (node.isText && node.marks.some((mark) => isRaw(setup, mark))) text += OPAQUE.repeat(own.length)
    // A URL that is a link already is no bare URL any more.
    else text += setup.roles.marks.link?.isInSet(node.marks) ? own.replace(/[:.]/g, OPAQUE) : own
    return false
  })
  const ranges = masked.map((range) => ({ from: range.from - base, to: range.to - base }))
  const site = { ...scopeOf(withMasks(text, ranges), parentOffset - from, setup), unmasked, setup, $caret, base }
  return setup.custom?.mask(site) ?? site
}

export function withMasks(text: string, ranges: readonly Range[]): string {
  let masked = text
  for (const range of ranges) {
    const start = Math.max(0, range.from)
    const end = Math.min(text.length, range.to)
    if (start < end) masked = masked.slice(0, start) + OPAQUE.repeat(end - start) + masked.slice(end)
  }
  return masked
}

export function isRaw({ roles, policy }: Setup, { type }: Mark): boolean {
  return (
    type.spec.code ||
    Object.values(policy.markers).some(({ raw, marks }) => raw && markNamed(roles, marks[0] ?? "") === type)
  )
}

/** Whether a marker that starts at `at` means anything. */
export const isLive = (site: Site, at: number): boolean =>
  !isEscaped(site.text, at) && !isShielded(findShields(site), at)

/** Whether what is entered at `$pos` goes into code, a bare URL or a link's destination, finished or not. */
export function shieldAt(setup: Setup, $pos: ResolvedPos, masked: readonly Range[]): Shield["kind"] | undefined {
  const site = siteAt(setup, $pos, masked)
  if (site.raw === "open") return "raw"
  // An opener counts only with content, so a letter stands in for what is about to come.
  const caret = site.caret + 1
  const shield = findShields({ ...site, text: `${site.text.slice(0, site.caret)}a`, caret }).at(-1)
  return shield?.to === caret ? shield.kind : undefined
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

/** Puts an inline node in the place of some text, with that text's marks. */
export function replaceWithInline(tr: Transform, { base, $caret }: Site, { from, to }: Range, node: Node): boolean {
  if (!$caret.parent.type.contentMatch.matchType(node.type)) return false
  tr.replaceWith(base + from, base + to, node.mark(tr.doc.nodeAt(base + from)?.marks ?? []))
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
