// Making blocks fit a schema. What does not fit is kept as the text that it was written as.

import { type Attrs, Fragment, type Node, type NodeType } from "prosemirror-model"
import { MarkdownError } from "../../errors.ts"
import type { AttrRole, AttrValues } from "../../host/roles.ts"
import type { Block } from "../block.ts"
import { spendNodes } from "../budget.ts"
import { keptAsText, lose, type Reader } from "../reader.ts"
import { ownText } from "../source.ts"

function lineBreak({ roles, paragraph }: Reader): Node {
  const { hardBreak } = roles.nodes
  return hardBreak && paragraph.contentMatch.matchType(hardBreak) ? hardBreak.create() : roles.schema.text("\n")
}

export function literal(reader: Reader, block: Block): Node {
  const kind = block.name === "fence" ? "codeBlock" : block.name
  lose(reader, kind, keptAsText(kind), () => block.from)
  const lines = ownText(reader.source.clean, block.from, block.to).trimEnd().split("\n")
  spendNodes(reader.budget, 2 * lines.length, block.from)
  const content = lines.flatMap((line) => [lineBreak(reader), ...(line ? [reader.roles.schema.text(line)] : [])])
  reader.literal.add(block)
  return reader.paragraph.create(null, content.slice(1))
}

/** The nodes of blocks that have been built. */
export const nodesOf = (blocks: readonly Block[]): Node[] => blocks.map(({ node }) => node as Node)

/** As `createAndFill`, which searches for what to fill in even where nothing is missing. */
export function fill(type: NodeType, attrs: Attrs | null, nodes: readonly Node[]): Node | null {
  const content = Fragment.fromArray(nodes)
  return type.contentMatch.matchFragment(content)?.validEnd
    ? type.create(attrs, content)
    : type.createAndFill(attrs, content)
}

/** A block of plain text. */
export function verbatim(
  reader: Reader,
  block: Block,
  type: NodeType | undefined,
  text: string,
  values: AttrValues = {},
): Node | undefined {
  return type?.create(heldAttrs(reader, block, type, values), text ? reader.roles.schema.text(text) : null)
}

/** A node around these blocks, with those that it cannot hold made literal, or `null` if that is not enough. */
export function fit(reader: Reader, type: NodeType, attrs: Attrs | null, blocks: readonly Block[]): Node | null {
  const node = fill(type, attrs, nodesOf(blocks))
  if (node) return node
  let match = type.contentMatch
  for (const block of blocks) {
    if (block.node && block.node.type !== reader.paragraph && !match.fillBefore(Fragment.from(block.node))) {
      block.node = literal(reader, block)
    }
    match = (block.node && match.matchType(block.node.type)) ?? match
  }
  return type.createAndFill(attrs, nodesOf(blocks))
}

/** The document. In a schema of one text block, as for a chat box, blank lines part what were blocks. */
export function fitDocument(reader: Reader, blocks: readonly Block[]): Node {
  const { paragraph } = reader
  const top = reader.roles.schema.topNodeType
  const doc = fit(reader, top, null, blocks)
  if (doc) return doc
  const content = blocks.flatMap((block, index) => {
    if (index > 0) lose(reader, "paragraph", "The schema holds one paragraph, so this one joins it", () => block.from)
    const node = block.node?.type === paragraph ? block.node : literal(reader, block)
    return index > 0 ? [lineBreak(reader), lineBreak(reader), ...node.children] : node.children
  })
  const joined = paragraph.create(null, content)
  const whole = top === paragraph ? joined : top.createAndFill(null, joined)
  if (!whole) throw new MarkdownError("definition", `The schema's "${top.name}" cannot hold a "${paragraph.name}"`)
  return whole
}

/** The values that need no attribute, since a reader would assume them. */
const ASSUMED: AttrValues = { start: 1, level: 1 }

/** The attributes for a block. Reports those that the type has no room for. */
export function heldAttrs(reader: Reader, block: Block, type: NodeType, values: AttrValues): Attrs {
  for (const attr of Object.keys(values) as AttrRole[]) {
    if (values[attr] === ASSUMED[attr] || attr === "tight" || attr === "spread" || reader.roles.attrName(type, attr))
      continue
    lose(reader, attr, `"${type.name}" has no room for its ${attr}`, () => block.from)
  }
  return reader.roles.attrs(type, values)
}
