// Keeping a parse within its limits.

import { MarkdownError } from "../errors.ts"
import { DEFAULT_LIMITS, type Limits } from "./options.ts"
import type { SourceText } from "./source.ts"

/** What a parse has left. */
export interface Budget {
  source: SourceText
  depth: number
  nodes: number
  work: number
}

/** The work that any input may take, however short. */
const FREE_WORK = 100_000

/** Nodes are built, written and shown by recursion, so a deeper document would overflow the stack. */
const MAX_DEPTH = 500

export function checkSize({ length }: { length: number }, { size = DEFAULT_LIMITS.size }: Partial<Limits>): void {
  if (length > size)
    throw new MarkdownError("too-large", `The text has ${length} characters, over the ${size} of limits.size`)
}

export function createBudget(source: SourceText, limits: Partial<Limits>): Budget {
  const { depth = DEFAULT_LIMITS.depth, nodes = DEFAULT_LIMITS.nodes, work = DEFAULT_LIMITS.work } = limits
  return { source, depth: Math.min(depth, MAX_DEPTH), nodes, work: FREE_WORK + work * source.clean.length }
}

/** Counts steps that the text's length does not account for. `at` is where they are taken. */
export function spendWork(budget: Budget, steps: number, at: number): void {
  budget.work -= steps
  if (budget.work >= 0) return
  const message = "The text takes far more work than its size warrants (limits.work)"
  throw new MarkdownError("too-complex", message, budget.source.place(at))
}

/** Counts nodes or markers. */
export function spendNodes(budget: Budget, count: number, at: number): void {
  budget.nodes -= count
  if (budget.nodes >= 0) return
  throw new MarkdownError(
    "too-complex",
    "The text has too many nodes and markers (limits.nodes)",
    budget.source.place(at),
  )
}

export function checkDepth({ depth, source }: Budget, reached: number, what: string, at: number): void {
  if (!(reached <= depth))
    throw new MarkdownError("too-deep", `${what} are nested over ${depth} deep (limits.depth)`, source.place(at))
}
