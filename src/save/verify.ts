import { Fragment, type Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import type { Labels } from "../grammar/labels.ts"
import { nodesOf } from "../parse/block/fit.ts"
import type { Parsed } from "../parse/parser.ts"
import { joinBlocks } from "../serialize/block/write.ts"
import type { Save } from "./session.ts"

/** A part of a document, or all of one. */
export interface Excerpt {
  text: string
  nodes: readonly Node[]
  atStart: boolean
  atEnd: boolean
}

export const topNodes = (doc: Node): readonly Node[] => (doc.inlineContent ? [doc] : doc.children)

/**
 * The parse of the excerpt's text, if that means the same as its nodes written afresh. Otherwise `null`. Without
 * `labels`, the text has to define its own.
 */
export function verify(save: Save, { text, nodes, atStart, atEnd }: Excerpt, labels?: Labels): Parsed | null {
  const { parse, parseOptions, writer } = save
  // A blank first line keeps an excerpt from starting with front matter.
  const read = (markdown: string): Parsed => parse(atStart ? markdown : `\n${markdown}`, parseOptions, labels)
  const contentOf = ({ joined, doc, blocks }: Parsed): readonly Node[] => (joined ? topNodes(doc) : nodesOf(blocks))
  const write = (blocks: readonly Node[]): string => joinBlocks(writer, blocks, "other", { atStart, atEnd })
  try {
    const parsed = read(text)
    if (Fragment.from(contentOf(parsed)).eq(Fragment.from(nodes))) return parsed
    const [actual, expected] = [write(contentOf(parsed)), write(nodes)]
    return actual === expected || actual === write(contentOf(read(expected))) ? parsed : null
  } catch (error) {
    if (error instanceof MarkdownError) return null
    throw error
  }
}
