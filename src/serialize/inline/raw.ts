// Raw text in a line: nodes, text that is kept verbatim, and text that only looks like either.

import type { Node } from "prosemirror-model"
import { htmlBlockKind, SEPARATOR } from "../../grammar/html.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import { openersAt, rawBlockAt, rawReader, rawsIn, rawText } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { startsContainer } from "./custom-hazards.ts"
import { startsBlock } from "./escape.ts"
import type { Draft } from "./links-and-html.ts"
import type { Part } from "./parts.ts"
import { createPart, textFrom } from "./parts.ts"
import { add, addText } from "./white-space.ts"

/** Whether a text is one construct of this syntax, with these characters after it. */
function isWhole({ raws }: SyntaxTable, syntax: RawSyntax, source: string, following = ""): boolean {
  const match = rawReader(raws, source + following)(0)
  return match?.syntax === syntax && match.to === source.length
}

/** Writes a node with the first markers that can hold its text. White space at its edges gives way before they do. */
export function addRaw(draft: Draft, node: Node, syntaxes: readonly RawSyntax[]): void {
  const [own] = syntaxes as [RawSyntax]
  const text = rawText(own, node).replace(/\n\s*/g, draft.multiline ? "\n" : " ")
  if (!text.trim()) return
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
  for (const { syntax, from, to } of rawsIn(draft.writer.table.raws, alt, () => !alt.includes("\n"))) {
    addText(draft, alt.slice(taken, from))
    add(draft, "syntax", alt.slice(from, to)).raw = syntax
    taken = to
  }
  addText(draft, alt.slice(taken))
}

/** Takes the constructs that have no node out of the user's text, so that they get no escapes. */
export function keepVerbatim({ raws }: SyntaxTable, parts: readonly Part[]): Part[] {
  const kept: Part[] = []
  for (let index = 0; index < parts.length; ) {
    const first = parts[index] as Part
    let text = ""
    let end = index
    for (let part = parts[end]; part?.kind === "text" || (text && part?.text === "\n"); part = parts[++end])
      text += part.text
    const matches = [...rawsIn(raws, text, ({ syntax }) => !syntax.node)]
    const addLines = (lines: string): void => {
      for (const line of lines.split(/(\n)/))
        if (line) kept.push(createPart(line === "\n" ? "break" : "text", line, first.inLink))
    }
    let taken = 0
    for (const { syntax, from, to } of matches) {
      addLines(text.slice(taken, from))
      kept.push({ ...createPart("syntax", text.slice(from, to), first.inLink), raw: syntax })
      taken = to
    }
    if (end === index) kept.push(first)
    else addLines(text.slice(taken))
    index = Math.max(end, index + 1)
  }
  return kept
}

/** Keeps raw text apart from what would undo it, and its lines from starting blocks. */
export function settleRaws(table: SyntaxTable, parts: readonly Part[]): Part[] {
  return parts.flatMap((part, index) => {
    if (!part.raw) return part
    const following = textFrom(parts, index + 1)
    const startsLine = parts[index - 1]?.kind === "break" && parts[index - 1]?.text.includes("\n")
    const lines = part.text.split("\n")
    // Four spaces keep a line inside its paragraph, whatever it starts with.
    const indented = lines.map((line, at) => {
      const rest = at === 0 ? part.text + following : at === lines.length - 1 ? line + following : line
      return (at > 0 || startsLine) && interrupts(table, rest, at > 0) ? `    ${line}` : line
    })
    const own = { ...part, text: indented.join("\n") }
    return isWhole(table, part.raw, part.text, following.slice(0, 2)) ? own : [own, createPart("syntax", SEPARATOR)]
  })
}

/** An opener that is `inside` other raw text may find its closer anywhere. */
function interrupts(table: SyntaxTable, text: string, inside: boolean): boolean {
  if (inside ? openersAt(table.rawBlocks, text, 0).length > 0 : rawBlockAt(table, text, true)) return true
  return (
    startsContainer(table, text) || (text[0] === "<" ? Boolean(htmlBlockKind(text)?.interrupts) : startsBlock(text))
  )
}
