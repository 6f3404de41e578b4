import type { Attrs, Node } from "prosemirror-model"
import { walkNested } from "./host/nesting.ts"

/** A node or a mark's span, with its document positions. */
export interface Element {
  type: string
  attrs: Attrs
  from: number
  to: number
}

export interface Visitor {
  /** Return `false` to skip the element's children and its `leave`. */
  enter?(element: Element): unknown
  text?(text: string): void
  leave?(element: Element): void
}

/** Walks a document in order, starting with the document itself. Nodes and marks are both elements, properly nested. */
export function visit(doc: Node, visitor: Visitor): void {
  visitNode(doc, { type: doc.type.name, attrs: doc.attrs, from: 0, to: doc.content.size }, 0, visitor)
}

function visitNode(node: Node, element: Element, contentStart: number, visitor: Visitor): void {
  if (visitor.enter?.(element) === false) return
  const starts = [contentStart]
  node.forEach((child, offset) => {
    starts.push(contentStart + offset + child.nodeSize)
  })
  const between = (from: number, to: number): Pick<Element, "from" | "to"> => ({
    from: starts[from] ?? 0,
    to: starts[to] ?? 0,
  })

  // A skipped span, and each span inside it, is `null`.
  const spans: (Element | null)[] = []
  const isSkipping = (): boolean => spans.at(-1) === null
  walkNested(node.children, {
    open({ type, attrs }, from, to) {
      const span = { type: type.name, attrs, ...between(from, to) }
      spans.push(isSkipping() || visitor.enter?.(span) === false ? null : span)
    },
    close() {
      const span = spans.pop()
      if (span) visitor.leave?.(span)
    },
    node(child, index) {
      if (isSkipping()) return
      if (child.text) return visitor.text?.(child.text)
      const inner = { type: child.type.name, attrs: child.attrs, ...between(index, index + 1) }
      visitNode(child, inner, inner.from + 1, visitor)
    },
    // A span with attributes, such as a link, is a thing of its own, and would count twice if it were cut.
    staysWhole: ({ attrs }) => Object.keys(attrs).length > 0,
  })
  visitor.leave?.(element)
}
