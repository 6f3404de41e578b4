// What counts as a difference between two nodes.

import { type Attrs, Fragment, type Mark, type Node } from "prosemirror-model"
import { type Difference, differences } from "../align/differences.ts"
import type { Roles } from "../host/roles.ts"
import type { Shape } from "../host/shape.ts"
import { isCell, visibleText } from "../host/structure.ts"
import { urlOf } from "../host/urls.ts"
import { obtain } from "../memo.ts"
import { storedDefinitions } from "../serialize/definitions.ts"
import { formOf } from "../serialize/inline/mark-forms.ts"
import { writeInline } from "../serialize/inline/write.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"

export interface Equivalence {
  /** It is the same for nodes that say the same. An inline node's marks do not count. */
  keyOf(node: Node): string
  differences(olds: readonly Node[], news: readonly Node[]): Difference[]
  /** The same for a mark, or `null` for one that says nothing. */
  markKey(mark: Mark): string | null
  /** The text that an inline node is read back as, if it is not read back as itself. */
  standIn(node: Node): string | null
  /** It says nothing, and so stays. */
  isBlank(node: Node): boolean
  /** It is a container that says no more than its blocks. */
  isTransparent(node: Node): boolean
  /** The type and attributes for an old node that comes to hold what a new one does. */
  markupFor(old: Node, next: Node): Pick<Node, "type" | "attrs">
  /** Spaces at the end of a text block say nothing. */
  trims: boolean
}

/** Every difference counts. Both documents are parses, and one has grown out of the other. */
export const IDENTITY: Equivalence = {
  keyOf: (node) => JSON.stringify(node.mark([])),
  differences(olds, news) {
    let from = 0
    while (from < olds.length && news[from]?.eq(olds[from] as Node)) from++
    return from === olds.length && from === news.length
      ? []
      : [{ from, to: olds.length, start: from, end: news.length }]
  },
  markKey: (mark) => JSON.stringify(mark),
  standIn: () => null,
  isBlank: () => false,
  isTransparent: () => false,
  markupFor: (_old, next) => next,
  trims: false,
}

/** Only what Markdown can say counts. `roles` are the host's, and the writer's are those of its shape. */
export function markdownEquivalence(roles: Roles, shape: Shape, given: Writer): Equivalence {
  const footnotes = { has: () => true }
  const writer: Writer = { ...given, labels: { links: {}, footnotes }, bareLinks: null, cautious: true, lose() {} }
  const { table } = writer
  const keys = new WeakMap<Node, Key>()
  const written = (node: Node): Key =>
    obtain(keys, node, () => writeKey(writer, shape.plain(node), { atStart: true, atEnd: true }))

  function keyOf(node: Node): string {
    const { type } = node
    if (node.isInline) return type.name + writeInline(writer, [shape.plain(node.mark([]))], "inline", "unknown").text
    // These are said by the row or the list around it.
    if (isCell(roles, type)) return `${type.name} ${roles.read(node, "align")} ${written(node).text}`
    if (type === roles.nodes.flatList)
      return `${roles.read(node, "kind")} ${roles.read(node, "start")} ${written(node).text}`
    const definitions = [...storedDefinitions(writer, Fragment.from(node)).values()]
    return (
      written(node).text +
      definitions.join("\n") +
      (node.type.spec.code && node.attrs.blanks != null ? `\n${node.attrs.blanks}` : "")
    )
  }

  function isReadBack({ type }: Node): boolean {
    const isFor = ({ node }: { node?: { name: string } }): boolean => node?.name === type.name
    const isForeign = table.foreign.some(({ name, read }) => read && name === type.name)
    return Boolean(roles.roleOf(type)) || isForeign || table.raws.some(isFor) || table.tokens.some(isFor)
  }

  /** What the new node leaves at its default stays as it was, if that says the same. */
  function markupFor(old: Node, next: Node): Pick<Node, "type" | "attrs"> {
    const saysSame = (type: Node["type"], attrs: Attrs): boolean =>
      type.validContent(next.content) && keyOf(type.create(attrs, next.content)) === keyOf(next)
    if (!roles.roleOf(old.type) && old.type !== next.type && saysSame(old.type, old.attrs)) return old
    const { type } = next
    const attrs = { ...next.attrs }
    const known = (["align", "tight", "spread"] as const).map((attr) => roles.attrName(type, attr))
    for (const name in attrs) {
      const isOpen =
        name in old.attrs && old.attrs[name] !== attrs[name] && attrs[name] === type.spec.attrs?.[name]?.default
      if (isOpen && !known.includes(name) && saysSame(type, { ...attrs, [name]: old.attrs[name] }))
        attrs[name] = old.attrs[name]
    }
    return { type, attrs }
  }

  return {
    keyOf,
    differences: (olds, news) =>
      differences(olds, news, {
        isSame: (old, next) => old.eq(next) || keyOf(old) === keyOf(next),
        oldKey: keyOf,
        newKey: keyOf,
      }),
    markKey(mark) {
      const { type } = mark
      if (type === roles.marks.link) return JSON.stringify([urlOf(roles, mark), roles.read(mark, "title") || ""])
      const { known, fixed } = formOf(writer, shape.schema.marks[type.name] ?? type)
      return known ? type.name + (fixed?.(mark) ?? JSON.stringify(mark.attrs)) : null
    },
    standIn: (node) => (isReadBack(node) ? null : visibleText(node)),
    isBlank: (node) =>
      !/\S/.test(node.firstChild?.text ?? "") &&
      (node.isLeaf || node.isTextblock || !roles.roleOf(node.type)) &&
      !keyOf(node),
    isTransparent: (node) =>
      !node.isLeaf &&
      !node.isTextblock &&
      !roles.roleOf(node.type) &&
      written(node).losses.some(([lost, kind]) => lost === shape.plain(node) && kind === node.type.name),
    markupFor,
    trims: true,
  }
}
