/** The work that one comparison may still do, in steps of a word diff. What it cannot afford counts as replaced whole. */
export interface Budget {
  /** The most that the next task may take. It is half of what is left, so one rewritten block leaves some for the others. */
  most(): number
  spend(steps: number): void
  /** Spends the steps, if they are no more than the most. */
  affords(steps: number): boolean
}

/** Enough to compare two passages that differ in 250 words. It takes a few milliseconds. */
const STEPS = 300_000

/** `size` is that of both documents. Long ones get more, so that a small edit to each of their blocks is still found. */
export function createBudget(size: number): Budget {
  let left = STEPS + size
  const most = (): number => Math.max(0, left / 2)
  function spend(steps: number): void {
    left -= steps
  }
  function affords(steps: number): boolean {
    if (steps > most()) return false
    spend(steps)
    return true
  }
  return { most, spend, affords }
}
