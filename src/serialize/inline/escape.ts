import { anyOf, charAt, findAny, isAsciiPunctuation, runEnd } from "../../grammar/characters.ts"
import { ALERT_KINDS, FOOTNOTE_LABEL, normalizeLabel } from "../../grammar/labels.ts"
import { countUpTo } from "../../grammar/sorted.ts"
import { rawReader } from "../../syntax/raw.ts"
import { literalOf, reservedIn } from "../../syntax/reserved.ts"
import { customStarts, startsCustom } from "../../syntax/search.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { Writer } from "../writer.ts"
import type { Escaped } from "./custom-hazards.ts"
import { startsContainer, startsCustomBlock, unsafeOpeners } from "./custom-hazards.ts"
import { type LooseOpeners, unsafeRuns } from "./escape-runs.ts"
import { type Part, placeOf, type Setting } from "./parts.ts"

/** One of the user's characters that may need an escape, in the whole unescaped line. */
interface Hit {
  writer: Writer
  text: string
  at: number
  inLink: boolean
  /** The next character is syntax. */
  isLast: boolean
  /** Facts about the whole line, found once. */
  firstBracket: number
  lastAngle: number
  hasTwoTickRuns: boolean
}

const ahead = ({ text, at }: Hit, pattern: RegExp): boolean => pattern.test(text.slice(at + 1))
const behind = ({ text, at }: Hit, pattern: RegExp): boolean => pattern.test(text.slice(Math.max(0, at - 5), at))

function isDefinedLabel({ text, at, writer: { labels } }: Hit): boolean {
  const [, label, second] = /^\[([^[\]]{1,999})\](?:\[([^[\]]{1,999})\])?/.exec(text.slice(at)) ?? []
  if (label === undefined) return false
  // The second may be a link's text, which gets no escape of its own.
  const isDefined = (own: string): boolean => own in labels.links || Boolean(labels.refused?.has(own))
  if (isDefined(normalizeLabel(label)) || (second && isDefined(normalizeLabel(second)))) return true
  return label[0] === "^" && labels.footnotes.has(normalizeLabel(label.slice(1)))
}

const opensCustom = (table: SyntaxTable, text: string): boolean =>
  table.hasCustom && (startsCustom(table, text) || rawReader(table.raws, text)(0) !== null)

/** When each character would change the meaning of the line. Runs of `*`, `_` and `~` are judged in runs.ts. */
const UNSAFE: Record<string, (hit: Hit) => boolean> = {
  "\\": ({ text, at }) => isAsciiPunctuation(text.charAt(at + 1)) || text[at + 1] === "\n",
  "`": (hit) => hit.hasTwoTickRuns,
  "[": (hit) => hit.inLink || isDefinedLabel(hit),
  "]": (hit) => hit.inLink,
  "(": (hit) => hit.text[hit.at - 1] === "]" && hit.firstBracket < hit.at,
  "^": (hit) => hit.inLink && hit.text[hit.at - 1] === "[",
  "!": (hit) => hit.isLast && !opensCustom(hit.writer.table, hit.text.slice(hit.at + 1, hit.at + 65)),
  "<": (hit) => hit.at < hit.lastAngle && ahead(hit, /^(?:[a-z/!?]|[^\s<>]*@)/i),
  "&": (hit) => ahead(hit, /^#?\w{1,32};/),
  ":": (hit) => !hit.inLink && behind(hit, /https?$/i),
  ".": (hit) => !hit.inLink && behind(hit, /(?:^|[^a-z\d])www$/i),
  "@": (hit) => !hit.inLink && behind(hit, /[\w.+-]$/) && ahead(hit, /^[\w-]*\.[a-z\d]/i),
}

const SUSPECT = anyOf(`${Object.keys(UNSAFE).join("")}*_~`)

/** The next character of `UNSAFE` or of a run, less the punctuation that plainly is no part of any syntax. */
function nextSuspect(text: string, from: number): number {
  for (let at = findAny(SUSPECT, text, from); ; at = findAny(SUSPECT, text, at + 1)) {
    const char = text.charAt(at)
    if (char === "." && !/w/i.test(text.charAt(at - 1))) continue
    if (char === ":" && !text.startsWith("//", at + 1)) continue
    if (char !== "!" || text[at + 1] === "[") return at
  }
}

/** Finds whatever could be unsafe in one part of the user's text, whichever parts stand around it. */
const MAY_BE_UNSAFE = /[\\`[\]<&@*_~^/]|^[(.]|[!:]$|[wW]\./

/** Whether a text can stand as it is in any setting, as most can. */
export const isPlain = (text: string): boolean => /^[a-zA-Z].*[^\s#]$/.test(text) && !MAY_BE_UNSAFE.test(text)

/** What starts a block, or changes the one above. The first group is what stands before the character to escape. */
const BLOCK_STARTS: readonly RegExp[] = [
  /^()(?:#{1,6}|[-+*])(?:[ \t]|$)/, // heading, bullet
  /^(\d{1,9})[.)](?:[ \t]|$)/, // numbered item
  /^()(?:>|```|~~~|<[a-z/!?])/i, // quote, fence, HTML
  /^()(?:=+|([*_])(?:[ \t]*\2){2,})[ \t]*$/, // underline, rule
  /^()(?=.*-)[-:| \t]+$/, // underline, rule, table
  new RegExp(`^(${FOOTNOTE_LABEL}):`),
]

