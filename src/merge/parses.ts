// A three-way merge of parses. It compares nodes, in which bullets, markers and line ends no longer show, so a formatter's
// work is no change. The spelling comes back when the result is saved against their text.

import { Fragment, type Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { isWhole } from "../host/structure.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import type { SaveOptions } from "../save/save.ts"
import { nodesOf } from "../save/verify.ts"
import { joinBlocks } from "../serialize/block/siblings.ts"
import { mergeBlocks } from "./attempts.ts"
import { mapVersions, SIDES, type Versions } from "./chunks.ts"
import { asker, type OnConflict, textFinder } from "./conflicts.ts"
import {
  labelsIn,
  withNeededFootnotes,
  withoutEndedFootnotes,
  withSharedLabels,
  withUnitedFootnotes,
} from "./footnotes.ts"
import { keepsSettings } from "./front-matter.ts"
import { mergeLines } from "./lines.ts"
import { withSharedLinks } from "./links.ts"
import type { Merge } from "./session.ts"
import { hasSurplusMarkup, keepsTargets, keepsWords } from "./text/checks.ts"

/** A side that has opened or closed a fence has changed how all after it is read. Its blocks conflict, but its lines do not. */
function mergeByLines(parses: Versions<Parsed>, read: Merge["read"]): Node[] | null {
  const { text, isClean } = mergeLines(mapVersions(parses, ({ source }) => source.clean))
  if (!isClean) return null
  const [versions, merged] = [mapVersions(parses, nodesOf), read(text)]
  const [{ roles }, [first]] = [parses.theirs, merged]
  const isFrontMatter = first && first.type === roles.nodes.frontMatter
  if (isFrontMatter && !keepsSettings([versions.mine[0], versions.theirs[0]], first)) return null
  const isMeant =
    keepsWords(versions, merged) && keepsTargets(roles, versions, merged) && !hasSurplusMarkup(versions, merged)
  return isMeant ? merged : null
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
    const blocks = withNeededFootnotes(roles, docs, united, onConflict && asker(reading, onConflict))
    const frontMatter = blocks.findIndex(({ type }) => type === roles.nodes.frontMatter)
    if (frontMatter > 0) blocks.unshift(...blocks.splice(frontMatter, 1))
    const merged = doc.copy(Fragment.from(blocks))
    // The parser finds a place for what the schema has none for, such as a second front matter.
    const fits = isWhole(merged) && !blocks.slice(1).some(({ type }) => type === roles.nodes.frontMatter)
    return fits ? merged : parse(joinBlocks(writer, blocks, "other", { atStart: true, atEnd: true })).doc
  })
}
