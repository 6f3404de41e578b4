// Editors that autosave, without a browser. Tests run them on vitest's fake clock.

import { history } from "prosemirror-history"
import { EditorState } from "prosemirror-state"
import { autosave } from "../src/index.ts"
import { markdown } from "./documents.ts"

export const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time))

/** Makes and destroys the plugins' views as ProseMirror's view does, but not the typing plugin's, which needs a DOM. */
export function createView(state) {
  let views = []
  function destroyViews() {
    for (const own of views.splice(0)) own?.destroy?.()
  }
  function createViews() {
    views = view.state.plugins.map(({ spec }) => !spec.props?.handleKeyDown && spec.view?.(view))
  }
  const view = {
    state,
    dom: { ownerDocument: globalThis.document, querySelectorAll: () => [] },
    composing: false,
    isDestroyed: false,
    hasFocus: () => false,
    dispatch: (tr) => view.updateState(view.state.apply(tr)),
    updateState(next) {
      const before = view.state
      view.state = next
      if (before.plugins === next.plugins) for (const own of views) own?.update?.(view, before)
      else {
        destroyViews()
        createViews()
      }
    },
    destroy() {
      destroyViews()
      view.isDestroyed = true
    },
  }
  createViews()
  return view
}

export function openSaving(
  disk,
  { plugins = () => [history()], store = disk.store(), opened = disk.text, limits, ...options } = {},
) {
  const file = markdown.open(opened, { limits })
  const [statuses, errors] = [[], []]
  const onStatus = (status, error) => statuses.push(status) && error && errors.push(error)
  const create = () => autosave(file, store, { onStatus, ...options })
  const all = [...markdown.plugins, ...plugins(file.doc), create()]
  const view = createView(EditorState.create({ doc: file.doc, plugins: all }))
  return {
    file,
    view,
    statuses,
    errors,
    create,
    edit: (text) => view.dispatch(markdown.update(view.state.tr, text)),
    text: () => markdown.serialize(view.state.doc),
  }
}