/** What does so only on a paragraph's first line. */
const DEFINITION = /^\[[^\]]*\]:/
const FIRST_LINES: Partial<Record<Setting, RegExp>> = {
  item: /^\[[ \txX]\](?:\s|$)/,
  quote: new RegExp(`^\\[!(?:${ALERT_KINDS})\\](?:\\n|$)`, "i"),
}

export const startsBlock = (text: string): boolean =>
  BLOCK_STARTS.some((pattern) => pattern.test(text.split("\n", 1)[0] ?? ""))

const STARTS_NO_BLOCK = /^(?:[a-zA-Z]|\[[^^]|`[^`])/
const LINE_END = anyOf("\r\n")
const MAY_START_BLOCK = /[-+#>~<=:| \t\d]|```|\[\^|[*_](?![*_]?[a-z])/iy

function mayStartBlock(text: string, from: number): boolean {
  MAY_START_BLOCK.lastIndex = from
  return MAY_START_BLOCK.test(text)
}

function blockStarts({ table, isEnclosed }: Writer, text: string, parts: readonly Part[], setting: Setting): number[] {
  if (setting === "cell" || setting === "inline") return []
  if (setting === "heading") {
    let end = text.length
    while (text.charAt(end - 1) === "#") end--
    return end < text.length && /^[ \t]?$/.test(text.charAt(end - 1)) ? [end] : []
  }
  // Looking at the whole text makes the engine join its parts, so one part is asked first.
  const offsets = parts[0]?.text[0] === "[" && (DEFINITION.test(text) || FIRST_LINES[setting]?.test(text)) ? [0] : []
  let end = 0
  let startsLine = true
  for (const part of parts) {
    const from = end
    const isDue = startsLine && (table.hasCustom || (!STARTS_NO_BLOCK.test(part.text) && mayStartBlock(text, from)))
    end += part.text.length
    startsLine = part.kind === "break" && /[\r\n]/.test(part.text)
    if (!isDue) continue
    const line = text.slice(from, findAny(LINE_END, text, from))
    const isFirstInQuote = setting === "quote" && from === 0
    if (startsCustomBlock(table, line, text.slice(from)) || (isFirstInQuote && startsContainer(table, `> ${line}`)))
      offsets.push(from)
    if (isEnclosed && /^[!-/:-@[-`{-~]{2}/.test(line)) offsets.push(from)
    for (const pattern of BLOCK_STARTS) {
      const lead = pattern.exec(line)?.[1]
      if (lead === undefined) continue
      // What is left of a half-escaped run would be another run.
      const to = /[*_~`]/.test(line.charAt(0)) ? runEnd(line, 0) : lead.length + 1
      for (let at = lead.length; at < to; at++) offsets.push(from + at)
    }
  }
  return offsets
}

function inlineHazards(
  writer: Writer,
  text: string,
  parts: readonly Part[],
  loose: LooseOpeners,
  all: boolean,
): number[] {
  const offsets: number[] = []
  if (!parts.some((part) => part.kind === "text" && MAY_BE_UNSAFE.test(part.text))) return offsets
  let hit: Hit | undefined
  let hasRuns = false
  let end = 0
  let at = -1
  for (const part of parts) {
    const start = end
    end += part.text.length
    if (part.kind !== "text") continue
    if (at < start) at = nextSuspect(text, start)
    for (; at < end; at = nextSuspect(text, at + 1)) {
      const char = text.charAt(at)
      const isUnsafe = UNSAFE[char]
      hit ??= firstHit(writer, text)
      hit.at = at
      hit.inLink = part.inLink
      hit.isLast = at === end - 1
      hasRuns ||= !isUnsafe
      if (isUnsafe?.(hit) || (all && "\\`[]<".includes(char))) offsets.push(at)
    }
  }
  return hasRuns ? offsets.concat(unsafeRuns(writer.table, text, parts, loose)) : offsets
}

function firstHit(writer: Writer, text: string): Hit {
  const firstTick = text.indexOf("`")
  return {
    writer,
    text,
    at: 0,
    inLink: false,
    isLast: false,
    firstBracket: text.includes("[") ? text.indexOf("[") : text.length,
    lastAngle: text.includes("<") ? text.lastIndexOf(">") : -1,
    hasTwoTickRuns: firstTick >= 0 && text.includes("`", runEnd(text, firstTick)),
  }
}

/** A run is escaped as a whole, since what is left of a half-escaped one would be another run. */
function reservedCharacters(table: SyntaxTable, text: string, setting: Setting): Set<number> {
  const offsets = new Set<number>()
  for (const at of reservedIn(table, text, placeOf(setting))) {
    if (offsets.has(at)) continue
    const isRun = "*_~`".includes(text.charAt(at))
    for (let next = at; isRun && text[next] === text[at]; next--) offsets.add(next)
    for (let next = at; next === at || (isRun && text[next] === text[at]); next++) offsets.add(next)
  }
  return offsets
}

/** Joins the parts, escaping those of the user's characters that would otherwise change the meaning. */
export function joinEscaped(writer: Writer, parts: readonly Part[], setting: Setting, loose: LooseOpeners): string {
  let text = ""
  for (const part of parts) text += part.text
  let offsets = inlineHazards(writer, text, parts, loose, setting === "anywhere")
  for (const at of blockStarts(writer, text, parts, setting)) offsets.push(at)
  if (writer.table.hasCustom) {
    const starts = [...customStarts(writer.table, text), ...reservedCharacters(writer.table, text, setting)]
    offsets = offsets.concat(
      starts,
      starts.filter((at) => text.charAt(at - 1) === "\\").map((at) => at - 1),
    )
  }
  const { table } = writer
  const escaped = withEscapes(table, text, parts, offsets)
  const openers = table.raws.length > 0 ? unsafeOpeners(table, text, parts, escaped, setting) : []
  return openers.length > 0 ? withEscapes(table, text, parts, offsets.concat(openers)).text : escaped.text
}

function withEscapes(table: SyntaxTable, text: string, parts: readonly Part[], offsets: number[]): Escaped {
  const places: number[] = []
  const shifts = [0]
  let result = ""
  let copied = 0
  let index = -1
  let end = 0
  for (const at of offsets.sort((a, b) => a - b)) {
    while (end <= at) end += parts[++index]?.text.length ?? text.length
    if (at < copied || parts[index]?.kind !== "text") continue
    const char = charAt(text, at)
    result += text.slice(copied, at) + literalOf(table, char)
    copied = at + char.length
    places.push(at)
    shifts.push(result.length - copied)
  }
  function moved(at: number): number {
    const count = countUpTo(places, at)
    return places[count - 1] === at ? -1 : at + (shifts[count] as number)
  }
  return { text: result + text.slice(copied), moved }
}
