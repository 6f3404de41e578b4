import type { Fragment, Mark, MarkType, Node } from "prosemirror-model"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { visibleText } from "../host/structure.ts"
import type { LossOptions } from "../loss.ts"
import type { SpanSyntax, SyntaxTable } from "../syntax/table.ts"
import type { Markers } from "./inline/parts.ts"

/** The characters to write with. */
export interface Style {
  /** Default: `-`. */
  bullet?: "-" | "*" | "+"
  /** Default: `*`. */
  emphasis?: "*" | "_"
  /** Default: `*`. */
  strong?: "*" | "_" | "**" | "__"
  /** Default: a backtick. */
  fence?: "`" | "~"
  /** What nests a block in an item: a number of spaces, those spaces, or a tab. Default: the width of its marker. */
  indent?: number | string
}

/** Gives the Markdown of a node or mark. `children` is the Markdown of its content. */
export type Write = { write(item: Node | Mark, children: string): string }["write"]

export interface WriteOptions extends Style, LossOptions {
  /** `"cross"` writes one pair of markers around several paragraphs. Default: `"split"`. */
  spans?: "split" | "cross"
  /** `"keep"` writes an empty paragraph as `&nbsp;`, and reads it back. Default: `"drop"`. */
  emptyParagraphs?: "drop" | "keep"
  /** `"bare"` writes a URL without `<>` where it reads back the same, and leaves text that looks like one unescaped. */
  autolinks?: "angle" | "bare"
  /** With `"keep"`, a hard break is written as a plain line end, where the schema has no node for one. */
  softBreaks?: "space" | "break" | "keep"
  /** What stands before the line end of a hard break. Default: a backslash. */
  hardBreak?: "\\" | "<br>" | "<br />"
  /** In a save, a list whose source counts 1, 2, 3 still counts after an item is added, moved or removed. */
  renumber?: boolean
  /** The Markdown of the host's own nodes and marks, by type name. */
  write?: Readonly<Record<string, Write>>
}

/** The ways to write a mark. */
export interface Form {
  /** Its markers, best first. */
  spans: SpanSyntax[]
  /** What can stand anywhere: its tags, or the two halves of what the host writes for it. */
  fixed: ((mark: Mark) => [string, string]) | null
  /** Its content is not parsed. */
  raw: boolean
  /** Whether it can be written at all. */
  known: boolean
}

/** Where a block stands, as far as that changes how it is written. */
export interface Position {
  parent: "item" | "task" | "quote" | "other"
  /** The Markdown of the sibling before it, or `""`. */
  previous: string
  /** It is the document's first block. */
  atStart?: boolean
  /** It is its parent's last block. */
  atEnd?: boolean
}

/** Whether a block, or a list of siblings, starts the document, and whether it ends its parent. */
export type Edges = Pick<Position, "atStart" | "atEnd">

/** What is known while one document is written. */
export interface Writer {
  roles: Roles
  table: SyntaxTable
  options: WriteOptions
  labels: Labels
  /** Those that have been needed so far. */
  forms: Map<MarkType, Form>
  choices: Map<Mark, readonly Markers[]>
  /** Whether links are written without `<>`, and whether text that looks like one is also left unescaped. */
  bareLinks: "links" | "all" | null
  /** Escape every marker that could pair with one in another paragraph, since those are not all known. */
  cautious: boolean
  /** This is inside a foreign block, which any line that starts with punctuation might end. */
  isEnclosed?: boolean
  /** A raw block touches its neighbour only if it would be no raw block otherwise. A save has the gaps of its source. */
  ignoresBlanks?: boolean
  /** The URLs whose `bare` links are written like any other. A save compares so where a document lacks the flag. */
  ignoresBare?: ReadonlySet<string>
  /** How a container writes its blocks, which may be of any kind. It is passed in so that imports run one way. */
  writeBlock(writer: Writer, node: Node, position: Position): string
  /** Parses a part of the document, to check that a spelling reads back. */
  read(text: string): Fragment
  lose(node: Node, kind: string, message: string): void
}

export function indentOf({ indent = "" }: Style): string {
  return typeof indent === "number" && indent >= 0 ? " ".repeat(Math.min(indent, 16)) : String(indent)
}

/** A tab is as wide as what stands before it lets it be, so after anything but tabs, spaces stand in. */
export const withoutTabs = (writer: Writer): Writer =>
  writer.options.indent === "\t" ? { ...writer, options: { ...writer.options, indent: 4 } } : writer

export const writtenAsText = (name: string): string => `Markdown cannot hold this ${name}, so only its text is written`

export const dropped = (name: string): string => `Markdown cannot hold this ${name}, so it is dropped`

export const unwrapped = (name: string): string => `${dropped(name)}, and only what it holds is written`

/** Reports a node that has no Markdown, and gives the text that stands in for it. */
export function standIn(writer: Writer, node: Node): string {
  const { name } = node.type
  const text = visibleText(node)
  writer.lose(node, name, text ? writtenAsText(name) : dropped(name))
  return text
}

/** Reports an item, row or cell whose type, or whose flag, may say what is written nowhere: a tick, or that it is a header. */
export function checkKnown(writer: Writer, node: Node): void {
  const { roles } = writer
  const { type, attrs } = node
  if (!roles.roleOf(type)) writer.lose(node, type.name, unwrapped(type.name))
  for (const name in attrs) {
    if (attrs[name] !== true || name === roles.attrName(type, "checked") || name === roles.attrName(type, "spread"))
      continue
    if (type.spec.attrs?.[name]?.default !== true) writer.lose(node, name, dropped(`${type.name}'s "${name}"`))
  }
}

/** A break where no line end can stand. */
export const breakTag = ({ options }: Writer): string => (options.hardBreak === "<br />" ? options.hardBreak : "<br>")
