// Taking the chunks of a stream as they come, until they end, fail, or are no longer wanted.

import { MarkdownError } from "../errors.ts"

type Source = AsyncIterable<string> | ReadableStream<string>
export type Chunks = Source | PromiseLike<Source>

interface ChunkSource {
  next(): Promise<{ done?: boolean; value?: unknown }>
  /** For a source that has not ended. Nothing waits for it, since a source that hangs may never answer. */
  cancel(reason: unknown): unknown
  release?(): void
}

export interface Consumer {
  signal: AbortSignal | undefined
  /** Whether no more chunks are wanted, as when the view is gone. */
  isOver(): boolean
  take(chunk: string): void
  /** Called once the chunks that are ready have been taken, before the browser's next frame, and again while it gives false. */
  flush(): boolean
}

/** How often a stream that waits asks whether it is still wanted, or may go on, in milliseconds. */
export const WATCH_INTERVAL = 20

const ignore = (): void => {}

/** Not every browser can iterate over a `ReadableStream`, and only its reader can cancel a read that is under way. */
function openSource(chunks: Source): ChunkSource {
  if (typeof chunks === "object" && chunks && "getReader" in chunks) {
    const reader = chunks.getReader()
    return { next: () => reader.read(), cancel: (reason) => reader.cancel(reason), release: () => reader.releaseLock() }
  }
  const iterator = chunks?.[Symbol.asyncIterator]?.()
  if (!iterator)
    throw new MarkdownError(
      "argument",
      "stream needs an async iterable or a ReadableStream of strings, or a promise of one",
    )
  return { next: () => iterator.next(), cancel: () => iterator.return?.() }
}

/** Takes each chunk until `stop` fires, and closes the source as `for await` does. */
async function forEachChunk(chunks: Chunks, stop: AbortSignal, take: (chunk: unknown) => void): Promise<void> {
  const source = openSource(chunks && typeof chunks === "object" && "then" in chunks ? await chunks : chunks)
  const cancel = (): void => {
    new Promise((resolve) => resolve(source.cancel(stop.reason))).catch(ignore)
    source.release?.()
  }
  if (stop.aborted) return cancel()
  stop.addEventListener("abort", cancel)
  try {
    for (let next = await source.next(); !next.done && !stop.aborted; next = await source.next()) {
      take(next.value)
      if (stop.aborted) break
    }
  } finally {
    stop.removeEventListener("abort", cancel)
    source.release?.()
  }
}

function checkChunk(chunk: unknown): asserts chunk is string {
  if (typeof chunk === "string") return
  const advice = "Pipe bytes through a TextDecoderStream."
  throw new MarkdownError("argument", `A chunk has to be a string, not ${typeof chunk}. ${advice}`)
}

/** Runs a task at the next timer or frame, since a hidden tab has no frames. Returns what calls it off. */
function soon(task: () => unknown): () => void {
  const timer = setTimeout(task)
  const frame = globalThis.requestAnimationFrame?.(task)
  return () => {
    clearTimeout(timer)
    globalThis.cancelAnimationFrame?.(frame)
  }
}

/** Feeds the consumer. Gives why that ended early, or `null` if the chunks ended or were no longer wanted. */
export function consume(chunks: Chunks, consumer: Consumer): Promise<{ reason: unknown } | null> {
  const { signal } = consumer
  const stop = new AbortController()
  let callOffFlush: (() => void) | undefined
  let isBehind = false

  return new Promise((resolve) => {
    function end(failure: { reason: unknown } | null): void {
      stop.abort(failure?.reason)
      clearInterval(watch)
      callOffFlush?.()
      resolve(failure)
    }

    function attempt(task: () => void): void {
      try {
        if (consumer.isOver()) end(null)
        else task()
      } catch (reason) {
        end({ reason })
      }
    }

    function flush(): void {
      callOffFlush?.()
      callOffFlush = undefined
      if (!stop.signal.aborted) isBehind = !consumer.flush()
    }

    function take(chunk: unknown): void {
      checkChunk(chunk)
      consumer.take(chunk)
      callOffFlush ??= soon(() => attempt(flush))
    }

    const watch = setInterval(() => attempt(isBehind ? flush : ignore), WATCH_INTERVAL)
    const abort = (): void => end({ reason: signal?.reason })
    if (signal?.aborted) abort()
    signal?.addEventListener("abort", abort, { signal: stop.signal })
    forEachChunk(chunks, stop.signal, (chunk) => attempt(() => take(chunk))).then(
      () => end(null),
      (reason) => end({ reason }),
    )
  })
}
