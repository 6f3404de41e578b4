// Looking ahead from the cursor, for the kinds of block that start only if they also end.

import { countUpTo } from "../../grammar/sorted.ts"
import { headOf } from "../block.ts"
import { spendWork } from "../budget.ts"
import { restOfTab, startLine } from "./cursor.ts"
import type { Open, Pass } from "./pass.ts"

/** The rest of the open containers' content, without their prefixes. */
export interface Ahead {
  text: string
  /** Where each line ends, in the source and in `text`. Without containers the two are the same, and these are `null`. */
  ends: { source: number[]; own: number[] } | null
}

/** A container with a closer has none. What is found inside it may run on past that, as code does. */
const hasPrefix = ({ kind, block }: Open): boolean => kind.holds === "blocks" && !headOf(block)?.syntax.closer

const known = new WeakMap<Open, Ahead>()

/** What lies ahead, and where the cursor stands in that. A container is read once, however often it is asked for. */
export function lookAhead(pass: Pass): { ahead: Ahead; at: number } {
  const stack = pass.stack.slice(0, pass.matched).filter(hasPrefix)
  const container = stack.at(-1) as Open
  let ahead = known.get(container)
  // Lazy lines may have taken the container further than its prefix goes.
  if (!ahead || (ahead.ends?.source.at(-1) ?? pass.end) < pass.end) {
    ahead = stack.length === 1 ? { text: pass.text, ends: null } : readAhead(pass, stack)
    known.set(container, ahead)
  }
  const lineEnd = ahead.ends?.own[countUpTo(ahead.ends.source, pass.end) - 1] ?? pass.end
  return { ahead, at: lineEnd - (pass.end - pass.start) }
}

/** Where the line ends in the source that has this offset of what lies ahead. */
export function sourceLineEnd({ text, ends }: Ahead, at: number): number {
  if (ends) return ends.source[countUpTo(ends.own, at - 1)] as number
  const end = text.indexOf("\n", at)
  return end < 0 ? text.length : end
}

function readAhead(pass: Pass, containers: readonly Open[]): Ahead {
  // Continuing a block changes it, so copies stand in.
  const stack = containers.map((open): Open => ({ ...open, block: { ...open.block }, filledTo: 0 }))
  const scout: Pass = { ...pass, stack }
  const lines: string[] = []
  const ends: NonNullable<Ahead["ends"]> = { source: [], own: [] }
  do {
    spendWork(pass.budget, stack.length >> 1, pass.at)
    // What a prefix leaves of a tab is as wide as spaces are. The cursor's own line keeps its offsets.
    const line = pass.text.slice(scout.at, scout.end)
    lines.push(scout.inTab && lines.length > 0 ? " ".repeat(restOfTab(scout)) + line.slice(1) : line)
    ends.source.push(scout.end)
    ends.own.push((ends.own.at(-1) ?? -1) + 1 + (lines.at(-1) as string).length)
    if (scout.end + 1 >= pass.text.length) break
    startLine(scout, scout.end + 1)
  } while (stack.every((open) => open.kind.continues(scout, open)))
  return { text: lines.join("\n"), ends }
}
