// URLs without `<>`. Where a bare URL ends depends on all that stands around it, so each is checked by reading.

import type { Mark, Node } from "prosemirror-model"
import { bareHref, bareUrlAt, nextEmail } from "../../grammar/bare-links.ts"
import { SEPARATOR } from "../../grammar/html.ts"
import type { Replacement } from "../../grammar/replace.ts"
import { angleHref } from "../../grammar/urls.ts"
import { urlOf } from "../../host/urls.ts"
import { linksBare } from "../../syntax/autolinks.ts"
import { openersAt } from "../../syntax/raw.ts"
import { reservedIn } from "../../syntax/reserved.ts"
import type { Writer } from "../writer.ts"
import { joinEscaped } from "./escape.ts"
import { destination } from "./literals.ts"
import { createPart, type Part } from "./parts.ts"
import { respelled } from "./respell.ts"

/** A link in angle brackets, a link whose text is its `www.` address, or a word whose escapes keep it from being one. */
const WRITTEN =
  /<([^\s<>][^\s<>:@]*[:@][^\s<>]+)>|\[(www\.(?:[^\s[\]\\]|\\\S)+)\]\(http:\/\/www\.\S{1,2000}?\)|(?:https?\\:|www\\\.)[^\s<]{1,2000}|\\@/gi
const ESCAPE = /\\([!-/:-@[-`{-~])/g

/** The stretches of a written line that have a bare spelling. */
function respellings(line: string): Replacement[] {
  const found: Replacement[] = []
  WRITTEN.lastIndex = 0
  for (let match = WRITTEN.exec(line); match; match = WRITTEN.exec(line)) {
    const { 0: written, 1: address, 2: label, index: from } = match
    let bare = address ?? (label ?? written).replace(ESCAPE, "$1")
    let to = from + written.length
    if (!address && !label && bare !== "@") {
      // What trails the URL keeps its escapes.
      bare = bare.slice(0, bareUrlAt(bare, 0)?.to ?? bare.search(/[:.]/) + 1)
      to = from
      for (const char of bare.split("")) to += line.startsWith(`\\${char}`, to) ? 2 : 1
      WRITTEN.lastIndex = to
    }
    found.push({ from, to, text: bare })
  }
  return found
}

/** Outside a link, a run that has lost its escape could pair with one in another paragraph. */
function linksEachRun({ roles }: Writer, { children }: Node, changes: readonly Replacement[]): boolean {
  const linked = new Set(children.filter(({ marks }) => roles.marks.link?.isInSet(marks)).map(({ text }) => text))
  return changes.every(({ text }) => linked.has(text) || text[0] === "[" || !/[*_~]/.test(text))
}

const isReserved = ({ table }: Writer, url: string): boolean => reservedIn(table, url, "link").length > 0

/** Whether GFM and the dialect's own reader both link a URL that stands bare. */
function canBeBare(writer: Writer, line: string, { from, to, text }: Replacement): boolean {
  if (line[from] === "<" && !bareUrlAt(text, 0) && !nextEmail(text, 0)) return false
  return linksBare(writer.table, text, line, from, to) && !isReserved(writer, text)
}

/** Whether the dialect's reader links `<url>`. It cannot where `<` is reserved, as in MDX. */
const canBeAngled = (writer: Writer, url: string): boolean =>
  writer.table.autolinks.every(({ angle }) => angle?.(url) ?? true) &&
  !isReserved(writer, url) &&
  !openersAt(writer.table.raws, "<", 0).some(({ reserved }) => reserved)

/** A link to itself as `[url](url)`. */
export function spelledOut(writer: Writer, url: string, href: string = angleHref(url) ?? url): string {
  const label = joinEscaped(writer, [createPart("text", url, true)], "anywhere", "unknown")
  return `[${label}]${destination(writer.table, href, null)}`
}

/** Whether a link was read from a bare URL that the site may leave as text, and still is that URL. */
export function staysBare(writer: Writer, link: Mark, text: string): boolean {
  const { roles, table } = writer
  const url = urlOf(roles, link)
  if (!roles.read(link, "bare") || writer.ignoresBare?.has(url) || roles.read(link, "title")) return false
  // What needs an escape in links and in text alike, as Liquid's `{%` does, would break the page.
  const reserved = new Set(reservedIn(table, text, "paragraph"))
  return bareHref(text) === url && !reservedIn(table, text, "link").some((at) => reserved.has(at))
}

/** What stands around a URL, best first. A separator keeps it from running into a word or a hard break's backslash. */
const SURROUNDINGS = [
  ["", ""],
  ["", SEPARATOR],
  [SEPARATOR, SEPARATOR],
] as const

/** The line that `parts` were joined to, with the URL in the place of each link that stays bare. */
export function restoreBareUrls(writer: Writer, line: string, parts: readonly Part[]): string {
  const urls: Replacement[] = []
  let to = 0
  for (const { kind, text, bare } of parts) {
    // Only text has been escaped, so the other parts are in the line as they are.
    if (kind === "text") continue
    to = line.indexOf(text, to) + text.length
    if (bare) urls.push({ from: to - text.length, to, text: bare })
  }
  const tries = SURROUNDINGS.map(([before, after]) => urls.map((url) => ({ ...url, text: before + url.text + after })))
  return respelled(writer, line, tries)
}

/** The line with each link to itself in the shortest spelling that works, but for those that stay as they are `spelled`. */
export function respellAutolinks(writer: Writer, line: string, spelled: readonly string[] = []): string {
  const copied = new Set(spelled)
  const all = respellings(line).filter(({ from, to }) => !copied.has(line.slice(from, to)))
  const isLink = ({ from }: Replacement): boolean => line[from] === "<" || line[from] === "["
  // Text need not be a link to the dialect's reader, and the text of an `<a>` must not be one.
  const isInAnchor = ({ from }: Replacement): boolean => /<a\s[^<>]*>$/i.test(line.slice(Math.max(0, from - 999), from))
  const bare = all.filter((one) =>
    isLink(one)
      ? (writer.bareLinks && canBeBare(writer, line, one)) || (writer.table.hasCustom && isInAnchor(one))
      : writer.bareLinks === "all" && !isReserved(writer, one.text),
  )
  const unangled = all.filter(({ from, text }) => line[from] === "<" && !canBeAngled(writer, text))
  const spelledOuts = unangled.map((one) => ({ ...one, text: spelledOut(writer, one.text) }))
  return respelled(writer, line, [bare, spelledOuts], (actual, changes) => linksEachRun(writer, actual, changes))
}
