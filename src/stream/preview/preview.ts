// What to show of a text that is still arriving, so that no half-finished syntax is seen.

import { replaced } from "../../grammar/replace.ts"
import type { Block } from "../../parse/block.ts"
import type { Parsed } from "../../parse/parser.ts"
import { headAt } from "../../syntax/containers.ts"
import { mendInline } from "./unfinished-inline.ts"
import { lastBlocks, undecidedBlock, undecidedHeader, undecidedLine } from "./unfinished-line.ts"

/** Each round holds back or closes one more construct. No real text ends in more. */
const MAX_ROUNDS = 16

/** The last text block, if more text may go into it. */
function openTextBlock(parsed: Parsed): Block | undefined {
  const last = lastBlocks(parsed).at(-1)
  const rest = parsed.source.clean.length - (last?.to ?? 0)
  return (last?.name === "paragraph" && rest <= 1) || (last?.name === "heading" && rest === 0) ? last : undefined
}

/** Until its closer has come, a container such as `<details>` is read as HTML. */
function openHtml({
  blocks,
  source: { clean },
  table,
}: Parsed): { from: number; closer: string | undefined } | undefined {
  const own = table.containers.filter(({ closer }) => closer[0] === "<")
  const startsOne = ({ name, from }: Block): boolean =>
    name === "html" && own.some(({ closer }) => clean.startsWith(closer.replace(/[/>]/g, ""), from))
  const block = blocks.find(startsOne)
  const head = block && headAt(own, clean, block.from)
  return block && (head || block === blocks.at(-1)) ? { from: block.from, closer: head?.syntax.closer } : undefined
}

/** The parse of what is shown. Up to its last text block, its offsets are those of the text. */
export function preview(text: string, read: (text: string) => Parsed): Parsed {
  let parsed = read(text)
  const upTo = (offset: number): Parsed => read(parsed.source.clean.slice(0, offset))
  let [mayWait, mayBeHeader] = [true, true]
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const html = openHtml(parsed)
    const cut: number | null = mayWait
      ? (undecidedBlock(parsed) ?? undecidedLine(parsed) ?? (html && !html.closer ? html.from : null))
      : null
    const header: number | null = cut === null && mayBeHeader ? undecidedHeader(parsed) : null
    mayBeHeader &&= header === null
    if (cut !== null || header !== null) {
      parsed = upTo(cut ?? (header as number))
      continue
    }
    const block = openTextBlock(parsed)
    const { kind = "rest", changes = [] } = block ? mendInline(parsed, block, mayWait) : {}
    if (changes.length > 0) parsed = read(replaced(parsed.source.clean, changes))
    if (kind === "rest") break
    mayWait &&= kind === "cut"
  }
  for (let html = openHtml(parsed), round = 0; html?.closer && round < MAX_ROUNDS; html = openHtml(parsed), round++)
    parsed = read(`${parsed.source.clean}\n\n${html.closer}`)
  return parsed
}
