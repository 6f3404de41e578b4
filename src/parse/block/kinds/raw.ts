import { blanksEnd, isEscaped } from "../../../grammar/characters.ts"
import { htmlBlockKind } from "../../../grammar/html.ts"
import { obtain } from "../../../memo.ts"
import type { RawMatch, RawReader, RawSyntax } from "../../../syntax/raw.ts"
import {
  awaitsCloser,
  blockParts,
  holdsLines,
  isBlockIn,
  openersAt,
  rawNode,
  rawReader,
  rawsIn,
} from "../../../syntax/raw.ts"
import type { SyntaxTable } from "../../../syntax/table.ts"
import { contentOf, trimLines } from "../../lines.ts"
import type { Ahead } from "../ahead.ts"
import { lookAhead, sourceLineEnd } from "../ahead.ts"
import { skipIndent } from "../cursor.ts"
import {
  type BlockKind,
  blockKind,
  closeInnermost,
  closeUnmatched,
  lastMatched,
  type Open,
  openBlock,
  type Pass,
  setCustom,
  takeCode,
} from "../pass.ts"

/** A line that starts a quote, a heading, a fence, a list or a table. */
const BLOCK_START = /^ {0,3}(?:>|#{1,6}(?:\s|$)|```|~~~|(?:[-+*]|1[.)])(?:\s|$)|[^|\n]*\|.*\n[ :|]*-[-:| ]*(?:\n|$))/

/** Whether what ends at this offset of what lies ahead is the cursor's whole line, directly under or over a block. */
function touchesBlock(pass: Pass, ahead: Ahead, to: number): boolean {
  const lineEnd = blanksEnd(ahead.text, to)
  if ((ahead.text[lineEnd] ?? "\n") !== "\n" || sourceLineEnd(ahead, to) !== pass.end) return false
  const parent = lastMatched(pass)
  // In a tight item all blocks touch.
  if (pass.interrupts || parent.kind.name === "listItem") return false
  const aboveEnd = Math.max(parent.filledTo, ...pass.stack.slice(pass.matched).map(({ block }) => block.to))
  const isUnder =
    parent.kind.name === "table" || (aboveEnd >= 0 && pass.text.lastIndexOf("\n", pass.start) === aboveEnd)
  const below = ahead.text.slice(lineEnd + 1, lineEnd + 999)
  return isUnder || BLOCK_START.test(below) || Boolean(htmlBlockKind(below)?.interrupts)
}

/** Raw text from an opener that starts a line to a closer that ends one. */
export function rawBlock(table: SyntaxTable): BlockKind {
  const rawBlocks = [...table.rawBlocks, ...table.touching]
  const readers = new WeakMap<Ahead, RawReader>()
  const kind: BlockKind = blockKind({
    name: "raw",
    holds: "code",
    firsts: [...new Set(rawBlocks.map(({ opener }) => opener[0]))].join(""),
    start(pass) {
      const { text, start, indent } = pass
      if (!rawBlocks.some(({ opener, atStart }) => text.startsWith(opener, start) && !(atStart && start > 0)))
        return false
      const { ahead, at } = lookAhead(pass)
      const read = obtain(readers, ahead, () => rawReader(rawBlocks, ahead.text))
      const isBlock = (found: RawMatch): boolean =>
        table.touching.includes(found.syntax)
          ? touchesBlock(pass, ahead, found.to)
          : !(found.syntax.atStart && start > 0) && isBlockIn(ahead.text, found, pass.interrupts)
      const match = read(at, isBlock)
      if (!match) {
        const line = text.slice(start, pass.end)
        if (openersAt(rawBlocks, line, 0).some((syntax) => awaitsCloser(syntax, line))) pass.unclosedAt = start
        // A line such as `{% endfor %}` is no lazy line of the list above it.
        else if (read(at, ({ syntax }) => !table.touching.includes(syntax))?.to === at + line.trimEnd().length)
          closeUnmatched(pass)
        return false
      }
      const open = openBlock(pass, kind)
      setCustom(pass, open, { syntax: match.syntax, opener: "", text: "", closer: "" })
      open.indent = indent
      open.headEnd = sourceLineEnd(ahead, match.to)
      skipIndent(pass, indent)
      return true
    },
    continues(pass, { indent }) {
      skipIndent(pass, indent)
      return true
    },
    take(pass, open) {
      takeCode(pass, open)
      if (pass.end >= open.headEnd) closeInnermost(pass)
    },
    close({ outline: { lines } }, { block }) {
      const syntax = block.custom?.syntax as RawSyntax
      const content = contentOf(lines, block)
      const parts = blockParts(syntax, content.trimEnd())
      block.custom = { syntax, ...parts }
      trimLines(lines, block, parts.opener.length, content.length - parts.opener.length - parts.text.length)
      return true
    },
    build(_reader, { custom }) {
      return custom && "opener" in custom && custom.syntax.node
        ? rawNode(custom.syntax.node, custom.syntax, custom)
        : null
    },
  })
  return kind
}

/** After a line that ends with an opener, as `Thus $$` does, a paragraph takes all lines up to one that starts with its closer. */
export function claimLines(pass: Pass, paragraph: Open): void {
  const { text, start, end, table } = pass
  if (table.spanning.length === 0 || end < paragraph.headEnd) return
  const line = text.slice(start, end).trimEnd()
  const syntax = table.spanning.find(({ opener }) => line.endsWith(opener))
  if (!syntax) return
  const own = text.slice(Math.max(paragraph.block.from, paragraph.headEnd), start + line.length)
  const isCloser = end === paragraph.headEnd || [...rawsIn(table.raws, own, () => true)].at(-1)?.to === own.length
  paragraph.headEnd = end
  const opener = line.length - syntax.opener.length
  if (isCloser || isEscaped(line, opener)) return
  const { ahead, at } = lookAhead(pass)
  const to = syntax.search(ahead.text)(at + opener)
  if (to > 0 && holdsLines(syntax, ahead.text.slice(at + opener, to))) paragraph.headEnd = sourceLineEnd(ahead, to)
}
