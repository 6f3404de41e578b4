// Blocks that both sides have added at one place. Two that are the same block become one strand, and so do rivals.

import type { Node } from "prosemirror-model"
import { differencesByKey } from "../../align/differences.ts"
import { commonIndexes } from "../../compare/diff.ts"
import { ALIKE, bestPairs, likeness, vocabularyOf } from "../../compare/likeness.ts"
import type { Placed } from "../../compare/tree.ts"
import { isList } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "../chunks.ts"
import type { Merge } from "../session.ts"
import { MIN_WORDS } from "../text/words.ts"
import { blocksOf, type Lineup, type Strand, united } from "./lineup.ts"

/** The whole strands that only one version has, between two strands that all have. */
type Gap = Versions<Strand[]>

const blockOf = (strand: Strand): Placed => blocksOf(strand)[0] as Placed
const isShared = ({ base, mine, theirs }: Strand): boolean => base.length * mine.length * theirs.length > 0

/** Whether one block has the text of another, with or without more words. */
function hasGrownFrom(grown: Node, old: Node): boolean {
  const isWrapped = !old.isTextblock && grown.sameMarkup(old) && grown.childCount * old.childCount === 1
  if (isWrapped) return hasGrownFrom(grown.child(0), old.child(0))
  const [words, olds] = [grown, old].map(({ textContent }) => textContent.split(/\s+/)) as [string[], string[]]
  const found = words.reduce((count, word) => count + Number(word === olds[count]), 0)
  const isText = old.isTextblock && old.children.every(({ isText }) => isText)
  return isText && grown.sameMarkup(old) && found === olds.length && found >= Math.min(MIN_WORDS, words.length)
}

/** Whether two blocks that differ are one: two drafts, two lists that would `touch` or have an item in common, or front matter. */
function areTwins({ roles, equivalence: { keyOf } }: Merge, own: Placed, other: Placed, touch: boolean): boolean {
  const [mine, theirs] = [own.node, other.node]
  if (mine.type !== theirs.type) return false
  if (mine.type === roles.nodes.frontMatter) return true
  if (isList(roles, mine.type)) {
    const keys = new Set(theirs.children.map(keyOf))
    return touch || mine.children.some((item) => keys.has(keyOf(item)))
  }
  const hasGrown = hasGrownFrom(mine, theirs) || hasGrownFrom(theirs, mine)
  return hasGrown && likeness(vocabularyOf(own), vocabularyOf(other)) >= ALIKE
}

/** It stops where each side starts another section. Two new entries of a changelog may well have a line in common. */
function twinsIn(merge: Merge, { base, mine, theirs }: Gap): Strand[][] {
  const [own, others] = [mine.map(blockOf), theirs.map(blockOf)]
  const found = differencesByKey(own, others, ({ node }) => merge.equivalence.keyOf(node))
  const pairs = commonIndexes(found, own.length)
  let limit = own.length
  for (const { from, to, start, end } of found) {
    const [olds, news] = [own.slice(from, to), others.slice(start, end)]
    const touch = base.length === 0 && olds.length * news.length === 1 && olds[0]?.depth === news[0]?.depth
    const twins = bestPairs(merge.budget, olds, news, (old, next) => Number(areTwins(merge, old, next, touch)))
    for (const [old, next] of twins) pairs.push([own.indexOf(old), others.indexOf(next)])
    const isOwnHeading = (block: Placed): boolean =>
      block.node.type === merge.roles.nodes.heading && !twins.flat().includes(block)
    if (olds.some(isOwnHeading) && news.some(isOwnHeading)) limit = Math.min(limit, from + olds.findIndex(isOwnHeading))
  }
  return pairs.filter(([index]) => index < limit).map(([index, other]) => [mine[index], theirs[other]] as Strand[])
}

/** Each side has put something else in the place of the same blocks. */
function rivalsIn({ parentOf }: Lineup, { base, mine, theirs }: Gap): Strand[][] {
  const all = [...base, ...mine, ...theirs]
  const areSiblings = new Set(all.map((strand) => parentOf(blockOf(strand)))).size === 1
  return base.length * mine.length * theirs.length > 0 && areSiblings ? [all] : []
}

/** By the shared strand before each. */
function gapsIn({ strands }: Lineup): Map<Strand, Gap> {
  const gaps = new Map<Strand, Gap>()
  mapVersions(strands, (own, version) => {
    let above = own[0] as Strand
    for (const strand of own) {
      if (isShared(strand)) above = strand
      else if (strand.kind === "whole" && blocksOf(strand).length === strand[version].length)
        obtain(gaps, above, () => ({ base: [], mine: [], theirs: [] }))[version].push(strand)
    }
  })
  return gaps
}

/** The same new block may count as an addition on one side, and on the other as a rewrite of a block that this side has left. */
function withoutEchoes({ equivalence: { keyOf } }: Merge, strands: readonly Strand[], side: Side): Strand[] {
  const keysOf = (blocks: readonly Placed[]): string => blocks.map(({ node }) => keyOf(node)).join()
  function isRewrittenTo(key: string, strand?: Strand): boolean {
    if (strand?.kind !== "whole" || keysOf(strand[otherSide(side)]) !== key) return false
    return keysOf(strand.base) !== key && keysOf(strand.base) === keysOf(strand[side])
  }
  return strands.filter((strand, index) => {
    if (strand.kind !== "whole" || blocksOf(strand).length > strand[side].length) return true
    return ![strands[index - 1], strands[index + 1]].some((next) => isRewrittenTo(keysOf(strand[side]), next))
  })
}

export function withAdditionsUnited(merge: Merge, lineup: Lineup): Lineup {
  const unions = new Map<Strand, Strand>()
  for (const gap of gapsIn(lineup).values()) {
    const twins = gap.mine.length * gap.theirs.length > 0 ? twinsIn(merge, gap) : []
    for (const group of twins.length > 0 ? twins : rivalsIn(lineup, gap)) {
      const union = united(group)
      for (const strand of group) unions.set(strand, union)
    }
  }
  const strands = mapVersions(lineup.strands, (own) => [...new Set(own.map((strand) => unions.get(strand) ?? strand))])
  for (const side of SIDES) strands[side] = withoutEchoes(merge, strands[side], side)
  return { ...lineup, strands }
}
