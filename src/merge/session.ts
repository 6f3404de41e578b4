import type { Node } from "prosemirror-model"
import type { Budget } from "../compare/budget.ts"
import type { Equivalence } from "../compare/equivalence.ts"
import type { Roles } from "../host/roles.ts"
import type { Versions } from "./chunks.ts"

/** What is known during one merge. */
export interface Merge {
  roles: Roles
  /** Nodes have one key if they differ only in spelling, such as where their lines are wrapped. */
  equivalence: Equivalence
  budget: Budget
  /** The blocks of a part of the file, read with the link and footnote labels of both sides. */
  read(text: string): Node[]
  /** A block's Markdown, as its source has it. */
  textOf(node: Node): string
  /** Reports blocks that do not merge. It gives the nodes to put in their place, unless both versions are to stay. */
  ask(blocks: Versions<readonly Node[]>): Node[] | undefined
  /** Phrases that both sides have moved. The app is asked about each changed block that has one, although it merges. */
  disputed: ReadonlySet<string>
  /** Merges the children of three nodes. It is `mergeChildren`, for the files that it imports. */
  children(merge: Merge, parents: Versions<Node>): Node[]
}
