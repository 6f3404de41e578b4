// Text blocks. Each tries its spellings in turn, from the plain copy on, and takes the first that reads as it should.

import type { Node } from "prosemirror-model"
import type { Block } from "../parse/block.ts"
import { lineFrom, lineTo } from "../parse/lines.ts"
import { indent } from "../serialize/block/spacing.ts"
import { type Position, withoutTabs, writeBlock } from "../serialize/block/write.ts"
import type { Setting } from "../serialize/inline/escape.ts"
import { escapeString } from "../serialize/inline/literals.ts"
import { type Care, type Place, writeUnits } from "./inline.ts"
import { leadOf, startOf, withMargin } from "./margins.ts"
import { type Attempt, Effort } from "./session.ts"
import { leafOf, spelledLeaf, textOf } from "./source.ts"
import type { Traced } from "./trace.ts"
import { unitsOf } from "./units.ts"
import { readsAlike } from "./verify.ts"

/** Where a block stands. */
export interface Slot extends Position {
  /** What stands before each of its lines. */
  lead: string
  /** The next block has the rest of its origin. */
  isCut: boolean
}

const NOTHING = /$^/
const CARES: readonly Care[] = [
  {},
  { escapesNew: true },
  { escapes: NOTHING },
  { escapes: NOTHING, changesMarkers: true },
  { usesTags: true },
  ...[/\*/, /_/, /`/, /[[\]()!]/].map((escapes) => ({ escapes })),
  { escapes: /./s, changesMarkers: true },
]

/** The ways to spell inline content, nearest to the source first. */
export function* inlineSpellings(attempt: Attempt, traced: Traced, place: Place): Generator<string> {
  const units = unitsOf(attempt, traced)
  const cares = place.standsAlone ? [{ escapes: /[*_~]/ }, ...CARES.slice(-1)] : CARES
  for (const care of cares) yield writeUnits(attempt, units, place, care)
}

/** The first of the texts that reads as `fresh` does, or else that. */
export function firstAlike(
  attempt: Attempt,
  texts: Iterable<string>,
  fresh: string,
  alone: (text: string) => string,
): string {
  const tried = new Set<string>()
  for (const text of texts) {
    if (text === fresh || (!tried.has(text) && readsAlike(attempt, alone(text), alone(fresh)))) return text
    tried.add(text)
  }
  return fresh
}

/** The source between two offsets of a block, for a place where its lines have this lead. */
export const copy = ({ source }: Attempt, block: Block, from: number, to: number, lead: string): string =>
  withMargin(source.parsed.source.slice(from, to), leadOf(source, block), lead)

export const isUnchanged = ({ keyOf }: Attempt, { node, origin }: Traced): boolean =>
  Boolean(
    origin?.node && (origin.node.eq(node) || (origin.node.type === node.type && keyOf(origin.node) === keyOf(node))),
  )

export function writeAfresh({ writer, effort, lineEnd }: Attempt, node: Node, slot: Slot): string {
  const using = { ...(/[^\t]/.test(slot.lead) ? withoutTabs(writer) : writer), cautious: effort >= Effort.escapeEdited }
  return indent(writeBlock(using, node, slot), slot.lead, lineEnd)
}

export function writeLeaf(attempt: Attempt, traced: Traced, slot: Slot): string {
  const { source, effort, writer } = attempt
  const { parsed } = source
  const { node, origin, tail } = traced
  const isSame = isUnchanged(attempt, traced)
  const isLoose = Boolean(origin && (parsed.loose.has(origin) || origin.children.some((one) => parsed.loose.has(one))))
  const standsAlone = effort >= (isSame ? Effort.escapeAll : Effort.escapeEdited)
  const isCopied = origin && isSame && effort < Effort.structure && !(standsAlone && isLoose)
  if (isCopied && attempt.mayCopy(origin.from, origin.to))
    return copy(attempt, origin, startOf(source, origin), origin.to, slot.lead)

  const fresh = writeAfresh(attempt, node, slot)
  if (!node.inlineContent || effort === Effort.all || writer.options.write?.[node.type.name]) return fresh
  const alone = (text: string): string => (slot.atStart ? "" : "\n") + withMargin(text, slot.lead, "")
  if (node.type.spec.code)
    return effort < Effort.structure ? firstAlike(attempt, codeSpellings(attempt, traced, slot), fresh, alone) : fresh
  if (node.type === writer.roles.nodes.heading)
    return firstAlike(attempt, headingSpellings(attempt, traced, slot), fresh, alone)

  const setting = !slot.previous && (slot.parent === "item" || slot.parent === "quote") ? slot.parent : "paragraph"
  const place = { setting, margin: slot.lead, standsAlone } as const
  const blanks =
    tail?.name === "paragraph" &&
    !slot.isCut &&
    /[ \t]*$/.exec(parsed.source.clean.slice(Math.max(tail.from, tail.to - 80), tail.to))?.[0]
  const spellings = inlineSpellings(attempt, traced, place)
  // A share of a span across paragraphs reads rightly only together with the others.
  const isShared = !standsAlone && [origin, tail].some((block) => block && parsed.shares.has(block))
  return (isShared ? spellings.next().value : firstAlike(attempt, spellings, fresh, alone)) + (blanks || "")
}

function* headingSpellings(attempt: Attempt, traced: Traced, { lead }: Slot): Generator<string> {
  const { source, writer, effort } = attempt
  const { lines, literal } = source.parsed
  const { node, origin } = traced
  const level = Math.min(6, Math.max(1, Number(writer.roles.read(node, "level")) || 1))
  const hashes = "#".repeat(level)
  const spelled = (setting: Setting): Iterable<string> =>
    inlineSpellings(attempt, traced, { setting, margin: lead, standsAlone: false })
  // Only an underlined heading has room for the line ends of wrapped text.
  const isWrapped = unitsOf(attempt, traced).some(
    ({ kept }) => kept && lines.text.slice(kept.from, kept.to).includes("\n"),
  )
  const wasUnderlined = origin?.name === "heading" && lines.text[startOf(source, origin)] !== "#"
  if (isWrapped && !wasUnderlined && level <= 2 && effort < Effort.gaps) {
    for (const text of spelled("paragraph")) yield text + attempt.lineEnd + lead + (level === 1 ? "===" : "---")
  }
  if (origin?.name === "heading" && !literal.has(origin) && effort < Effort.structure) {
    const head = copy(attempt, origin, startOf(source, origin), lineFrom(lines, origin.firstLine), lead)
    const tail = copy(attempt, origin, lineTo(lines, origin.endLine - 1), origin.to, lead)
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

function* codeSpellings(attempt: Attempt, traced: Traced, { lead }: Slot): Generator<string> {
  const { node, origin, content } = traced
  const origins = traced.origins()
  const { source, writer, lineEnd } = attempt
  const leaf = origin && leafOf(source, origin)
  const spellings = leaf?.node.type === node.type ? spelledLeaf(source, leaf).spellings : []
  const [start, end] = [spellings[0]?.from, spellings.at(-1)?.to]
  if (!leaf || !origin || start === undefined || end === undefined) return

  const text = textOf(content)
  const margin = origin.name === "codeBlock" ? `${lead}    ` : lead
  let body = ""
  for (let at = 0; at < text.length; ) {
    // What follows a line end decides its margin, so a run of the source does not end in one.
    let to = at
    const position = (origins[at] ?? -1) - leaf.start
    while (position >= 0 && position + to - at < spellings.length && origins[to] === leaf.start + position + to - at)
      to++
    if (to > at && text[to - 1] === "\n") to--
    if (to > at) {
      body += copy(attempt, origin, spellings[position]?.from ?? 0, spellings[position + to - at - 1]?.to ?? 0, lead)
      at = to
    } else {
      const isBlank = at + 1 === text.length || text[at + 1] === "\n"
      body += text[at] === "\n" ? lineEnd + (isBlank ? margin.trimEnd() : margin) : text[at]
      at++
    }
  }
  let head = copy(attempt, origin, startOf(source, origin), start, lead)
  const language = writer.roles.read(node, "language") ?? ""
  if (origin.name === "fence" && language !== (writer.roles.read(leaf.node, "language") ?? "")) {
    head = head.replace(/^([`~]+[ \t]*)[^\r\n]*/, (_, fence: string) => fence + escapeString(String(language)))
  }
  yield head + body + copy(attempt, origin, end, origin.to, lead)
}
