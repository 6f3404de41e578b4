// The texts that a file has had or may have by now, to guess from them which one another writer started from.

import { linesOf } from "../compare/tokens.ts"
import { applyDelta, type Delta, deltaBetween, lineDifferences } from "./deltas.ts"
import { type Fit, fitsAlong, type Shift, shiftBetween, wordsGoneIn, wordsNewIn } from "./distance.ts"
import { hasTrace, likeliest, onlyRepeats } from "./guess.ts"
import { withSlips } from "./slips.ts"
import { baseBetween, lacksAll } from "./unseen.ts"

/** How long a writer may take: a text stays a candidate for this many milliseconds after the next one has replaced it. */
const SLOWEST_WRITER = 5 * 60_000
/** The oldest candidates go once there are more than this, or their differences take more bytes. */
const MAX_VERSIONS = 3000
const MAX_BYTES = 8_000_000
const BYTES_OF_STRING = 64
/** This many earlier texts are recognised if the file is reverted to one. */
const MAX_FINGERPRINTS = 10_000

interface Version {
  fingerprint: string
  /** Whether it is a text of ours that the file has not been seen to have yet. */
  isDue: boolean
  /** For another writer's text, the version that it was made from. */
  base?: Version | undefined
  /** When the next version came, and what leads back from that one to this. */
  next?: { since: number; delta: Delta; shift: Shift; bytes: number } | undefined
}

/** The text that another writer's was made from, and what notes the new one. */
export interface Origin {
  base: string
  take(): void
}

export interface Guess extends Origin {
  /** Whether the base is older than the latest outside change. */
  isBehind: boolean
}

export interface History {
  /** Notes a text of ours, which the file may come to have. `time` is that of the latest document whose edits it has. */
  add(text: string, time?: number): void
  /** It is infinite for a text that is not known. */
  timeOf(text: string): number
  /** Whether the file was last seen with this text, or it is one of ours that was due. The file then has it. */
  takeOwn(text: string): boolean
  /** Guesses the base of a text that the file has been seen with. `mayBe` can rule out a text of ours that is still due. */
  baseOf(text: string, mayBe?: (due: string) => boolean): Guess
  /** A text with a known base need not have come from the file, so it counts like a save. */
  knownBase(text: string, base: string): Origin
  /** Rules out every candidate but the text that the file was last seen with. */
  settle(): void
}

/** Two hashes and the length, which stand for a text that is no longer kept. */
function fingerprintOf(text: string): string {
  let [a, b] = [1, 1]
  for (let index = 0; index < text.length; index++) {
    a = Math.imul(a ^ text.charCodeAt(index), 0x01000193)
    b = Math.imul((b ^ (b >>> 15)) + text.charCodeAt(index), 0x5bd1e995)
  }
  return [text.length, a, b].join()
}

function shiftOf(text: string, others: string[]): Shift {
  const lines = linesOf(text)
  return shiftBetween(lines, others, lineDifferences(lines, others))
}

function stepBack(lines: string[], earlier: string[]): Version["next"] {
  const delta = deltaBetween(lines, earlier)
  const shift = shiftBetween(lines, earlier, delta)
  const strings = [...delta.flatMap((one) => one.lines), ...shift.map(({ phrase }) => phrase)]
  const bytes = strings.reduce((sum, { length }) => sum + length + BYTES_OF_STRING, 0)
  return { since: Date.now(), delta, shift, bytes }
}

