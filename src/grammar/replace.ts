/** What takes the place of the text between two offsets. */
export interface Replacement {
  from: number
  to: number
  text: string
}

/** The replacements are in order, and do not overlap. */
export function replaced(
  source: { slice(from: number, to?: number): string },
  changes: readonly Replacement[],
): string {
  let result = ""
  let copied = 0
  for (const { from, to, text } of changes) {
    result += source.slice(copied, from) + text
    copied = to
  }
  return result + source.slice(copied)
}
