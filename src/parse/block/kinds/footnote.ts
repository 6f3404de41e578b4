import { FOOTNOTE_LABEL, normalizeLabel } from "../../../grammar/labels.ts"
import { matchMarker, skipCodeIndent, skipIndent, skipMarker } from "../cursor.ts"
import { buildContainer } from "../nodes.ts"
import { type BlockKind, blockKind, isInSourceText, openBlock } from "../pass.ts"

const MARKER = new RegExp(`${FOOTNOTE_LABEL}:`, "y")

export const footnote: BlockKind = blockKind({
  name: "footnote",
  holds: "blocks",
  firsts: "[",
  start(pass) {
    const label = pass.text[pass.start + 1] === "^" && matchMarker(pass, MARKER)?.[1]
    if (!label) return false
    openBlock(pass, footnote, label)
    if (!isInSourceText(pass)) pass.outline.footnotes.add(normalizeLabel(label))
    skipMarker(pass, "[^]:".length + label.length)
    skipIndent(pass, pass.indent)
    return true
  },
  continues: skipCodeIndent,
  build: (reader, block) => buildContainer(reader, block, reader.roles.nodes.footnoteDefinition, { label: block.info }),
})
