import { breaksWord, isAsciiPunctuation, isSpace, isUnspaced, isWord } from "../grammar/characters.ts"
import { EMPHASIS, flanks } from "../grammar/flanking.ts"

/** What a marker means. */
export interface Marker {
  /** Roles (`"bold"`), or names of the schema's marks. */
  marks: readonly string[]
  /** The closer of a `split` definition. A policy's own markers are runs of one character, which close themselves. */
  closer?: string
  /** White space may stand at the content's edges. */
  spaces?: boolean
  /** Nothing converts inside it. */
  raw?: boolean
  /** A run of any length is this marker. */
  anyLength?: boolean
}

type PlainRun = "glob" | "product" | "extension" | "home" | "emoticon"

/** The conversions, then the checks that keep a run from opening or closing. */
export type RuleName =
  | ("bold" | "italic" | "strike" | "code" | "link" | "image" | "autolink" | "email" | "footnoteReference")
  | ("heading" | "blockquote" | "bulletList" | "orderedList" | "task" | "codeBlock" | "horizontalRule")
  | ("table" | "alert" | "footnoteDefinition" | "htmlBlock" | "cellBreak" | "editAddress" | "nestItem")
  | ("markersFirst" | "wrapSelection" | "headingLevel" | "itemMarker" | "afterBreak" | "joinLists" | "closingFence")
  | ("brackets" | "wordStart" | "wordEnd" | PlainRun)

/** Every rule is on, unless it is `false` here. A custom definition goes by the name of its mark or node. */
export type Rules = Partial<Record<RuleName | (string & {}), boolean>>

/** A would-be opener or closer, as a policy's hooks see it. */
export interface Run {
  text: string
  /** Missing for a run that is no marker by itself, such as `****`. */
  marker: Marker | undefined
  /** The character before the run, or `""`. */
  before: string
  /** The character after the run, or `""`. */
  after: string
  /** The text between the opener and the closer. */
  content: string
  rules: Rules
}

/** Decides which typed markers pair up. Spread one to make your own. */
export interface Policy {
  /** By opener. */
  markers: Readonly<Record<string, Marker>>
  canOpen(run: Run): boolean
  canClose(run: Run): boolean
  /** The nearest opener wins even when the two runs differ in length. */
  unequal?: boolean
}

const CLOSING = /\p{Pe}/u
const OPENING = /\p{Ps}/u
const EMOTICON = /^[-^<>*;.@]_[-^<>*;.@]$/

/** Runs that their neighbours show to be plain text. */
const PLAIN_RUNS: Record<PlainRun, (run: Run) => boolean> = {
  glob: ({ before, after, marker }) => before === "/" && isAsciiPunctuation(after) && !marker?.raw, // src/**/x
  product: ({ text, before }) => text === "*" && CLOSING.test(before), // f(x)*y
  extension: ({ text, content }) => text === "*" && /^\.(?!\.)/.test(content), // *.js
  home: ({ text, after }) => text === "~" && after === "/", // ~/bin
  emoticon: ({ text, before, after }) => EMOTICON.test(before + text + after), // ^_^
}

function mayFollowWord({ text, marker, before, content }: Run): boolean {
  if (marker?.closer) return true
  if (isUnspaced(before)) return text[0] !== "_" && text !== "~"
  return text === "**" && /^[\p{L}\p{M}]+$/u.test(before + content)
}

const code: Marker = { marks: ["code"], raw: true, anyLength: true }
const both: Marker = { marks: ["bold", "italic"] }
const MARKERS: Policy["markers"] = {
  ...Object.fromEntries(Object.entries(EMPHASIS).map(([marker, role]) => [marker, { marks: [role] }])),
  "***": both,
  ___: both,
  "`": code,
}

function canOpen(run: Run): boolean {
  const { marker, before, after, rules } = run
  if (isSpace(after) && !marker?.spaces) return false
  if (rules.brackets !== false && !marker?.raw && CLOSING.test(after)) return false
  if (rules.wordStart !== false && isWord(before) && !mayFollowWord(run)) return false
  return !Object.entries(PLAIN_RUNS).some(([name, isPlain]) => rules[name] !== false && isPlain(run))
}

function canClose({ text, marker, before, after, rules }: Run): boolean {
  if (isSpace(before) && !marker?.spaces) return false
  if (rules.brackets !== false && !marker?.raw && OPENING.test(before)) return false
  const livesInWords = /^(_+|[^`])$/.test(text) && !marker?.closer
  return !(rules.wordEnd !== false && livesInWords && !breaksWord(after))
}

/** The default policy: converts only a pair that is finished, and leaves sums, paths and names alone. */
export const balanced: Policy = { markers: MARKERS, canOpen, canClose }

const hasOwnEdges = (marker: Marker | undefined): boolean => Boolean(marker?.raw || marker?.spaces)

/** Converts as soon as CommonMark would: `**this*` gives `*` and italics. */
export const commonmark: Policy = {
  markers: MARKERS,
  unequal: true,
  canOpen: (run) => (hasOwnEdges(run.marker) ? canOpen(run) : flanks(run.text, run.before, run.after)),
  canClose: (run) => (hasOwnEdges(run.marker) ? canClose(run) : flanks(run.text, run.after, run.before)),
}

/** Chat style: `*` is bold, `_` italic and `~` strike, with no doubled markers. */
export const slack: Policy = {
  markers: { "*": { marks: ["bold"] }, _: { marks: ["italic"] }, "~": { marks: ["strike"] }, "`": code },
  canOpen,
  canClose,
}
