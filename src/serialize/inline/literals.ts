// Code spans, destinations and the other strings that have escaping rules of their own.

import type { Mark } from "prosemirror-model"
import { anyOf } from "../../grammar/characters.ts"
import { rawsIn } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { entityOf } from "./parts.ts"

/** Escapes a string in which only backslashes, entities and the `also` characters mean anything. */
export function escapeString(text: string, also?: RegExp): string {
  const escaped = text.replace(/\\(?![^!-/:-@[-`{-~\n\r])|&(?=#?\w+;)/g, "\\$&").replace(/[\n\r]/g, entityOf)
  return also ? escaped.replace(also, "\\$&") : escaped
}

function hasSimpleParentheses(url: string): boolean {
  return !/[()]/.test(url.replace(/\([^()]*\)/g, ""))
}

const ORDINARY_URL = /^[\w/:.#?=%+-]*$/

/** A URL without angle brackets, if it can do without. */
function bareDestination({ raws }: SyntaxTable, url: string): string | null {
  const kept = [...rawsIn(raws, url, ({ syntax }) => !syntax.name)]
  const pieces = [0, ...kept.map(({ to }) => to)].map((from, index) => url.slice(from, kept[index]?.from))
  const rest = pieces.join("")
  if (/^<|[\r\n]/.test(url) || /[\p{Cc} ]/u.test(rest)) return null
  const parentheses = hasSimpleParentheses(rest) ? "" : "()"
  // An opener that stays open here could close after the link.
  const openers = raws.filter(({ name, opener, closer }) => !name && closer && url.includes(opener))
  const also = anyOf(parentheses + openers.map(({ opener }) => opener[0]).join(""))
  return pieces
    .map((piece, index) => escapeString(piece, also) + url.slice(kept[index]?.from ?? 0, kept[index]?.to ?? 0))
    .join("")
}

/** The `(url "title")` of a link or image. */
export function destination(table: SyntaxTable, url: string, title: unknown): string {
  if (!title && ORDINARY_URL.test(url)) return `(${url})`
  const target = (url && bareDestination(table, url)) || `<${escapeString(url, /[<>]/g)}>`
  return title ? `(${target} "${escapeString(String(title), /"/g)}")` : `(${target})`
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
