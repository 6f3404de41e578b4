// The latest parses, so that a save or a source map of the same text needs no second one.

import type { ParseOptions, ReadOptions } from "./options.ts"
import type { Parse, Parsed } from "./parser.ts"

/** Beside the latest parse, this many older ones are kept, with this many characters in all. */
const MAX_COUNT = 16
const MAX_CHARACTERS = 1_000_000
const LONG = 50_000

export interface RecentParses {
  /** Parses a text, and keeps the result. */
  add(text: string, options: ParseOptions): Parsed
  /** The kept parse of a text, which then counts as the latest. */
  find(text: string, options: ParseOptions): Parsed | undefined
  /** Latest first. */
  all(): Parsed[]
}

/** The options that decide which document a text gives. The others only say how losses are reported. */
export function meaningOf(options: ReadOptions): ReadOptions {
  const { crossParagraphs, softBreaks, emptyParagraphs, limits, keepsSurplusCells } = options
  return { crossParagraphs, softBreaks, emptyParagraphs, limits, keepsSurplusCells }
}

interface Entry {
  parsed: Parsed
  meaning: string
  /** It is long, or has been asked for. Keeping any other would cost the garbage collector more than a parse does. */
  isWorthKeeping: boolean
}

export function createRecentParses(parse: Parse): RecentParses {
  let latestFirst: Entry[] = []
  const keyOf = (options: ParseOptions): string => JSON.stringify(meaningOf(options))
  return {
    add(text, options) {
      // Old parses go first, so that their memory is free for the new one.
      let characters = 0
      latestFirst = latestFirst
        .filter(({ parsed, isWorthKeeping }) => isWorthKeeping && parsed.text !== text)
        .filter(({ parsed }, index) => {
          characters += parsed.text.length
          return index < MAX_COUNT && characters <= MAX_CHARACTERS
        })
      const parsed = parse(text, options)
      latestFirst.unshift({ parsed, meaning: keyOf(options), isWorthKeeping: text.length >= LONG })
      return parsed
    },
    all: () => latestFirst.map(({ parsed }) => parsed),
    find(text, options) {
      const found = latestFirst.find(({ parsed, meaning }) => parsed.text === text && meaning === keyOf(options))
      if (found) latestFirst = [{ ...found, isWorthKeeping: true }, ...latestFirst.filter((other) => other !== found)]
      return found?.parsed
    },
  }
}
