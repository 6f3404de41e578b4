import { charAt, charBefore, isSpace, isWord, runEnd } from "../../grammar/characters.ts"
import { closesAcross, opensAcross } from "../../grammar/flanking.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { Part } from "./parts.ts"

/** Literal runs that could open a span in earlier sibling paragraphs, or `"unknown"`. */
export type LooseOpeners = Set<string> | "unknown"

interface Run {
  from: number
  to: number
  opens: boolean
  closes: boolean
  /** A marker of a real span, not the user's text. */
  isMarker: boolean
  unsafe: boolean
}

/** The offsets of the user's `*`, `_` and `~` that could pair up, with one another or with a real marker. */
export function unsafeRuns(
  { spans, entities }: SyntaxTable,
  text: string,
  parts: readonly Part[],
  loose: LooseOpeners,
): number[] {
  const offsets: number[] = []
  for (const char of "*_~") {
    const runs = text.includes(char) ? runsOf(char, spans.has(char) ? 1 : 2, text, parts) : []
    const firstOpener = runs.findIndex((run) => run.opens && !run.isMarker)
    let closerAhead = false
    for (const [index, run] of [...runs.entries()].reverse()) {
      run.unsafe ||= (run.opens && closerAhead) || (run.closes && firstOpener >= 0 && firstOpener < index)
      closerAhead ||= run.closes
    }
    const opened: string[] = []
    for (const { from, to, isMarker, unsafe } of runs) {
      if (isMarker) continue
      const marker = text.slice(from, to)
      // A neighbour may be written as an entity.
      const before = charBefore(text, from).replace(/[}^]/, (own) => (entities.includes(own) ? ";" : own))
      const after = charAt(text, to).replace(/[{(]/, (own) => (entities.includes(own) ? "&" : own))
      const [opens, closes] = [opensAcross(marker, before, after), closesAcross(marker, before, after)]
      if (unsafe || (loose === "unknown" ? opens || closes : closes && loose.has(marker))) {
        for (let at = from; at < to; at++) offsets.push(at)
      } else if (opens) opened.push(marker)
    }
    for (const marker of opened) if (loose !== "unknown") loose.add(marker)
  }
  return offsets
}

/** A run under the `shortest` length is no marker. */
function runsOf(char: string, shortest: number, text: string, parts: readonly Part[]): Run[] {
  const runs: Run[] = []
  let start = 0
  let depth = 0
  for (const part of parts) {
    const end = start + part.text.length
    if (part.span && part.text[0] === char) {
      depth += part.kind === "opener" ? 1 : -1
      const closes = part.kind === "opener" && !isSpace(charBefore(text, start))
      runs.push({ from: start, to: end, opens: false, closes, isMarker: true, unsafe: false })
    }
    for (let at = part.kind === "text" ? part.text.indexOf(char) : -1; at >= 0; ) {
      const [from, to] = [start + at, start + runEnd(part.text, at)]
      const [before, after] = [charBefore(text, from), charAt(text, to)]
      const isInert = to - from < shortest || (char === "_" && isWord(before) && isWord(after))
      const [opens, closes] = [!isInert && !isSpace(after), !isInert && !isSpace(before)]
      const unsafe = before === char || after === char || (depth > 0 && (opens || closes))
      runs.push({ from, to, opens, closes, isMarker: false, unsafe })
      at = part.text.indexOf(char, to - start)
    }
    start = end
  }
  return runs
}
