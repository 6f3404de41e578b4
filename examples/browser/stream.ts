import type { Markdown } from "prosemirror-live-markdown"
import type { EditorView } from "prosemirror-view"

async function ask(signal: AbortSignal): Promise<ReadableStream<string>> {
  const { body } = await fetch("/answer", { signal })
  if (!body) throw new Error("No answer")
  return body.pipeThrough(new TextDecoderStream())
}

export async function showAnswer(markdown: Markdown, view: EditorView, signal: AbortSignal): Promise<void> {
  // #region stream
  const run = markdown.stream(view, ask(signal), { signal })
  await run.catch(run.revert) // an answer that breaks off is taken back
  // #endregion
}
