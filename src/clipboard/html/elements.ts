// Pasted HTML is rewritten into the schema's own, so that the schema's rules read it.

import { DOMSerializer, type Node, type NodeType } from "prosemirror-model"
import type { AttrValues, Roles } from "../../host/roles.ts"

export const elementOf = (node: Node, { ownerDocument }: DocumentFragment): Element =>
  DOMSerializer.fromSchema(node.type.schema).serializeNode(node, { document: ownerDocument }) as Element

/** Puts the element of a type in the place of another, with that one's children. */
export function recast(roles: Roles, old: Element, type: NodeType, values: AttrValues): Element {
  const spec = type.spec.toDOM?.(type.create(roles.attrs(type, values))) ?? ["div", 0]
  const { dom, contentDOM } = DOMSerializer.renderSpec(old.ownerDocument, spec)
  contentDOM?.append(...old.childNodes)
  old.replaceWith(dom)
  return dom as Element
}

export function removeAll(root: ParentNode, selector: string): void {
  for (const element of root.querySelectorAll(selector)) element.remove()
}

/** The text nodes in an element that have more than white space. */
export const textsIn = (node: globalThis.Node): Text[] =>
  node.nodeType === node.TEXT_NODE && node.nodeValue?.trim() ? [node as Text] : [...node.childNodes].flatMap(textsIn)

/** Finds a marker that an app has written as text. In code it is no marker. */
export const markerIn = (text: Text | undefined, marker: RegExp): RegExpExecArray | null =>
  text && !text.parentElement?.closest("code, pre") ? marker.exec(text.data) : null

export function removeMarker(text: Text, { index, 0: marker }: RegExpExecArray): void {
  text.deleteData(index, marker.length)
}
