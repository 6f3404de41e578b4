// Which of the source's markers the marks of edited text get.

import type { Mark } from "prosemirror-model"
import { urlOf } from "../../host/urls.ts"
import type { Block } from "../../parse/block.ts"
import type { Span } from "../../parse/inline/scan.ts"
import { leafOf, spelledLeaf } from "../../parse/leaves.ts"
import { htmlTagsOf } from "../../serialize/inline/mark-forms.ts"
import type { Save } from "../session.ts"
import type { InlineUnit } from "./unit.ts"

export const isSpan = (span: Span | Mark): span is Span => "opener" in span

export const markOf = (span: Span | Mark): Mark => (isSpan(span) ? span.mark : span)

/** Whether two marks are the same in Markdown. A host may have given a link attributes of its own. */
export function isSameMark({ writer, undecided }: Save, a: Mark, b: Mark): boolean {
  const { roles } = writer
  if (a.type === b.type && String(htmlTagsOf(writer, a)) !== String(htmlTagsOf(writer, b))) return false
  if (a.type !== b.type || a.type !== roles.marks.link) return a.eq(b)
  const url = urlOf(roles, a)
  const agreeOn = (attr: "title" | "bare"): boolean => (roles.read(a, attr) || "") === (roles.read(b, attr) || "")
  return url === urlOf(roles, b) && agreeOn("title") && (agreeOn("bare") || undecided.has(url))
}

const spansWith = (save: Save, unit: InlineUnit | undefined, mark: Mark): (Span | Mark)[] =>
  unit?.spans.filter((span) => isSameMark(save, markOf(span), mark)) ?? []

/** Makes one span of the neighbouring units that have a mark, unless they are as the source had them. */
function joinRun(save: Save, run: readonly InlineUnit[], mark: Mark): void {
  const all = run.flatMap((unit) => spansWith(save, unit, mark))
  const spelled = all.filter(isSpan)
  const [first, last] = [spelled[0], spelled.at(-1)]
  const isUntouched = spelled.length === all.length && run.slice(1).every(({ follows }) => follows)
  if (!first || !last || isUntouched) return
  // Of a span across paragraphs, the first may have only the opener, and the last the closer.
  const joined = first.across && first !== last ? { ...first, closer: last.across ? last.closer : first.across } : first
  for (const unit of run) {
    const [own, ...surplus] = spansWith(save, unit, mark)
    unit.spans = unit.spans.filter((span) => !surplus.includes(span)).map((span) => (span === own ? joined : span))
  }
}

/** An edit may lengthen a mark, or run two together: `__a__ **b**` without its space is `__ab__`. */
export function joinSpans(save: Save, units: readonly InlineUnit[]): void {
  for (const [index, unit] of units.entries()) {
    for (const mark of unit.spans.map(markOf)) {
      if (spansWith(save, units[index - 1], mark).length > 0) continue
      let end = index
      while (spansWith(save, units[end], mark).length > 0) end++
      joinRun(save, units.slice(index, end), mark)
    }
  }
}

/** New text takes the markers of a span whose own text is gone: `__a__` with `b` typed over it is `__b__`. */
export function refillSpans(save: Save, units: readonly InlineUnit[], origin: Block): void {
  const leaf = leafOf(save.source, origin)
  if (!leaf?.node.isTextblock) return
  const used = new Set(units.flatMap(({ spans }) => spans))
  const { spans } = spelledLeaf(save.source, leaf)
  const emptied = spans.flatMap((span) => (used.has(span) ? [] : (span.full ?? span))).filter((span) => !used.has(span))
  if (emptied.length === 0) return
  for (const [index, unit] of units.entries()) {
    unit.spans = unit.spans.map((span) => {
      if (isSpan(span)) return span
      const [continued] = spansWith(save, units[index - 1], span)
      if (continued) return continued
      const found = unit.kept ? -1 : emptied.findIndex(({ mark }) => isSameMark(save, mark, span))
      return found < 0 ? span : (emptied.splice(found, 1)[0] as Span)
    })
  }
}
