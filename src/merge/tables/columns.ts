// Rows merge cell by cell. For that, all three versions of a table need the same columns first.

import { Fragment, type Node } from "prosemirror-model"
import { compareTrees } from "../../compare/compare.ts"
import { textOf } from "../../compare/likeness.ts"
import { Placed } from "../../compare/tree.ts"
import { isEmpty } from "../../host/structure.ts"
import { mapVersions, type Versions } from "../chunks.ts"
import { changedOne } from "../keys.ts"
import type { Merge } from "../session.ts"

/** For each child of `next`, the index of the child of `old` that it was, or -1. */
export function originsOf(
  { equivalence, budget }: Pick<Merge, "equivalence" | "budget">,
  old: Node,
  next: Node,
): number[] {
  const [before, after] = [new Placed(equivalence, old), new Placed(equivalence, next)]
  const { matchOf } = compareTrees(before, after, budget)
  const indexes = new Map<Placed | undefined, number>(before.children.map((block, index) => [block, index]))
  return after.children.map((block) => indexes.get(matchOf(block)?.olds[0]) ?? -1)
}

/** A table whose rows are the columns. A column is known by a heading that each table has once, or else by all its text. */
export function turned(table: Node, other: Node): Node {
  const header = table.child(0)
  const isOnceIn = ({ children }: Node, text: string): boolean =>
    children.filter((cell) => textOf(cell) === text).length === 1
  const columns = header.children.map((heading, index) => {
    const isKnown = [header, other.child(0)].every((row) => isOnceIn(row, textOf(heading)))
    const cells = isKnown ? [heading] : table.children.flatMap((row) => row.maybeChild(index) ?? [])
    return header.type.create(null, cells)
  })
  return table.copy(Fragment.from(columns))
}

function withColumns(table: Node, origins: readonly number[], model: Node): Node {
  const cellsOf = (row: Node): Node[] =>
    origins.map((origin, index) => {
      const { type, attrs } = row.child(0)
      return row.maybeChild(origin) ?? (type.createAndFill({ ...attrs, ...model.child(0).child(index).attrs }) as Node)
    })
  return table.copy(Fragment.from(table.children.map((row) => row.copy(Fragment.from(cellsOf(row))))))
}

/** Whether a table has text in some columns that its row in the base has not. */
function hasWritten(merge: Merge, base: Node, table: Node, columns: readonly number[]): boolean {
  const { keyOf } = merge.equivalence
  return originsOf(merge, base, table).some((origin, index) =>
    columns.some((column) => {
      const [old, cell] = [base.maybeChild(origin), table.child(index)].map((row) => row?.maybeChild(column))
      return cell && !isEmpty(cell) && (!old || keyOf(old) !== keyOf(cell))
    }),
  )
}

/** It is `null` if both sides have changed the columns, or if one has written in a column that the other has removed. */
export function withSameColumns(merge: Merge, tables: Versions<Node>): Versions<Node> | null {
  const { base } = tables
  const all = mapVersions(tables, (table) => {
    const origins = originsOf(merge, turned(base, table), turned(table, base))
    // Two new columns are one only if they have one heading.
    const names = origins.map((origin, index) => (origin < 0 ? textOf(table.child(0).child(index)) : origin))
    return { table, origins, key: JSON.stringify(names) }
  })
  const model = changedOne(all, ({ key }) => key)
  if (!model) return null
  const hasModelColumns = ({ key }: typeof model): boolean => key === model.key
  const removed = all.base.origins.filter((index) => !model.origins.includes(index))
  if ([all.mine, all.theirs].some((one) => !hasModelColumns(one) && hasWritten(merge, base, one.table, removed)))
    return null
  return mapVersions(all, (one) =>
    hasModelColumns(one) ? one.table : withColumns(one.table, model.origins, model.table),
  )
}
