// The texts that a file may have by now: the last one that was received, and the saves that have not come back yet.

import type { Node } from "prosemirror-model"
import { linesOf } from "../compare/tokens.ts"
import { applyDelta, type Delta, deltaBetween, sizeOf } from "./deltas.ts"
import { distancesFrom } from "./distance.ts"

/** The oldest saves are forgotten once there are more than this, or they differ in more characters. */
const MAX_SAVES = 1000
const MAX_CHARACTERS = 4_000_000

export interface Version {
  text: string
  /** Its document, where that is at hand. */
  doc?: Node
}

export interface History {
  addSave(version: Version): void
  /** Whether a text is known. If it is a save, the file has it now, so the texts before it are forgotten. */
  takeOwn(text: string): boolean
  /** The version that another writer's text was made from, and what puts that text in its place. */
  baseOf(text: string): { base: Version; replace(version: Version): void }
}

export function createHistory(opened: Version): History {
  let received = opened
  /** The latest save, and the deltas that lead back from it, each to the save before. */
  let latest: (Version & { lines: string[] }) | undefined
  let deltas: Delta[] = []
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

  function saveOfAge(age: number): Version {
    if (latest && age === 0) return { text: latest.text, doc: latest.doc }
    return {
      text: deltas
        .slice(0, age)
        .reduce(applyDelta, latest?.lines ?? [])
        .join(""),
    }
  }

  function keepSaves(count: number): void {
    if (count === 0) latest = undefined
    deltas = deltas.slice(0, Math.max(0, count - 1))
    newCount = Math.min(newCount, count)
  }

  return {
    addSave(version) {
      if (version.text === (latest && newCount > 0 ? latest : received).text) return
      const lines = linesOf(version.text)
      if (latest) deltas.unshift(deltaBetween(lines, latest.lines))
      latest = { ...version, lines }
      newCount++
      let characters = 0
      const excess = deltas.findIndex((delta) => {
        characters += sizeOf(delta)
        return characters > MAX_CHARACTERS
      })
      keepSaves(excess < 0 ? MAX_SAVES : excess + 1)
    },

    takeOwn(text) {
      if (text === received.text) return true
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
      keepSaves(found)
      newCount = found
      return true
    },

    baseOf(text) {
      const count = latest ? deltas.length + 1 : 0
      const distances = latest ? distancesFrom(text, latest.lines, deltas, received.text) : [0]
      // Among equals the latest wins. The received text is at index `count`, and was there before the new saves.
      const ages = Array.from({ length: count }, (_, age) => age)
      const byTime = [...ages.slice(0, newCount), count, ...ages.slice(newCount)]
      const nearest = byTime.reduce((best, age) =>
        (distances[age] as number) < (distances[best] as number) ? age : best,
      )
      return {
        base: nearest === count ? received : saveOfAge(nearest),
        replace(version) {
          received = version
          keepSaves(nearest)
          newCount = 0
        },
      }
    },
  }
}
