// The Markdown of a top-level block. The document is saved, and the field shows a part of that text. Its changed text then
// comes back as another writer's would, so references resolve, and what others have changed meanwhile is merged.

import type { Node } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import { type Codec, type Internals, internalsOf } from "../../codec.ts"
import { type MarkdownFile, open } from "../../file/file.ts"
import { normalizeLabel } from "../../grammar/labels.ts"
import { sourceMap } from "../../map/map.ts"
import { topBlocks } from "../../parse/leaves.ts"
import type { Parsed } from "../../parse/parser.ts"
import { meaningOf } from "../../parse/recent.ts"
import { cleanText } from "../../parse/source.ts"
import { saveAgainst } from "../../save/save.ts"
import type { Target } from "./target.ts"

const QUIETLY = { strict: false, onLoss() {} }

/** Of some parses, the one that has the text of the caret's block, or else of a neighbour. */
export function likelySource(parses: readonly Parsed[], { doc, selection }: EditorState): Parsed | undefined {
  const index = selection.$from.index(0)
  const having = (node: Node | null): Parsed | undefined =>
    parses.find(
      (parsed) => node?.textContent && parsed.doc.children.some(({ textContent }) => textContent === node.textContent),
    )
  return [index, index - 1, index + 1].map((at) => having(doc.maybeChild(at))).find(Boolean)
}

/** A block that is left open, such as a fence with no end, would take in the rest of the document. */
function closed(codec: Codec, { parse, defaults }: Internals, text: string): string {
  const last = parse(`${text}\n\nend`, meaningOf(defaults)).blocks.at(-1)
  return last && last.from > text.length ? text : codec.serialize(codec.parse(text, QUIETLY), QUIETLY).trimEnd()
}

/** How much of a part of a text no document would have: rows with surplus cells, and definitions that nothing uses. */
function countVanishing({ parse, defaults }: Internals, part: string, whole: string): number {
  const [plain, keeping] = [false, true].map((keepsSurplusCells) =>
    parse(part, { ...meaningOf(defaults), keepsSurplusCells }),
  ) as [Parsed, Parsed]
  const mentions = Array.from(whole.matchAll(/\[([^[\]]+)\](?!:)/g), ([, label = ""]) => normalizeLabel(label))
  return Number(!plain.doc.eq(keeping.doc)) + plain.definitions.filter(({ label }) => !mentions.includes(label)).length
}

/** A `file` keeps the spelling of the new text. A `source` only gives that of the old one. */
export function blockTarget(
  codec: Codec,
  { doc, selection }: EditorState,
  { file, source }: { file?: MarkdownFile; source?: Parsed | undefined },
): Target {
  const internals = internalsOf(codec)
  const { $from, from } = selection
  const saved =
    file?.save(doc, QUIETLY) ?? (source ? saveAgainst(internals, doc, source, QUIETLY) : codec.serialize(doc, QUIETLY))
  const { clean } = cleanText(saved)
  const blocks = topBlocks(internals.recent.add(clean, meaningOf(internals.defaults)))
  const offset = sourceMap(codec, doc, clean).offsetOf(from)
  const isEmptyParagraph =
    $from.depth === 1 && $from.parent.type === internals.roles.nodes.paragraph && !$from.parent.childCount
  const block = isEmptyParagraph ? undefined : blocks.find(({ to }) => offset <= to)
  const text = block ? clean.slice(block.from, block.to) : ""
  return {
    kind: "block",
    from,
    to: from,
    text,
    apply(tr, typed, range) {
      const own = closed(codec, internals, typed)
      const changed = block ? clean.slice(0, block.from) + own + clean.slice(block.to) : own
      const mayVanish = !file || !block
      if (mayVanish && countVanishing(internals, own, changed) > countVanishing(internals, text, clean))
        return "vanishes"
      if (block) (file ?? open(codec, clean, QUIETLY)).receive(tr, changed, { base: clean })
      else {
        const parsed = internals.parse(own, internals.defaults)
        tr.replaceRange(range.from, range.from, internals.shape.hostedSiblings(parsed.doc).slice(0))
      }
      return undefined
    },
  }
}
