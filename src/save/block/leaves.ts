// Blocks with no others in them. One that is unchanged is copied, and an edited one takes its best spelling.

import type { Node } from "prosemirror-model"
import { blanksStart } from "../../grammar/characters.ts"
import { indent } from "../../serialize/block/spacing.ts"
import { writeBlock } from "../../serialize/block/write.ts"
import { withoutTabs } from "../../serialize/writer.ts"
import { type Attempt, Effort, hasOwnWriter } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { codeSpellings } from "./code.ts"
import { headingSpellings } from "./headings.ts"
import { startOf, withMargin } from "./margins.ts"
import { copy, firstThatReadsBack, inlineSpellings, isUnchanged, type Placement } from "./spellings.ts"

/** As a plain serialize would write it there. */
export function writeAfresh({ writer, effort, lineEnd }: Attempt, node: Node, placement: Placement): string {
  const own = /[^\t]/.test(placement.prefix) ? withoutTabs(writer) : writer
  const text = writeBlock({ ...own, cautious: effort >= Effort.escapeEdited }, node, placement)
  return indent(text, placement.prefix, lineEnd)
}

function bestSpelling(attempt: Attempt, traced: TracedNode, placement: Placement, spellings: Iterable<string>): string {
  // A blank first line keeps a text from being read as front matter.
  const asDocument = (text: string): string => (placement.atStart ? "" : "\n") + withMargin(text, placement.prefix, "")
  return firstThatReadsBack(attempt, traced, spellings, () => writeAfresh(attempt, traced.node, placement), asDocument)
}

/** The spaces that the source had at the end of the paragraph. They are in no document. */
function trailingBlanks({ source }: Attempt, { tail }: TracedNode, { isCut }: Placement): string {
  const { clean } = source.parsed.source
  return tail?.name === "paragraph" && !isCut ? clean.slice(blanksStart(clean, tail.to, tail.from), tail.to) : ""
}

function writeParagraph(attempt: Attempt, traced: TracedNode, placement: Placement, escapesLooseRuns: boolean): string {
  const { parent, previous, prefix } = placement
  const setting = !previous && (parent === "item" || parent === "quote") ? parent : "paragraph"
  const spellings = inlineSpellings(attempt, traced, { setting, margin: prefix, escapesLooseRuns })
  // With half of a span across paragraphs it cannot be verified by itself, only with its range.
  const hasHalfSpan = [traced.origin, traced.tail].some((block) => block && attempt.source.parsed.shares.has(block))
  const text =
    hasHalfSpan && !escapesLooseRuns ? spellings.next().value : bestSpelling(attempt, traced, placement, spellings)
  return text + trailingBlanks(attempt, traced, placement)
}

export function writeLeaf(attempt: Attempt, traced: TracedNode, placement: Placement): string {
  const { source, effort, writer } = attempt
  const { node, origin } = traced
  const isSame = isUnchanged(attempt, traced)
  const escapesLooseRuns = effort >= (isSame ? Effort.spacing : Effort.escapeEdited)
  if (origin && isSame && effort < Effort.structure && attempt.mayCopy(origin.from, origin.to)) {
    const needsEscapes =
      escapesLooseRuns && [origin, ...origin.children].some((block) => source.parsed.loose.has(block))
    if (!needsEscapes) return copy(attempt, origin, startOf(source, origin), origin.to, placement.prefix)
  }

  if (
    !node.inlineContent ||
    effort === Effort.all ||
    hasOwnWriter(writer, node) ||
    writer.table.html?.hasOwnAttrs(node)
  )
    return writeAfresh(attempt, node, placement)
  if (node.type.spec.code)
    return bestSpelling(
      attempt,
      traced,
      placement,
      effort < Effort.structure ? codeSpellings(attempt, traced, placement) : [],
    )
  if (node.type === writer.roles.nodes.heading)
    return bestSpelling(attempt, traced, placement, headingSpellings(attempt, traced, placement))
  return writeParagraph(attempt, traced, placement, escapesLooseRuns)
}
