// Raw text in a line: nodes, text that is kept verbatim, and text that only looks like either.

import type { Node } from "prosemirror-model"
import { htmlBlockKind, SEPARATOR } from "../../grammar/html.ts"
import { countUpTo } from "../../grammar/sorted.ts"
import type { RawMatch, RawSyntax } from "../../syntax/raw.ts"
import { holdsLines, isPlausible, openersAt, rawBlockAt, rawReader, rawsIn, rawText } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { dropped } from "../writer.ts"
import { startsContainer } from "./custom-hazards.ts"
import type { Draft } from "./draft.ts"
import { startsBlock } from "./escape.ts"
import { staysInLink } from "./literals.ts"
import type { Part } from "./parts.ts"
import { createPart, isLineEnd, textFrom } from "./parts.ts"
import { add, addText } from "./white-space.ts"

/** Whether a text is one construct of this syntax, with these characters after it. */
function isWhole({ raws }: SyntaxTable, syntax: RawSyntax, source: string, following = ""): boolean {
  const match = rawReader(raws, source + following)(0)
  return match?.syntax === syntax && match.to === source.length
}

/** Writes a node with the first markers that can hold its text. White space at its edges gives way before they do. */
export function addRaw(draft: Draft, node: Node, syntaxes: readonly RawSyntax[]): void {
  const [own] = syntaxes as [RawSyntax]
  const text = rawText(own, node).replace(/\n[ \t\n]*/g, draft.multiline ? "\n" : " ")
  if (!text.trim()) {
    draft.writer.lose(node, node.type.name, dropped(`empty ${node.type.name}`))
    return
  }
  const spelled = ({ opener, closer, whole }: RawSyntax, inner: string): string =>
    whole ? inner : opener + inner + closer
  for (const syntax of syntaxes) {
    const source = [text, text.trim()]
      .map((inner) => spelled(syntax, inner))
      .find((one) => isWhole(draft.writer.table, syntax, one))
    if (!source) continue
    add(draft, "syntax", source).raw = syntax
    return
  }
  draft.writer.lose(
    node,
    node.type.name,
    `The markers of this ${node.type.name} cannot hold its text, so it is written as text`,
  )
  addText(draft, spelled(own, text))
}

/** Adds an image's text, in which all raw text is spelled as it is. */
export function addAlt(draft: Draft, alt: string): void {
  let taken = 0
  const isKept = (match: RawMatch): boolean => !/[\r\n]/.test(alt) && isPlausible(alt, match) && staysInLink(alt, match)
  for (const { syntax, from, to } of rawsIn(draft.writer.table.raws, alt, isKept)) {
    addText(draft, alt.slice(taken, from))
    add(draft, "syntax", alt.slice(from, to)).raw = syntax
    taken = to
  }
  addText(draft, alt.slice(taken))
}

/** Takes the constructs that have no node out of the user's text, so that they get no escapes. */
export function keepVerbatim({ raws }: SyntaxTable, parts: readonly Part[]): readonly Part[] {
  const starts = [0]
  for (const { text } of parts) starts.push((starts.at(-1) as number) + text.length)
  const line = parts.map(({ text }) => text).join("")
  const partAt = (offset: number): number => countUpTo(starts, offset) - 1
  const isText = (part: Part): boolean => part.kind === "text" || part.kind === "copy" || isLineEnd(part)
  const isKept = (match: RawMatch): boolean => {
    const { syntax, from, to } = match
    if (!isPlausible(line, match) || (parts[partAt(from)]?.inLink && !staysInLink(line, match))) return false
    for (let index = partAt(from); !syntax.node && isText(parts[index] as Part); index++)
      if (index === partAt(to - 1)) return true
    return false
  }
  const matches = [...rawsIn(raws, line, isKept)].reverse()
  if (matches.length === 0) return parts
  const kept: Part[] = []
  let taken = 0
  for (const [index, part] of parts.entries()) {
    const end = starts[index + 1] as number
    for (let match = matches.at(-1); match && match.from < end; match = matches.at(-1)) {
      if (taken < match.from) kept.push({ ...part, text: line.slice(taken, match.from) })
      kept.push({ ...part, kind: "syntax", text: line.slice(match.from, match.to), raw: match.syntax })
      taken = match.to
      matches.pop()
    }
    if (taken < end || !part.text) kept.push({ ...part, text: line.slice(taken, end) })
    taken = Math.max(taken, end)
  }
  return kept
}

/** Keeps raw text apart from what would undo it, and its lines from starting blocks. */
export function settleRaws({ writer: { table }, source }: Draft, parts: readonly Part[]): Part[] {
  return parts.flatMap((part, index) => {
    if (!part.raw) return part
    const following = textFrom(parts, index + 1)
    const startsLine = parts[index - 1]?.kind === "break" && parts[index - 1]?.text.includes("\n")
    const lines = part.text.split("\n")
    const isClaimed = table.spanning.includes(part.raw) && holdsLines(part.raw, part.text)
    // Four spaces keep a line inside its paragraph, whatever it starts with.
    const indented = lines.map((line, at) => {
      const rest = at === 0 ? part.text + following : at === lines.length - 1 ? line + following : line
      return !source && (at > 0 ? !isClaimed : startsLine) && interrupts(table, rest, at > 0) ? `    ${line}` : line
    })
    const own = { ...part, text: indented.join("\n") }
    return isWhole(table, part.raw, part.text, following.slice(0, 2)) ? own : [own, createPart("syntax", SEPARATOR)]
  })
}

/** An opener that is `inside` other raw text may find its closer anywhere. */
function interrupts(table: SyntaxTable, text: string, inside: boolean): boolean {
  // Raw text without a closer of its own takes in the next line, and so has two.
  const startsRaw = (): boolean => Boolean(rawBlockAt(table, text, true) ?? rawBlockAt(table, text)?.syntax.whole)
  if (inside ? openersAt(table.rawBlocks, text, 0).some(({ closer }) => closer) : startsRaw()) return true
  return (
    startsContainer(table, text) || (text[0] === "<" ? Boolean(htmlBlockKind(text)?.interrupts) : startsBlock(text))
  )
}
