import { MarkdownError } from "../errors.ts"

export type Chunks = AsyncIterable<string> | ReadableStream<string>

export interface ChunkSource {
  next(): Promise<{ done?: boolean; value?: unknown }>
  /** It does not wait, since a source that hangs may never answer. */
  cancel(reason: unknown): void
}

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

export function checkChunk(chunk: unknown): asserts chunk is string {
  if (typeof chunk === "string") return
  throw new MarkdownError(
    "argument",
    `A chunk has to be a string, not ${typeof chunk}. Pipe bytes through a TextDecoderStream.`,
  )
}
