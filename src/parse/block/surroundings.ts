// Text that is kept as it was written may mean something only together with what is around it: the block that it
// touches, or the definition of a reference in it. Its node remembers these, where its type has the attributes.

import type { Node } from "prosemirror-model"
import { normalizeLabel, type StoredDefinition } from "../../grammar/labels.ts"
import type { Block } from "../block.ts"
import type { Reader } from "../reader.ts"

/** Which of a raw block's ends have a blank line, or no neighbour. It is `null` if both do. */
function blanksAround(text: string, above: Block | undefined, block: Block, below: Block | undefined): string | null {
  const isBlank = (from: number, to: number): boolean => text.lastIndexOf("\n", to - 1) > from
  const [start, end] = [!above || isBlank(above.to, block.from), !below || isBlank(block.to, below.from)]
  return (start && end) || block.info === "tight" ? null : start ? "start" : end ? "end" : ""
}

/** A node of raw text, with the definitions of the references in it. */
export function withDefinitions({ labels: { links } }: Reader, node: Node): Node {
  if (!node.type.spec.attrs?.definitions) return node
  const found = new Map<string, StoredDefinition>()
  for (const [, label = ""] of node.textContent.matchAll(/\[([^[\]]{1,999})\](?!\()/g)) {
    const target = links[normalizeLabel(label)]
    if (target) found.set(normalizeLabel(label), [label.trim().replace(/\s+/g, " "), target.href, target.title])
  }
  if (found.size === 0) return node
  return node.type.create({ ...node.attrs, definitions: JSON.stringify([...found.values()]) }, node.content)
}

/** The node of the block at an index among its siblings, with what it remembers of its surroundings. */
export function withSurroundings(reader: Reader, node: Node, siblings: readonly Block[], index: number): Node {
  const block = siblings[index] as Block
  if (block.name !== "raw" && block.name !== "html") return node
  const blanks =
    node.type.spec.attrs?.blanks && blanksAround(reader.lines.text, siblings[index - 1], block, siblings[index + 1])
  return withDefinitions(
    reader,
    typeof blanks === "string" ? node.type.create({ ...node.attrs, blanks }, node.content) : node,
  )
}
