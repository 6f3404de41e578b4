import type { Node } from "prosemirror-model"
import type { Head } from "../syntax/containers.ts"
import type { ForeignMatch } from "../syntax/foreign.ts"
import type { RawParts, RawSyntax } from "../syntax/raw.ts"

export type BlockName =
  | ("paragraph" | "heading" | "horizontalRule" | "codeBlock" | "fence" | "html" | "frontMatter" | "alert" | "raw")
  | "foreign"
  | ("root" | "blockquote" | "bulletList" | "orderedList" | "listItem" | "footnote" | "container")
  | ("table" | "tableRow" | "tableCell")

/** A block of the source, and the node that it became. */
export interface Block {
  name: BlockName
  /** After the prefixes of its containers, and before its own indentation. */
  from: number
  /** Before its last line end. */
  to: number
  /** Its content is the `Lines` from `firstLine` up to `endLine`. */
  firstLine: number
  endLine: number
  /** What its marker says: a level, a language, a number, a label, a name, alignments, that a list is `loose`, or that a raw block is in a `tight` one. */
  info: string
  /** What a custom container or raw block was opened by. */
  custom: Head | (RawParts & { syntax: RawSyntax }) | null
  /** What the reader of a foreign block found. */
  foreign?: ForeignMatch
  children: readonly Block[]
  node: Node | null
}

const NONE: readonly Block[] = []

export function createBlock(name: BlockName, from: number, to: number, line = 0, info = ""): Block {
  return { name, from, to, firstLine: line, endLine: line, info, custom: null, children: NONE, node: null }
}

export const headOf = ({ custom }: Block): Head | undefined => (custom && "values" in custom ? custom : undefined)

export const isListName = (name: BlockName | undefined): boolean => name === "bulletList" || name === "orderedList"
