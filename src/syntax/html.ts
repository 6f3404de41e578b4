import type { Mark, Node } from "prosemirror-model"

export type Tags = [opener: string, closer: string]

/** HTML for what Markdown has no syntax for, by the schema's own `toDOM` and `parseDOM`. All that is written reads back. */
export interface HtmlSyntax {
  /** Whether it shows an attribute that Markdown has no place for. */
  hasOwnAttrs(item: Node | Mark): boolean
  /** The HTML of a node, as a block or as a part of a line. `isExact` is false if an attribute reads back otherwise. */
  writeNode(node: Node, asBlock: boolean): { text: string; isExact: boolean } | null
  /** Its HTML, unchecked. Two nodes that have the same differ only in what is ignored. */
  keyOf(node: Node): string
  /** The tags to put around the Markdown of a mark's text, or of a container's blocks. */
  tagsAround(item: Node | Mark): Tags | null
  /** The block that some HTML stands for, if that has all of it. */
  readBlock(html: string): Node | null
  /** The node that one element in a line stands for. */
  readInline(html: string): Node | null
  /** What an opening tag in a line starts: a mark, or perhaps a node. */
  readOpener(tag: string, name: string): Mark | "node" | null
  /** The container that a pair of tags stands for, with nothing in it. */
  readContainer(tags: Tags): Node | null
}
