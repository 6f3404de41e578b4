// The parts that links and their definitions share: labels, destinations and titles.

import { anyOf, findAny, isAsciiPunctuation } from "../../grammar/characters.ts"
import { decodeEscapes } from "../../grammar/escapes.ts"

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

export function destinationAt(text: string, from: number): Part | null {
  if (text[from] === "<") return enclosedAt(text, from, ANGLED)
  let depth = 0
  let at = from
  for (; depth <= MAX_PARENTHESES; at++) {
    at = findAny(DESTINATION_STOPS, text, at)
    if (text[at] === "\\") at += isAsciiPunctuation(text.charAt(at + 1)) ? 1 : 0
    else if (text[at] === "(") depth++
    else if (text[at] === ")" && depth > 0) depth--
    else break
  }
  return at > from && depth === 0 ? { value: decodeEscapes(text.slice(from, at)), to: at } : null
}
