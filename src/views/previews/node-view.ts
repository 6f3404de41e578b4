import { DOMSerializer, type Node } from "prosemirror-model"
import { NodeSelection, TextSelection } from "prosemirror-state"
import type { Decoration, EditorView, NodeView } from "prosemirror-view"
import { leafText } from "../../host/structure.ts"
import { element } from "../dom.ts"

/** A string is shown as text. */
export type Rendered = globalThis.Node | string | null | undefined

/** The attributes in which leaves hold their source. */
const SOURCE_ATTRS = ["html", "latex", "tex", "value"]
const LABEL_LENGTH = 32

function sourceOf(node: Node): string {
  if (!node.isLeaf) return node.textContent
  return SOURCE_ATTRS.map((name) => node.attrs[name]).find((value) => typeof value === "string") ?? leafText(node)
}

/** The node as its schema shows it. */
export const plainView = ({ dom }: EditorView, node: Node): ReturnType<typeof DOMSerializer.renderSpec> =>
  DOMSerializer.renderSpec(
    dom.ownerDocument,
    node.type.spec.toDOM?.(node) ?? ["span", node.isLeaf ? sourceOf(node) : 0],
  )

const isNothing = (result: Rendered): boolean =>
  typeof result === "string"
    ? !result.trim()
    : !result || (result.nodeType === result.DOCUMENT_FRAGMENT_NODE && !result.hasChildNodes())

export function previewView(
  first: Node,
  view: EditorView,
  getPos: () => number | undefined,
  given: readonly Decoration[],
  render: (source: string, node: Node) => Rendered | PromiseLike<Rendered>,
): NodeView {
  const tag = first.isInline ? "span" : "div"
  const { dom: own, contentDOM } = plainView(view, first)
  const source = element(view, tag, { className: "markdown-preview-source" }, own)
  const preview = element(view, tag, { className: "markdown-preview-result" })
  preview.setAttribute("contenteditable", "false")
  const dom = element(view, tag, { className: "markdown-preview" }, source, preview)
  let [node, isEntered, hasResult] = [first, false, false]
  /** The source that was last given to the renderer. */
  let rendered: string | undefined

  function show(): void {
    const showsSource = isEntered || !hasResult
    source.style.display = showsSource ? "" : "none"
    // A browser's caret stops after what it cannot edit, and not somewhere in it.
    if (showsSource && contentDOM) dom.removeAttribute("contenteditable")
    else if (node.isInline) dom.setAttribute("contenteditable", "false")
    preview.style.display = showsSource ? "none" : ""
  }

  function settle(text: string, result: Rendered | false): void {
    if (text !== rendered) return
    hasResult = result !== false
    const shortened = text.length > LABEL_LENGTH ? `${text.slice(0, LABEL_LENGTH)}…` : text
    const label = (): HTMLElement =>
      element(view, "small", { className: "markdown-preview-label" }, shortened.trim() || "…")
    if (result !== false) preview.replaceChildren(result && !isNothing(result) ? result : label())
    show()
  }

  function refresh(decorations: readonly Decoration[]): void {
    isEntered = decorations.some(({ spec }) => spec.showsSource)
    const text = sourceOf(node)
    show()
    if (isEntered || text === rendered) return
    rendered = text
    try {
      const result = render(text, node)
      if (result && typeof result === "object" && "then" in result)
        result.then(
          (late) => settle(text, late),
          () => settle(text, false),
        )
      else settle(text, result)
    } catch {
      settle(text, false)
    }
  }

  preview.addEventListener("mousedown", (event) => {
    const pos = getPos()
    if (pos === undefined || !view.editable || (event as MouseEvent).button !== 0) return
    event.preventDefault()
    const { doc, tr } = view.state
    view.dispatch(
      tr.setSelection(
        node.isLeaf ? NodeSelection.create(doc, pos) : TextSelection.create(doc, pos + node.nodeSize - 1),
      ),
    )
    view.focus()
  })
  preview.addEventListener("click", (event) => view.editable && event.preventDefault())
  refresh(given)

  return {
    dom,
    contentDOM,
    update(next, decorations) {
      if (!next.sameMarkup(node)) return false
      node = next
      refresh(decorations)
      return true
    },
    stopEvent: ({ target }) => preview.contains(target as Element),
    // A browser's deletion may also take the elements around the text. ProseMirror has to see that, to draw the node again.
    ignoreMutation: ({ type, target }) => type !== "selection" && (type === "attributes" || preview.contains(target)),
  }
}
