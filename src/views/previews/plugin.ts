import type { Node } from "prosemirror-model"
import { Plugin, Selection, type Transaction } from "prosemirror-state"
import { Decoration, type EditorView, type NodeView, type NodeViewConstructor } from "prosemirror-view"
import { isSafeUrl } from "../../grammar/urls.ts"
import { type Fold, foldButton, TOGGLE } from "../tags/folds.ts"
import { crossByKey, type IsHidden, shownCaret } from "./caret.ts"
import { enteredNodes } from "./entered.ts"
import { plainView, previewView } from "./node-view.ts"
import { type PreviewOptions, type Renderer, readRenderers, WORDS } from "./renderers.ts"
import { type Flags, firstState, nextState, type PreviewState, type StateOptions } from "./state.ts"

function imageView(node: Node, view: EditorView, resolveUrl: (url: string) => string): NodeView {
  // The address is changed in the node, since an element would start to load the old one.
  const shown = node.type.create({ ...node.attrs, src: "" })
  const { dom } = plainView(view, shown)
  const image = (dom as Element).closest("img") ?? (dom as Element).querySelector("img")
  if (isSafeUrl(String(node.attrs.src), "image")) image?.setAttribute("src", resolveUrl(node.attrs.src))
  return { dom: dom as HTMLElement }
}

const startsPlainly = ({ firstChild }: Node): boolean =>
  !firstChild || (firstChild.isText && firstChild.marks.length === 0)

const isIn = ({ from, to }: Fold, pos: number): boolean => from <= pos && pos < to

/** Shows nodes as they look while the caret is elsewhere. A key is a type's name, or a fence with a language: "```mermaid". */
export function previews(renderers: Readonly<Record<string, Renderer>>, options: PreviewOptions = {}): Plugin {
  const { names, pairsTags, hasPreview, renderIn } = readRenderers(renderers, options)
  const { resolveUrl, words } = options

  const stateOf = (view: EditorView): PreviewState => plugin.getState(view.state) as PreviewState
  const tell = (view: EditorView, flags: Partial<Flags>, tr: Transaction = view.state.tr): void =>
    view.dispatch(tr.setMeta(plugin, flags))
  const hiddenIn =
    (view: EditorView): IsHidden =>
    (block, pos) =>
      hasPreview(block) || stateOf(view).tags.folds.some((fold) => !fold.isOpen && isIn(fold, pos))

  /** Opens or closes the innermost fold whose head has a position. The caret leaves it, since it would open it again. */
  function toggleAt(view: EditorView, pos = -1): void {
    const { tr, doc, selection } = view.state
    const [fold] = stateOf(view)
      .tags.folds.filter(({ from, body }) => from <= pos && pos < body)
      .sort((a, b) => b.from - a.from)
    if (!fold) return
    if (fold.isOpen && selection.to > fold.from && selection.from < fold.to) {
      const outside = shownCaret(doc, fold.from, (block, at) => isIn(fold, at) || hiddenIn(view)(block, at))
      tr.setSelection(outside ?? Selection.near(doc.resolve(fold.from)))
    }
    view.dispatch(tr.setMeta(TOGGLE, fold))
  }

  const stateOptions: StateOptions = {
    pairsTags,
    hasPreview,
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

  function wake(view: EditorView): void {
    if (!stateOf(view).isAwake) tell(view, { isAwake: true })
  }

  /** With the focus, the caret has to be seen. The one that a state has by default leaves a preview, and any other enters it. */
  function showCaret(view: EditorView): void {
    const { tr, doc, selection } = view.state
    if (!enteredNodes(selection).some(({ node }) => node.isBlock && hasPreview(node))) return
    // At a badge or a link, its address would show.
    const isPassed: IsHidden = (block, pos) => hiddenIn(view)(block, pos) || !startsPlainly(block)
    const shown = selection.eq(Selection.atStart(doc)) && shownCaret(doc, 0, isPassed)
    tell(view, { isAwake: true }, shown ? tr.setSelection(shown) : tr)
  }

  /** The editor deletes the selection, since a browser keeps inline nodes, and removes the elements of pairs. */
  function compositionstart(view: EditorView): void {
    const { tr, selection } = view.state
    const { $from, $to, empty } = selection
    const hasNodes = $from.parent.inlineContent && $from.parent.children.some(({ isText }) => !isText)
    if (hasNodes && !empty && $from.sameParent($to)) tr.deleteSelection()
    if (hasNodes || !empty || hasPreview($from.parent)) tell(view, { isComposing: true }, tr)
  }

  /** Catches up with the view: a composition may have ended, or a new state may have come while it has the focus. */
  function settle(view: EditorView): void {
    if (view.isDestroyed || !plugin.getState(view.state)) return
    const { isAwake, isComposing } = stateOf(view)
    if (isComposing && !view.composing) tell(view, { isComposing: false })
    if (!isAwake && view.hasFocus()) showCaret(view)
  }

  const plugin: Plugin<PreviewState> = new Plugin<PreviewState>({
    // A review finds it here, for the images that it shows as removed.
    resolveUrl,
    state: {
      init: (_config, { doc, selection }) => firstState(doc, selection, stateOptions),
      apply: (tr, old, before) => nextState(old, tr, before, tr.getMeta(plugin), stateOptions),
    },
    view(view) {
      const update = (): void => queueMicrotask(() => settle(view))
      update()
      return { update }
    },
    props: {
      nodeViews,
      decorations: (state) => plugin.getState(state)?.decorations,
      handleKeyDown: (view, event) => crossByKey(view, event, hiddenIn(view)),
      handleDOMEvents: {
        keydown: wake,
        keyup: wake,
        focus: settle,
        compositionstart,
        compositionend: (view) => void setTimeout(settle, 0, view),
      },
    },
  })
  return plugin
}
