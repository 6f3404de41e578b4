// Raw text, inline or as a block: where it stands in a text, and the node that holds it.

import type { Node, NodeType } from "prosemirror-model"
import { anyOf, blanksEnd, blanksStart, charAt, escapeRegExp, findAny, isEscaped } from "../grammar/characters.ts"
import { obtain } from "../memo.ts"
import type { Extent } from "./definitions.ts"

export interface RawSyntax {
  opener: string
  closer: string
  /** The type that it asks for. Text that is only kept verbatim asks for none. */
  name?: string
  /** Without it, the construct stays as its source text. */
  node?: NodeType
  /** The attribute in which a leaf holds the text. */
  attr?: string
  whole?: boolean
  pipes?: boolean
  /** Has the `y` flag. */
  reserved?: RegExp
  oneLine?: boolean
  atStart?: boolean
  search: NonNullable<Extent["search"]>
  plausible?: Extent["plausible"]
  inProse?: boolean
}

export interface RawMatch {
  syntax: RawSyntax
  from: number
  to: number
}

/** Raw text between its markers as they are spelled, with the white space that goes with them. */
export interface RawParts {
  opener: string
  text: string
  closer: string
}

/** The default search. It stops at the next opener, so no stretch of a text is searched twice. */
export function searchFor(opener: string, closer: string, { escapes, accepts }: Extent): RawSyntax["search"] {
  const stops = new RegExp(`${escapeRegExp(closer)}|${escapeRegExp(opener)}${escapes ? "|\\\\[^]" : ""}`, "g")
  return (text) => (at) => {
    const from = at + opener.length
    stops.lastIndex = from
    let stop = stops.exec(text)
    while (stop && stop[0] !== closer && stop[0] !== opener) stop = stops.exec(text)
    if (stop?.[0] !== closer || (closer && stop.index === from)) return -1
    const to = stop.index + closer.length
    return !accepts || accepts(text.slice(from, stop.index), charAt(text, to)) ? to : -1
  }
}

interface Index {
  firsts: RegExp
  longestFirst: readonly RawSyntax[]
}

const indexes = new WeakMap<readonly RawSyntax[], Index>()

const createIndex = (syntaxes: readonly RawSyntax[]): Index => ({
  firsts: anyOf(syntaxes.map(({ opener }) => opener[0]).join("")),
  longestFirst: [...syntaxes].sort((a, b) => b.opener.length - a.opener.length),
})

/** Those whose opener stands at `at`, longest first. */
export const openersAt = (syntaxes: readonly RawSyntax[], text: string, at: number): RawSyntax[] =>
  obtain(indexes, syntaxes, createIndex).longestFirst.filter(({ opener }) => text.startsWith(opener, at))

/** Where the next opener stands, or else the text's end. */
export function nextOpener(syntaxes: readonly RawSyntax[], text: string, from: number): number {
  const { firsts } = obtain(indexes, syntaxes, createIndex)
  for (let at = findAny(firsts, text, from); at < text.length; at = findAny(firsts, text, at + 1)) {
    for (const { opener } of syntaxes) if (text.startsWith(opener, at)) return at
  }
  return text.length
}

/** Gives the first construct that starts at an offset of one text, and passes the test. */
export type RawReader = (at: number, test?: (match: RawMatch) => boolean) => RawMatch | null

export function rawReader(syntaxes: readonly RawSyntax[], text: string): RawReader {
  const searches = new Map<RawSyntax, (opener: number) => number>()
  return (from, test) => {
    for (const syntax of openersAt(syntaxes, text, from)) {
      const match = { syntax, from, to: obtain(searches, syntax, () => syntax.search(text))(from) }
      if (match.to > from && (!test || test(match))) return match
    }
    return null
  }
}

/** Whether a construct ends its line, and has enough lines to be a block. */
export function isBlockIn(text: string, { syntax, from, to }: RawMatch, interrupts: boolean): boolean {
  if ((text[blanksEnd(text, to)] ?? "\n") !== "\n") return false
  return (syntax.oneLine && !interrupts) || text.lastIndexOf("\n", to - 1) > from
}

export function inlineParts({ opener, closer, whole }: RawSyntax, source: string): RawParts {
  if (whole) return { opener: "", text: source, closer: "" }
  return { opener, text: source.slice(opener.length, source.length - closer.length), closer }
}

/** A block's markers take the rest of their lines with them, if that is blank. */
export function blockParts(syntax: RawSyntax, source: string): RawParts {
  const { opener, text, closer } = inlineParts(syntax, source)
  let from = blanksEnd(text, 0)
  if (text[from] === "\n") from++
  let to = blanksStart(text, text.length, from)
  if (to > from && text[to - 1] === "\n") to--
  return { opener: opener + text.slice(0, from), text: text.slice(from, to), closer: text.slice(to) + closer }
}

