import { obtain } from "../../memo.ts"
import type { RawReader, RawSyntax } from "../../syntax/raw.ts"
import { awaitsCloser, blockParts, isBlockIn, openersAt, rawNode, rawReader } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { contentOf, trimLines } from "../lines.ts"
import type { Ahead } from "./ahead.ts"
import { lookAhead, sourceLineEnd } from "./ahead.ts"
import { skipIndent } from "./cursor.ts"
import { type BlockKind, blockKind, closeInnermost, innermost, openBlock, setCustom, takeCode } from "./pass.ts"

/** Raw text from an opener that starts a line to a closer that ends one. */
export function rawBlock({ rawBlocks }: SyntaxTable): BlockKind {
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
      const interrupts = innermost(pass).takesLazyLines
      const read = obtain(readers, ahead, () => rawReader(rawBlocks, ahead.text))
      const match = read(
        at,
        (found) => !(found.syntax.atStart && start > 0) && isBlockIn(ahead.text, found, interrupts),
      )
      if (!match) {
        const line = text.slice(start, pass.end)
        if (openersAt(rawBlocks, line, 0).some((syntax) => awaitsCloser(syntax, line))) pass.unclosedAt = start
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
