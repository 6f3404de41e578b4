import type { Node } from "prosemirror-model"
import type { Versions } from "../../align/chunks.ts"
import type { Roles } from "../../host/roles.ts"

/** A block, or a row of them, that both sides have changed in ways that do not merge. */
export interface Clash {
  /** A side that has deleted the block has none. */
  blocks: Versions<Node[]>
  /** The nodes that stand for it in the result. */
  kept: Node[]
  /** If it is an item's first block that clashes, the item's other blocks. They have been merged. */
  rest?: Node[]
}

/** What is known during one merge. */
export interface Merge {
  roles: Roles
  /** Nodes have one key if they differ only in spelling, such as where their lines are wrapped. */
  keyOf(node: Node): string
  /** A block's Markdown, as its source has it. With `last`, it ends after that child. */
  textOf(node: Node, last?: Node): string
  /** The blocks of a part of the file, read with the link and footnote labels of both sides. */
  read(text: string): Node[]
  clashes: Clash[]
}
