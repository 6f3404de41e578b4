// What we know of a store: its text, and which text another writer's was made from.

import { linesOf } from "../compare/tokens.ts"
import { MarkdownError } from "../errors.ts"
import { lineDifferences } from "../file/deltas.ts"
import { hasChange } from "../file/guess.ts"
import { createHistory, type Guess } from "../file/history.ts"

/** Where a file's text is kept: a disk, a server or a database. */
export interface Store {
  read(): Promise<string>
  /** `expected` is the text that we believe the store has. Give `false` to refuse, as on an HTTP 412. */
  write(text: string, expected: string): Promise<unknown>
  /** Calls `changed` whenever the text may have changed. Returns what stops that. */
  watch?(changed: () => void): () => void
  /** Every writer of this store checks `expected`, so each text was made from the one before it. */
  guarded?: boolean
}

export function checkStore(store: Store): void {
  if (typeof store?.read !== "function" || typeof store.write !== "function")
    throw new MarkdownError("argument", "An autosave needs a store with the functions read and write")
}

/** Another writer's text. It counts as the store's once it is taken. */
export interface Incoming extends Guess {
  text: string
  /** It lacks the end of the text before it. */
  endsEarly: boolean
}

export interface Stored {
  /** The text that we believe the store has. */
  text(): string
  hasHad(text: string): boolean
  /** Whether a write has failed since the last read. It may have arrived. */
  isInDoubt(): boolean
  /** `onHold` is called while a text that may be half written is held back. */
  read(store: Store, onHold: () => void): Promise<Incoming | undefined>
  /** Gives false if the store has another text by now. */
  write(store: Store, text: string): Promise<boolean>
}

/** A text that may be half written is believed once it has stayed the same through these pauses, in milliseconds. */
const PAUSES = [125, 250, 500, 1000]

const MAX_FAILED = 8

export const sleep = (time: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, time))

/** Whether a text lacks the end of the known one, as a file does while another program writes it. */
function endsEarly(text: string, known: string): boolean {
  const [olds, news] = [linesOf(known), linesOf(text)]
  const last = lineDifferences(olds, news).at(-1)
  if (!last || last.to < olds.length) return false
  const hasLineEnd = (own: string): boolean => /[\r\n]$/.test(own.slice(-1))
  return (
    last.end - last.start < last.to - last.from || known.startsWith(text) || (hasLineEnd(known) && !hasLineEnd(text))
  )
}

async function readText(store: Store): Promise<string> {
  const text: unknown = await store.read()
  if (typeof text === "string") return text
  throw new MarkdownError(
    "argument",
    `A store's read has to give a string, not ${typeof text}. Use decodeText for bytes.`,
  )
}

/** `last` is what the read before has given. */
async function readWhole(store: Store, known: string, last: string | undefined, onHold: () => void): Promise<string> {
  let text = await readText(store)
  for (let count = 0; count < PAUSES.length && text !== known && text !== last && endsEarly(text, known); ) {
    onHold()
    await sleep(PAUSES[count] as number)
    const again = await readText(store)
    count = again === text ? count + 1 : 0
    text = again
  }
  return text
}

export function trackStore(opened: string): Stored {
  let known = opened
  /** What the last read has given, unless a write has failed since. */
  let lastRead: string | undefined = opened
  /** In a guarded store, its candidates are the known text and the writes since that have failed, which may yet have arrived. */
  const history = createHistory(opened)
  /** The latest writes that have failed. One that arrives late, even after a later one, is no revert. */
  let failed: string[] = []
  /** The text that was expected in the last write, if the store refused that. */
  let refused: string | undefined

  function see({ guarded }: Store, text: string): void {
    known = lastRead = text
    failed = guarded ? [] : failed.filter((one) => one !== text)
    if (guarded) history.settle()
  }

  return {
    text: () => known,
    hasHad: (text) => Number.isFinite(history.timeOf(text)),
    isInDoubt: () => lastRead === undefined,

    async read(store, onHold) {
      const text = await readWhole(store, known, lastRead, onHold)
      lastRead = text
      if (text === known) return undefined
      if (failed.includes(text)) history.add(text)
      if (history.takeOwn(text)) return void see(store, text)
      // A failed write counts as the base only if it has arrived.
      const guess = history.baseOf(text, (written) => hasChange(text, written, known))
      return {
        ...guess,
        text,
        endsEarly: endsEarly(text, known),
        take() {
          guess.take()
          see(store, text)
        },
      }
    },

    async write(store, text) {
      const answer = await new Promise((resolve) => resolve(store.write(text, known))).catch((error) => {
        history.add(text)
        lastRead = undefined
        failed = [text, ...failed].slice(0, MAX_FAILED)
        throw error
      })
      if (answer === false && refused === known)
        throw new MarkdownError("refused", "The store refuses a write, although it has the text that was expected")
      refused = answer === false ? known : undefined
      if (answer === false) return false
      history.add(text)
      history.takeOwn(text)
      see(store, text)
      return true
    },
  }
}
