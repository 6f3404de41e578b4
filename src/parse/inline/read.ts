import type { NodeType } from "prosemirror-model"
import { nextBareUrl } from "../../grammar/bare-links.ts"
import { anyOf, findAny, isAsciiPunctuation } from "../../grammar/characters.ts"
import { decodeEntity, ENTITY } from "../../grammar/escapes.ts"
import { FILLER } from "../../grammar/html.ts"
import { openersAt } from "../../syntax/raw.ts"
import type { Block } from "../block.ts"
import type { Reader } from "../reader.ts"
import { addBreak, readLineEnd } from "./breaks.ts"
import { readCode } from "./code.ts"
import { checkAllClosed } from "./custom.ts"
import { pairRuns, readRun } from "./emphasis.ts"
import { readAngle } from "./html.ts"
import { readBareUrl, readClosingBracket, readOpeningBracket } from "./links.ts"
import { createLookahead } from "./lookahead.ts"
import { addPiece, createScan, type Scan } from "./scan.ts"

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

const RULE_BY_CODE = Array.from({ length: 128 }, (_, code) => RULES[String.fromCharCode(code)])

const SPECIAL = anyOf(Object.keys(RULES).join(""))

/** Reads a block's inline content into pieces and spans. */
export function scanInline(reader: Reader, block: Block, parent: NodeType): Scan {
  const scan = createScan(reader, block, parent)
  const { text } = scan
  const lookahead = createLookahead(scan)
  let marker = -1
  let url = -1

  for (let pos = 0; pos < text.length; ) {
    if (marker < pos) marker = findAny(SPECIAL, text, pos)
    if (url < pos) url = nextBareUrl(text, pos)
    const special = Math.min(marker, url)
    const afterFind = lookahead?.readBetween(pos, special)
    if (afterFind !== undefined) pos = afterFind
    else if (special === text.length) break
    else if (text[special] === "\\" && lookahead?.hasCustomAt(special + 1)) pos = escapeNext(scan, special)
    else pos = (RULE_BY_CODE[text.charCodeAt(special)] ?? readBareUrl)(scan, special)
  }

  if (scan.taken < text.length) addPiece(scan, scan.taken, text.length)
  pairRuns(scan, scan.runs)
  if (reader.options.strict) checkAllClosed(scan)
  return scan
}

const escapeNext = (scan: Scan, at: number): number => addPiece(scan, at, at + 2, scan.text.charAt(at + 1)).to

function readEscape(scan: Scan, at: number): number {
  const next = scan.text.charAt(at + 1)
  if (next === "\n") return addBreak(scan, at, at + 2)
  return isAsciiPunctuation(next) ? escapeNext(scan, at) : at + 1
}

const ENTITY_AT = new RegExp(ENTITY, "y")

/** The filler keeps a tag or raw text from starting a block. */
const startsWithFiller = ({ text, reader }: Scan): boolean =>
  text.startsWith(FILLER) &&
  (text[FILLER.length] === "<" || openersAt(reader.table.rawBlocks, text, FILLER.length).length > 0)

function readEntity(scan: Scan, at: number): number {
  if (at === 0 && startsWithFiller(scan)) return addPiece(scan, 0, FILLER.length, "").to
  ENTITY_AT.lastIndex = at
  const entity = ENTITY_AT.exec(scan.text)?.[0]
  const text = entity && decodeEntity(entity)
  return text ? addPiece(scan, at, at + entity.length, text).to : at + 1
}
