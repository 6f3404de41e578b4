// The texts that a file may have by now: the last one that was received, and the saves that have not come back yet.

import { linesOf } from "../compare/tokens.ts"
import { applyDelta, type Delta, deltaBetween, sizeOf } from "./deltas.ts"
import { distancesFrom } from "./distance.ts"

/** The oldest saves are forgotten once there are more than this, or they differ in more characters. */
const MAX_SAVES = 1000
const MAX_CHARACTERS = 4_000_000

export interface History {
  /** `time` is that of the saved document. */
  addSave(text: string, time: number): void
  /** Whether a text is known. If it is a save, the file has it now, so the texts before it are forgotten. */
  takeOwn(text: string): boolean
  /** The text that another writer's was made from, the time of the last save in it, and what puts the new one in its place. */
  baseOf(text: string): { base: string; time: number; replace(): void }
}

export function createHistory(opened: string): History {
  let received = opened
  /** The latest save, and the deltas that lead back from it, each to the save before. */
  let latest: { text: string; lines: string[] } | undefined
  let deltas: Delta[] = []
  /** The time of each save, latest first, and then that of the last one that the received text has. */
  let times = [0]
  /** How many of the saves were made since a text of another writer's was received. */
  let newCount = 0

  /** The saves, latest first. A save's age is its index here. */
  function* saves(): Generator<string[]> {
    if (!latest) return
    let { lines } = latest
    yield lines
    for (const delta of deltas) {
      lines = applyDelta(lines, delta)
      yield lines
    }
  }

  const saveOfAge = (age: number): string =>
    deltas
      .slice(0, age)
      .reduce(applyDelta, latest?.lines ?? [])
      .join("")

  function keepSaves(count: number, receivedTime = times.at(-1)): void {
    times = [...times.slice(0, -1).slice(0, count), receivedTime ?? 0]
    if (count === 0) latest = undefined
    deltas = deltas.slice(0, Math.max(0, count - 1))
    newCount = Math.min(newCount, count)
  }

  return {
    addSave(text, time) {
      if (text === (latest && newCount > 0 ? latest.text : received)) return
      const lines = linesOf(text)
      if (latest) deltas.unshift(deltaBetween(lines, latest.lines))
      latest = { text, lines }
      times.unshift(time)
      newCount++
      let characters = 0
      const excess = deltas.findIndex((delta) => {
        characters += sizeOf(delta)
        return characters > MAX_CHARACTERS
      })
      keepSaves(excess < 0 ? MAX_SAVES : excess + 1)
    },

    takeOwn(text) {
      if (text === received) return true
      // Of equal saves the oldest counts, since those after it may still come.
      let found = -1
      let age = 0
      for (const lines of saves()) {
        if (lines.reduce((length, line) => length + line.length, 0) === text?.length && lines.join("") === text)
          found = age
        age++
      }
      if (found < 0) return false
      received = saveOfAge(found)
      keepSaves(found, times[found])
      newCount = found
      return true
    },

    baseOf(text) {
      const count = latest ? deltas.length + 1 : 0
      const distances = latest ? distancesFrom(text, latest.lines, deltas, received) : [0]
      // Among equals the latest wins. The received text is at index `count`, and was there before the new saves.
      const ages = Array.from({ length: count }, (_, age) => age)
      const byTime = [...ages.slice(0, newCount), count, ...ages.slice(newCount)]
      const nearest = byTime.reduce((best, age) =>
        (distances[age] as number) < (distances[best] as number) ? age : best,
      )
      return {
        base: nearest === count ? received : saveOfAge(nearest),
        time: times[nearest] as number,
        replace() {
          received = text
          keepSaves(nearest, times[nearest])
          newCount = 0
        },
      }
    },
  }
}
