// The content of a text block that changes its type. ProseMirror deletes what the new type cannot hold.

import { Fragment, type Mark, type Node, type NodeType } from "prosemirror-model"
import { TextSelection, type Transaction } from "prosemirror-state"
import type { Internals } from "../codec.ts"
import { bareHref } from "../grammar/bare-links.ts"
import { isBreak } from "../host/structure.ts"
import { urlOf } from "../host/urls.ts"
import { writeInline } from "../serialize/inline/write.ts"

function sourceOf({ roles, serializer, shape, defaults }: Internals, node: Node): string {
  if (isBreak(roles, node.type)) return "\n"
  const plain = shape.plain(node.mark([]))
  return serializer.withWriter(plain, defaults, (writer) => {
    const labels = { links: {}, footnotes: { has: () => true } }
    return writeInline({ ...writer, labels, lose() {} }, [plain], "inline", "unknown").text
  })
}

/** Text with its line ends as breaks. Markdown has no soft break beside an empty line. */
function linesOf({ roles: { nodes, schema } }: Internals, text: string, type: NodeType): Node[] {
  const [soft, hard] = [nodes.softBreak, nodes.hardBreak].map((own) => own && type.contentMatch.matchType(own) && own)
  return text.split(/\r\n?|\n/).flatMap((line, index, lines) => {
    const lineEnd = (line.trim() && lines[index - 1]?.trim() && soft) || hard
    return [...(index > 0 ? [lineEnd?.create() ?? schema.text(" ")] : []), ...(line ? [schema.text(line)] : [])]
  })
}

/** The nodes with each link's markers as text, so that its address is kept where no link can be. */
function withLinksSpelled({ roles }: Internals, nodes: readonly Node[]): Node[] {
  const linkAt = (index: number): Mark | undefined => roles.marks.link?.isInSet(nodes[index]?.marks ?? [])
  return nodes.flatMap((node, index) => {
    const link = linkAt(index)
    if (!link || [node.text, bareHref(node.text ?? "")].includes(urlOf(roles, link))) return node
    const title = roles.read(link, "title")
    const marker = (text: string, neighbour: number): Node[] =>
      linkAt(neighbour)?.eq(link) ? [] : [roles.schema.text(text)]
    return [
      ...marker("[", index - 1),
      node,
      ...marker(`](${urlOf(roles, link)}${title ? ` "${title}"` : ""})`, index + 1),
    ]
  })
}

/** A block's content for another type. An inline node that the type cannot hold becomes its source text. */
function contentAs(codec: Internals, { children }: Node, type: NodeType): Fragment {
  const { link } = codec.roles.marks
  const nodes = (link && !type.allowsMarkType(link) ? withLinksSpelled(codec, children) : children).flatMap((child) => {
    const marks = child.marks.filter((mark) => type.allowsMarkType(mark.type))
    if (!child.isText && type.contentMatch.matchType(child.type)) return child.mark(marks)
    const text = child.text ?? sourceOf(codec, child)
    if (type.whitespace !== "pre") return linesOf(codec, text, type).map((node) => node.mark(marks))
    return text ? type.schema.text(text, marks) : []
  })
  return Fragment.fromArray(nodes)
}

/** Runs a command, and then gives each block that it has retyped all of its content back, with the selection at the same text. */
export function keepContent(
  codec: Internals,
  tr: Transaction,
  blocks: ReadonlyMap<number, Node>,
  command: () => boolean,
): boolean {
  const [{ anchor, head }, firstStep] = [tr.selection, tr.steps.length]
  const result = command()
  if (tr.steps.length === firstStep) return result
  const mapping = tr.mapping.slice(firstStep, tr.steps.length)
  // From the last block up, so that the mapping holds for the rest.
  for (const [pos, old] of [...blocks].sort(([a], [b]) => b - a)) {
    const $start = tr.doc.resolve(mapping.map(pos + 1, -1))
    const { type, isTextblock, content: current } = $start.parent
    if (!isTextblock || (type === old.type && current.eq(old.content))) continue
    const content = contentAs(codec, old, type)
    if (content.eq(current)) continue
    const start = $start.start()
    tr.replaceWith(start, $start.end(), content)
    const place = (before: number, mapped: number): number => {
      const offset = before - pos - 1
      if (offset < 0 || offset > old.content.size) return mapped
      return start + Math.min(content.size, contentAs(codec, old.cut(0, offset), type).size)
    }
    const { selection } = tr
    if (selection instanceof TextSelection)
      tr.setSelection(TextSelection.create(tr.doc, place(anchor, selection.anchor), place(head, selection.head)))
  }
  return result
}
