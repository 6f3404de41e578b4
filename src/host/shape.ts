// Some schemas have no lists, or put wrappers around their blocks. Their Markdown goes through a twin in the usual shape.

import { type Mark, type MarkType, type Node, type NodeType, Schema } from "prosemirror-model"
import { countUpTo } from "../grammar/sorted.ts"
import { obtain } from "../memo.ts"
import { flattened, grouped, listItemOf, listSpecs } from "./flat-lists.ts"
import type { Roles } from "./roles.ts"
import { contentInside, unwrapped, type Wrapper, wrapped, wrappersOf } from "./wrappers.ts"

export interface Shape {
  /** The schema that Markdown is read into and written from. */
  schema: Schema
  /** A document of the host's, in that schema. */
  plain(doc: Node): Node
  /** The reverse. */
  hosted(doc: Node): Node
  /** The same, without the wrappers. */
  hostedBlocks(doc: Node): Node
  /** The same, with only the wrappers that each block has for itself. */
  hostedSiblings(doc: Node): Node
}

const same = (doc: Node): Node => doc

/** Types for which `isTaken` holds have Markdown of their own. */
export function shapeOf(roles: Roles, isTaken: (type: NodeType) => boolean): Shape {
  const host = roles.schema
  const flat = roles.nodes.flatList && !isTaken(roles.nodes.flatList) ? roles.nodes.flatList : undefined
  const demanded = wrappersOf(roles)
  const wrappers = demanded.some(({ type }) => isTaken(type)) ? [] : demanded
  if (!flat && wrappers.length === 0)
    return { schema: host, plain: same, hosted: same, hostedBlocks: same, hostedSiblings: same }

  const top = host.topNodeType
  let specs = host.spec.nodes
  if (wrappers.length > 0) specs = specs.update(top.name, { ...top.spec, content: contentInside(roles, wrappers) })
  if (flat) specs = specs.remove(flat.name).append(listSpecs(flat))
  const schema = new Schema({ ...host.spec, nodes: specs })
  // A save knows what is unchanged by its identity.
  const twins = new WeakMap<Node, Node>()

  const plain = (node: Node): Node => obtain(twins, node, makePlain)
  function makePlain(node: Node): Node {
    const children = unwrapped(wrappers, node.children)
    const content = flat ? grouped(roles, schema, children, plain) : children.map(plain)
    return node.type === flat ? listItemOf(roles, schema, node, content) : copyInto(schema, node, content)
  }

  // A stream converts a document at each chunk, in which most nodes are the same as before.
  const contents = new WeakMap<Node, Node[]>()
  const hostedContent = (parent: Node): Node[] => obtain(contents, parent, makeContent)
  function makeContent({ children }: Node): Node[] {
    return children.flatMap((node, index) => {
      if (!host.nodes[node.type.name]) return flattened(roles, node, children[index - 1], hostedContent)
      const own = copyInto(host, node, hostedContent(node))
      twins.set(own, node)
      return own
    })
  }

  const inside =
    (around: readonly Wrapper[]) =>
    (doc: Node): Node =>
      top.create(doc.attrs, wrapped(around, hostedContent(doc)))
  const own = wrappers.slice(wrappers.map(({ isShared }) => isShared).lastIndexOf(true) + 1)
  return { schema, plain, hosted: inside(wrappers), hostedBlocks: inside([]), hostedSiblings: inside(own) }
}

function copyInto(schema: Schema, { type, attrs, text, marks }: Node, content: readonly Node[]): Node {
  const own = marks.map((mark): Mark => (schema.marks[mark.type.name] as MarkType).create(mark.attrs))
  return text ? schema.text(text, own) : (schema.nodes[type.name] as NodeType).create(attrs, content, own)
}

const leafStarts = new WeakMap<Node, number[]>()

function findLeaves(doc: Node): number[] {
  const starts: number[] = []
  doc.descendants((node, pos) => !(node.isTextblock || node.isLeaf) || !starts.push(pos))
  return starts
}

/** The position in a document that stands for one in its twin. That of a container goes to its first text block. */
export function posInTwin(doc: Node, twin: Node, pos: number): number {
  const [own, others] = [doc, twin].map((one) => obtain(leafStarts, one, findLeaves)) as [number[], number[]]
  const index = countUpTo(own, pos) - 1
  const start = own[index]
  const isInside = start !== undefined && pos < start + (doc.nodeAt(start) as Node).nodeSize
  return isInside ? (others[index] as number) + pos - start : (others[index + 1] ?? twin.content.size)
}
