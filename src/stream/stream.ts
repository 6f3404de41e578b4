// A stream shows a text in the editor while it arrives:
//
// 1. `chunks.ts` takes the chunks, and asks for a frame whenever the browser is about to draw. `pace.ts` skips some
//    in a long block.
// 2. A frame is the document for the text so far. `preview/` hides its unfinished syntax, `window.ts` keeps the parse
//    short, and `fitting.ts` fits it to where it goes.
// 3. `writing.ts` turns the edits between two frames into steps, in a document in which others may be typing.
// 4. `run.ts` dispatches those, and `region.ts` keeps track of where the stream stands.
//
// Frames may guess wrong. The last one is a parse of the whole text, and correctness rests on that.

import type { Node } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { type Codec, checkDocument, combine, type Internals, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import { touch } from "../host/steps.ts"
import { type Running, streamsIn } from "../host/streams.ts"
import { withFreeFootnotes } from "../insert/footnotes.ts"
import { quietly } from "../insert/reading.ts"
import { reportLoss } from "../loss.ts"
import { checkSize } from "../parse/budget.ts"
import type { ParseOptions } from "../parse/options.ts"
import { cleanText } from "../parse/source.ts"
import { withoutUnfinishedEnd } from "./arrived.ts"
import { type Chunks, consume, WATCH_INTERVAL } from "./chunks.ts"
import { createFittingReader, type FittingReader } from "./fitting.ts"
import type { NumberedFrame } from "./frames.ts"
import { waitBetweenFrames } from "./pace.ts"
import { destinationOf, regionOf, standingIn, takeOut, withSelection } from "./region.ts"
import { close, hasShown, isOver, look, type Run, refit, show, takeBack } from "./run.ts"

export interface StreamOptions extends ParseOptions {
  /** Ends the stream. What has arrived stays. */
  signal?: AbortSignal
  /** Sees each of the stream's transactions before it is dispatched, and may set its metadata. */
  prepare?(tr: Transaction): unknown
}

export interface Streaming extends Promise<void> {
  /** Ends the stream if it runs, and puts back what it has replaced. What others have typed stays. */
  revert(): void
}

/** The document of as many chunks as are within the limits. */
function longestParse(chunks: readonly string[], read: (text: string) => Node): Node {
  let [best, low, high] = [read(""), 0, chunks.length]
  for (let count = high; low < high; count = Math.ceil((low + high) / 2)) {
    try {
      best = read(withoutUnfinishedEnd(chunks.slice(0, count).join("")))
      low = count
    } catch (error) {
      if (!(error instanceof MarkdownError)) throw error
      high = count - 1
    }
  }
  return best
}

async function waitUntil(isDone: () => boolean): Promise<void> {
  while (!isDone()) await new Promise((resolve) => setTimeout(resolve, WATCH_INTERVAL))
}

/** The document may have got other footnotes since the stream began. */
function withFreeLabels(run: Run, own: Node): Node {
  const { doc, extent } = look(run).standing
  return own.copy(withFreeFootnotes(run.codec.roles, own.content, doc.resolve(extent.from), doc.resolve(extent.to)))
}

/** The last frame has no later one to make up for it, so it is offered once more if the app refuses it. */
async function finish(run: Run, last: NumberedFrame, text: string, options: StreamOptions): Promise<void> {
  const { codec } = run
  for (let tries = 0; tries < 2 && !hasShown(run, last); tries++) {
    await waitUntil(() => run.isStopped || show(run, last))
    await waitUntil(() => !look(run).sent)
  }
  if (isOver(run)) return
  if (hasShown(run, last)) refit(run, text, (own) => codec.shape.hosted(codec.parse(own, quietly(options)).doc))
  await waitUntil(() => !look(run).sent)
  close(run)
  if (!hasShown(run, last)) reportLoss({ kind: "refused", message: "The editor refused the end of a stream" }, options)
}

async function write(run: Run, source: Chunks, options: StreamOptions): Promise<void> {
  const { codec, empty } = run
  const chunks: string[] = []
  let [length, unread, number, lastFrameTime, hasStarted] = [0, "", 0, -Infinity, false]
  let reader: FittingReader | undefined
  const fittingReader = (): FittingReader =>
    (reader ??= createFittingReader(codec, destinationOf(codec, look(run), empty), empty, options))

  const failure = await consume(source, {
    signal: options.signal,
    isOver: () => isOver(run),
    take(chunk) {
      checkSize({ length: length + chunk.length }, options.limits ?? {})
      chunks.push(chunk)
      length += chunk.length
      unread += chunk
    },
    flush() {
      const { doc, extent } = look(run).standing
      if (hasStarted && performance.now() - lastFrameTime < waitBetweenFrames(doc, extent)) return false
      lastFrameTime = performance.now()
      const piece = withoutUnfinishedEnd(unread)
      const { bom, clean } = cleanText(piece)
      // Only at the very start is U+FEFF a byte-order mark.
      const frame = fittingReader().frameAfter(length > unread.length ? bom + clean : clean)
      const numbered = { ...frame, number: number++, isLast: false }
      unread = unread.slice(piece.length)
      // The selection stays until there is something to take its place.
      hasStarted ||= !frame.whole().eq(empty)
      return !hasStarted || (show(run, numbered) && hasShown(run, numbered))
    },
  })

  if (!isOver(run)) {
    const { readAll } = fittingReader()
    let doc: Node | undefined
    const text = chunks.join("")
    try {
      doc = readAll(failure ? withoutUnfinishedEnd(text) : text, options)
    } catch (error) {
      // What is wrong with a text that was cut short matters less than why it was.
      if (!(error instanceof MarkdownError) || !failure) throw error
    } finally {
      const last = withFreeLabels(run, doc ?? longestParse(chunks, (text) => readAll(text, quietly(options))))
      if (hasStarted || !last.eq(empty))
        await finish(run, { whole: () => last, number, isLast: true }, doc ? text : "", options)
    }
  }
  if (failure) throw failure.reason
}

function begin(codec: Internals, view: EditorView, options: StreamOptions): Run {
  checkDocument(codec, "stream", view?.state?.doc)
  const empty = codec.shape.hostedSiblings(codec.parse("", quietly(options)).doc)
  const { prepare, signal } = options
  const running: Running = {
    isRunning: () => streamsIn(view).has(running) && !run.isStopped && !signal?.aborted,
    extentIn: (doc) => standingIn(run.region, doc).extent,
    withSelection: (doc) => withSelection(run.region, doc),
    takeOut: (tr, doc) => takeOut(run.region, tr, doc),
    stop() {
      run.isStopped = true
    },
    abandon() {
      run.region = { ...run.region, isGone: true }
    },
  }
  const run: Run = {
    codec,
    view,
    prepare,
    running,
    empty,
    region: regionOf(view),
    isStopped: false,
    isInterrupted: false,
  }
  return run
}

/** Lists a stream as running in its view while it writes. Two at one place would mix their words, so the earlier one stops. */
async function listed({ view, running, region }: Run, task: () => Promise<void>): Promise<void> {
  const { doc, extent } = region.standing
  for (const other of streamsIn(view)) if (touch(other.extentIn(doc), extent)) other.stop()
  streamsIn(view).add(running)
  try {
    await task()
  } finally {
    streamsIn(view).delete(running)
  }
}

function revert(run: Run): void {
  run.running.stop()
  if (look(run).sent) waitUntil(() => !look(run).sent).then(() => revert(run))
  else takeBack(run)
}

/** Replaces the selection with a text as it arrives. */
export function stream(codec: Codec, view: EditorView, chunks: Chunks, options: StreamOptions = {}): Streaming {
  let run: Run | undefined
  const done = new Promise<void>((resolve) => {
    const internals = internalsOf(codec)
    const all = combine<StreamOptions>(internals.defaults, options)
    const own = begin(internals, view, all)
    run = own
    resolve(listed(own, () => write(own, chunks, all)))
  })
  return Object.assign(done, { revert: () => run && revert(run) })
}
