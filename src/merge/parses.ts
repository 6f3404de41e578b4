// A three-way merge of parses. It compares nodes, in which bullets, markers and line ends no longer show, so a formatter's
// work is no change. The spelling comes back when the result is saved against their text.

import { Fragment, type Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { createBudget } from "../compare/budget.ts"
import { isWhole } from "../host/structure.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import type { SaveOptions } from "../save/save.ts"
import { nodesOf } from "../save/verify.ts"
import { joinBlocks } from "../serialize/block/siblings.ts"
import { mergeChildren } from "./children.ts"
import { mapVersions, SIDES, type Versions } from "./chunks.ts"
import { asker, type OnConflict, type Reading, textFinder } from "./conflicts.ts"
import { type Attempt, sentenceCounter, withoutDoubles } from "./doubles.ts"
import {
  labelsIn,
  withNeededFootnotes,
  withoutEndedFootnotes,
  withSharedLabels,
  withUnitedFootnotes,
} from "./footnotes.ts"
import { keepsSettings } from "./front-matter.ts"
import { meaningEquivalence } from "./keys.ts"
import { mergeLines } from "./lines.ts"
import { redefinitionsIn, withInlinedLinks, withSharedLinks } from "./links.ts"
import { keepingMovedWords } from "./moved-words.ts"
import type { Merge } from "./session.ts"
import { hasSurplusMarkup, keepsWords } from "./text/checks.ts"

/** A side that has opened or closed a fence has changed how all after it is read. Its blocks conflict, but its lines do not. */
function mergeByLines(parses: Versions<Parsed>, read: Merge["read"]): Node[] | null {
  const { text, isClean } = mergeLines(parses)
  if (!isClean) return null
  const [versions, merged] = [mapVersions(parses, nodesOf), read(text)]
  const [first] = merged
  const isFrontMatter = first && first.type === parses.theirs.roles.nodes.frontMatter
  if (isFrontMatter && !keepsSettings([versions.mine[0], versions.theirs[0]], first)) return null
  return keepsWords(versions, merged) && !hasSurplusMarkup(versions, merged) ? merged : null
}

/** `byLines` may give a result that has no conflicts. The app hears only of those that stand. */
function mergeBlocks(
  given: Versions<Node>,
  reading: Reading,
  byLines: () => Node[] | null,
  onConflict?: OnConflict,
): Node[] {
  const { roles } = reading
  const size = given.base.nodeSize + given.mine.nodeSize + given.theirs.nodeSize
  const merge = { ...reading, equivalence: meaningEquivalence(roles), children: mergeChildren }
  const mergeAsking = (docs: Versions<Node>, ask: Merge["ask"]): Node[] =>
    mergeChildren({ ...merge, budget: createBudget(size), ask }, docs)
  function attempt(docs: Versions<Node>): Attempt {
    const conflicts: Attempt["conflicts"] = []
    return { docs, conflicts, blocks: mergeAsking(docs, (conflict) => void conflicts.push(conflict)) }
  }
  const countIn = sentenceCounter(roles, given)
  const { docs, blocks, conflicts } = withoutDoubles(countIn, attempt(given), attempt)
  if (conflicts.length === 0) return blocks
  const lines = byLines()
  if (lines && countIn(lines).every(({ count }) => count < 2)) return lines
  const ask = onConflict && keepingMovedWords({ roles, ask: asker(reading, onConflict) }, docs, conflicts)
  return ask ? mergeAsking(docs, ask) : blocks
}

export function mergeParses(
  codec: Internals,
  versions: Versions<Parsed>,
  options: SaveOptions,
  onConflict?: OnConflict,
): Node {
  const redefinitions = redefinitionsIn(versions)
  const parses = withSharedLinks(versions, redefinitions, (text, labels) =>
    codec.parse(text, meaningOf(options), labels),
  )
  const { mine, theirs } = parses
  const { roles, doc } = theirs
  const given = mapVersions(parses, (parsed) => doc.copy(Fragment.from(nodesOf(parsed))))
  const docs = withoutEndedFootnotes(roles, withSharedLabels(roles, withInlinedLinks(roles, given, redefinitions)))
  const labels = {
    links: Object.assign(Object.create(null), mine.labels.links, theirs.labels.links),
    footnotes: new Set(SIDES.flatMap((side) => [...parses[side].footnotes, ...labelsIn(roles, docs[side])])),
  }
  const parse = (text: string): Parsed => codec.parse(text, meaningOf(options), labels)
  const read = (text: string): Node[] => nodesOf(parse(text))
  // The lines still have the old labels and addresses.
  const byLines = (): Node[] | null =>
    SIDES.every((side) => docs[side] === given[side]) ? mergeByLines(parses, read) : null
  return codec.serializer.withWriter(doc, options, (own) => {
    const writer = { ...own, labels }
    const reading = { roles, read, textOf: textFinder(parses, writer) }
    const united = withUnitedFootnotes(roles, docs, mergeBlocks(docs, reading, byLines, onConflict))
    const blocks = withNeededFootnotes(roles, docs, united)
    const frontMatter = blocks.findIndex(({ type }) => type === roles.nodes.frontMatter)
    if (frontMatter > 0) blocks.unshift(...blocks.splice(frontMatter, 1))
    const merged = doc.copy(Fragment.from(blocks))
    // The parser finds a place for what the schema has none for, such as a second front matter.
    const fits = isWhole(merged) && !blocks.slice(1).some(({ type }) => type === roles.nodes.frontMatter)
    return fits ? merged : parse(joinBlocks(writer, blocks, "other", { atStart: true, atEnd: true })).doc
  })
}
