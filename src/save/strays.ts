// Law 10: an edit never turns text into markup. A save copies text from the source without escapes, so deleting the space
// of `[x] (javascript:run())` leaves text to our parser, and a link to others. Markup that a text has, and a plain
// serialize of its document lacks, is called a stray here. A save may keep the source's strays, and may add none.

import { areAmong, less } from "../align/counts.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { markupIn, refusedLabels } from "../parse/markup.ts"
import type { Parsed } from "../parse/parser.ts"
import { ownText } from "../parse/source.ts"
import { joinBlocks } from "../serialize/block/siblings.ts"
import { startOf } from "./block/margins.ts"
import type { Save } from "./session.ts"
import { nodesOf, tryToRead } from "./verify.ts"

function straysIn({ writer }: Save, parsed: Parsed | null): string[] {
  const mayDiffer = parsed && (parsed.table.hasCustom || parsed.refused.size > 0 || parsed.labels.refused?.size)
  const markup = mayDiffer ? markupIn(parsed, parsed.source.clean) : []
  if (!parsed || markup.length === 0) return []
  // A plain serialize escapes the definitions that our parser refuses, so nothing refers to them there.
  const plain = { ...parsed, labels: { ...parsed.labels, refused: undefined } }
  return less(markup, markupIn(plain, joinBlocks(writer, nodesOf(parsed), "other", { atStart: true, atEnd: true })))
}

/** Whether a text has more strays than the texts of the source that it was made from. */
export function addsMarkup(save: Save, parsed: Parsed, sources: () => readonly string[]): boolean {
  const strays = straysIn(save, parsed)
  if (strays.length === 0) return false
  const allowed = sources().flatMap((text) => straysIn(save, tryToRead(save, text)))
  return !areAmong(strays, allowed)
}

/** The source of each block, without the prefixes of its containers. */
export const sourcesOf = ({ source }: Save, blocks: Iterable<Block | undefined>): string[] =>
  [...new Set(blocks)].flatMap((block) =>
    block ? ownText(source.parsed.source.clean, startOf(source, block), block.to) : [],
  )

const refusedBySource = new WeakMap<Parsed, Set<string>>()

/** The labels that other parsers define in a source, and ours does not. Text that names one gets an escape. */
export const refusedLabelsOf = (parsed: Parsed): Set<string> => obtain(refusedBySource, parsed, refusedLabels)
