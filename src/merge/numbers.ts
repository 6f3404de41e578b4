// A merge of lines can mix two sides' numbers. If each side has added an item to `1. 2.`, it may give `1. 2. 3. 3.`.

import { type Replacement, replaced } from "../grammar/replace.ts"
import type { Block } from "../parse/block.ts"
import { indexSource, topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { marginInside, marginOf, markerOf, prefixOf, startOf, withMargin } from "../save/block/margins.ts"
import { isCounting, writeNumber } from "../save/block/numbers.ts"
import { SIDES, type Versions } from "./chunks.ts"

const listsThatDoNotCount = (blocks: readonly Block[]): Block[] =>
  blocks.flatMap((block) => [
    ...(block.name === "orderedList" && !isCounting(block) ? [block] : []),
    ...listsThatDoNotCount(block.children),
  ])

/** The first line of each item, with its number. */
const itemLines = ({ source }: Parsed, { children }: Block): string[] =>
  children.map(({ from, to }) => source.clean.slice(from, to).split("\n", 1).join().trim())

/** The text with one list counting from its first number. */
function withCounting(parsed: Parsed, { children }: Block): string {
  const source = indexSource(parsed, topBlocks(parsed))
  const [first] = children
  const replacements = children.map((item, index): Replacement => {
    const number = writeNumber(Number(first?.info) + index, first)
    const marker = markerOf(source, item).replace(item.info, number)
    const margin = marginInside(item.name, prefixOf(source, item), marker)
    const from = startOf(source, item)
    const rest = parsed.source.slice(from + item.info.length, item.to)
    return { from, to: item.to, text: number + withMargin(rest, marginOf(source, item), margin) }
  })
  return parsed.source.bom + replaced(parsed.source, replacements)
}

/** Renumbers the lists that only the merge has kept from counting. One that has other numbers on a side keeps them. */
export function withNumbersMended(parses: Versions<Parsed>, merged: Parsed, read: (text: string) => Parsed): Parsed {
  const linesOf = (parsed: Parsed): string[] =>
    listsThatDoNotCount(parsed.blocks).flatMap((list) => itemLines(parsed, list))
  const intended = new Set(SIDES.flatMap((side) => linesOf(parses[side])))
  const mixedLists = (parsed: Parsed): Block[] =>
    listsThatDoNotCount(parsed.blocks).filter((list) => !itemLines(parsed, list).some((line) => intended.has(line)))
  // One at a time, since a wider number moves the lists that are nested in its item.
  return mixedLists(merged).reduce((parsed) => {
    const [list] = mixedLists(parsed)
    return list ? read(withCounting(parsed, list)) : parsed
  }, merged)
}
