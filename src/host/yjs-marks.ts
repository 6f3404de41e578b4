// Marks on inline nodes under Yjs, such as the link around a badge.
//
// y-prosemirror and y-tiptap share the marks of text, and only the attributes of other nodes. So in the shared document an
// inline node has one more attribute for each type of mark on it: `mark:link` is `[{"href":"/a"}]`. These are derived from
// the marks while the binding writes, and become marks again as it reads. No schema declares them and no editor's document
// has them, so they cannot go stale. Yjs merges and undoes them as it does any attribute.

import { type Attrs, Mark, type Node, type NodeType, type Schema } from "prosemirror-model"
import { Plugin } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { obtain } from "../memo.ts"
import { type Binding, type SharedNode, syncOf } from "./yjs.ts"

const PREFIX = "mark:"

function attrsFor(marks: readonly Mark[]): Record<string, string> {
  const jsonOf = ({ type }: Mark): string =>
    JSON.stringify(marks.flatMap((mark) => (mark.type === type ? mark.attrs : [])))
  return Object.fromEntries(marks.map((mark) => [PREFIX + mark.type.name, jsonOf(mark)]))
}

function marksIn(schema: Schema, attrs: Attrs | null | undefined): readonly Mark[] {
  let marks = Mark.none
  for (const name in attrs) {
    if (!name.startsWith(PREFIX)) continue
    try {
      for (const own of JSON.parse(attrs[name])) marks = schema.mark(name.slice(PREFIX.length), own).addToSet(marks)
    } catch {
      // A peer's schema may have other marks. The binding would delete a node that it cannot create.
    }
  }
  return marks
}

/** The bindings have no hook for making a node. They pass all of an element's attributes to its type, and no marks. */
function readMarks(type: NodeType): void {
  for (const method of ["create", "createChecked"] as const) {
    if (Object.hasOwn(type, method)) continue
    const make = type[method].bind(type)
    type[method] = (attrs, content, marks) => make(attrs, content, marks ?? marksIn(type.schema, attrs))
  }
}

const found = new WeakMap<Node, Node[]>()

/** The inline nodes with marks. */
function markedIn(node: Node): Node[] {
  if (node.isText) return []
  return obtain(found, node, () => [
    ...(node.isInline && node.marks.length > 0 ? [node] : []),
    ...node.children.flatMap(markedIn),
  ])
}

/** The nodes themselves have the attributes for the time of a write. Copies would not do: the binding reuses what it is given. */
function writeMarks(binding: Binding): void {
  if (Object.hasOwn(binding, "_prosemirrorChanged")) return
  const write = binding._prosemirrorChanged?.bind(binding)
  binding._prosemirrorChanged = (doc) => {
    const originals = markedIn(doc).map((node) => ({ node, attrs: node.attrs }))
    for (const { node, attrs } of originals) Object.assign(node, { attrs: { ...attrs, ...attrsFor(node.marks) } })
    try {
      write?.(doc)
    } finally {
      for (const { node, attrs } of originals) Object.assign(node, { attrs })
    }
  }
}

/** A `Y.XmlElement`, or with no name a `Y.XmlText`. */
interface SharedChild {
  nodeName?: string
  /** It also has the names of attributes that were removed. */
  _map: Map<string, unknown>
  toArray(): SharedChild[]
  toDelta(): { insert: string }[]
  getAttributes(): Attrs
  setAttribute(name: string, value: string): void
}

/** Pairs each element with its node. False if the shared node is no copy of this one. */
function pairUp(shared: SharedChild, node: Node, pairs: Map<SharedChild, Node>): boolean {
  const [children, nodes] = [shared.toArray(), node.children.filter(({ isText }) => !isText)]
  const elements = children.filter(({ nodeName }) => nodeName)
  const text = children.flatMap((child) => (child.nodeName ? [] : child.toDelta().map(({ insert }) => insert)))
  const isCopy = (element: SharedChild, own: Node): boolean =>
    element.nodeName === own.type.name &&
    Object.entries(element.getAttributes()).every(
      ([name, value]) => typeof own.attrs[name] !== "string" || own.attrs[name] === value,
    ) &&
    pairUp(element, own, pairs.set(element, own))
  return (
    elements.length === nodes.length &&
    text.join("") === node.children.map((child) => child.text ?? "").join("") &&
    elements.every((element, index) => isCopy(element, nodes[index] as Node))
  )
}

/**
 * Adds the marks that `prosemirrorToYXmlFragment(doc, shared)` leaves out, but none that someone has removed since.
 * Returns false, and changes nothing, if `shared` has other content than `doc`.
 */
export function shareMarks(doc: Node, shared: SharedNode): boolean {
  const pairs = new Map<SharedChild, Node>()
  if (!pairUp(shared as SharedNode & SharedChild, doc, pairs)) return false
  shared.doc?.transact(() => {
    for (const [element, { isInline, marks }] of pairs) {
      for (const [name, value] of Object.entries(isInline ? attrsFor(marks) : {}))
        if (!element._map.has(name)) element.setAttribute(name, value)
    }
  }, shareMarks)
  return true
}

/** Sharing marks again would change nothing, but would walk the document at each key. */
const seeded = new WeakSet<SharedNode>()

/** `parsed` gives the documents that the app may have seeded the shared one with. */
export function nodeMarksPlugin(schema: Schema, parsed: () => Node[]): Plugin {
  for (const type of Object.values(schema.nodes)) if (type.isInline && !type.isText) readMarks(type)

  function update({ state }: EditorView): void {
    const { binding, type: shared } = syncOf(state) ?? {}
    if (!binding || !shared) return
    writeMarks(binding)
    // A binding that was given its first nodes does not render when it starts, and would miss a change before that.
    const isListening = binding.prosemirrorView || !binding.mapping?.size
    if (seeded.has(shared) || shared.length === 0 || !isListening) return
    seeded.add(shared)
    parsed().some((doc) => markedIn(doc).length > 0 && shareMarks(doc, shared))
  }

  return new Plugin({
    view(view) {
      update(view)
      return { update }
    },
  })
}
