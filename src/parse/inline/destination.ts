// The parts that links and their definitions share: labels, destinations and titles.

import { isAsciiPunctuation } from "../../grammar/characters.ts"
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

/** Where the first unescaped `closer` stands, unless one of the `forbidden` characters or the `limit` comes first. */
function closerAt(text: string, from: number, closer: string, forbidden: string, limit: number = text.length): number {
  for (let at = from; at < limit; at++) {
    const char = text.charAt(at)
    if (char === closer) return at
    if (forbidden.includes(char)) break
    if (char === "\\" && isAsciiPunctuation(text.charAt(at + 1))) at++
  }
  return -1
}

export const MAX_LABEL = 999

/** A label is compared as it is spelled. */
export function labelAt(text: string, from: number): Part | null {
  const end = text[from] === "[" ? closerAt(text, from + 1, "]", "[", Math.min(text.length, from + MAX_LABEL + 2)) : -1
  return end < 0 ? null : { value: text.slice(from + 1, end), to: end + 1 }
}

function enclosedAt(text: string, from: number, closer: string, forbidden: string): Part | null {
  const end = closerAt(text, from + 1, closer, forbidden)
  return end < 0 ? null : { value: decodeEscapes(text.slice(from + 1, end)), to: end + 1 }
}

export function titleAt(text: string, from: number): Part | null {
  const opener = text[from]
  if (opener === "(") return enclosedAt(text, from, ")", "(")
  return opener === '"' || opener === "'" ? enclosedAt(text, from, opener, "") : null
}

const MAX_PARENTHESES = 32
/** Ends before a parenthesis, a backslash, a space or a control character. */
const PLAIN = /[!-'*-[\]-~\u0080-\uffff]*/y

export function destinationAt(text: string, from: number): Part | null {
  if (text[from] === "<") return enclosedAt(text, from, ">", "<\n")
  let depth = 0
  let at = from
  for (; depth <= MAX_PARENTHESES; at++) {
    PLAIN.lastIndex = at
    PLAIN.test(text)
    at = PLAIN.lastIndex
    if (text[at] === "\\") at += isAsciiPunctuation(text.charAt(at + 1)) ? 1 : 0
    else if (text[at] === "(") depth++
    else if (text[at] === ")" && depth > 0) depth--
    else break
  }
  return at > from && depth === 0 ? { value: decodeEscapes(text.slice(from, at)), to: at } : null
}
