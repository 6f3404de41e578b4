// Commands for what other writers send: a changed file, a whole new text, or a stream.

import type { Editor, RawCommands } from "@tiptap/core"
import type { MarkdownFile, ReceiveOptions } from "../file/file.ts"
import type { Markdown } from "../markdown.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Chunks } from "../stream/chunks.ts"
import type { Streaming, StreamOptions } from "../stream/stream.ts"

export interface LiveMarkdownStorage {
  markdown: Markdown
  /** The file of the latest `content`, `setContent` or `openMarkdown`. */
  file: MarkdownFile
}

interface StreamCommandOptions extends StreamOptions {
  /** Gets the stream's promise, which a command cannot return. */
  onStart?(run: Streaming): void
}

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    liveMarkdown: {
      /** Merges another writer's text with the edits in the document. */
      receiveMarkdown(text: string, options?: ReceiveOptions): ReturnType
      /** Makes the document what the text says, in small steps. */
      updateMarkdown(text: string, options?: ParseOptions): ReturnType
      /** Replaces the selection with a text as it arrives. */
      streamMarkdown(chunks: Chunks, options?: StreamCommandOptions): ReturnType
    }
  }
}

/** Content that was no Markdown is written only if its file is ever asked for. */
export function setFile(storage: Pick<LiveMarkdownStorage, "markdown">, open: () => MarkdownFile): void {
  let file: MarkdownFile | undefined
  Object.defineProperty(storage, "file", {
    configurable: true,
    get: () => (file ??= open()),
    set(own: MarkdownFile) {
      file = own
    },
  })
}

function startStream({ storage, view }: Editor, chunks: Chunks, { onStart, ...options }: StreamCommandOptions): void {
  const run = storage.liveMarkdown.markdown.stream(view, chunks, options)
  if (onStart) onStart(run)
  else run.catch((reason) => options.signal?.aborted || Promise.reject(reason))
}

export const writerCommands: Pick<RawCommands, "receiveMarkdown" | "updateMarkdown" | "streamMarkdown"> = {
  receiveMarkdown:
    (text, options) =>
    ({ editor, tr, dispatch }) =>
      !dispatch || Boolean(editor.storage.liveMarkdown.file.receive(tr, text, options)),
  updateMarkdown:
    (text, options) =>
    ({ editor, tr, dispatch }) =>
      !dispatch || Boolean(editor.storage.liveMarkdown.markdown.update(tr, text, options)),
  streamMarkdown:
    (chunks, options = {}) =>
    ({ editor, tr, dispatch }) => {
      const start = (): void => startStream(editor, chunks, options)
      // The view gets what the chain has done so far only once the chain has run.
      if (dispatch && (tr.docChanged || tr.selectionSet)) queueMicrotask(start)
      else if (dispatch) start()
      return true
    },
}
