import { charAt, charBefore, runEnd } from "../../grammar/characters.ts"
import { addPiece, holdsMark, type Run, type Scan } from "./scan.ts"

export function readRun(scan: Scan, from: number): number {
  const { text } = scan
  const to = runEnd(text, from)
  const char = text.charAt(from)
  const before = charBefore(text, from)
  const after = charAt(text, to)
  const { flanks, spans } = scan.reader.table
  const canOpen = flanks(char, before, after)
  const canClose = flanks(char, after, before)
  if ((canOpen || canClose) && (char !== "~" || to - from === 2 || (to - from === 1 && spans.has(char)))) {
    scan.runs.push({ piece: addPiece(scan, from, to), char, left: to - from, canOpen, canClose })
  }
  return to
}

const lengthOf = ({ piece }: Run): number => piece.to - piece.from

function canPair(opener: Run, closer: Run): boolean {
  if (opener.char !== closer.char) return false
  if (opener.char === "~") return opener.left === closer.left
  // CommonMark's rule of three.
  const isAmbiguous = opener.canClose || closer.canOpen
  return !isAmbiguous || (lengthOf(opener) + lengthOf(closer)) % 3 !== 0 || lengthOf(closer) % 3 === 0
}

/** Pairs runs as CommonMark and GFM do. */
export function pairRuns(scan: Scan, runs: readonly Run[]): void {
  if (runs.length < 2) return
  const openers: Run[] = []
  // For each sort of closer, the offset before which a search has failed already. This keeps the work linear.
  const floors: number[] = []
  for (const run of runs) {
    const sort = "*_~".indexOf(run.char) * 6 + (lengthOf(run) % 3) * 2 + Number(run.canOpen)
    for (let index = openers.length - 1; run.canClose && run.left > 0; index--) {
      const opener = index < 0 ? undefined : openers[index]
      if (!opener || opener.piece.from < (floors[sort] ?? 0)) {
        floors[sort] = run.piece.from
        break
      }
      if (!canPair(opener, run)) continue
      pair(scan, opener, run)
      index = openers.length = opener.left > 0 ? index + 1 : index
    }
    if (run.canOpen && run.left > 0) openers.push(run)
  }
}

function pair(scan: Scan, opener: Run, closer: Run): void {
  const { table, markers } = scan.reader
  const size = Math.min(2, opener.left, closer.left)
  const marker = opener.char.repeat(size)
  opener.left -= size
  closer.left -= size
  markers[marker] = (markers[marker] ?? 0) + 1
  const { mark, name = marker } = table.spans.get(marker) ?? {}
  if (!holdsMark(scan, mark, name, opener.piece.from)) return
  opener.piece.text = opener.piece.text.slice(size)
  closer.piece.text = closer.piece.text.slice(size)
  closer.piece.start += size
  scan.spans.push({
    mark: mark.create(),
    from: opener.piece.from,
    to: closer.piece.from,
    opener: marker,
    closer: marker,
  })
}
