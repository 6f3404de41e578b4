// What counts as a change in a merge, and how a value that may have changed on either side is chosen.

import type { Attrs, Node } from "prosemirror-model"
import type { Versions } from "../../align/chunks.ts"
import type { Roles } from "../../host/roles.ts"
import { obtain } from "../../memo.ts"

/** The attributes that only record how the source spelled a node. */
const SPELLING = new Set(["fence", "blanks", "definitions", "tight", "spread"])

/** The version of the side that has changed it. It is `undefined` if both have, in different ways. */
export function changedOne<Value>(
  { base, mine, theirs }: Versions<Value>,
  keyOf: (value: Value) => unknown,
): Value | undefined {
  const key = keyOf(mine)
  if (key === keyOf(base) || key === keyOf(theirs)) return theirs
  return keyOf(theirs) === keyOf(base) ? mine : undefined
}

/** It is `null` if both sides have changed one attribute. Of two spellings, theirs wins. */
export function mergeAttrs({ base, mine, theirs }: Versions<Attrs>): Attrs | null {
  const merged: Record<string, unknown> = {}
  for (const name in theirs) {
    const value = changedOne({ base: base[name], mine: mine[name], theirs: theirs[name] }, JSON.stringify)
    if (value === undefined && !SPELLING.has(name)) return null
    merged[name] = value === undefined ? theirs[name] : value
  }
  return merged
}

export function createKeys({ nodes: { softBreak } }: Roles): (node: Node) => string {
  const keys = new WeakMap<Node, string>()
  const keyOf = (node: Node): string => obtain(keys, node, write)

  function write({ type, attrs, children }: Node): string {
    let [content, lastMarks] = ["", "[]"]
    for (const child of children) {
      const marks = JSON.stringify(child.marks)
      if (marks !== lastMarks) content += `\0${marks}`
      content += child.type === softBreak ? " " : (child.text ?? keyOf(child))
      lastMarks = marks
    }
    const meant = Object.entries(attrs).filter(([name]) => !SPELLING.has(name))
    return `\0${type.name}${JSON.stringify(meant)}${content}\0)`
  }
  return keyOf
}
