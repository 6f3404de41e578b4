import type { ForeignSyntax } from "../../../syntax/foreign.ts"
import { lookAhead, sourceLineEnd } from "../ahead.ts"
import { type BlockKind, blockKind, closeInnermost, openBlock, takeCode } from "../pass.ts"

const ANY_CHARACTER = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 33 + index))

/** A block that another reader finds. It has to end with a line. */
export function foreignBlock(syntaxes: readonly ForeignSyntax[]): BlockKind {
  const kind: BlockKind = blockKind({
    name: "foreign",
    holds: "code",
    firsts: ANY_CHARACTER,
    start(pass) {
      const { ahead, at } = lookAhead(pass)
      const rest = ahead.text.slice(at)
      for (const { name, read } of syntaxes) {
        const match = read?.(rest)
        const length = match ? rest.slice(0, match.length).trimEnd().length : 0
        if (!match || !/^[ \t]*(?:\n|$)/.test(rest.slice(length))) continue
        const open = openBlock(pass, kind, name)
        open.headEnd = sourceLineEnd(ahead, at + length)
        open.block.foreign = match
        return true
      }
      return false
    },
    continues: () => true,
    take(pass, open) {
      takeCode(pass, open)
      if (pass.end >= open.headEnd) closeInnermost(pass)
    },
    build(reader, block) {
      const nodes = block.foreign?.build(reader.inside(reader, block.from)) ?? []
      if (nodes[0]?.isInline) return reader.paragraph.createAndFill(null, nodes)
      return nodes.length === 1 ? nodes[0] : null
    },
  })
  return kind
}
