// Custom containers: their heads, and the nodes that hold a title and blocks.

import type { Attrs, ContentMatch, Node, NodeType } from "prosemirror-model"
import { Fragment } from "prosemirror-model"
import { runEnd } from "../grammar/characters.ts"
import { ALERT_KINDS } from "../grammar/labels.ts"
import type { TitledTarget } from "./definitions.ts"

export interface ContainerSyntax extends Pick<TitledTarget, "spread" | "write"> {
  /** The type that it asks for. */
  name: string
  /** Without it, the container stays as its source text. */
  node: NodeType | undefined
  /** Has the `y` and `d` flags, and ends at a line's end. */
  pattern: RegExp
  /** Matches a line that starts as a head does. */
  start: RegExp
  /** One of the two is empty. */
  closer: string
  margin: string
  /** The name of a `container` definition, and the attributes that stand for it. */
  fixed?: string
  attrs?: Attrs
}

/** The lines that open a container. */
export interface Head {
  syntax: ContainerSyntax
  text: string
  values: Readonly<Partial<Record<string, string>>>
  /** Where the title stands in `text`. */
  titleAt: number
}

export function headAt(syntaxes: readonly ContainerSyntax[], text: string, at: number): Head | null {
  for (const syntax of syntaxes) {
    syntax.pattern.lastIndex = at
    const match = syntax.pattern.exec(text)
    if (!match) continue
    const titleAt = (match.indices?.groups?.title?.[0] ?? syntax.pattern.lastIndex) - at
    return { syntax, text: match[0], values: match.groups ?? {}, titleAt }
  }
  return null
}

const ALERT = new RegExp(`^> ?\\[!(?:${ALERT_KINDS.toUpperCase()})\\][ \\t]*$`)

/** GitHub's alerts stay alerts, where the schema has them. */
export const isAlert = (alert: NodeType | undefined, { text }: Pick<Head, "text">): boolean =>
  alert !== undefined && ALERT.test(text)

/** Whether a closer is a run, which is made longer to enclose others. */
export const isFence = (closer: string): boolean => closer !== "" && runEnd(closer, 0) === closer.length

/** The line that closes what this head opens. */
export const closerOf = ({ syntax: { closer }, text }: Head): string =>
  isFence(closer) ? text.slice(0, runEnd(text, 0)) : closer

/** The types of a container's title, and of what it wraps its blocks in, where it has those. */
function shapeOf({ contentMatch }: NodeType): { title?: NodeType; wrapper?: NodeType } {
  const only = ({ edgeCount, defaultType }: ContentMatch): NodeType | null => (edgeCount === 1 ? defaultType : null)
  const title = only(contentMatch)
  const rest = title?.isTextblock && contentMatch.matchType(title)
  if (!title || !rest || rest.matchType(title)) return {}
  const wrapper = only(rest)
  return wrapper && !wrapper.isTextblock ? { title, wrapper } : { title }
}

export const titleTypeOf = ({ node, fixed }: ContainerSyntax): NodeType | undefined =>
  node && !fixed ? shapeOf(node).title : undefined

/** A container node's title, and the node that has its blocks as children. */
export function partsOf(syntax: ContainerSyntax, node: Node): { title: string; body: Node } {
  if (!titleTypeOf(syntax)) return { title: String(node.attrs.title ?? ""), body: node }
  const body = shapeOf(node.type).wrapper ? node.child(1) : node.cut(node.child(0).nodeSize)
  return { title: node.child(0).textContent, body }
}

/** The node for a head and its blocks. It is `null` if the type has no room for what the head says, or for a block. */
export function containerNode(head: Head, blocks: readonly Node[], blanks?: string): Node | null {
  const { node: type, attrs } = head.syntax
  if (!type) return null
  const { title, wrapper } = titleTypeOf(head.syntax) ? shapeOf(type) : {}
  const hasRoom = ([name, value = ""]: [string, string | undefined]): boolean =>
    !value.trim() || value === closerOf(head) || Boolean(type.spec.attrs?.[name] || (name === "title" && title))
  const body = wrapper ? wrapper.createAndFill(null, blocks) : Fragment.from(blocks)
  if (!body || !Object.entries(head.values).every(hasRoom)) return null
  const text = head.values.title ? type.schema.text(head.values.title) : null
  const content = Fragment.from(title?.create(null, text)).append(Fragment.from(body))
  // A group that took no part in the match says that the head lacks it, whatever the attribute's default.
  const values = Object.entries(head.values).map(([name, value]) => [
    name,
    value ?? (type.spec.attrs?.[name]?.default ? "" : undefined),
  ])
  return type.createAndFill({ ...Object.fromEntries(values), ...attrs, blanks }, content)
}

/** The definitions that a node can be written with. Those whose attributes it has come first. */
export function definitionsFor<Syntax extends Pick<ContainerSyntax, "node" | "attrs">>(
  syntaxes: Iterable<Syntax>,
  node: Node,
): Syntax[] {
  const fits = ({ attrs = {} }: Syntax): number =>
    Number(Object.entries(attrs).every(([name, value]) => node.attrs[name] === value))
  return [...syntaxes].filter((syntax) => syntax.node === node.type).sort((a, b) => fits(b) - fits(a))
}
