// A container's title is Markdown source, so `*a*` in it is emphasis. What could not be meant as Markdown, and would
// stop a build or end the head, is written as an entity: the `<` of `List<T>`, a lone `{{` or `]`.

import { isEscaped, unpairedIn } from "../grammar/characters.ts"
import type { ContainerSyntax } from "./containers.ts"
import { isPlausible, openersAt, type RawMatch, rawsIn } from "./raw.ts"
import { hexEntityOf, reservedIn } from "./reserved.ts"
import type { SyntaxTable } from "./table.ts"

const CODE_SPAN = /\\.|(`+)(?:[^`]|[^`].*?[^`])\1(?!`)|`+/g
const TAG =
  /<(\/?)([a-z][\w.-]*)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)?(\/?)>|<(?:https?:|mailto:)[^\s<>]+>|<!--.{0,999}?-->/gi
const VOID = /^(?:br|img|wbr|input)$/i

const blank = (text: string): string => "x".repeat(text.length)

/** The title with letters in place of the tags that are whole, and have a partner if they need one. */
function withoutPairedTags(title: string): string {
  const open: RegExpExecArray[] = []
  const whole: RegExpExecArray[] = []
  for (const tag of title.matchAll(TAG)) {
    const [, isEnd, name, isEmpty] = tag
    if (!name || (!isEnd && (isEmpty || VOID.test(name)))) whole.push(tag)
    else if (!isEnd) open.push(tag)
    else if (open.at(-1)?.[2] === name) whole.push(open.pop() as RegExpExecArray, tag)
  }
  const starts = new Set(whole.map(({ index }) => index))
  return title.replace(TAG, (tag, ...rest) => (starts.has(rest.at(-2)) ? blank(tag) : tag))
}

function withoutTemplates({ raws }: SyntaxTable, title: string): string {
  const isKept = (match: RawMatch): boolean => match.syntax.opener !== "<" && isPlausible(title, match)
  let masked = title
  for (const { from, to } of rawsIn(raws, title, isKept)) {
    masked = masked.slice(0, from) + blank(title.slice(from, to)) + masked.slice(to)
  }
  return masked
}

/** A title as its head spells it. */
export function spellTitle(table: SyntaxTable, { closer }: ContainerSyntax, title: string): string {
  if (!/[^\w\s]/.test(title)) return title
  // In an HTML head, such as `<summary>`, backticks make no code, and an entity needs no semicolon.
  const isHtml = closer[0] === "<"
  const prose = isHtml ? title : title.replace(CODE_SPAN, (all, ticks) => (ticks ? blank(all) : all))
  const text = withoutPairedTags(withoutTemplates(table, prose))
  const offsets = new Set([...reservedIn(table, text, "title"), ...unpairedIn(text, "[]")])
  const isUnsafe = (at: number): boolean =>
    offsets.has(at) ||
    (isHtml && /^&\w{2,}\b(?!;)/.test(text.slice(at))) ||
    /^(?:<[a-z/!?]|\\$)/i.test(text.slice(at, at + 2)) ||
    openersAt(table.raws, text, at).some(({ reserved }) => reserved && text.slice(at).search(reserved) === 0)
  const hasEscape = (at: number): boolean => isEscaped(text, at) && !table.entities.includes(text.charAt(at))
  return title.replace(/[!-~]/g, (char, at: number) => (isUnsafe(at) && !hasEscape(at) ? hexEntityOf(char) : char))
}

export const TITLE_ENTITY = /&#x([2-7][\dA-F]);/g

/** Reverses `spellTitle`. Entities that it would not have written are the author's, and stay. */
export function readTitle(table: SyntaxTable, syntax: ContainerSyntax, spelled: string): string {
  const decode = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16))
  const decoded = spelled.replace(TITLE_ENTITY, decode)
  if (decoded === spelled) return spelled
  const written = spellTitle(table, syntax, decoded)
  const title = spelled.replace(TITLE_ENTITY, (entity, hex) =>
    written.includes(entity) ? decode(entity, hex) : entity,
  )
  return spellTitle(table, syntax, title) === spelled ? title : spelled
}
