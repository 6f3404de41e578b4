// A container has become the one that holds its blocks now.

import { obtain } from "../memo.ts"
import { canBecome } from "./likeness.ts"
import { link, type Match, type Matches, type Placed } from "./tree.ts"

/** Why two containers may be one. */
interface Claim {
  old: Placed
  next: Placed
  /** How far below the two the nearest block is that they share. */
  distance: number
  weight: number
  isMoved: boolean
}

/** Innermost first. */
function unmatchedAround(matches: Matches, { parent }: Placed): Placed[] {
  return parent && !matches.has(parent) ? [parent, ...unmatchedAround(matches, parent)] : []
}

const isFirst = (block: Placed): boolean => block.parent?.children[0] === block
const isLevel = ({ old, next }: Pick<Claim, "old" | "next">): boolean => old.depth === next.depth

/** Of the two halves of a numbered list, the one that starts with the same number is the list. */
const sameness = (claim: Claim): number =>
  2 * Number(isLevel(claim)) + Number(claim.old.node.sameMarkup(claim.next.node))

/** An item is known by its first line, whatever has become of its children. */
const weightOf = ({ olds: [old], news: [next], isMoved }: Match): number =>
  (isFirst(old) && isFirst(next) && old.isLeaf ? 4 : 1) * (isMoved ? 0.5 : 1)

/** Matches the containers around some matched blocks. The strongest claims come first. */
export function matchContainers(matches: Matches, found: readonly Match[]): void {
  const byOld = new Map<Placed, Map<Placed, Claim>>()
  for (const match of found) {
    const news = unmatchedAround(matches, match.news[0])
    for (const [up, old] of unmatchedAround(matches, match.olds[0]).entries()) {
      const claims = obtain(byOld, old, () => new Map<Placed, Claim>())
      for (const [newUp, next] of news.entries()) {
        const claim = obtain(claims, next, () => ({ old, next, distance: up + newUp, weight: 0, isMoved: true }))
        claim.distance = Math.min(claim.distance, up + newUp)
        claim.weight += up + newUp === 0 ? weightOf(match) : Number(!match.isMoved) + 1
        claim.isMoved &&= match.isMoved
      }
    }
  }
  const claims = [...byOld.values()].flatMap((own) => [...own.values()])
  claims.sort((a, b) => a.distance - b.distance || sameness(b) - sameness(a) || b.weight - a.weight)
  for (const claim of claims) {
    const { old, next, isMoved } = claim
    if (matches.has(old) || matches.has(next)) continue
    if (old.node.type === next.node.type || (isLevel(claim) && canBecome(old.node, next.node)))
      link(matches, old, next, isMoved)
  }
}

/** Whether two blocks are in one container, or in two that have no partner yet and could be one. */
export function couldBeSiblings(matches: Matches, { parent: old }: Placed, { parent: next }: Placed): boolean {
  if (!old || !next) return false
  if (matches.has(old) || matches.has(next)) return matches.get(old) === matches.get(next)
  return canBecome(old.node, next.node) && couldBeSiblings(matches, old, next)
}
