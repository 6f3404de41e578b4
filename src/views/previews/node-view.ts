import { DOMSerializer, type Node } from "prosemirror-model"
import { NodeSelection, TextSelection } from "prosemirror-state"
import type { Decoration, EditorView, NodeView } from "prosemirror-view"
import { sourceOf } from "../../host/source.ts"
import { element } from "../dom.ts"
import { clickedOffset } from "./click.ts"

/** A string is shown as text. With `false`, the source shows. */
export type Result = globalThis.Node | string | false

export interface Previewer {
  /** `setting` is what a node of tags has from its siblings. */
  render(source: string, node: Node, setting: string | undefined): Result | PromiseLike<Result>
  /** Whether this view can go on to show a changed node. */
  fits(next: Node): boolean
  /** The person has opened or closed the fold whose summary the node at this position shows. */
  onToggle(pos: number): void
}

/** The node as its schema shows it. */
export const plainView = ({ dom }: EditorView, node: Node): ReturnType<typeof DOMSerializer.renderSpec> =>
  DOMSerializer.renderSpec(
    dom.ownerDocument,
    node.type.spec.toDOM?.(node) ?? ["span", node.isLeaf ? sourceOf(node) : 0],
  )

export const isPromise = <Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> =>
  typeof value === "object" && value !== null && "then" in value

/** A `<details>` with no summary is its own. */
const isOnSummary = ({ target }: Event): boolean =>
  (target as Element).matches("summary, summary *, details:not(:has(> summary))")

export function previewView(
  first: Node,
  view: EditorView,
  getPos: () => number | undefined,
  given: readonly Decoration[],
  { render, fits, onToggle }: Previewer,
): NodeView {
  const tag = first.isInline ? "span" : "div"
  const { dom: own, contentDOM } = plainView(view, first)
  const source = element(view, tag, { className: "markdown-preview-source" }, own)
  const preview = element(view, tag, { className: "markdown-preview-result" })
  preview.setAttribute("contenteditable", "false")
  const dom = element(view, tag, { className: "markdown-preview" }, source, preview)
  let [node, isEntered, isOpen, hasResult] = [first, false, false, false]
  /** What was last given to the renderer. */
  let rendered: { text: string; setting: string | undefined } | undefined
  const fold = (): HTMLDetailsElement | null => preview.querySelector("details.markdown-fold")

  function show(): void {
    const showsSource = isEntered || !hasResult
    source.style.display = showsSource ? "" : "none"
    // A browser's caret stops after what it cannot edit, and not somewhere in it.
    if (showsSource && contentDOM) dom.removeAttribute("contenteditable")
    else if (node.isInline) dom.setAttribute("contenteditable", "false")
    preview.style.display = showsSource ? "none" : ""
    fold()?.toggleAttribute("open", isOpen)
  }

  function settle(asked: typeof rendered, result: Result): void {
    if (asked !== rendered) return
    hasResult = result !== false
    if (result !== false) preview.replaceChildren(result)
    // While the text can be edited, Tab is the editor's, and the caret opens a fold.
    if (view.editable) for (const summary of preview.querySelectorAll("summary")) summary.tabIndex = -1
    show()
  }

  function refresh(decorations: readonly Decoration[]): void {
    isEntered = decorations.some(({ spec }) => spec.showsSource)
    isOpen = decorations.some(({ spec }) => spec.isOpen)
    const asked = { text: sourceOf(node), setting: decorations.find(({ spec }) => spec.setting)?.spec.setting }
    show()
    if (isEntered || (asked.text === rendered?.text && asked.setting === rendered.setting)) return
    rendered = asked
    try {
      const result = render(asked.text, node, asked.setting)
      if (isPromise(result))
        result.then(
          (late) => settle(asked, late),
          () => settle(asked, false),
        )
      else settle(asked, result)
    } catch {
      settle(asked, false)
    }
  }

  preview.addEventListener("mousedown", (event) => {
    const pos = getPos()
    if (pos === undefined || !view.editable || event.defaultPrevented || (event as MouseEvent).button !== 0) return
    event.preventDefault()
    if (isOnSummary(event)) return
    const { doc, tr } = view.state
    const selection = node.isLeaf
      ? NodeSelection.create(doc, pos)
      : TextSelection.create(doc, pos + 1 + clickedOffset(node, preview, event as MouseEvent))
    view.dispatch(tr.setSelection(selection))
    view.focus()
  })
  preview.addEventListener("click", (event) => {
    const [target, pos] = [event.target as Element, getPos()]
    const isLink = target.closest("a[href]") !== null
    const details = isOnSummary(event) && (view.editable || !isLink) ? target.closest("details") : null
    if (view.editable || details) event.preventDefault()
    if (details && details === fold() && pos !== undefined) onToggle(pos)
    else details?.toggleAttribute("open")
  })
  refresh(given)

  return {
    dom,
    contentDOM,
    update(next, decorations) {
      if (!fits(next)) return false
      node = next
      refresh(decorations)
      return true
    },
    stopEvent: ({ target }) => preview.contains(target as Element),
    // A browser's deletion may also take the elements around the text. ProseMirror has to see that, to draw the node again.
    ignoreMutation: ({ type, target }) => type !== "selection" && (type === "attributes" || preview.contains(target)),
  }
}
