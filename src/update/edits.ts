// What turns one document into another, as data, so that it can also be applied to a document that has moved on.

import type { Attrs, Fragment, Mark, Node, NodeType } from "prosemirror-model"
import { Slice } from "prosemirror-model"
import { ReplaceAroundStep, type Transform } from "prosemirror-transform"
import type { Placed } from "../compare/tree.ts"
import { setMarkup } from "../host/steps.ts"

/** Its positions are those before any edit. For `markup` and `rewrap`, both are the position before the node. */
export type Edit = {
  from: number
  to: number
  /** For an edit in a text block: the block that it helps to make. */
  into?: Node
} & (
  | { kind: "addMark" | "removeMark"; mark: Mark }
  /** Across the edges of two text blocks, it joins them. New blocks are also given as the comparison has them. */
  | { kind: "replace"; content: Fragment; blocks?: readonly Placed[] }
  /** `attrs` has only those that change. */
  | { kind: "markup"; type: NodeType; attrs: Attrs }
  /** It deletes its range, and starts a block like this one there. */
  | { kind: "split"; block: Node }
  /** `shell` takes the place of the `depth` nodes around some blocks, which then stand `insert` deep in it. It spans `count` nodes. */
  | { kind: "rewrap"; count: number; depth: number; shell: Fragment; insert: number }
)

/** Gives a position's place in the document that is edited. */
export type Locate = (pos: number, side: -1 | 1) => number

function apply(tr: Transform, edit: Edit, from: number, to: number): unknown {
  switch (edit.kind) {
    case "replace":
      return tr.replace(from, to, new Slice(edit.content, 0, 0))
    case "addMark":
    case "removeMark":
      return tr[edit.kind](from, to, edit.mark)
    case "markup":
      return setMarkup(tr, from, edit.attrs, edit.type)
    case "split":
      return tr.delete(from, to).split(from, 1, [{ type: edit.block.type, attrs: edit.block.attrs }])
    case "rewrap": {
      const { count, depth, shell, insert } = edit
      // The blocks have been edited by now.
      const $from = tr.doc.resolve(from)
      const end = $from.posAtIndex($from.index() + count)
      return tr.step(new ReplaceAroundStep(from, end, from + depth, end - depth, new Slice(shell, 0, 0), insert, true))
    }
  }
}

/** Applies edits from the last to the first, so that none moves another. Returns whether the schema allowed them all. */
export function applyEdits(tr: Transform, edits: readonly Edit[], locate: Locate = (pos) => pos): boolean {
  let isWhole = true
  for (const edit of [...edits].reverse()) {
    // An insertion stays with the text before it, so what others have typed at that place comes after it.
    const from = locate(edit.from, edit.kind === "replace" && edit.from === edit.to ? -1 : 1)
    try {
      apply(tr, edit, from, Math.max(from, locate(edit.to, -1)))
    } catch (error) {
      if (!(error instanceof RangeError) && (error as Error).name !== "TransformError") throw error
      isWhole = false
    }
  }
  return isWhole
}
