// Blocks that both sides have added at one place. Two that are the same block become one part, and so do rivals.

import type { Node } from "prosemirror-model"
import { differencesByKey } from "../align/differences.ts"
import { commonIndexes } from "../compare/diff.ts"
import { ALIKE, bestPairs, likeness, vocabularyOf } from "../compare/likeness.ts"
import type { Placed } from "../compare/tree.ts"
import { isList } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "./chunks.ts"
import { type Outline, type Part, united } from "./outline.ts"
import type { Merge } from "./session.ts"

/** The whole parts that only one version has, between two parts that all have. */
type Gap = Versions<Part[]>

/** Fewer words than this may be in another block by chance. */
const MIN_WORDS = 3

export const blocksOf = ({ base, mine, theirs }: Part): Placed[] => [...base, ...mine, ...theirs]
const blockOf = (part: Part): Placed => blocksOf(part)[0] as Placed
const isShared = ({ base, mine, theirs }: Part): boolean => base.length * mine.length * theirs.length > 0

/** Whether one block has the text of another, with or without more words. */
function hasGrownFrom(grown: Node, old: Node): boolean {
  const [words, olds] = [grown, old].map(({ textContent }) => textContent.split(/\s+/)) as [string[], string[]]
  const found = words.reduce((count, word) => count + Number(word === olds[count]), 0)
  const isText = old.isTextblock && old.children.every(({ isText }) => isText)
  return isText && grown.sameMarkup(old) && found === olds.length && found >= Math.min(MIN_WORDS, words.length)
}

/** Whether two blocks that differ are one: a longer and a shorter draft, two lists with an item in common, or front matter. */
function areTwins({ roles, equivalence: { keyOf } }: Merge, own: Placed, other: Placed): boolean {
  const [mine, theirs] = [own.node, other.node]
  if (mine.type !== theirs.type) return false
  if (mine.type === roles.nodes.frontMatter) return true
  if (isList(roles, mine.type)) return mine.children.some((item) => theirs.children.map(keyOf).includes(keyOf(item)))
  const hasGrown = hasGrownFrom(mine, theirs) || hasGrownFrom(theirs, mine)
  return hasGrown && likeness(vocabularyOf(own), vocabularyOf(other)) >= ALIKE
}

/** It stops where each side starts another section. Two new entries of a changelog may well have a line in common. */
function twinsIn(merge: Merge, { mine, theirs }: Gap): Part[][] {
  const [own, others] = [mine.map(blockOf), theirs.map(blockOf)]
  const found = differencesByKey(own, others, ({ node }) => merge.equivalence.keyOf(node))
  const pairs = commonIndexes(found, own.length)
  let limit = own.length
  for (const { from, to, start, end } of found) {
    const [olds, news] = [own.slice(from, to), others.slice(start, end)]
    const twins = bestPairs(merge.budget, olds, news, (old, next) => Number(areTwins(merge, old, next)))
    for (const [old, next] of twins) pairs.push([own.indexOf(old), others.indexOf(next)])
    const isOwnHeading = (block: Placed): boolean =>
      block.node.type === merge.roles.nodes.heading && !twins.flat().includes(block)
    if (olds.some(isOwnHeading) && news.some(isOwnHeading)) limit = Math.min(limit, from + olds.findIndex(isOwnHeading))
  }
  return pairs.filter(([index]) => index < limit).map(([index, other]) => [mine[index], theirs[other]] as Part[])
}

/** Each side has put something else in the place of the same blocks. */
function rivalsIn({ parentOf }: Outline, { base, mine, theirs }: Gap): Part[][] {
  const all = [...base, ...mine, ...theirs]
  const areSiblings = new Set(all.map((part) => parentOf(blockOf(part)))).size === 1
  return base.length * mine.length * theirs.length > 0 && areSiblings ? [all] : []
}

/** By the shared part before each. */
function gapsIn({ parts }: Outline): Map<Part, Gap> {
  const gaps = new Map<Part, Gap>()
  mapVersions(parts, (own, version) => {
    let above = own[0] as Part
    for (const part of own) {
      if (isShared(part)) above = part
      else if (part.kind === "whole" && blocksOf(part).length === part[version].length)
        obtain(gaps, above, () => ({ base: [], mine: [], theirs: [] }))[version].push(part)
    }
  })
  return gaps
}

/** The same new block may count as an addition on one side, and as an edit of its neighbour on the other. */
function withoutEchoes({ equivalence: { keyOf } }: Merge, parts: readonly Part[], side: Side): Part[] {
  const has = (blocks: readonly Placed[], key: string): boolean => blocks.some(({ node }) => keyOf(node) === key)
  return parts.filter((part, index) => {
    if (part.kind !== "whole" || blocksOf(part).length > part[side].length) return true
    const key = keyOf(blockOf(part).node)
    return ![parts[index - 1], parts[index + 1]].some(
      (next) => next?.kind === "whole" && has(next[otherSide(side)], key) && !has([...next.base, ...next[side]], key),
    )
  })
}

export function withAdditionsUnited(merge: Merge, outline: Outline): Outline {
  const unions = new Map<Part, Part>()
  for (const gap of gapsIn(outline).values()) {
    const twins = gap.mine.length * gap.theirs.length > 0 ? twinsIn(merge, gap) : []
    for (const group of twins.length > 0 ? twins : rivalsIn(outline, gap)) {
      const union = united(group)
      for (const part of group) unions.set(part, union)
    }
  }
  const parts = mapVersions(outline.parts, (own) => [...new Set(own.map((part) => unions.get(part) ?? part))])
  for (const side of SIDES) parts[side] = withoutEchoes(merge, parts[side], side)
  return { ...outline, parts }
}
