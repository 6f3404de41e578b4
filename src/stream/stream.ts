import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import { type Codec, checkDocument, combine, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import type { Labels } from "../grammar/labels.ts"
import { checkSize } from "../parse/budget.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"
import { cleanText } from "../parse/source.ts"
import { type Chunks, checkChunk, sourceOf } from "./chunks.ts"
import { holding, inShape, literalFrames } from "./frames.ts"
import { createRegion } from "./region.ts"
import { createGrowingReader } from "./window.ts"

export interface StreamOptions extends ParseOptions {
  /** Ends the stream. What has arrived stays. */
  signal?: AbortSignal
}

/** How often a stream that waits for a chunk looks whether its view is still there, in milliseconds. */
const WATCH = 100

/** Half a line end or half a character, whose other half may be in the next chunk. */
const HALF = /[\r\ud800-\udbff]$/

/** Runs a task once the chunks that are ready have been taken, and before the next frame. Returns what calls it off. */
function soon(task: () => unknown): () => void {
  const timer = setTimeout(task)
  const frame = globalThis.requestAnimationFrame?.(task)
  return () => {
    clearTimeout(timer)
    globalThis.cancelAnimationFrame?.(frame)
  }
}

/** The parse of as many chunks as are within the limits. */
function longestParse(chunks: readonly string[], read: (text: string) => Parsed): Parsed {
  let [best, low, high] = [read(""), 0, chunks.length]
  for (let count = high; low < high; count = Math.ceil((low + high) / 2)) {
    try {
      best = read(chunks.slice(0, count).join(""))
      low = count
    } catch (error) {
      if (!(error instanceof MarkdownError)) throw error
      high = count - 1
    }
  }
  return best
}

/** Replaces the selection with a text as it arrives. */
export async function stream(codec: Codec, view: EditorView, given: Chunks, own: StreamOptions = {}): Promise<void> {
  const internals = internalsOf(codec)
  checkDocument(internals, "stream", view?.state?.doc)
  const { parse, shape } = internals
  const options = combine<StreamOptions>(internals.defaults, own)
  const { signal, limits = {} } = options
  const source = sourceOf(given)
  const quietly = (text: string, labels?: Labels): Parsed =>
    parse(text, { ...options, strict: false, onLoss: undefined }, labels)
  const empty = shape.hostedSiblings(quietly("").doc)
  const region = createRegion(view, empty)
  const { $from, $to } = view.state.selection
  const isLiteral = $from.parent.type.spec.code && $from.sameParent($to)
  const grow = isLiteral ? literalFrames(empty) : inShape(shape, createGrowingReader(quietly))
  const chunks: string[] = []
  let [length, unread, hasStarted, isOver] = [0, "", false, false]
  let callOff: (() => void) | undefined

  function flush(): void {
    callOff?.()
    callOff = undefined
    const half = HALF.exec(unread)?.[0] ?? ""
    const { bom, clean } = cleanText(unread.slice(0, unread.length - half.length))
    const frame = grow(length > unread.length ? bom + clean : clean)
    unread = half
    // The selection stays until there is something to take its place.
    hasStarted ||= !frame.whole().eq(empty)
    if (hasStarted && !view.isDestroyed) region.show(frame)
  }

  async function take(fail: (reason: unknown) => void): Promise<void> {
    for (let next = await source.next(); !next.done && !isOver && !view.isDestroyed; next = await source.next()) {
      checkChunk(next.value)
      checkSize({ length: length + next.value.length }, limits)
      chunks.push(next.value)
      length += next.value.length
      unread += next.value
      callOff ??= soon(() =>
        Promise.resolve()
          .then(() => isOver || flush())
          .catch(fail),
      )
    }
  }

  /** Shows all that has arrived as finished text. */
  function finish(isBroken: boolean): void {
    let doc: Node | undefined
    try {
      doc = isLiteral
        ? holding(empty, cleanText(chunks.join("")).clean)
        : shape.hostedSiblings(parse(chunks.join(""), options).doc)
    } finally {
      const last = doc ?? shape.hostedSiblings(longestParse(chunks, quietly).doc)
      if (hasStarted || !isBroken || !last.eq(empty)) region.show({ whole: () => last })
      region.close()
    }
  }

  const listening = new AbortController()
  let watch: ReturnType<typeof setInterval> | undefined
  const failure = await new Promise<void>((resolve, reject) => {
    signal?.throwIfAborted()
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: listening.signal })
    watch = setInterval(() => view.isDestroyed && resolve(), WATCH)
    take(reject).then(resolve, reject)
  }).then(
    () => null,
    (reason: unknown) => ({ reason }),
  )
  isOver = true
  listening.abort()
  clearInterval(watch)
  callOff?.()
  if (failure || view.isDestroyed) source.cancel(failure?.reason)
  try {
    if (!view.isDestroyed) finish(failure !== null)
  } catch (error) {
    // What is wrong with a text that was cut short matters less than why it was.
    if (!failure || !(error instanceof MarkdownError)) throw error
  }
  if (failure) throw failure.reason
}
