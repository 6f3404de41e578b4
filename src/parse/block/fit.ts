// Making blocks fit a schema. What does not fit is kept as the text that it was written as.

import { Fragment, type Node, type NodeType } from "prosemirror-model"
import { MarkdownError } from "../../errors.ts"
import type { AttrRole, AttrValues } from "../../host/roles.ts"
import { obtain } from "../../memo.ts"
import type { Block } from "../block.ts"
import { headOf } from "../block.ts"
import { spendNodes } from "../budget.ts"
import { keptAsText, lose, type Reader } from "../reader.ts"
import { ownText } from "../source.ts"

function lineBreak({ roles, paragraph }: Reader): Node {
  const { hardBreak } = roles.nodes
  return hardBreak && paragraph.contentMatch.matchType(hardBreak) ? hardBreak.create() : roles.schema.text("\n")
}

export function literal(reader: Reader, block: Block): Node {
  const custom = headOf(block)?.syntax.fixed ? undefined : block.custom?.syntax.name
  const kind = custom ?? (block.name === "fence" ? "codeBlock" : block.name === "foreign" ? block.info : block.name)
  lose(reader, kind, keptAsText(kind), () => block.from)
  const lines = ownText(reader.source.clean, block.from, block.to).trimEnd().split("\n")
  spendNodes(reader.budget, 2 * lines.length, block.from)
  const content = lines.flatMap((line) => [lineBreak(reader), ...(line ? [reader.roles.schema.text(line)] : [])])
  reader.literal.add(block)
  return reader.paragraph.create(null, content.slice(1))
}

/** The nodes of blocks that have been built. */
export const nodesOf = (blocks: readonly Block[]): Node[] => blocks.map(({ node }) => node as Node)

/** An empty node's copy with this content, and with what else its type demands. */
export function fill(empty: Node, nodes: readonly Node[]): Node | null {
  const { type, attrs } = empty
  const content = Fragment.fromArray(nodes)
  const filled = type.contentMatch.matchFragment(content)?.validEnd
    ? content
    : type.createAndFill(attrs, content)?.content
  return filled ? empty.copy(filled) : null
}

/** A block of plain text. */
export function verbatim(
  reader: Reader,
  block: Block,
  type: NodeType | undefined,
  text: string,
  values?: AttrValues,
): Node | undefined {
  if (!type) return undefined
  const empty = emptyNode(reader, block, type, values)
  return text ? empty.copy(Fragment.from(reader.roles.schema.text(text))) : empty
}

/** As `fill`, with the blocks that the node cannot hold made literal. Gives `null` if that is not enough. */
export function fit(reader: Reader, empty: Node, blocks: readonly Block[]): Node | null {
  const node = fill(empty, nodesOf(blocks))
  if (node) return node
  let match = empty.type.contentMatch
  for (const block of blocks) {
    if (block.node && block.node.type !== reader.paragraph && !match.fillBefore(Fragment.from(block.node))) {
      block.node = literal(reader, block)
    }
    match = (block.node && match.matchType(block.node.type)) ?? match
  }
  return fill(empty, nodesOf(blocks))
}

/** The document. In a schema of one text block, as for a chat box, blank lines part what were blocks. */
export function fitDocument(reader: Reader, blocks: readonly Block[]): Node {
  const { paragraph } = reader
  const top = reader.roles.schema.topNodeType
  const doc = fit(reader, top.create(), blocks)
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

/**
 * A node with a block's attributes. Those that the type has no room for are reported. Nodes with equal attributes share
 * them, since they take longer to make, and more memory, than all the rest of a node.
 */
export function emptyNode(reader: Reader, block: Block, type: NodeType, values?: AttrValues): Node {
  if (!values) return type.create()
  const { roles, empties } = reader
  let key = type.name
  let attr: AttrRole
  for (attr in values) {
    key += ` ${values[attr]}`
    if (values[attr] === ASSUMED[attr] || attr === "tight" || attr === "spread" || roles.attrName(type, attr)) continue
    lose(reader, attr, `"${type.name}" has no room for its ${attr}`, () => block.from)
  }
  return empties.get(key) ?? obtain(empties, key, () => type.create(roles.attrs(type, values)))
}

/** Reports a custom block whose node would be written with the name of another definition. */
export function checkName(reader: Reader, block: Block, written: string | undefined, name: string): void {
  if (written === name) return
  lose(
    reader,
    "name",
    `"${name}" shares its node with "${written}", and no attribute tells them apart`,
    () => block.from,
  )
}
