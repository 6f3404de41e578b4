// What Mod+K edits: a language, an inline leaf or an address.

import type { Node } from "prosemirror-model"
import { type EditorState, NodeSelection, type Selection } from "prosemirror-state"
import type { Internals } from "../../codec.ts"
import { isAsciiPunctuation } from "../../grammar/characters.ts"
import type { Roles } from "../../host/roles.ts"
import { setMarkup } from "../../host/steps.ts"
import { isBreak, underMarks } from "../../host/structure.ts"
import { pairTags } from "../../host/tags/pairs.ts"
import { PADDING } from "../../insert/destination.ts"
import { writeKey } from "../../serialize/keys.ts"
import { addressTarget, linkAt } from "./links.ts"
import type { Target } from "./target.ts"

function languageTarget(roles: Roles, { selection: { $from } }: EditorState): Target | undefined {
  const { parent } = $from
  if (parent.type !== roles.nodes.codeBlock || !roles.attrName(parent.type, "language")) return undefined
  return {
    kind: "language",
    from: $from.start(),
    to: $from.end(),
    text: String(roles.read(parent, "language") ?? ""),
    apply(tr, text, { from }) {
      const $pos = tr.doc.resolve(from)
      if ($pos.parent.type !== parent.type) return "gone"
      const none = roles.read(parent.type.create(), "language")
      setMarkup(tr, $pos.before(), roles.attrs(parent.type, { language: text.trim() || none }))
      return undefined
    },
  }
}

/** Any footnote counts as defined, since the leaf is read and written out of its document. */
const LABELS = { links: {}, footnotes: { has: () => true } }

function writeLeaf({ serializer, shape, defaults }: Internals, leaf: Node): string {
  const node = shape.plain(leaf)
  const { schema } = node.type
  // At the start of a line, a tag would be guarded against reading as a block.
  const before = node.isInline ? "a " : ""
  return serializer.withWriter(node, defaults, (writer) => {
    const line = writer.roles.nodes.paragraph ?? schema.topNodeType
    const block = before ? line.create(null, [schema.text(before), node]) : node
    return writeKey({ ...writer, labels: LABELS }, block, {}).text.slice(before.length)
  })
}

/** Whatever reading would lose, such as an unsafe address, is a reason to refuse the text. */
function readLeaves({ parse, shape, defaults }: Internals, text: string, isInline: boolean): readonly Node[] {
  if (!text.trim()) return []
  const doc = shape.hostedBlocks(
    parse((isInline ? PADDING : "\n") + text.trim(), { ...defaults, strict: true }, LABELS).doc,
  )
  return isInline ? (doc.inlineContent ? doc : doc.child(0)).cut(PADDING.length).children : doc.children
}

/** Whether a text that is meant as a leaf reads as plain text: it keeps a part of a link, or starts with `old`'s marker. */
function isBroken(codec: Internals, typed: string, old: string, isInline: boolean): boolean {
  // What is escaped is meant as text.
  const nodes = readLeaves(codec, typed.replace(/\\./g, "a"), isInline)
  const inline = nodes.flatMap((node) => (node.isTextblock ? node.children : node))
  const texts = inline.map(({ text = "", marks }) => (codec.roles.marks.code?.isInSet(marks) ? "" : text))
  const marker = old.charAt(0)
  return (isAsciiPunctuation(marker) && texts[0]?.[0] === marker) || texts.some((text) => /!\[|\]\(/.test(text))
}

/** An address, which may hold a pair of parentheses, and its title. */
const DESTINATION = /\]\(((?:[^"<>()]|\([^"<>()]*\))+?)( +(?:"[^"]*"|'[^']*'))? *\)/g

/** People write a file's name as it is, and Markdown wants `<>` around one with a space. */
const withEnclosedAddresses = (typed: string): string =>
  typed.replace(DESTINATION, (_, address: string, title = "") => `](<${address.trim()}>${title})`)

/** Its link is a part of its Markdown, so that both addresses of a badge can be reached. */
function leafTarget(codec: Internals, leaf: Node, from: number): Target {
  const { roles } = codec
  const isLink = ({ type }: Node["marks"][number]): boolean => type === roles.marks.link
  const text = writeLeaf(codec, leaf.mark(leaf.marks.filter(isLink)))
  /** What Markdown does not say of it, such as a width, stays. */
  function withOwnAttrs(node: Node): Node {
    if (node.type !== leaf.type) return node
    const says = (own: Node): string => writeLeaf(codec, own)
    const keeping = (kept: Node, name: string): Node => {
      const other = kept.type.create({ ...kept.attrs, [name]: leaf.attrs[name] }, null, kept.marks)
      return says(other) === says(kept) ? other : kept
    }
    return Object.keys(leaf.attrs).reduce(keeping, node)
  }
  return {
    kind: "inline",
    from,
    to: from + leaf.nodeSize,
    text,
    apply(tr, typed, range) {
      if (range.from >= range.to) return "gone"
      const meant = [typed, withEnclosedAddresses(typed)].find((own) => !isBroken(codec, own, text, leaf.isInline))
      if (meant === undefined) return "broken"
      const around = (tr.doc.nodeAt(range.from)?.marks ?? []).filter((mark) => !isLink(mark))
      const nodes = readLeaves(codec, meant, leaf.isInline).map((node) => underMarks(withOwnAttrs(node), around))
      tr.replaceWith(range.from, range.to, nodes)
      return undefined
    },
  }
}

/** The index of the `<a>` whose pair has the selection in it. */
function anchorAround({ $from, $to }: Selection): number | undefined {
  const { pairs } = $from.parent.inlineContent && $from.sameParent($to) ? pairTags($from.parent) : { pairs: [] }
  const around = pairs.filter(({ start, end }) => start.index < $from.index() && $to.index() <= end.index)
  return around.find(({ start }) => start.tag.name === "a" && $from.parent.child(start.index).isLeaf)?.start.index
}

export function inlineTarget(codec: Internals, state: EditorState): Target | undefined {
  const { roles } = codec
  const { link } = roles.marks
  const { selection } = state
  const { $from, from, to, empty } = selection
  const { nodeBefore, nodeAfter, parent } = $from
  const isLeaf = (node: Node | null): node is Node =>
    Boolean(node?.isLeaf && !node.isText && !isBreak(roles, node.type))
  if (isLeaf(nodeAfter) && (selection instanceof NodeSelection || (nodeAfter.isInline && to === from + 1)))
    return leafTarget(codec, nodeAfter, from)
  if (parent.type.spec.code) return languageTarget(roles, state)
  if (empty && !parent.inlineContent) return undefined
  if (empty && isLeaf(nodeBefore)) return leafTarget(codec, nodeBefore, from - 1)
  if (empty && isLeaf(nodeAfter) && !(linkAt(link, state) && link?.isInSet(nodeBefore?.marks ?? [])))
    return leafTarget(codec, nodeAfter, from)
  const anchor = linkAt(link, state) ? undefined : anchorAround(selection)
  if (anchor !== undefined) return leafTarget(codec, parent.child(anchor), $from.posAtIndex(anchor))
  return link && addressTarget(roles, link, state)
}
