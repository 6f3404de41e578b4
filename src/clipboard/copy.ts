// The plain text of what is copied or dragged.

import { Fragment, type Mark, type Node, type ResolvedPos, type Slice } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { bareHref } from "../grammar/bare-links.ts"
import type { Roles } from "../host/roles.ts"
import { isBreak, isCell, isItem, isRow, leafText } from "../host/structure.ts"
import { urlOf } from "../host/urls.ts"
import { startingAt } from "../insert/excerpt.ts"
import { writeDocument } from "../serialize/serializer.ts"

/** A part of a document lacks footnotes and table headers, which is no loss to the document. */
function writePart({ shape, serializer, defaults }: Internals, hosted: Node): string {
  const doc = shape.plain(hosted)
  const options = { ...defaults, autolinks: "bare", strict: false, onLoss: undefined } as const
  return serializer.withWriter(doc, options, (writer) => writeDocument(writer, doc))
}

/** A selection's visible text if it has no formatting, or lies inside code. Otherwise its Markdown. */
export function copyText(roles: Roles, codec: Internals, slice: Slice, $from: ResolvedPos): string {
  const { schema, nodes, marks } = roles
  // The containers that the selection lies wholly inside are not part of it.
  let content = slice.content
  const wrappers: Node[] = []
  for (let depth = Math.min(slice.openStart, slice.openEnd); depth > 0 && content.childCount === 1; depth--) {
    wrappers.push(content.child(0))
    content = content.child(0).content
  }

  const visible = content.textBetween(0, content.size, "\n\n", (leaf) =>
    isBreak(roles, leaf.type) ? "\n" : leafText(leaf),
  )
  const isInline = content.firstChild?.isInline
  const isCode = wrappers.at(-1)?.type.spec.code || content.content.every((node) => marks.code?.isInSet(node.marks))
  const around = $from.parent.maybeChild($from.index())
  // Part of an address has a link to all of it.
  const isPartOfPlain =
    content.childCount === 1 && around?.text?.includes(visible) && isUnformatted(roles, codec, around)
  if ((isInline && (isCode || isPartOfPlain)) || content.content.every((node) => isUnformatted(roles, codec, node)))
    return visible

  const write = (blocks: Fragment): string =>
    writePart(codec, schema.topNodeType.create(null, withoutLeadingSpace(blocks))).replace(/\n$/, "")
  if (!isInline) return write(withParents(roles, content, wrappers, startingAt(roles, $from.parent, $from.index())))
  // Part of a line is pasted between other words, so it keeps the spaces at its edges.
  const spaceAt = (node: Node | null, edge: RegExp): string => edge.exec(node?.text ?? "")?.[0] ?? ""
  const line = write(nodes.paragraph ? Fragment.from(nodes.paragraph.create(null, content)) : content)
  return spaceAt(content.firstChild, /^ +/) + line + spaceAt(content.lastChild, / $/)
}

function isUnformatted(roles: Roles, codec: Internals, node: Node): boolean {
  const { schema, nodes, marks } = roles
  if (node.type === nodes.paragraph) return node.children.every((child) => isUnformatted(roles, codec, child))
  const { text = "" } = node
  const shows = (mark: Mark): boolean => {
    if (mark.type === marks.link) return ![text, bareHref(text)].includes(urlOf(roles, mark))
    // A host's own marks, such as a colour or a comment, have no Markdown.
    const word = schema.text("a", [mark])
    return writePart(codec, schema.topNodeType.create(null, nodes.paragraph?.create(null, word) ?? word)) !== "a\n"
  }
  // A mention or an emoji is its text to any other app.
  const isText = node.isText || (node.isInline && node.isLeaf && !roles.roleOf(node.type) && leafText(node) !== "")
  return isBreak(roles, node.type) || (isText && !node.marks.some(shows))
}

/** Items, rows and cells mean nothing without their list or table. */
function withParents(roles: Roles, content: Fragment, wrappers: readonly Node[], around: Node): Fragment {
  const type = content.firstChild?.type
  if (!type || !(isItem(roles, type) || isRow(roles, type) || isCell(roles, type))) return content
  const { table, tableRow, bulletList, taskList } = roles.nodes
  const others = [around, ...[table, tableRow, bulletList, taskList].map((outer) => outer?.create())]
  const parent = wrappers.at(-1) ?? others.find((outer) => outer?.type.contentMatch.matchType(type))
  return parent ? withParents(roles, Fragment.from(parent.copy(content)), wrappers.slice(0, -1), around) : content
}

/** Markdown could only write it as an entity. */
function withoutLeadingSpace(content: Fragment): Fragment {
  const first = content.firstChild
  if (!first || first.type.spec.code) return content
  if (first.text) return content.cut(first.text.length - first.text.replace(/^ +/, "").length)
  return content.replaceChild(0, first.copy(withoutLeadingSpace(first.content)))
}
