import { diffArrays } from "diff"

/** Replaces the tokens of the base from `from` up to `to`. */
interface Hunk {
  from: number
  to: number
  text: string
}

/** White space or a break (with the container prefix after it), a link's destination, a word, or one character. */
const TOKEN =
  /[ \t]*\\?(?:\r\n?|\n)[ \t>]*|[ \t]+|\]\((?:[^\s()\\]|\\.|\([^\s()]*\))*(?: "[^"]*")?\)|[\p{L}\p{N}]+|./gsu

/** Texts that differ in more tokens than this are not worth comparing. */
const MAX_DIFFERENCE = 1000

const tokenize = (text: string): string[] => text.match(TOKEN) ?? []

function hunks(base: readonly string[], other: readonly string[]): Hunk[] {
  // All white space lines up, so that rewrapped text is easy to compare.
  const level = (token: string): string => (/^[ \t]|[\r\n]/.test(token) ? " " : token)
  const changes = diffArrays(base.map(level), other.map(level), { maxEditLength: MAX_DIFFERENCE })
  if (!changes) return [{ from: 0, to: base.length, text: other.join("") }]
  const found: Hunk[] = []
  let [at, otherAt] = [0, 0]
  let open: Hunk | null = null
  for (const { added, removed, count } of changes) {
    if (added || removed) {
      open ??= { from: at, to: at, text: "" }
      if (found.at(-1) !== open) found.push(open)
      if (added) open.text += other.slice(otherAt, otherAt + count).join("")
      else open.to += count
    } else {
      open = null
      for (let index = 0; index < count; index++) {
        const text = other[otherAt + index] ?? ""
        if (text !== base[at + index]) found.push({ from: at + index, to: at + index + 1, text })
      }
    }
    if (!added) at += count
    if (!removed) otherAt += count
  }
  return found
}

/** The text of `[label]` is also its reference, so once that is edited the link needs its destination back. */
function withoutShortcut(base: readonly string[], habit: Hunk, edits: readonly Hunk[]): Hunk {
  const offset = base.slice(habit.from, habit.to).findIndex((token) => token.startsWith("]("))
  if (offset < 0) return habit
  const end = habit.from + offset
  const start = base.lastIndexOf("[", end)
  if (!edits.some(({ from, to }) => to > start && from <= end)) return habit
  return { ...habit, text: habit.text.replace(/^([^\]]*)\](?:\[\]|(?![[(]))/, (_, lead) => lead + base[end]) }
}

/**
 * A three-way merge. `before` and `after` are a block's clean Markdown before and after an edit, and `source` is how
 * the author spelled `before`. The result has the edit, and every habit of the author's that lies more than `reach`
 * tokens from it. It is a guess, which the caller verifies.
 */
export function merge(source: string, before: string, after: string, reach: number): string {
  if (source === before) return after
  const base = tokenize(before)
  const edits = hunks(base, tokenize(after))
  const habits = hunks(base, tokenize(source))
    .filter((habit) => !edits.some(({ from, to }) => from - reach < habit.to && habit.from < to + reach))
    .map((habit) => withoutShortcut(base, habit, edits))

  // Of two insertions at one place, the author's stays at the block's edge.
  const all = [...habits.filter(({ to }) => to === 0), ...edits, ...habits.filter(({ to }) => to > 0)]
  let result = ""
  let copied = 0
  for (const { from, to, text } of all.sort((a, b) => a.from - b.from || a.to - b.to)) {
    result += base.slice(copied, from).join("") + text
    copied = to
  }
  return result + base.slice(copied).join("")
}