export function createHistory(opened: string): History {
  const first: Version = { fingerprint: fingerprintOf(opened), isDue: false }
  /** Oldest first. */
  let versions = [first]
  let lastLines = linesOf(opened)
  /** What the file was last seen to have. It stays a candidate, however many saves follow it. */
  let current = { version: first, text: opened }
  /** By fingerprint, oldest first. */
  const times = new Map([[first.fingerprint, 0]])

  const timeOf = (text: string): number => times.get(fingerprintOf(text)) ?? Number.POSITIVE_INFINITY

  function forget(): void {
    let bytes = versions.reduce((sum, { next }) => sum + (next?.bytes ?? 0), 0)
    for (let [oldest] = versions; oldest?.next; [oldest] = versions) {
      const isOld = !oldest.isDue && Date.now() - oldest.next.since > SLOWEST_WRITER
      if (!isOld && versions.length <= MAX_VERSIONS && bytes <= MAX_BYTES) break
      bytes -= oldest.next.bytes
      oldest.next = oldest.base = undefined
      versions.shift()
    }
    // The opened text is the likeliest one to be checked out again.
    const [, second] = times.keys()
    if (second && times.size > MAX_FINGERPRINTS) times.delete(second)
  }

  function append(version: Version, text: string, time: number): void {
    const [last, lines] = [versions.at(-1), linesOf(text)]
    if (last) last.next = stepBack(lines, lastLines)
    lastLines = lines
    versions.push(version)
    times.set(version.fingerprint, time)
    forget()
  }

  /** The file has been seen with a text that came from `reached`, so our earlier texts will not come any more. */
  function see(version: Version, text: string, reached: Version): void {
    for (const earlier of versions.slice(0, versions.indexOf(reached) + 1)) earlier.isDue = false
    current = { version, text }
  }

  /** A spelling that a candidate has is no mending. The person may have mended that one. */
  function unmended(text: string, shift: Shift, ownWords: ReadonlySet<string>): string {
    const known = new Set(versions.flatMap(({ next }) => wordsNewIn(next?.shift ?? [])))
    const fresh = wordsGoneIn(shift).filter((word) => !known.has(word))
    const gone = wordsNewIn(shift).filter((word) => ownWords.has(word))
    return withSlips(text, fresh, gone)
  }

  function fitsOf(text: string): Map<Version, Fit> {
    // A step back from a save takes out the words that the save has added.
    const ownWords = new Set(
      versions.flatMap(({ next }, index) => (next && !versions[index + 1]?.base ? wordsGoneIn(next.shift) : [])),
    )
    const shift = shiftOf(text, lastLines)
    const spelled = unmended(text, shift, ownWords)
    const toLast = spelled === text ? shift : shiftOf(spelled, lastLines)
    const latestFirst = [...versions].reverse()
    const fits = fitsAlong(
      latestFirst.map(({ next }) => next?.shift ?? toLast),
      ownWords,
    )
    const all = new Map(latestFirst.map((version, index) => [version, fits[index] as Fit]))
    return all.has(current.version)
      ? all
      : all.set(current.version, fitsAlong([shiftOf(spelled, linesOf(current.text))], ownWords)[0] as Fit)
  }

  function textOf(version: Version): string {
    if (version === current.version) return current.text
    const deltas = versions.slice(versions.indexOf(version)).flatMap(({ next }) => (next ? [next.delta] : []))
    return deltas.reduceRight(applyDelta, lastLines).join("")
  }

  function choose(text: string, candidates: Version[]): Version {
    const fits = fitsOf(text)
    const [nearest, last] = [likeliest(candidates, fits), candidates.at(-1) as Version]
    // Phrases count wherever they stand, so a like sentence in another place can pass for the person's.
    const upToNearest = candidates.slice(0, candidates.indexOf(nearest) + 1)
    const harmless = upToNearest.reverse().find((one) => fits.get(one)?.lost === 0)
    if (harmless && harmless !== nearest && lacksAll(textOf(harmless), textOf(nearest), text)) return harmless
    if (nearest === last) return last
    const [base, isSafe] = [textOf(nearest), (fits.get(last) as Fit).lost <= (fits.get(nearest) as Fit).lost]
    // Another editor that guesses merges our text into its own, which can make that look old. It has a trace of ours, though.
    if (isSafe && hasTrace(text, textOf(last), base)) return last
    // Failing that, both would put their edits back in turn without end, and write nothing new but what they have doubled.
    const previous = versions.filter((one) => one.base).at(-1)
    const wasSlow = previous && previous.base !== versions[versions.indexOf(previous) - 1]
    return wasSlow && onlyRepeats(text, base) ? last : nearest
  }

  function add(text: string, time = 0): void {
    const [fingerprint, last] = [fingerprintOf(text), versions.at(-1)]
    const isRepeated = last?.fingerprint === fingerprint && (last.isDue || last === current.version)
    if (!isRepeated) append({ fingerprint, isDue: true }, text, time)
  }

  return {
    add,
    timeOf,
    knownBase: (text, base) => ({ base, take: () => add(text, timeOf(base)) }),

    settle() {
      current.version.next = current.version.base = undefined
      versions = [current.version]
      lastLines = linesOf(current.text)
    },

    takeOwn(text) {
      if (text === current.text) return true
      const fingerprint = fingerprintOf(text)
      // Of equal saves the oldest counts, since those after it may still come.
      const own = versions.find((version) => version.isDue && version.fingerprint === fingerprint)
      if (own) see(own, text, own)
      return own !== undefined
    },

    baseOf(text, mayBe) {
      forget()
      const fingerprint = fingerprintOf(text)
      const all = versions.includes(current.version) ? versions : [current.version, ...versions]
      // A text that the file has had before is a revert, and no slow writer's.
      const isRevert = times.has(fingerprint)
      const candidates = all.filter((one) =>
        one.isDue ? (mayBe?.(textOf(one)) ?? true) : !isRevert || one === current.version,
      )
      const nearest = candidates.length > 1 ? choose(text, candidates) : current.version
      const base = textOf(nearest)
      const isSlow = !isRevert && nearest !== candidates.at(-1)
      const earlier = isSlow && versions.find((one) => one === nearest.base)
      return {
        base: earlier ? baseBetween(textOf(earlier), base, text) : base,
        isBehind: all.slice(all.indexOf(nearest) + 1).some((one) => one.base),
        take() {
          const version = { fingerprint, isDue: false, base: nearest }
          see(version, text, nearest)
          append(version, text, timeOf(base))
        },
      }
    },
  }
}
