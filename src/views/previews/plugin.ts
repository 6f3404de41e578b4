import type { Node } from "prosemirror-model"
import { Plugin } from "prosemirror-state"
import { Decoration, type EditorView, type NodeView, type NodeViewConstructor } from "prosemirror-view"
import { isSafeUrl } from "../../grammar/urls.ts"
import { foldButton } from "../tags/folds.ts"
import { crossByKey } from "./caret.ts"
import { catchUp, hiddenIn, type Setup, startComposing, toggleFold, wake } from "./events.ts"
import { plainView, previewView } from "./node-view.ts"
import { type PreviewOptions, type Renderer, readRenderers, WORDS } from "./renderers.ts"
import { firstState, nextState, type PreviewState, type StateOptions } from "./state.ts"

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
  const { names, pairsTags, hasPreview, renderIn } = readRenderers(renderers, options)
  const { resolveUrl, words } = options

  const stateOptions: StateOptions = {
    pairsTags,
    hasPreview,
    resolveUrl: resolveUrl ?? String,
    foldWidget: (pos, isOpen) =>
      Decoration.widget(
        pos,
        (view, getPos) => foldButton(view, words?.fold ?? WORDS.fold, isOpen, () => toggleFold(setup, view, getPos())),
        { key: `fold ${isOpen}`, side: -1, stopEvent: () => true },
      ),
  }

  const nodeView: NodeViewConstructor = (node, view, getPos, decorations) => {
    const fits = (next: Node): boolean => next.sameMarkup(node) && hasPreview(next) === hasPreview(node)
    if (!hasPreview(node)) return { ...plainView(view, node), update: fits } as NodeView
    const onToggle = (pos: number): void => toggleFold(setup, view, pos)
    return previewView(node, view, getPos, decorations, { render: renderIn(view), fits, onToggle })
  }
  const nodeViews: Record<string, NodeViewConstructor> = Object.fromEntries(names.map((name) => [name, nodeView]))
  if (resolveUrl) nodeViews.image ??= (node, view) => imageView(node, view, resolveUrl)

  const plugin: Plugin<PreviewState> = new Plugin<PreviewState>({
    // A review finds it here, for the images that it shows as removed.
    resolveUrl,
    state: {
      init: (_config, { doc, selection }) => firstState(doc, selection, stateOptions),
      apply: (tr, old, before) => nextState(old, tr, before, tr.getMeta(plugin), stateOptions),
    },
    view(view) {
      const catchUpSoon = (): void => queueMicrotask(() => catchUp(setup, view))
      catchUpSoon()
      // A transaction that the app has refused leaves the state as it was, and would be tried again for ever.
      return { update: ({ state }, before) => state !== before && catchUpSoon() }
    },
    props: {
      nodeViews,
      decorations: (state) => plugin.getState(state)?.decorations,
      handleKeyDown: (view, event) => crossByKey(view, event, hiddenIn(setup, view)),
      handleDOMEvents: {
        keydown: (view) => wake(setup, view),
        keyup: (view) => wake(setup, view),
        focus: (view) => catchUp(setup, view),
        compositionstart: (view) => startComposing(setup, view),
        compositionend: (view) => void setTimeout(catchUp, 0, setup, view),
      },
    },
  })
  const setup: Setup = { plugin, hasPreview }
  return plugin
}
