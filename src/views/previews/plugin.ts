import type { Node } from "prosemirror-model"
import { type EditorState, NodeSelection, Plugin, Selection } from "prosemirror-state"
import { Decoration, DecorationSet, type EditorView, type NodeView, type NodeViewConstructor } from "prosemirror-view"
import { isSafeUrl } from "../../grammar/urls.ts"
import { isOwnAction } from "../../host/history.ts"
import { plainView, previewView, type Rendered } from "./node-view.ts"

export interface PreviewOptions {
  /** The address to show for one in the document, such as a relative one. It holds for Markdown's own images too. */
  resolveUrl?(url: string): string
}

export interface RenderContext extends PreviewOptions {
  node: Node
}

export type Renderer = (source: string, context: RenderContext) => Rendered | PromiseLike<Rendered>

const FENCE = "```"

/** `html_block` is `htmlBlock` in Tiptap. */
const spellingsOf = (name: string): string[] => [
  name,
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
]

const SIDES = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right" } as const

/** Where a key should take the caret, if it leaves its text block. */
function destinationOf(view: EditorView, { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): Selection | null {
  const { selection, doc } = view.state
  const { $head } = selection
  const side = SIDES[key as keyof typeof SIDES]
  if (shiftKey || altKey) return null
  if ((ctrlKey && key === "Home") || (metaKey && side === "up")) return Selection.atStart(doc)
  if ((ctrlKey && key === "End") || (metaKey && side === "down")) return Selection.atEnd(doc)
  const isInBlock = selection.empty && $head.parent.isTextblock && $head.depth > 0
  if (!side || ctrlKey || metaKey || !isInBlock || !view.endOfTextblock(side)) return null
  return side === "up" || side === "left"
    ? Selection.findFrom(doc.resolve($head.before()), -1)
    : Selection.findFrom(doc.resolve($head.after()), 1)
}

function imageView(node: Node, view: EditorView, resolveUrl: (url: string) => string): NodeView {
  // The address is changed in the node, since an element would start to load the old one.
  const shown = node.type.create({ ...node.attrs, src: "" })
  const { dom } = plainView(view, shown)
  const image = (dom as Element).closest("img") ?? (dom as Element).querySelector("img")
  if (isSafeUrl(String(node.attrs.src), "image")) image?.setAttribute("src", resolveUrl(node.attrs.src))
  return { dom: dom as HTMLElement }
}

/** Shows nodes as they look while the caret is elsewhere. A key is a type's name, or a fence with a language: "```mermaid". */
export function previews(renderers: Readonly<Record<string, Renderer>>, options: PreviewOptions = {}): Plugin {
  const byName = new Map(
    Object.entries(renderers).flatMap(([key, renderer]) => spellingsOf(key).map((name) => [name, renderer])),
  )
  const hasFences = Object.keys(renderers).some((key) => key.startsWith(FENCE))
  const codeBlocks = hasFences ? spellingsOf("code_block") : []

  function rendererOf({ type, attrs }: Node): Renderer | undefined {
    const language = codeBlocks.includes(type.name) && /\S+/.exec(attrs.language ?? attrs.params ?? "")?.[0]
    return (language && byName.get(FENCE + language)) || byName.get(type.name)
  }

  const nodeView: NodeViewConstructor = (node, view, getPos, decorations) => {
    const renderer = rendererOf(node)
    if (!renderer) return plainView(view, node) as NodeView
    return previewView(node, view, getPos, decorations, (source, own) => renderer(source, { ...options, node: own }))
  }
  const names = [...byName.keys(), ...codeBlocks].filter((name) => !name.startsWith(FENCE))
  const nodeViews: Record<string, NodeViewConstructor> = Object.fromEntries(names.map((name) => [name, nodeView]))
  const { resolveUrl } = options
  if (resolveUrl) nodeViews.image ??= (node, view) => imageView(node, view, resolveUrl)

  function entered({ selection }: EditorState): Decoration[] {
    const showing = (from: number, node: Node): Decoration[] =>
      rendererOf(node) ? [Decoration.node(from, from + node.nodeSize, {}, { showsSource: true })] : []
    if (selection instanceof NodeSelection) return showing(selection.from, selection.node)
    return [selection.$from, selection.$to].flatMap(($pos) =>
      $pos.depth > 0 ? showing($pos.before(), $pos.parent) : [],
    )
  }

  /** A browser's caret passes over what it cannot see, and may lose its place when the source that it leaves is hidden. */
  function crossByKey(view: EditorView, event: KeyboardEvent): boolean {
    const [next, { $head }] = [destinationOf(view, event), view.state.selection]
    if (!next?.empty || next.$head.sameParent($head) || ![next.$head, $head].some(({ parent }) => rendererOf(parent)))
      return false
    view.dispatch(view.state.tr.setSelection(next).scrollIntoView())
    return true
  }

  /** A caret that nobody has put there yet, such as the first one in a document's logo, has not entered. */
  function wake(view: EditorView): void {
    if (!plugin.getState(view.state)) view.dispatch(view.state.tr.setMeta(plugin, true))
  }

  const plugin: Plugin<boolean> = new Plugin<boolean>({
    // A review finds it here, for the images that it shows as removed.
    resolveUrl,
    state: {
      init: () => false,
      apply: (tr, isAwake, before) =>
        isAwake || Boolean(tr.getMeta(plugin)) || (tr.selectionSet && isOwnAction(tr, before)),
    },
    props: {
      nodeViews,
      decorations(state) {
        const own = plugin.getState(state) ? entered(state) : []
        return own.length > 0 ? DecorationSet.create(state.doc, own) : null
      },
      handleKeyDown: crossByKey,
      handleDOMEvents: { keydown: wake, keyup: wake },
    },
  })
  return plugin
}
