// The parts that links and their definitions share: labels, destinations and titles.

import { anyOf, findAny, isAsciiPunctuation } from "../../grammar/characters.ts"
import { decodeEscapes } from "../../grammar/escapes.ts"
import type { RawMatch } from "../../syntax/raw.ts"
import { rawReader } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"

/** What a part says, and where it ends. */
export interface Part {
  value: string
  to: number
}

export function skipSpace(text: string, from: number): number {
  let at = from
  while (text[at] === " " || text[at] === "\t" || text[at] === "\n") at++
  return at
}

/** The first of its characters closes a part. The others, but for the backslash, cannot stand in it. */
interface Ends {
  closer: string
  stops: RegExp
}

const endsOf = (chars: string): Ends => ({ closer: chars.charAt(0), stops: anyOf(`${chars}\\`) })
const LABEL = endsOf("][")
const ANGLED = endsOf("><\n")
const TITLES: Record<string, Ends> = { '"': endsOf('"'), "'": endsOf("'"), "(": endsOf(")(") }

/** Where the closer of the part that opens at `from` stands, or -1. */
function closerAt(text: string, from: number, { closer, stops }: Ends): number {
  let at = findAny(stops, text, from + 1)
  while (text[at] === "\\") at = findAny(stops, text, at + (isAsciiPunctuation(text.charAt(at + 1)) ? 2 : 1))
  return text[at] === closer ? at : -1
}

export const MAX_LABEL = 999

/** A label is compared as it is spelled. */
export function labelAt(text: string, from: number): Part | null {
  const end = text[from] === "[" ? closerAt(text, from, LABEL) : -1
  return end < 0 || end - from - 1 > MAX_LABEL ? null : { value: text.slice(from + 1, end), to: end + 1 }
}

function enclosedAt(text: string, from: number, ends: Ends | undefined): Part | null {
  const end = ends ? closerAt(text, from, ends) : -1
  return end < 0 ? null : { value: decodeEscapes(text.slice(from + 1, end)), to: end + 1 }
}

export const titleAt = (text: string, from: number): Part | null => enclosedAt(text, from, TITLES[text.charAt(from)])

const MAX_PARENTHESES = 32
/** Parentheses, backslashes, spaces and control characters. */
const DESTINATION_STOPS = /[^!-'*-[\]-~\u0080-\uffff]/g

/** Gives the first verbatim text that starts from one offset up to and including another. */
export type FindVerbatim = (from: number, to: number) => RawMatch | null

export function verbatimFinder({ raws }: SyntaxTable, text: string): FindVerbatim | undefined {
  if (raws.every(({ name }) => name)) return undefined
  const read = rawReader(raws, text)
  return (from, to) => {
    for (let at = from; at <= to; at++) {
      const match = isAsciiPunctuation(text.charAt(at)) && read(at, ({ syntax }) => !syntax.name)
      if (match) return match
    }
    return null
  }
}

export function destinationAt(text: string, from: number, findVerbatim?: FindVerbatim): Part | null {
  if (text[from] === "<") return enclosedAt(text, from, ANGLED)
  let value = ""
  let taken = from
  let depth = 0
  let at = from
  for (; depth <= MAX_PARENTHESES; at++) {
    const stop = findAny(DESTINATION_STOPS, text, at)
    const verbatim = findVerbatim?.(at, stop)
    at = verbatim ? verbatim.to - 1 : stop
    if (verbatim) {
      value += decodeEscapes(text.slice(taken, verbatim.from)) + text.slice(verbatim.from, verbatim.to)
      taken = verbatim.to
    } else if (text[at] === "\\") at += isAsciiPunctuation(text.charAt(at + 1)) ? 1 : 0
    else if (text[at] === "(") depth++
    else if (text[at] === ")" && depth > 0) depth--
    else break
  }
  return at > from && depth === 0 ? { value: value + decodeEscapes(text.slice(taken, at)), to: at } : null
}
