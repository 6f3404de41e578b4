// Code spans, destinations and the other strings that have escaping rules of their own.

import type { Mark } from "prosemirror-model"
import { unpairedIn } from "../../grammar/characters.ts"
import { isPlausible, type RawMatch, rawsIn } from "../../syntax/raw.ts"
import { entityOf, hexEntityOf, literalOf, reservedIn } from "../../syntax/reserved.ts"
import type { SyntaxTable } from "../../syntax/table.ts"

/** A backslash that would escape what follows it, or the `&` of an entity. */
const ESCAPE = /\\(?![^!-/:-@[-`{-~\n\r])|&(?=#?\w+;)/g

const escapesAt = (text: string, at: number): boolean =>
  (text[at] === "\\" || text[at] === "&") && text.slice(at).search(ESCAPE) === 0

/** Escapes a string in which only backslashes and entities mean anything. */
export const escapeString = (text: string): string =>
  ORDINARY_URL.test(text) ? text : text.replace(ESCAPE, "\\$&").replace(/[\n\r]/g, entityOf)

function hasSimpleParentheses(url: string): boolean {
  return !/[()]/.test(url.replace(/\([^()]*\)/g, ""))
}

/** Destinations that need no escape in any dialect, and in plain CommonMark. */
const ORDINARY_URL = /^[\w/:.#?=%+-]*$/
const COMMONMARK_URL = /^[\w/:.#?=%+&@~,!*|-]*$/

/** Whether raw text leaves the link around it whole, for a reader that does not know such text. */
export function staysInLink(text: string, { syntax, from, to }: RawMatch): boolean {
  const inner = text.slice(from + syntax.opener.length, to)
  return !/<[a-z/!?]|\]\(/i.test(inner) && unpairedIn(inner, "()").length + unpairedIn(inner, "[]").length === 0
}

/** Escapes a destination or title. What the dialect reserves becomes an entity, which all readers know there. */
function escapeInLink(table: SyntaxTable, text: string, also: string): string {
  const reserved = new Set(reservedIn(table, text, "link"))
  const needsEscape = (char: string, at: number): boolean => also.includes(char) || escapesAt(text, at)
  return text.replace(/./gs, (char, at: number) => {
    if (char === "\n" || char === "\r") return entityOf(char)
    if (reserved.has(at) || (table.isClassic && needsEscape(char, at))) return hexEntityOf(char)
    return !needsEscape(char, at) ? char : table.entities.includes(char) ? literalOf(table, char) : `\\${char}`
  })
}

/** A URL without angle brackets, if it can do without. */
function bareDestination(table: SyntaxTable, url: string): string | null {
  const { raws } = table
  const kept = [
    ...rawsIn(raws, url, (match) => !match.syntax.name && isPlausible(url, match) && staysInLink(url, match)),
  ]
  const pieces = [0, ...kept.map(({ to }) => to)].map((from, index) => url.slice(from, kept[index]?.from))
  const rest = pieces.join("")
  if (/^<|[\r\n]/.test(url) || /[\p{Cc} ]/u.test(rest)) return null
  const parentheses = hasSimpleParentheses(rest) ? "" : "()"
  // An opener that stays open here could close after the link.
  const openers = raws.filter(({ name, opener, closer }) => !name && closer && url.includes(opener))
  const also = parentheses + openers.map(({ opener }) => opener[0]).join("")
  return pieces
    .map((piece, index) => escapeInLink(table, piece, also) + url.slice(kept[index]?.from ?? 0, kept[index]?.to ?? 0))
    .join("")
}

/** A title, with its templates as they are. */
function linkTitle(table: SyntaxTable, title: string): string {
  const isKept = (match: RawMatch): boolean =>
    isPlausible(title, match) && !/["\\&\r\n]/.test(title.slice(match.from, match.to))
  let written = ""
  let copied = 0
  for (const { from, to } of rawsIn(table.raws, title, isKept)) {
    written += escapeInLink(table, title.slice(copied, from), '"') + title.slice(from, to)
    copied = to
  }
  return written + escapeInLink(table, title.slice(copied), '"')
}

/** The `(url "title")` of a link or image. */
export function destination(table: SyntaxTable, url: string, title: unknown): string {
  if (!title && (table.hasCustom ? ORDINARY_URL : COMMONMARK_URL).test(url)) return `(${url})`
  const target = (url && bareDestination(table, url)) || `<${escapeInLink(table, url, "<>")}>`
  return title ? `(${target} "${linkTitle(table, String(title))}")` : `(${target})`
}

export function codeSpan(code: string): string {
  let ticks = "`"
  if (code.includes("`")) {
    const runs = new Set(code.match(/`+/g))
    while (runs.has(ticks)) ticks += "`"
  }
  const losesSpace = code[0] === " " && code.at(-1) === " " && /[^ ]/.test(code)
  const pad = losesSpace || code[0] === "`" || code.at(-1) === "`" ? " " : ""
  return ticks + pad + code + pad + ticks
}

/** A fence of `char` that is longer than any in `text`. */
export function fenceFor(text: string, char: string): string {
  let length = 3
  if (text.includes(char.repeat(3))) {
    for (const [, run = ""] of text.matchAll(new RegExp(`^[ \t]*(${char}{3,})`, "gm"))) {
      length = Math.max(length, run.length + 1)
    }
  }
  return char.repeat(length)
}

export function tagsFor(name: string, attrs: readonly string[], mark: Mark): [string, string] {
  const written = attrs
    .filter((attr) => mark.attrs[attr] != null)
    .map((attr) => ` ${attr}="${String(mark.attrs[attr]).replace(/["&<>|\]\n\r]/g, entityOf)}"`)
  return [`<${name}${written.join("")}>`, `</${name}>`]
}
