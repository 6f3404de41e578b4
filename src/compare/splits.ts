// Splits and joins. A text block with no partner belongs to the match beside it, if it has the words that the match lacks.

import { positionText } from "../host/position-text.ts"
import { wordsIn } from "./tokens.ts"
import type { Match, Matches, Placed } from "./tree.ts"

/** New text between two pieces, such as a heading, is a piece too. There may be this many blocks of it. */
const MAX_BETWEEN = 3

const byPlace = (blocks: Placed[]): Match["olds"] => blocks.sort((a, b) => a.pos - b.pos) as Match["olds"]
const hasText = ({ how, node }: Placed): boolean => node.isTextblock && node.childCount > 0 && !how.isSealed(node)
const textIn = (blocks: readonly Placed[]): string => blocks.map(({ node }) => positionText(node)).join(" ")
const squeezed = (text: string): string => text.replace(/\s/g, "")

/** Whether `piece`, which is one of `pieces`, has come out of `whole`. */
function isPieceOf(whole: Placed, pieces: readonly Placed[], piece: Placed): boolean {
  const text = textIn([whole])
  const own = squeezed(textIn([piece]))
  if (own && squeezed(text) === squeezed(textIn(pieces))) return true
  const spare = new Map<string, number>()
  const add = (word: string, count: number): unknown => spare.set(word, (spare.get(word) ?? 0) + count)
  const all = wordsIn(text)
  for (const word of all) add(word, 1)
  for (const word of wordsIn(textIn(pieces.filter((other) => other !== piece)))) add(word, -1)
  const missing = [...spare.values()].reduce((sum, count) => sum + Math.max(0, count), 0)
  const words = wordsIn(textIn([piece]))
  const taken = words.filter((word) => (spare.get(word) ?? 0) > 0 && add(word, -1))
  // The person may have typed on in a piece. It still has the start or the end of the whole.
  const hasEdge = taken.includes(all.at(piece === pieces[0] ? 0 : -1) ?? "")
  return taken.length > 0 && 2 * taken.length >= (hasEdge ? Math.min(missing, words.length) : words.length)
}

/** `leaves` are neighbours in the document of `side`. Each match among them takes in its pieces. */
export function matchPieces(matches: Matches, leaves: readonly Placed[], side: "olds" | "news"): void {
  /** Looks from an index on in one direction, and gives how many leaves the match has taken in. */
  function takeIn(match: Match, index: number, step: 1 | -1): number {
    const [whole, more] = match[side === "olds" ? "news" : "olds"]
    const taken: Placed[] = []
    while (!more && taken.length <= MAX_BETWEEN) {
      const piece = leaves[index + step * taken.length]
      if (!piece || matches.has(piece) || ![whole, piece, match[side][0]].every(hasText)) break
      if (piece.node.type.spec.code !== whole.node.type.spec.code) break
      taken.push(piece)
      if (!isPieceOf(whole, byPlace([...match[side], piece]), piece)) continue
      match[side] = byPlace([...match[side], ...taken])
      for (const leaf of taken) matches.set(leaf, match)
      return taken.length
    }
    return 0
  }
  for (const [index, leaf] of leaves.entries()) {
    const match = matches.get(leaf)
    if (!match) continue
    takeIn(match, index + 1, 1)
    for (let [before, count] = [index - 1, 1]; count > 0; before -= count) count = takeIn(match, before, -1)
  }
}

/** Whether two old neighbours were joined and split at another place. Each still has a match of its own. */
export function haveTradedWords(matchOf: (block: Placed) => Match | undefined, above: Placed, below: Placed): boolean {
  const [first, second] = [matchOf(above)?.news.at(-1), matchOf(below)?.news[0]]
  if (!first || !second || first.end !== second.pos || ![above, below, first, second].every(hasText)) return false
  if (first.node.eq(above.node) || second.node.eq(below.node)) return false
  const has = (block: Placed, word = ""): boolean => wordsIn(textIn([block])).includes(word)
  const [last, next] = [wordsIn(textIn([above])).at(-1), wordsIn(textIn([below]))[0]]
  const hasSunk = has(second, last) && !has(below, last) && !has(first, last)
  return hasSunk || (has(first, next) && !has(above, next) && !has(second, next))
}
