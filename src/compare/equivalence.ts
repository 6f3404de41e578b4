import type { Node } from "prosemirror-model"
import { type Difference, differences } from "../align/differences.ts"

/** What counts as a difference between two nodes. An update counts only what Markdown can say, and a merge no spelling. */
export interface Equivalence {
  /** Equivalent nodes have the same key. */
  keyOf(node: Node): string
  /** Where two lists of siblings differ. */
  differences(olds: readonly Node[], news: readonly Node[]): Difference[]
  /** The text that an inline node counts as, if any. A mention may count as `@ann`. */
  standIn(node: Node): string | null
  /** Whether a block is passed over, as an empty paragraph may be. */
  isInvisible(node: Node): boolean
  /** Whether a container's blocks count as those of its parent. */
  isTransparent(node: Node): boolean
  /** Whether a node is a table, a row or a cell. What is in it is compared only with what is in its partner. */
  isSealed(node: Node): boolean
}

const textOf = ({ textContent, type }: Node): string => textContent || type.name

/** Every difference counts, but for the marks of an inline node. */
export const EXACT: Equivalence = {
  keyOf: (node) => JSON.stringify(node.isAtom ? node.mark([]) : node),
  differences: (olds, news) =>
    differences(olds, news, { isSame: (old, next) => old.eq(next), oldKey: textOf, newKey: textOf }),
  standIn: () => null,
  isInvisible: () => false,
  isTransparent: () => false,
  isSealed: ({ type }) => Boolean(type.spec.tableRole),
}

/** Nodes with one key count as the same. */
export const equivalenceBy = (keyOf: Equivalence["keyOf"]): Equivalence => ({
  ...EXACT,
  keyOf,
  differences: (olds, news) =>
    differences(olds, news, {
      isSame: (old, next) => old.eq(next) || keyOf(old) === keyOf(next),
      oldKey: keyOf,
      newKey: keyOf,
    }),
})
