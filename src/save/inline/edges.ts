// Where old text has got new neighbours, and so may read differently than it did.

import type { InlineUnit } from "./unit.ts"

const isSpace = (unit: InlineUnit | undefined): boolean => unit?.node.text === " "

/** Notes what the word touches that starts at an index, or after the one space there, going in one direction. */
function noteWord(units: readonly InlineUnit[], from: number, step: 1 | -1, touches: InlineUnit["touches"]): void {
  for (let index = isSpace(units[from]) ? from + step : from; ; index += step) {
    const unit = units[index]
    if (!unit || unit.touches || isSpace(unit)) return
    unit.touches = touches
  }
}

export function noteEditedWords(units: readonly InlineUnit[]): void {
  for (const [index, { follows, spans }] of units.entries()) {
    if (index === 0 || (follows && spans.length === units[index - 1]?.spans.length)) continue
    noteWord(units, index - 1, -1, "edit")
    noteWord(units, index, 1, "edit")
  }
  noteWord(units, 0, 1, "edge")
  if (!isSpace(units.at(-1))) noteWord(units, units.length - 1, -1, "edge")
}

/** A line end in the source is read as one space. At the block's edge, or beside a new blank, it has to be written as one. */
export function withLineEndsThatReadAsSpaces(units: InlineUnit[]): InlineUnit[] {
  const canStandBeside = (unit: InlineUnit | undefined, didBefore: boolean | undefined): boolean =>
    unit !== undefined && (didBefore || !/^[ \t]$/.test(unit.node.text ?? ""))
  let last = units.length - 1
  while (isSpace(units[last])) last--
  return units.map((unit, index) => {
    if (!isSpace(unit) || unit.kept?.mark) return unit
    const next = units[index + 1]
    const readsAsSpace =
      index < last && canStandBeside(units[index - 1], unit.follows) && canStandBeside(next, next?.follows)
    return readsAsSpace ? unit : { ...unit, kept: undefined }
  })
}
