import type { Node } from "prosemirror-model"
import { type EditorState, NodeSelection, Plugin, Selection } from "prosemirror-state"
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  type NodeView,
  type NodeViewConstructor,
} from "prosemirror-view"
import { isSafeUrl } from "../../grammar/urls.ts"
import { isOwnAction } from "../../host/history.ts"
import { tagsIn } from "../../host/tags/tags.ts"
import { foldButton, TOGGLE, toggle } from "../tags/folds.ts"
import { firstTagState, nextTagState, type TagOptions, type TagState } from "../tags/state.ts"
import { clearAmongTags } from "./composition.ts"
import { plainView, previewView } from "./node-view.ts"
import { type PreviewOptions, type Renderer, readRenderers, WORDS } from "./renderers.ts"

interface PreviewState {
  /** A caret that nobody has put there, such as the first one in a document's logo, has not entered. */
  isAwake: boolean
  tags: TagState
}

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

/** The nodes that the selection is at. A key beside a tag that is a leaf would delete it unseen, so that shows too. */
function enteredNodes({ selection }: EditorState): { node: Node; pos: number }[] {
  if (selection instanceof NodeSelection) return [{ node: selection.node, pos: selection.from }]
  const { $from, $to, empty } = selection
  const { nodeBefore, nodeAfter, pos } = $from
  const around = [$from, $to].flatMap(($pos) => ($pos.depth > 0 ? { node: $pos.parent, pos: $pos.before() } : []))
  const isHalf = (node: Node | null): node is Node =>
    Boolean(
      empty && node?.isInline && node.isLeaf && tagsIn(node).some(({ kind }) => kind === "start" || kind === "end"),
    )
  return [
    ...around,
    ...(isHalf(nodeBefore) ? [{ node: nodeBefore, pos: pos - nodeBefore.nodeSize }] : []),
    ...(isHalf(nodeAfter) ? [{ node: nodeAfter, pos }] : []),
  ]
}

/** Shows nodes as they look while the caret is elsewhere. A key is a type's name, or a fence with a language: "```mermaid". */
export function previews(renderers: Readonly<Record<string, Renderer>>, options: PreviewOptions = {}): Plugin {
  const { names, pairsTags, hasPreview, renderIn } = readRenderers(renderers, options)
  const { resolveUrl, words } = options

  /** Of the folds whose head has a position, the last to start is the innermost. */
  function toggleAt(view: EditorView, pos = -1): void {
    const folds = plugin.getState(view.state)?.tags.folds.filter(({ from, body }) => from <= pos && pos < body) ?? []
    const [fold] = folds.sort((a, b) => b.from - a.from)
    if (fold) toggle(view, fold)
  }

  const tagOptions: TagOptions = {
    pairsTags,
    resolveUrl: resolveUrl ?? String,
    foldWidget: (pos, isOpen) =>
      Decoration.widget(
        pos,
        (view, getPos) => foldButton(view, words?.fold ?? WORDS.fold, isOpen, () => toggleAt(view, getPos())),
        { key: `fold ${isOpen}`, side: -1, stopEvent: () => true },
      ),
  }

  const nodeView: NodeViewConstructor = (node, view, getPos, decorations) => {
    const fits = (next: Node): boolean => next.sameMarkup(node) && hasPreview(next) === hasPreview(node)
    if (!hasPreview(node)) return { ...plainView(view, node), update: fits } as NodeView
    const onToggle = (pos: number): void => toggleAt(view, pos)
    return previewView(node, view, getPos, decorations, { render: renderIn(view), fits, onToggle })
  }
  const nodeViews: Record<string, NodeViewConstructor> = Object.fromEntries(names.map((name) => [name, nodeView]))
  if (resolveUrl) nodeViews.image ??= (node, view) => imageView(node, view, resolveUrl)

  function decorations(state: EditorState): DecorationSet {
    const { isAwake, tags } = plugin.getState(state) as PreviewState
    const entered = (isAwake ? enteredNodes(state) : [])
      .filter(({ node }) => hasPreview(node))
      .map(({ node, pos }) => Decoration.node(pos, pos + node.nodeSize, {}, { showsSource: true }))
    return tags.decorations.add(state.doc, entered)
  }

  /** A browser's caret passes over what it cannot see, and may lose its place when the source that it leaves is hidden. */
  function crossByKey(view: EditorView, event: KeyboardEvent): boolean {
    const [next, { $head }] = [destinationOf(view, event), view.state.selection]
    if (!next?.empty || next.$head.sameParent($head) || ![next.$head, $head].some(({ parent }) => hasPreview(parent)))
      return false
    view.dispatch(view.state.tr.setSelection(next).scrollIntoView())
    return true
  }

  function wake(view: EditorView): void {
    if (!plugin.getState(view.state)?.isAwake) view.dispatch(view.state.tr.setMeta(plugin, true))
  }

  const plugin: Plugin<PreviewState> = new Plugin<PreviewState>({
    // A review finds it here, for the images that it shows as removed.
    resolveUrl,
    state: {
      init: (_config, { doc, selection }) => ({
        isAwake: false,
        tags: firstTagState(doc, selection, tagOptions),
      }),
      apply(tr, old, before) {
        const isPlaced = tr.getMeta(plugin) || (tr.selectionSet && isOwnAction(tr, before))
        const isAwake = !tr.getMeta(TOGGLE) && Boolean(old.isAwake || isPlaced)
        return { isAwake, tags: nextTagState(old.tags, tr, isAwake, tagOptions) }
      },
    },
    props: {
      nodeViews,
      decorations,
      handleKeyDown: crossByKey,
      handleDOMEvents: { keydown: wake, keyup: wake, compositionstart: clearAmongTags },
    },
  })
  return plugin
}
