import { lineFrom, lineTo } from "../../parse/lines.ts"
import { headingLevel } from "../../serialize/attributes.ts"
import type { Setting } from "../../serialize/inline/parts.ts"
import { unitsOf } from "../inline/units.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { startOf } from "./margins.ts"
import { copy, inlineSpellings, type Placement } from "./spellings.ts"

/** With its own markers if it had any, and else with hashes. */
export function* headingSpellings(attempt: Attempt, traced: TracedNode, { prefix }: Placement): Generator<string> {
  const { source, writer, effort } = attempt
  const { lines, literal } = source.parsed
  const { node, origin } = traced
  const level = headingLevel(writer, node)
  const hashes = "#".repeat(level)
  const spelled = (setting: Setting): Iterable<string> =>
    inlineSpellings(attempt, traced, { setting, margin: prefix, escapesLooseRuns: false })
  // Only an underlined heading has room for the line ends of wrapped text.
  const isWrapped = unitsOf(attempt, traced).some(
    ({ kept }) => kept && lines.text.slice(kept.from, kept.to).includes("\n"),
  )
  const wasUnderlined = origin?.name === "heading" && lines.text[startOf(source, origin)] !== "#"
  if (isWrapped && !wasUnderlined && level <= 2 && effort < Effort.gaps) {
    for (const text of spelled("paragraph")) yield text + attempt.lineEnd + prefix + (level === 1 ? "===" : "---")
  }
  if (origin?.name === "heading" && !literal.has(origin) && effort < Effort.structure) {
    const head = copy(attempt, origin, startOf(source, origin), lineFrom(lines, origin.firstLine), prefix)
    const tail = copy(attempt, origin, lineTo(lines, origin.endLine - 1), origin.to, prefix)
    const isSameLevel = Number(origin.info) === level
    const marker = (own: string): string =>
      isSameLevel ? own : own.replace(/#+/, hashes).replace(/[-=]/g, level === 1 ? "=" : "-")
    const texts = head || level <= 2 ? spelled(head ? "heading" : "paragraph") : []
    for (const text of texts) yield marker(head) + text + marker(tail)
  }
  for (const text of spelled("heading")) {
    yield `${hashes} ${text}`.trimEnd()
  }
}
