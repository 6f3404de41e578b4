// A merge is first tried without the app, which then hears only of the conflicts that nothing else has settled.

import type { Node } from "prosemirror-model"
import { createBudget } from "../compare/budget.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import { asker, type OnConflict, type Reading } from "./conflicts.ts"
import { meaningEquivalence } from "./keys.ts"
import { doubleFinder, withoutDoubles } from "./pastes/doubles.ts"
import { keepingMovedWords } from "./pastes/moved-words.ts"
import type { Merge } from "./session.ts"
import { mergeChildren } from "./strands/children.ts"
import { keepsWords } from "./text/checks.ts"

/** A merge in which both versions of each conflict stay. */
interface Attempt {
  docs: Versions<Node>
  blocks: Node[]
  conflicts: Versions<readonly Node[]>[]
  /** The phrases that it has twice. */
  doubles: ReadonlySet<string>
}

/** Whether a second attempt differs from the first only in having no doubles. The app is never shown a block that was cut. */
function onlyLacksDoubles(first: Attempt, second: Attempt): boolean {
  const versions = mapVersions(first.docs, ({ children }) => children)
  const [olds, news] = [first, second].map(({ conflicts }) => JSON.stringify(conflicts))
  return second.doubles.size === 0 && olds === news && keepsWords(versions, second.blocks)
}

/** `byLines` may give a result that has no conflicts. */
export function mergeBlocks(
  given: Versions<Node>,
  reading: Reading,
  byLines: () => Node[] | null,
  onConflict?: OnConflict,
): Node[] {
  const { roles } = reading
  const size = given.base.nodeSize + given.mine.nodeSize + given.theirs.nodeSize
  const merge = { ...reading, equivalence: meaningEquivalence(roles), children: mergeChildren }
  const findDoubles = doubleFinder(roles, given)

  function mergeAsking(docs: Versions<Node>, ask: Merge["ask"], disputed: Merge["disputed"]): Node[] {
    return mergeChildren({ ...merge, budget: createBudget(size), ask, disputed }, docs)
  }
  function attempt(docs: Versions<Node>, disputed: Merge["disputed"] = new Set()): Attempt {
    const conflicts: Attempt["conflicts"] = []
    const blocks = mergeAsking(docs, (conflict) => void conflicts.push(conflict), disputed)
    return { docs, blocks, conflicts, doubles: disputed.size > 0 ? disputed : findDoubles(blocks, conflicts) }
  }
  /** Doubles that cannot be taken out of theirs are disputed. */
  function withDoublesSettled(first: Attempt): Attempt {
    if (first.doubles.size === 0) return first
    const second = attempt(withoutDoubles(roles, given, first.doubles))
    return onlyLacksDoubles(first, second) ? second : attempt(given, first.doubles)
  }

  const { docs, blocks, conflicts, doubles } = withDoublesSettled(attempt(given))
  if (conflicts.length === 0) return blocks
  const lines = byLines()
  if (lines && findDoubles(lines, []).size === 0) return lines
  const ask = onConflict && keepingMovedWords({ roles, ask: asker(reading, onConflict) }, docs, conflicts)
  return ask ? mergeAsking(docs, ask, doubles) : blocks
}
