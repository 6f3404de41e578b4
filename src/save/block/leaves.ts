// Blocks with no others in them.

import type { Node } from "prosemirror-model"
import { indent } from "../../serialize/block/spacing.ts"
import { withoutTabs, writeBlock } from "../../serialize/block/write.ts"
import { foreignWriter } from "../../syntax/foreign.ts"
import { type Attempt, Effort } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { codeSpellings } from "./code.ts"
import { headingSpellings } from "./headings.ts"
import { startOf, withMargin } from "./margins.ts"
import { copy, firstAlike, inlineSpellings, isUnchanged, type Placement } from "./spellings.ts"

export function writeAfresh({ writer, effort, lineEnd }: Attempt, node: Node, placement: Placement): string {
  const using = {
    ...(/[^\t]/.test(placement.prefix) ? withoutTabs(writer) : writer),
    cautious: effort >= Effort.escapeEdited,
  }
  return indent(writeBlock(using, node, placement), placement.prefix, lineEnd)
}

export function writeLeaf(attempt: Attempt, traced: TracedNode, placement: Placement): string {
  const { source, effort, writer } = attempt
  const { parsed } = source
  const { node, origin, tail } = traced
  const isSame = isUnchanged(attempt, traced)
  const isLoose = Boolean(origin && (parsed.loose.has(origin) || origin.children.some((one) => parsed.loose.has(one))))
  const standsAlone = effort >= (isSame ? Effort.escapeAll : Effort.escapeEdited)
  const isCopied = origin && isSame && effort < Effort.structure && !(standsAlone && isLoose)
  if (isCopied && attempt.mayCopy(origin.from, origin.to))
    return copy(attempt, origin, startOf(source, origin), origin.to, placement.prefix)

  const fresh = (): string => writeAfresh(attempt, node, placement)
  const hasOwnWriter = writer.options.write?.[node.type.name] ?? foreignWriter(writer.table.foreign, node.type)
  if (!node.inlineContent || effort === Effort.all || hasOwnWriter) return fresh()
  const alone = (text: string): string => (placement.atStart ? "" : "\n") + withMargin(text, placement.prefix, "")
  if (node.type.spec.code)
    return effort < Effort.structure
      ? firstAlike(attempt, traced, codeSpellings(attempt, traced, placement), fresh, alone)
      : fresh()
  if (node.type === writer.roles.nodes.heading)
    return firstAlike(attempt, traced, headingSpellings(attempt, traced, placement), fresh, alone)

  const setting =
    !placement.previous && (placement.parent === "item" || placement.parent === "quote")
      ? placement.parent
      : "paragraph"
  const place = { setting, margin: placement.prefix, standsAlone } as const
  const blanks =
    tail?.name === "paragraph" &&
    !placement.isCut &&
    /[ \t]*$/.exec(parsed.source.clean.slice(Math.max(tail.from, tail.to - 80), tail.to))?.[0]
  const spellings = inlineSpellings(attempt, traced, place)
  // A share of a span across paragraphs reads rightly only together with the others.
  const isShared = !standsAlone && [origin, tail].some((block) => block && parsed.shares.has(block))
  return (isShared ? spellings.next().value : firstAlike(attempt, traced, spellings, fresh, alone)) + (blanks || "")
}
