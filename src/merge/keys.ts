// What counts as a change in a merge, and how a value that may have changed on either side is chosen.

import { type Attrs, Fragment, type Node } from "prosemirror-model"
import { createBudget } from "../compare/budget.ts"
import { type Equivalence, equivalenceBy } from "../compare/equivalence.ts"
import type { Roles } from "../host/roles.ts"
import { isTablePart } from "../host/structure.ts"
import { obtain } from "../memo.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import { mergePlainText } from "./text/words.ts"

/** The attributes that only record how the source spelled a node. */
const SPELLING = new Set(["fence", "blanks", "definitions", "tight", "spread"])

const markupKey = ({ type, attrs }: Node): string =>
  type.name + JSON.stringify(Object.entries(attrs).filter(([name]) => !SPELLING.has(name)))

/** The version of the side that has changed it. It is `undefined` if both have, in different ways. */
export function changedOne<Value>(
  { base, mine, theirs }: Versions<Value>,
  keyOf: (value: Value) => unknown,
): Value | undefined {
  const key = keyOf(mine)
  if (key === keyOf(base) || key === keyOf(theirs)) return theirs
  return keyOf(theirs) === keyOf(base) ? mine : undefined
}

/** Two changes to a text such as an address merge if they are apart. */
function mergeValues(values: Versions<unknown>): unknown {
  const changed = changedOne(values, JSON.stringify)
  if (changed !== undefined || !Object.values(values).every((value) => typeof value === "string")) return changed
  return mergePlainText(createBudget(0), values as Versions<string>)
}

/** It is `null` if the changes to one attribute conflict. Of two spellings, theirs wins. */
export function mergeAttrs(all: Versions<Attrs>): Attrs | null {
  const { theirs } = all
  const merged: Record<string, unknown> = {}
  for (const name in theirs) {
    const value = mergeValues(mapVersions(all, (attrs) => attrs[name]))
    if (value === undefined && !SPELLING.has(name)) return null
    merged[name] = value === undefined ? theirs[name] : value
  }
  return merged
}

/** The merged type and attributes. It is `null` if they conflict. */
export function mergeMarkup(nodes: Versions<Node>): Pick<Node, "type" | "attrs"> | null {
  const { base, mine, theirs } = nodes
  if (mine.type !== base.type || theirs.type !== base.type) return changedOne(nodes, markupKey) ?? null
  const attrs = mergeAttrs(mapVersions(nodes, (node) => node.attrs))
  return attrs && { type: base.type, attrs }
}

/** A node with the merged type and attributes, if it can hold this content. */
export function withContent(nodes: Versions<Node>, content: readonly Node[]): Node | null {
  const [markup, fragment] = [mergeMarkup(nodes), Fragment.fromArray(content)]
  return markup?.type.validContent(fragment) ? markup.type.create(markup.attrs, fragment) : null
}

export function meaningEquivalence(roles: Roles): Equivalence {
  const { softBreak, footnoteDefinition } = roles.nodes
  const keys = new WeakMap<Node, string>()
  const keyOf = (node: Node): string => obtain(keys, node, write)

  function write(node: Node): string {
    let [content, lastMarks] = ["", "[]"]
    for (const child of node.children) {
      const marks = JSON.stringify(child.marks)
      if (marks !== lastMarks) content += `\0${marks}`
      content += child.type === softBreak ? " " : (child.text ?? keyOf(child))
      lastMarks = marks
    }
    return `\0${markupKey(node)}${content}\0)`
  }
  // A note's text only stands after the body's, so the two are never one split or joined paragraph.
  return { ...equivalenceBy(keyOf), isSealed: ({ type }) => isTablePart(roles, type) || type === footnoteDefinition }
}
