// A three-way merge of parses. It compares nodes, in which bullets, markers and line ends no longer show, so a formatter's
// work is no change. The spelling comes back when the result is saved against their text.

import { Fragment, type Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { createBudget } from "../compare/budget.ts"
import type { Roles } from "../host/roles.ts"
import { isWhole } from "../host/structure.ts"
import { footnotesIn, withNewLabels } from "../insert/footnotes.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import type { SaveOptions } from "../save/save.ts"
import { nodesOf } from "../save/verify.ts"
import { joinBlocks } from "../serialize/block/siblings.ts"
import { mergeChildren } from "./children.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import { asker, type OnConflict, type Reading, textFinder } from "./conflicts.ts"
import { keepsSettings } from "./front-matter.ts"
import { meaningEquivalence } from "./keys.ts"
import { mergeLines } from "./lines.ts"
import type { Merge } from "./session.ts"
import { hasSurplusMarkup, keepsWords } from "./text/checks.ts"

/** My document. Where both sides have added another footnote under one label, mine gets a new one. */
export function withOwnLabels(roles: Roles, docs: Versions<Node>): Node {
  const { base, mine, theirs } = mapVersions(docs, ({ content }) => footnotesIn(roles, content))
  const differs = (label: string): boolean =>
    theirs.has(label) && theirs.get(label)?.textContent !== mine.get(label)?.textContent
  const clashing = [...mine.keys()].filter((label) => !base.has(label) && differs(label))
  return docs.mine.copy(withNewLabels(roles, docs.mine.content, clashing, new Set([...mine.keys(), ...theirs.keys()])))
}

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

function mergeBlocks(parses: Versions<Parsed>, reading: Reading, onConflict?: OnConflict): Node[] {
  const { roles, doc } = parses.theirs
  const docs = mapVersions(parses, (parsed) => doc.copy(Fragment.from(nodesOf(parsed))))
  const size = docs.base.nodeSize + docs.mine.nodeSize + docs.theirs.nodeSize
  const merge = { ...reading, equivalence: meaningEquivalence(roles), children: mergeChildren }
  const mergeAsking = (ask: Merge["ask"]): Node[] => mergeChildren({ ...merge, budget: createBudget(size), ask }, docs)
  // The app hears only of conflicts that stand.
  let conflicts = 0
  const blocks = mergeAsking(() => void conflicts++)
  if (conflicts === 0) return blocks
  return mergeByLines(parses, reading.read) ?? (onConflict ? mergeAsking(asker(reading, onConflict)) : blocks)
}

export function mergeParses(
  codec: Internals,
  parses: Versions<Parsed>,
  options: SaveOptions,
  onConflict?: OnConflict,
): Node {
  const { mine, theirs } = parses
  const { roles, doc } = theirs
  const labels = {
    links: Object.assign(Object.create(null), mine.labels.links, theirs.labels.links),
    footnotes: new Set([...mine.footnotes, ...theirs.footnotes]),
  }
  const parse = (text: string): Parsed => codec.parse(text, meaningOf(options), labels)
  const read = (text: string): Node[] => nodesOf(parse(text))
  return codec.serializer.withWriter(doc, options, (own) => {
    const writer = { ...own, labels }
    const blocks = mergeBlocks(parses, { roles, read, textOf: textFinder(parses, writer) }, onConflict)
    const frontMatter = blocks.findIndex(({ type }) => type === roles.nodes.frontMatter)
    if (frontMatter > 0) blocks.unshift(...blocks.splice(frontMatter, 1))
    const merged = doc.copy(Fragment.from(blocks))
    // The parser finds a place for what the schema has none for, such as a second front matter.
    const fits = isWhole(merged) && !blocks.slice(1).some(({ type }) => type === roles.nodes.frontMatter)
    return fits ? merged : parse(joinBlocks(writer, blocks, "other", { atStart: true, atEnd: true })).doc
  })
}
