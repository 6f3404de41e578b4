import { skipIndent, skipMarker } from "../cursor.ts"
import { buildContainer } from "../nodes.ts"
import { type BlockKind, blockKind, isIndented, openBlock, type Pass } from "../pass.ts"

function skipPrefix(pass: Pass): true {
  skipMarker(pass, 1)
  skipIndent(pass, 1)
  return true
}

export const quote: BlockKind = blockKind({
  name: "blockquote",
  holds: "blocks",
  firsts: ">",
  start(pass) {
    openBlock(pass, quote)
    return skipPrefix(pass)
  },
  continues(pass, open) {
    if (isIndented(pass, open) || pass.text[pass.start] !== ">") return false
    open.block.to = pass.end
    return skipPrefix(pass)
  },
  build(reader, block) {
    const { alert, blockquote } = reader.roles.nodes
    const first = block.children[0]
    if (!alert || first?.name !== "alert") return buildContainer(reader, block, blockquote)
    block.children = block.children.slice(1)
    return buildContainer(reader, block, alert, { kind: first.info })
  },
})