export function rawNode(type: NodeType, { attr }: RawSyntax, { opener, text, closer }: RawParts): Node {
  if (attr) return type.create({ opener, closer, [attr]: text })
  return type.create({ opener, closer }, text ? type.schema.text(text) : null)
}

export const rawText = ({ attr }: RawSyntax, node: Node): string =>
  (attr ? String(node.attrs[attr] ?? "") : node.textContent).replace(/\r\n?/g, "\n")

/** The definitions that a node can be written with. The one that it was spelled with is the first. */
export function rawsFor(syntaxes: readonly RawSyntax[], { type, attrs }: Node): RawSyntax[] {
  const isOwn = ({ opener }: RawSyntax): number => Number(opener === String(attrs.opener).trim())
  return syntaxes.filter(({ node }) => node === type).sort((a, b) => isOwn(b) - isOwn(a))
}

/** The constructs of a text that pass the test, from left to right. */
export function* rawsIn(
  syntaxes: readonly RawSyntax[],
  text: string,
  test: (match: RawMatch) => boolean,
): Generator<RawMatch> {
  const read = rawReader(syntaxes, text)
  for (let at = nextOpener(syntaxes, text, 0); at < text.length; ) {
    const match = read(at)
    const passes = match && test(match)
    if (passes) yield match
    at = nextOpener(syntaxes, text, passes ? match.to : at + 1)
  }
}

/** The raw block that a text starts with. */
export const rawBlockAt = (
  { rawBlocks }: { rawBlocks: readonly RawSyntax[] },
  text: string,
  interrupts = false,
): RawMatch | null => rawReader(rawBlocks, text)(0, (match) => isBlockIn(text, match, interrupts))

/** Whether a line starts a raw block that a closer on a later line would end. */
export const awaitsCloser = ({ search, closer }: RawSyntax, line: string): boolean =>
  search(`${line}\nx\n${closer}`)(0) > line.length

/** Whether inline raw text is laid out as its block, so that nothing in it starts another. */
export function holdsLines({ opener, closer }: RawSyntax, source: string): boolean {
  const lines = source.split("\n").map((line) => line.trim())
  return lines.length > 1 && lines[0] === opener && lines.at(-1) === closer && !lines.includes("")
}

const ESCAPE_OR_CODE = /\\.|(`+)(?!`)(?:(.{0,200}?[^`])\1(?!`))?/g

/** Backticks with a space inside them are more likely text, in two cells. */
const withoutPipesInCode = (line: string): string =>
  line.replace(ESCAPE_OR_CODE, (whole, _ticks, code = " ") => (/^ | $/.test(code) ? whole : whole.replaceAll("|", "!")))

/** The line with another character for each pipe that parts no cells, since it stands in a template or in classic code. */
export function withoutKeptPipes(table: { raws: readonly RawSyntax[]; isClassic: boolean }, line: string): string {
  const { raws: syntaxes, isClassic } = table
  let masked = isClassic ? withoutPipesInCode(line) : line
  if (!syntaxes.some(({ pipes }) => pipes)) return masked
  function isInOneCell({ syntax, from, to }: RawMatch): boolean {
    // With the end of a code span or a link in it, its markers stand in cells of their own.
    return !isEscaped(line, from) && !(syntax.pipes ? /`|^[^(]*[)]|\]\(/ : /[|]/).test(line.slice(from, to))
  }
  for (const { from, to } of rawsIn(syntaxes, line, isInOneCell)) {
    masked = masked.slice(0, from) + line.slice(from, to).replaceAll("|", "!") + masked.slice(to)
  }
  return masked
}

/** After a lone `$`, a price, a variable's name or two plain words show that this is no formula. */
const PROSE = /^(?:\d\S*|[A-Z_]{4,})\s|^[^\\{]*\p{L}{2}\s+\p{L}{2}/u

/** Whether more text and a closer could finish what starts at `at`. */
export function isOpen(syntax: RawSyntax, text: string, at: number, prose: RegExp = PROSE): boolean {
  const { opener, closer, search } = syntax
  const typed = text.slice(at)
  if (typed.includes("\n") || (opener.length === 1 && opener === closer && prose.test(typed.slice(1)))) return false
  return ["x", '"'].some((more) => search(typed + more + closer)(0) > typed.length)
}

export const isPlausible = (text: string, { syntax, from, to }: RawMatch): boolean =>
  syntax.plausible?.(text.slice(from, to)) ?? true

/** Whether a text is a raw block where it touches another block. */
export const isTouchingLine = ({ touching }: { touching: readonly RawSyntax[] }, text: string): boolean =>
  rawReader(touching, text)(0)?.to === text.length
