// Correctness rests on reading what was written. Everything before that may guess wrong.

import { Fragment, type Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { joinBlocks } from "../serialize/block/siblings.ts"
import type { Edges } from "../serialize/writer.ts"
import type { Save } from "./session.ts"

export const nodesOf = (parsed: Parsed): Node[] => topBlocks(parsed).map(({ node }) => node as Node)
const areEqual = (a: readonly Node[], b: readonly Node[]): boolean => Fragment.fromArray(a).eq(Fragment.fromArray(b))

/** The parse of a text, unless that is past a limit. */
export function tryToRead({ read }: Save, text: string): Parsed | null {
  try {
    return read(text)
  } catch (error) {
    if (error instanceof MarkdownError) return null
    throw error
  }
}

/** Whether a parse means the same as these nodes written afresh. */
export function readsAs(save: Save, parsed: Parsed, nodes: readonly Node[], edges: Edges): boolean {
  if (areEqual(nodesOf(parsed), nodes)) return true
  const write = (blocks: readonly Node[]): string =>
    joinBlocks({ ...save.writer, ignoresBare: save.undecided }, blocks, "other", edges)
  const [actual, expected] = [write(nodesOf(parsed)), write(nodes)]
  if (actual === expected) return true
  // A blank first line keeps a part of the document from starting with front matter.
  const again = tryToRead(save, edges.atStart ? expected : `\n${expected}`)
  return again !== null && actual === write(nodesOf(again))
}
