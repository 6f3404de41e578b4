// What counts as a difference between two nodes. For an update only what Markdown can say counts, and for a stream all does.

import { type Attrs, Fragment, type Mark, type Node } from "prosemirror-model"
import { type Equivalence, EXACT, equivalenceBy } from "../compare/equivalence.ts"
import type { Roles } from "../host/roles.ts"
import type { Shape } from "../host/shape.ts"
import { isCell, isTablePart, visibleText } from "../host/structure.ts"
import { urlOf } from "../host/urls.ts"
import { wrappersOf } from "../host/wrappers.ts"
import { obtain } from "../memo.ts"
import { storedDefinitions } from "../serialize/definitions.ts"
import { formOf, htmlTagsOf } from "../serialize/inline/mark-forms.ts"
import { writeInline } from "../serialize/inline/write.ts"
import { type Key, writeKey } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"

/** An equivalence, and how to bring about the differences that it finds. */
export interface UpdateEquivalence extends Equivalence {
  /** The key of a mark. It is `null` for one with no Markdown, such as a host's comment, which an update leaves alone. */
  markKey(mark: Mark): string | null
  /** The type and attributes for an old node that comes to hold what a new one does. Its id, for one, stays. */
  markupFor(old: Node, next: Node): Pick<Node, "type" | "attrs">
  /** Spaces at the edges of a text block are not written, so an update leaves them for the person who is typing there. */
  ignoresOuterBlanks: boolean
}

/** Every difference counts. Both documents are parses, and one has grown out of the other. */
export const IDENTITY: UpdateEquivalence = {
  ...EXACT,
  differences(olds, news) {
    let from = 0
    while (from < olds.length && news[from]?.eq(olds[from] as Node)) from++
    return from === olds.length && from === news.length
      ? []
      : [{ from, to: olds.length, start: from, end: news.length }]
  },
  markKey: (mark) => JSON.stringify(mark),
  markupFor: (_old, next) => next,
  ignoresOuterBlanks: false,
}

/** Every difference counts, so that a rejection gives back the very document. */
export const EVERYTHING: UpdateEquivalence = { ...IDENTITY, ...EXACT }

/** Only what Markdown can say counts. `roles` are the host's, and the writer's are those of its shape. */
export function markdownEquivalence(roles: Roles, shape: Shape, given: Writer): UpdateEquivalence {
  const footnotes = { has: () => true }
  const writer: Writer = { ...given, labels: { links: {}, footnotes }, bareLinks: null, cautious: true, lose() {} }
  const { table } = writer
  const wrappers = wrappersOf(roles).map(({ type }) => type)
  const keys = new WeakMap<Node, Key>()
  const written = (node: Node): Key =>
    obtain(keys, node, () => writeKey(writer, shape.plain(node), { atStart: true, atEnd: true }))

  function keyOf(node: Node): string {
    const { type } = node
    if (node.isInline) {
      // No step changes the marks of a node that is not an atom, so with others it is another node.
      const marks = node.isAtom ? "" : node.marks.map((mark) => markKey(mark) ?? "").join("")
      return type.name + writeInline(writer, [shape.plain(node.mark([]))], "inline", "unknown").text + marks
    }
    // A cell's alignment and a flat item's kind are written by the table or list around it, so its own Markdown lacks them.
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

  function markKey(mark: Mark): string | null {
    const { type } = mark
    const tags = table.html && htmlTagsOf(writer, shape.schema.marks[type.name]?.create(mark.attrs) ?? mark)
    if (tags) return type.name + tags[0]
    if (type === roles.marks.link)
      return JSON.stringify([urlOf(roles, mark), roles.read(mark, "title") || "", Boolean(roles.read(mark, "bare"))])
    const { known, fixed } = formOf(writer, shape.schema.marks[type.name] ?? type)
    return known ? type.name + (fixed?.(mark) ?? JSON.stringify(mark.attrs)) : null
  }

  function isReadBack({ type }: Node): boolean {
    const isFor = ({ node }: { node?: { name: string } }): boolean => node?.name === type.name
    const isForeign = table.foreign.some(({ name, read }) => read && name === type.name)
    return Boolean(roles.roleOf(type)) || isForeign || [...table.raws, ...table.rawBlocks, ...table.tokens].some(isFor)
  }

  /** An attribute that the parse leaves at its default keeps its old value, if the Markdown is the same with it. */
  function markupFor(old: Node, next: Node): Pick<Node, "type" | "attrs"> {
    const saysSame = (type: Node["type"], attrs: Attrs): boolean =>
      type.validContent(next.content) && keyOf(type.create(attrs, next.content)) === keyOf(next)
    if (!isReadBack(old) && old.type !== next.type && saysSame(old.type, old.attrs)) return old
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
    ...equivalenceBy(keyOf),
    markKey,
    standIn: (node) => (isReadBack(node) || table.html?.writeNode(shape.plain(node), false) ? null : visibleText(node)),
    isInvisible: (node) =>
      !/\S/.test(node.firstChild?.text ?? "") &&
      (node.isLeaf || node.isTextblock || !roles.roleOf(node.type)) &&
      !keyOf(node),
    isTransparent: (node) =>
      !node.isLeaf &&
      !node.isTextblock &&
      !roles.roleOf(node.type) &&
      !wrappers.includes(node.type) &&
      written(node).losses.some(([lost, kind]) => lost === shape.plain(node) && kind === node.type.name),
    isSealed: ({ type }) => isTablePart(roles, type),
    markupFor,
    ignoresOuterBlanks: true,
  }
}
