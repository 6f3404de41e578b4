import { contentOf } from "../../lines.ts"
import { matchMarker } from "../cursor.ts"
import { verbatim } from "../fit.ts"
import { type BlockKind, blockKind, finishLine, openBlock, takeCode } from "../pass.ts"

/** A blank second line makes the first one a rule instead. */
const OPENER = /---[ \t]*\n(?![ \t]*\n)/y
const CLOSER = /---[ \t]*(?=\n|$)/y
const ANY_CLOSER = /\n---[ \t]*(?:\n|$)/

export const frontMatter: BlockKind = blockKind({
  name: "frontMatter",
  holds: "code",
  firsts: "-",
  start(pass) {
    if (pass.start > 0 || !matchMarker(pass, OPENER) || !ANY_CLOSER.test(pass.text)) return false
    openBlock(pass, frontMatter)
    return finishLine(pass)
  },
  continues: (pass) => (pass.indent === 0 && matchMarker(pass, CLOSER) ? "ended" : true),
  take: takeCode,
  build: (reader, block) => verbatim(reader, block, reader.roles.nodes.frontMatter, contentOf(reader.lines, block)),
})
