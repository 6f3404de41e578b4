import type { NodeType } from "prosemirror-model"
import { blanksStart, isAsciiPunctuation } from "../../grammar/characters.ts"
import { FILLER, SEPARATOR } from "../../grammar/html.ts"
import { readLeaf } from "../leaves.ts"
import type { Block } from "../outline.ts"
import type { Reader } from "../reader.ts"
import { checkAllClosed, pairTag } from "./custom.ts"
import { pairRuns, readRun } from "./emphasis.ts"
import { addAutolink, readBareUrl, readClosingBracket, readOpeningBracket } from "./links.ts"
import { createLookahead } from "./lookahead.ts"
import { addPiece, createScan, holdsMark, holdsNode, type Scan } from "./scan.ts"

/** Reads what starts at `at`, and returns where to go on. What it adds no piece for is plain text. */
type Rule = (scan: Scan, at: number) => number

const RULES: Record<string, Rule> = {
  "\n": readLineEnd,
  "\\": readEscape,
  "`": readCode,
  "*": readRun,
  _: readRun,
  "~": readRun,
  "[": readOpeningBracket,
  "]": readClosingBracket,
  "<": readAngle,
  "&": readEntity,
}

/** Matches the first character of each built-in construct. */
const SPECIAL = /[\n\\`*_~[\]<&]|[hH](?=[tT]{2}[pP][sS]?:\/\/)|[wW](?=[wW]{2}\.)/g

/** Reads a block's inline content into pieces and spans. */
export function scanInline(reader: Reader, block: Block, parent: NodeType): Scan {
  const scan = createScan(reader, block, parent)
  const { text } = scan
  const lookahead = createLookahead(scan)
  let special = -1

  for (let pos = 0; pos < text.length; ) {
    if (special < pos) {
      SPECIAL.lastIndex = pos
      special = SPECIAL.test(text) ? SPECIAL.lastIndex - 1 : text.length
    }
    const first = lookahead.firstBetween(pos, special)
    if (first) pos = first.read() ?? lookahead.skip(first, pos)
    else if (special === text.length) break
    else if (text[special] === "\\" && lookahead.hasCustomAt(special + 1)) pos = escapeNext(scan, special)
    else pos = (RULES[text.charAt(special)] ?? readBareUrl)(scan, special)
  }

  if (scan.taken < text.length) addPiece(scan, scan.taken, text.length)
  pairRuns(scan, scan.runs)
  if (reader.options.strict) checkAllClosed(scan)
  return scan
}

function skipBlanks(text: string, from: number): number {
  let at = from
  while (text[at] === " " || text[at] === "\t") at++
  return at
}

function addBreak(scan: Scan, from: number, to: number): number {
  const { hardBreak } = scan.reader.roles.nodes
  const piece = addPiece(scan, from, skipBlanks(scan.text, to), "\n")
  if (holdsNode(scan, hardBreak, "hardBreak", from)) piece.node = hardBreak.create()
  return piece.to
}

function breaksAt({ reader: { options }, text }: Scan, lineEnd: number): boolean {
  if (options.softBreaks === "break") return true
  return options.shortLine !== undefined && lineEnd - text.lastIndexOf("\n", lineEnd - 1) - 1 < options.shortLine
}

function readLineEnd(scan: Scan, at: number): number {
  const { text } = scan
  const from = blanksStart(text, at, scan.taken)
  const isHard = text.startsWith("  ", at - 2) && from <= at - 2
  if (isHard) return addBreak(scan, from, at + 1)
  // The line end after a `<br>` only tidies the source.
  const afterBreak =
    from === scan.taken && scan.pieces.at(-1)?.text === "\n" && text[scan.pieces.at(-1)?.from ?? 0] === "<"
  if (!afterBreak && breaksAt(scan, from)) return addBreak(scan, from, at + 1)
  return addPiece(scan, from, skipBlanks(text, at + 1), afterBreak ? "" : " ").to
}

const escapeNext = (scan: Scan, at: number): number => addPiece(scan, at, at + 2, scan.text.charAt(at + 1)).to

function readEscape(scan: Scan, at: number): number {
  const next = scan.text.charAt(at + 1)
  if (next === "\n") return addBreak(scan, at, at + 2)
  return isAsciiPunctuation(next) ? escapeNext(scan, at) : at + 1
}

function readCode(scan: Scan, at: number): number {
  const { tokens, to } = readLeaf(scan, "backticks", at)
  const { code } = scan.reader.roles.marks
  if (tokens[0] && holdsMark(scan, code, "code", at)) addPiece(scan, at, to, tokens[0].content).mark = code.create()
  else if (tokens[0]) addPiece(scan, at, to)
  return to
}

function readEntity(scan: Scan, at: number): number {
  if (at === 0 && scan.text.startsWith(`${FILLER}<`)) return addPiece(scan, 0, FILLER.length, "").to
  const { tokens, to } = readLeaf(scan, "entity", at)
  return tokens[0] ? addPiece(scan, at, to, tokens[0].content).to : to
}

function readAngle(scan: Scan, at: number): number {
  const autolink = readLeaf(scan, "autolink", at)
  const [link, label] = autolink.tokens
  if (link) return addAutolink(scan, at, autolink.to, link.attrGet("href") ?? "", label?.content)

  const { tokens, to } = readLeaf(scan, "html_inline", at)
  const html = tokens[0]?.content
  if (!html) return to
  if (/^<br ?\/?>$/i.test(html) && scan.reader.roles.nodes.hardBreak) return addBreak(scan, at, to)
  if (html === SEPARATOR && scan.reader.table.tokens.length > 0) return addPiece(scan, at, to, "").to
  const piece = addPiece(scan, at, to, html.replace(/\n[ \t]+/g, "\n"))
  piece.isHtml = true
  pairTag(scan, piece)
  return to
}
