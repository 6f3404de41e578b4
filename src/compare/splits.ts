// Splits and joins. A text block with no partner belongs to the match beside it, if it has the words that the match lacks.

import { positionText } from "../host/position-text.ts"
import { wordsIn } from "./tokens.ts"
import type { Match, Matches, Placed } from "./tree.ts"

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
  for (const word of wordsIn(text)) add(word, 1)
  for (const word of wordsIn(textIn(pieces.filter((other) => other !== piece)))) add(word, -1)
  const words = wordsIn(textIn([piece]))
  const taken = words.filter((word) => (spare.get(word) ?? 0) > 0 && add(word, -1))
  return taken.length > 0 && 2 * taken.length >= words.length
}

/** `leaves` are neighbours in the document of `side`. Each match among them takes in its pieces. */
export function matchPieces(matches: Matches, leaves: readonly Placed[], side: "olds" | "news"): void {
  function takesIn(match: Match, piece: Placed | undefined): boolean {
    const [whole, more] = match[side === "olds" ? "news" : "olds"]
    if (!piece || matches.has(piece) || more || ![whole, piece, match[side][0]].every(hasText)) return false
    if (piece.node.type.spec.code !== whole.node.type.spec.code) return false
    const pieces = [...match[side], piece].sort((a, b) => a.pos - b.pos) as Match["olds"]
    if (!isPieceOf(whole, pieces, piece)) return false
    match[side] = pieces
    matches.set(piece, match)
    return true
  }
  for (const [index, leaf] of leaves.entries()) {
    const match = matches.get(leaf)
    if (!match) continue
    takesIn(match, leaves[index + 1])
    for (let before = index - 1; takesIn(match, leaves[before]); ) before--
  }
}
