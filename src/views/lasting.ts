import type { PluginView } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"

export interface Lasting {
  update(): void
  destroy(): void
}

/**
 * ProseMirror destroys every plugin's view and makes it again when the list of plugins changes. This keeps a view that is
 * asked for again at once, so that its elements keep their text, their focus and a composition.
 */
export function lasting(create: (view: EditorView) => Lasting): (view: EditorView) => PluginView {
  const leaving = new Map<EditorView, Lasting>()
  return (view) => {
    const kept = leaving.get(view)
    leaving.delete(view)
    kept?.update()
    const own = kept ?? create(view)
    return {
      update: () => own.update(),
      destroy() {
        leaving.set(view, own)
        queueMicrotask(() => leaving.delete(view) && own.destroy())
      },
    }
  }
}
