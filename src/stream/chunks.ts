// Taking the chunks of a stream as they come, until they end, fail, or are no longer wanted.

import { MarkdownError } from "../errors.ts"

export type Chunks = AsyncIterable<string> | ReadableStream<string>

interface ChunkSource {
  next(): Promise<{ done?: boolean; value?: unknown }>
  /** It does not wait, since a source that hangs may never answer. */
  cancel(reason: unknown): void
}

export interface Consumer {
  signal: AbortSignal | undefined
  /** Whether the view is gone, so that no more chunks are wanted. */
  isGone(): boolean
  take(chunk: string): void
  /** Called once the chunks that are ready have been taken, and before the browser's next frame. */
  flush(): void
}

/** How often a stream that waits for a chunk asks whether it is still wanted, in milliseconds. */
const WATCH_INTERVAL = 100

const ignore = (): void => {}

/** Not every browser can iterate over a `ReadableStream`, and only its reader can cancel a read that is under way. */
export function sourceOf(chunks: Chunks): ChunkSource {
  if (typeof chunks === "object" && chunks && "getReader" in chunks) {
    const reader = chunks.getReader()
    return { next: () => reader.read(), cancel: (reason) => reader.cancel(reason).catch(ignore) }
  }
  const iterator = chunks?.[Symbol.asyncIterator]?.()
  if (!iterator) throw new MarkdownError("argument", "stream needs an async iterable or a ReadableStream of strings")
  return { next: () => iterator.next(), cancel: () => iterator.return?.().catch(ignore) }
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

/** Feeds the consumer. Gives why that ended early, or `null` if the chunks ended or the view has gone. */
export async function consume(source: ChunkSource, consumer: Consumer): Promise<{ reason: unknown } | null> {
  const { signal } = consumer
  const over = new AbortController()
  const isWanted = (): boolean => !over.signal.aborted && !consumer.isGone()
  let callOffFlush: (() => void) | undefined

  async function flush(): Promise<void> {
    callOffFlush?.()
    callOffFlush = undefined
    if (isWanted()) consumer.flush()
  }

  async function takeAll(fail: (reason: unknown) => void): Promise<void> {
    for (let next = await source.next(); !next.done && isWanted(); next = await source.next()) {
      checkChunk(next.value)
      consumer.take(next.value)
      callOffFlush ??= soon(() => Promise.resolve().then(flush).catch(fail))
    }
  }

  let watch: ReturnType<typeof setInterval> | undefined
  try {
    await new Promise<void>((resolve, reject) => {
      signal?.throwIfAborted()
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: over.signal })
      watch = setInterval(() => consumer.isGone() && resolve(), WATCH_INTERVAL)
      takeAll(reject).then(resolve, reject)
    })
    if (consumer.isGone()) source.cancel(undefined)
    return null
  } catch (reason) {
    source.cancel(reason)
    return { reason }
  } finally {
    over.abort()
    clearInterval(watch)
    callOffFlush?.()
  }
}
