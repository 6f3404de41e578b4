import type { Markdown } from "prosemirror-live-markdown"
import type { EditorView } from "prosemirror-view"

export async function showAnswer(markdown: Markdown, view: EditorView, signal: AbortSignal): Promise<void> {
  // #region stream
  const { body } = await fetch("/answer", { signal })
  if (body) await markdown.stream(view, body.pipeThrough(new TextDecoderStream()), { signal })
  // #endregion
}
