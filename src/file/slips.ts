// A writer that mends the person's typo has seen it, although its text shares no phrase with theirs there.

/** Shorter words are often one letter apart by chance. */
const MIN_LETTERS = 4
/** The keys of a word take the square of its length. */
const MAX_LETTERS = 40

/** Two words share a key if they differ in the order of their letters, or in one letter. */
function keysOf(word: string): string[] {
  if (word.length > MAX_LETTERS || !/^\p{L}+$/u.test(word)) return []
  const letters = [...word].sort()
  const shorter = letters.length > MIN_LETTERS ? letters.map((_, gap) => letters.filter((_, at) => at !== gap)) : []
  return [letters, ...shorter].map((key) => key.join(""))
}

/** `text` with each of its `fresh` words spelled as the one of `gone` that it may mend. All are in lower case. */
export function withSlips(text: string, fresh: readonly string[], gone: readonly string[]): string {
  const slips = new Map(gone.flatMap((word) => keysOf(word).map((key) => [key, word])))
  const slipOf = new Map(fresh.map((word) => [word, keysOf(word).flatMap((key) => slips.get(key) ?? [])[0]]))
  return text.replace(/\p{L}+/gu, (word) => slipOf.get(word.toLowerCase()) ?? word)
}
