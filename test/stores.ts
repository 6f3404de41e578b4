// A disk, and editors that autosave to it, without a browser. Tests run them on vitest's fake clock.

import { history } from "prosemirror-history"
import { EditorState } from "prosemirror-state"
import { autosave } from "../src/index.ts"
import { markdown } from "./documents.ts"

export const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time))

/** `before` and `after` run around each operation, and may wait or throw. */
export function createDisk(text, { guarded = false, watches = true, before = () => {}, after = () => {} } = {}) {
  const watchers = new Set()
  const disk = {
    text,
    /** The operations of all stores. */
    log: [],
    watchers,
    put(next) {
      disk.text = next
      for (const changed of watchers) changed()
    },
    /** One editor's access. It counts each operation that starts while another is under way. */
    store() {
      let running = 0
      async function operation(name, task) {
        disk.overlaps += Number(running++ > 0)
        disk.log.push(name)
        try {
          await before(name)
          const result = task()
          await after(name)
          return result
        } finally {
          running--
        }
      }
      const watch = (changed) => watchers.add(changed) && (() => watchers.delete(changed))
      return {
        guarded,
        read: () => operation("read", () => disk.text),
        write: (next, expected) =>
          operation("write", () => (guarded && expected !== disk.text ? false : disk.put(next))),
        ...(watches && { watch }),
      }
    },
    overlaps: 0,
    writes: () => disk.log.filter((name) => name === "write").length,
  }
  return disk
}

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

export function openSaving(disk, { plugins = () => [history()], store = disk.store(), limits, ...options } = {}) {
  const file = markdown.open(disk.text, { limits })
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
