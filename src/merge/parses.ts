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
import { doubleFinder, withoutDoubles } from "./doubles.ts"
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
import { withSharedLinks } from "./links.ts"
import { keepingMovedWords } from "./moved-words.ts"
import { hasPhrase } from "./phrases.ts"
import type { Merge } from "./session.ts"
import { hasSurplusMarkup, keepsTargets, keepsWords } from "./text/checks.ts"

/** A merge in which both versions of each conflict stay. */
interface Attempt {
  docs: Versions<Node>
  blocks: Node[]
  conflicts: Versions<readonly Node[]>[]
  doubles: ReadonlySet<string>
}

/** A side that has opened or closed a fence has changed how all after it is read. Its blocks conflict, but its lines do not. */
function mergeByLines(parses: Versions<Parsed>, read: Merge["read"]): Node[] | null {
  const { text, isClean } = mergeLines(parses)
  if (!isClean) return null
  const [versions, merged] = [mapVersions(parses, nodesOf), read(text)]
  const [{ roles }, [first]] = [parses.theirs, merged]
  const isFrontMatter = first && first.type === roles.nodes.frontMatter
  if (isFrontMatter && !keepsSettings([versions.mine[0], versions.theirs[0]], first)) return null
  const isMeant =
    keepsWords(versions, merged) && keepsTargets(roles, versions, merged) && !hasSurplusMarkup(versions, merged)
  return isMeant ? merged : null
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
  const findDoubles = doubleFinder(roles, given)
  function mergeAsking(docs: Versions<Node>, ask: Merge["ask"], doubles?: ReadonlySet<string>): Node[] {
    const isDisputed = doubles?.size ? (node: Node) => hasPhrase(roles, node, doubles) : undefined
    return mergeChildren({ ...merge, budget: createBudget(size), ask }, docs, isDisputed)
  }
  function attempt(docs: Versions<Node>, disputed?: ReadonlySet<string>): Attempt {
    const conflicts: Attempt["conflicts"] = []
    const blocks = mergeAsking(docs, (conflict) => void conflicts.push(conflict), disputed)
    return { docs, blocks, conflicts, doubles: disputed ?? findDoubles(blocks, conflicts) }
  }
  /** Doubled words that cannot be taken out of theirs are a conflict at both of their places. */
  function settled(first: Attempt): Attempt {
    if (first.doubles.size === 0) return first
    const second = attempt(withoutDoubles(roles, given, first.doubles))
    const isBetter =
      second.conflicts.length <= first.conflicts.length &&
      keepsWords(
        mapVersions(given, (doc) => [doc]),
        second.blocks,
      )
    const { docs, doubles } = isBetter ? second : first
    return attempt(docs, doubles)
  }
  const { docs, blocks, conflicts, doubles } = settled(attempt(given))
  if (conflicts.length === 0) return blocks
  const lines = byLines()
  if (lines && findDoubles(lines, []).size === 0) return lines
  const ask = onConflict && keepingMovedWords({ roles, ask: asker(reading, onConflict) }, docs, conflicts)
  return ask ? mergeAsking(docs, ask, doubles) : blocks
}

export function mergeParses(
  codec: Internals,
  versions: Versions<Parsed>,
  options: SaveOptions,
  onConflict?: OnConflict,
): Node {
  const parses = withSharedLinks(versions, (text, labels) => codec.parse(text, meaningOf(options), labels))
  const { mine, theirs } = parses
  const { roles, doc } = theirs
  const given = mapVersions(parses, (parsed) => doc.copy(Fragment.from(nodesOf(parsed))))
  const docs = withoutEndedFootnotes(roles, withSharedLabels(roles, given))
  const labels = {
    links: Object.assign(Object.create(null), mine.labels.links, theirs.labels.links),
    footnotes: new Set(SIDES.flatMap((side) => [...parses[side].footnotes, ...labelsIn(roles, docs[side])])),
  }
  const parse = (text: string): Parsed => codec.parse(text, meaningOf(options), labels)
  const read = (text: string): Node[] => nodesOf(parse(text))
  // The lines still have the old labels of footnotes.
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
