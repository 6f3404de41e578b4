import type { Node } from "prosemirror-model"
import { blanksStart } from "../../grammar/characters.ts"
import { entityOf } from "../../syntax/reserved.ts"
import { createPart, isLineEnd, type MarkerSpan, type Part } from "./parts.ts"

/** The parts of a line while it is built. White space is moved out of the edges of sticky spans as it arrives. */
export interface Line {
  parts: Part[]
  /** Sticky openers that wait for something other than white space. */
  waiting: Part[]
  linkDepth: number
}

const isBlank = (part: Part | undefined): boolean =>
  part?.kind === "break" || (part?.kind === "text" && !part.text.trim())

export function add(line: Line, kind: Part["kind"], text: string, span: MarkerSpan | null = null): Part {
  const part = createPart(kind, text, line.linkDepth > 0, span)
  if (kind !== "break" && line.waiting.length > 0) line.parts.push(...line.waiting.splice(0))
  line.parts.push(part)
  return part
}

export function addText(line: Line, text: string): void {
  const solid = line.waiting.length > 0 ? text.trimStart() : text
  if (solid !== text) line.parts.push(createPart("text", text.slice(0, text.length - solid.length), line.linkDepth > 0))
  if (solid) add(line, "text", solid)
}

export function openSpan(line: Line, span: MarkerSpan): void {
  const [opener = ""] = span.choices[0] ?? []
  if (span.sticky) line.waiting.push(createPart("opener", opener, false, span))
  else add(line, "opener", opener, span)
}

export function closeSpan({ parts, waiting }: Line, span: MarkerSpan): void {
  if (waiting.pop()) return
  let end = parts.length
  while (span.sticky && isBlank(parts[end - 1])) end--
  const last = parts[end - 1]
  const solid = span.sticky && last?.kind === "text" ? last.text.trimEnd() : last?.text
  if (last && solid !== undefined && solid !== last.text) {
    parts.splice(end, 0, { ...last, text: last.text.slice(solid.length) })
    last.text = solid
  }
  parts.splice(end, 0, createPart("closer", span.choices[0]?.[1] ?? "", false, span))
}

/** Drops the one space that Enter leaves at a block's start. More are meant, and are kept. */
export function dropLeadingSpace({ parts }: Line, content: readonly Node[]): void {
  const [first] = parts
  if (first?.kind !== "text" || first.text[0] !== " ") return
  if (/^ [ \t]/.test(`${content[0]?.text}${content[1]?.text}`)) return
  if (first.text.length > 1) first.text = first.text.slice(1)
  else parts.shift()
}

function dropTrailingBlanks(parts: Part[]): void {
  for (let last = parts.at(-1); last?.kind === "text"; last = parts.at(-1)) {
    const end = blanksStart(last.text, last.text.length)
    last.text = last.text.slice(0, end)
    if (end > 0) break
    parts.pop()
  }
}

/** Drops the blanks at the end, and protects the white space that a parser would drop or take for a line end. */
export function finishLine({ parts }: Line, multiline: boolean, breakTag: string): Part[] {
  dropTrailingBlanks(parts)
  // A backslash needs a next line.
  for (let index = parts.length - 1; index >= 0 && parts[index]?.kind === "break"; index--)
    parts[index] = createPart("break", /^<.*/.exec(parts[index]?.text ?? "")?.[0] ?? breakTag)
  if (parts.some(isLineEnd)) settleLineEnds(parts)
  const finished: Part[] = []
  let startsLine = true
  for (const part of parts) {
    const unsafe = part.kind === "text" && unsafeSpace(part.text, startsLine, !multiline && part === parts.at(-1))
    startsLine = part.kind === "break"
    if (!unsafe) append(finished, part)
    else {
      for (const [at, text] of part.text.split(unsafe).entries()) {
        if (text) append(finished, at % 2 ? createPart("syntax", entityOf(text)) : { ...part, text })
      }
    }
  }
  return finished
}

/** Blanks before a plain line end would make it a hard break. On an empty line, which would end the block, it is one. */
function settleLineEnds(parts: Part[]): void {
  const settled: Part[] = []
  for (const part of parts.splice(0)) {
    if (isLineEnd(part)) dropTrailingBlanks(settled)
    const isAlone = isLineEnd(part) && (settled.at(-1)?.kind ?? "break") === "break"
    settled.push(isAlone ? { ...part, text: `\\${part.text}` } : part)
  }
  for (const part of settled) parts.push(part)
}

/** Neighbouring text is joined, so that no run is split over two parts. */
function append(parts: Part[], part: Part): void {
  const last = parts.at(-1)
  if (part.kind === "text" && last?.kind === "text") last.text += part.text
  else parts.push(part)
}

const LINE_END = /[\n\r]/
const LEADING_SPACE = /^[^\S\v]/
const EDGE_SPACE = /[^\S\v]/

/** What finds the white space that needs protecting, if there is any. At the end of a heading or cell all is trimmed. */
function unsafeSpace(text: string, startsLine: boolean, isTrimmed: boolean): RegExp | null {
  const atStart = startsLine && LEADING_SPACE.test(text)
  const atEnd = isTrimmed && EDGE_SPACE.test(text.slice(-1))
  if (!atStart && !atEnd && !LINE_END.test(text)) return null
  return new RegExp(`(${atStart ? "^[^\\S\\v]|" : ""}${atEnd ? "[^\\S\\v]$|" : ""}[\\n\\r])`)
}
