import type { Node } from "prosemirror-model"
import { htmlBlockKind } from "../../grammar/html.ts"
import type { Roles } from "../../host/roles.ts"
import { headAt } from "../../syntax/containers.ts"
import { isTouchingLine, rawBlockAt } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { Writer } from "../writer.ts"

/** A block and its Markdown. */
export interface Written {
  node: Node
  text: string
  /** No blank line stands between it and the block above. */
  touches?: boolean
}

/** Prefixes every line but the first. Blank lines get no trailing space. */
export function indent(text: string, prefix: string, lineEnd = "\n"): string {
  if (!text.includes("\n")) return text
  const [full, blank] = [lineEnd + prefix, lineEnd + prefix.trimEnd()]
  let result = ""
  let from = 0
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", from)) {
    result += text.slice(from, at) + (at + 1 === text.length || text[at + 1] === "\n" ? blank : full)
    from = at + 1
  }
  return result + text.slice(from)
}

/** The bullet, or the `.` or `)`, of the list that a text starts with. */
export const listMarkerOf = (text: string): string | undefined => /^ *(?:\d+(?=[.)]))?([-+*.)])(?:\s|$)/.exec(text)?.[1]

const INTERRUPTS = /^(?:#{1,6}(?:[ \t]|$)|```|~~~|>|___$|(?:[-+*]|1[.)])[ \t]|\[\^[^\]]+\]:)/

/** Whether a line of text after the block would continue it. */
function endsInParagraph(roles: Roles, node: Node | null): boolean {
  const role = node && roles.roleOf(node.type)
  if (!node || node.type.spec.code || role === "heading" || role === "horizontalRule") return false
  return node.isTextblock || node.isLeaf || endsInParagraph(roles, node.lastChild)
}

/** Whether a block ends in raw text that has no closer of its own, and may take in the next line. */
function runsOn(table: SyntaxTable, node: Node | null): boolean {
  if (!node) return false
  // A paragraph of one such construct is read as its block.
  if (node.isTextblock && node.childCount > 1) return false
  return (
    [...table.rawBlocks, ...table.raws].some((raw) => raw.whole && raw.node === node.type) ||
    runsOn(table, node.lastChild)
  )
}

/** Whether two blocks stay apart with no blank line between them, as they must in a tight list. */
export function canTouch({ roles, table }: Writer, first: Written, second: Written): boolean {
  const [above, below] = [roles.roleOf(first.node.type), roles.roleOf(second.node.type)]
  if (table.hasCustom && runsOn(table, first.node)) return false
  const html = htmlBlockKind(first.text)
  if (html || above === "htmlBlock") return Boolean(html?.end) && !first.text.includes("\n\n")
  if (first.text[0] === ">" && second.text[0] === ">") return false
  if (!endsInParagraph(roles, first.node)) return true
  if (below === "paragraph") return false
  if (table.hasCustom && (rawBlockAt(table, second.text, true) || headAt(table.containers, second.text, 0))) return true
  // A header row of dashes would make the line above it the header.
  if (below === "table") return above === "paragraph" && !/^[-:| ]*\n/.test(second.text)
  if (listMarkerOf(first.text) && listMarkerOf(second.text)) return true
  return INTERRUPTS.test(second.text) || Boolean(htmlBlockKind(second.text)?.interrupts)
}

export const canBeTight = (writer: Writer, blocks: readonly Written[]): boolean =>
  blocks.every((block, index) => index === 0 || canTouch(writer, blocks[index - 1] ?? block, block))

/** Whether a raw block remembers that it touched its neighbour, and the two still stay apart if it does. */
export function keepsTouching(writer: Writer, above: Written, below: Written, before?: Written): boolean {
  const { read, table, ignoresBlanks } = writer
  const lacksBlank = ({ node, text }: Written, end: string): boolean =>
    typeof node.attrs.blanks === "string" &&
    !node.attrs.blanks.includes(end) &&
    (ignoresBlanks ? isTouchingLine(table, text) : node.isTextblock || node.isLeaf)
  if (!lacksBlank(above, "end") && !lacksBlank(below, "start")) return false
  const becomesBlock = ({ node, text }: Written): boolean =>
    node.type === writer.roles.nodes.paragraph && isTouchingLine(table, text)
  if (becomesBlock(above) || becomesBlock(below)) return false
  // The block above may be one only because it touches the one before it.
  const lead = before && above.touches ? `\n${before.text}\n` : "\n"
  const sizes = (gap: string): string =>
    read(lead + above.text + gap + below.text)
      .content.map(({ nodeSize }) => nodeSize)
      .join()
  return sizes("\n") === sizes("\n\n")
}
