import type { Node } from "prosemirror-model"
import { obtain } from "../memo.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parse, Parsed } from "../parse/parser.ts"
import { writeRow } from "../serialize/block/table.ts"
import { writeBlock, writeItem } from "../serialize/block/write.ts"
import type { Writer } from "../serialize/writer.ts"
import type { KeyOf } from "./align.ts"

/** What is known during one save. */
export interface Save {
  parsed: Parsed
  parse: Parse
  parseOptions: ParseOptions
  /** Reports no loss, since it also writes the source's nodes, and attempts that are thrown away. */
  writer: Writer
  keyOf: KeyOf
  lineEnd: string
}

/** How much of a changed block is written afresh. A save tries each in turn, until the result parses as it should. */
export const Effort = {
  /** Only the edit. */
  merge: 0,
  /** Also the author's spelling right beside it. */
  widen: 1,
  /** Also markers that might pair across paragraphs. */
  escape: 2,
  /** The text block. */
  leaf: 3,
  /** The container around that. */
  parent: 4,
  /** The whole top-level block, with blank lines around it. */
  block: 5,
} as const

export function createKeys(writer: Writer): KeyOf {
  const keys = new Map<Node, string>()
  function write(node: Node): string {
    const role = writer.roles.roleOf(node.type)
    if (role === "listItem" || role === "taskItem") return writeItem(writer, node, "- ", false)
    if (role === "tableRow" || role === "tableHeaderRow") return writeRow(writer, node.children, true)
    return writeBlock(writer, node, { parent: "other", previous: "", atStart: true, atEnd: true })
  }
  return (node) => obtain(keys, node, write)
}
