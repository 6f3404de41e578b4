import { type EditorState, Plugin, type Selection, TextSelection } from "prosemirror-state"
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view"
import { MarkdownError } from "../../errors.ts"
import { isSafeUrl } from "../../grammar/urls.ts"
import { findRoles, type Roles } from "../../host/roles.ts"
import { endUndoStep, startUndoStep } from "../../host/undo-step.ts"
import { codecIn } from "../../insert/editor-codec.ts"
import { element } from "../dom.ts"
import { imagesIn } from "./files.ts"
import { land } from "./landing.ts"
import { mapUploads, type Upload, uploadAt, uploadsAround } from "./uploads.ts"

const POLL_INTERVAL = 50

const WORDS = { uploading: (name: string): string => `Uploading ${name}…` }

export interface ImageFilesOptions {
  /** Stores a file, and gives its address. */
  upload(file: File): string | PromiseLike<string>
  /** Hears why a file has not become an image. The default writes to the console. */
  onError?(error: unknown, file: File): void
  words?: Partial<typeof WORDS>
}

const rolesIn = (state: EditorState): Roles => codecIn(state)?.roles ?? findRoles(state.schema)

/** Uploads pasted and dropped image files. A placeholder, which is no part of the document, keeps each one's place. */
export function imageFiles(options: ImageFilesOptions): Plugin {
  const { onError = (error) => console.error(error) } = options
  const words = { ...WORDS, ...options.words }
  const uploadsIn = (state: EditorState): readonly Upload[] => plugin.getState(state) ?? []
  const show = (view: EditorView, uploads: readonly Upload[]): void =>
    view.dispatch(view.state.tr.setMeta(plugin, uploads))
  const pending = (view: EditorView, id: string): Upload | undefined =>
    view.isDestroyed ? undefined : uploadsIn(view.state).find((upload) => upload.id === id)

  function finish(view: EditorView, upload: Upload, src: unknown): void {
    if (typeof src !== "string" || !src.trim() || !isSafeUrl(src, "image"))
      throw new MarkdownError("argument", "upload has to give a safe address, as a string")
    const { state } = view
    const { tr } = state
    const roles = rolesIn(state)
    const alt = upload.file.name.replace(/\.\w+$/, "")
    const image = roles.nodes.image?.create(roles.attrs(roles.nodes.image, { src, alt }))
    const range = view.editable && image && land(roles, tr, upload, image)
    if (!range) throw new MarkdownError("refused", "The editor does not take the image")
    view.dispatch(startUndoStep(state, tr).setMeta(plugin, uploadsAround(uploadsIn(state), upload, tr, range)))
    if (pending(view, upload.id)) throw new MarkdownError("refused", "The editor does not take the image")
    endUndoStep(view)
  }

  async function run(view: EditorView, { id, file }: Upload): Promise<void> {
    try {
      const src = await options.upload(file)
      // A change in its line would break up what an input method is writing.
      while (pending(view, id) && view.composing) await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL))
      const upload = pending(view, id)
      if (upload) finish(view, upload, src)
    } catch (error) {
      const others = uploadsIn(view.state).filter((upload) => upload.id !== id)
      if (pending(view, id)) show(view, others)
      onError(error, file)
    }
  }

  function start(view: EditorView, files: readonly File[], selection: Selection): boolean {
    if (files.length === 0 || !rolesIn(view.state).nodes.image) return false
    const uploads = files.map((file) => uploadAt(selection, file))
    show(view, [...uploadsIn(view.state), ...uploads])
    for (const upload of uploads) void run(view, upload)
    return true
  }

  /** It stands before the caret, so what is typed next follows the image. */
  function placeholder({ id, file, from }: Upload, index: number, all: readonly Upload[]): Decoration {
    const create = (view: EditorView): HTMLElement =>
      element(view, "span", { className: "markdown-upload", role: "status" }, words.uploading(file.name))
    return Decoration.widget(from, create, { key: id, side: index - all.length, marks: [] })
  }

  const plugin: Plugin<readonly Upload[]> = new Plugin<readonly Upload[]>({
    state: {
      init: () => [],
      apply: (tr, uploads, before) =>
        tr.getMeta(plugin) ?? (tr.docChanged && uploads.length > 0 ? mapUploads(uploads, tr, before) : uploads),
    },
    props: {
      decorations(state) {
        const uploads = uploadsIn(state)
        return uploads.length > 0 ? DecorationSet.create(state.doc, uploads.map(placeholder)) : null
      },
      handlePaste: (view, event, slice) => start(view, imagesIn(event.clipboardData, slice), view.state.selection),
      handleDrop(view, event, slice) {
        // An image that is dragged within the editor brings its file along.
        const at = !view.dragging && view.posAtCoords({ left: event.clientX, top: event.clientY })
        if (!at) return false
        const $pos = view.state.doc.resolve(at.pos)
        return start(view, imagesIn(event.dataTransfer, slice), TextSelection.between($pos, $pos))
      },
    },
  })
  return plugin
}
