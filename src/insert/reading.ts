// Reading Markdown at a place in a document, for a paste and for a stream.

import type { Fragment, Node } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import { OPAQUE } from "../grammar/characters.ts"
import type { Labels } from "../grammar/labels.ts"
import type { ReadOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"
import { type Destination, PADDING } from "./destination.ts"
import { footnotesIn } from "./footnotes.ts"

/** Where `labels` are not given, the text's own hold. */
export type Read = (text: string, labels?: Labels) => Parsed

export const quietly = (options: ReadOptions): ReadOptions => ({ ...options, strict: false, onLoss: undefined })

/** A parser for texts that may refer to the footnotes of the document they go into. */
export function readerAt({ parse, roles }: Internals, { $from }: Destination, options: ReadOptions): Read {
  let notes: ReadonlyMap<string, Node> | undefined
  return (text, labels) => {
    if (text.includes("[^")) notes ??= footnotesIn(roles, $from.doc.content)
    if (!notes?.size) return parse(text, options, labels)
    const { links, footnotes } = labels ?? parse(text, quietly(options)).labels
    return parse(text, options, { links, footnotes: { has: (label) => notes?.has(label) || footnotes.has(label) } })
  }
}

/** In the host's schema. A document that is one text block is its own only block. */
export function blocksOf({ shape }: Internals, parsed: Parsed): readonly Node[] {
  const doc = shape.hostedBlocks(parsed.doc)
  return doc.inlineContent ? [doc] : doc.children
}

/**
 * One line as inline content, whatever it starts with, and with the blanks at its edges. A line that is still arriving has no
 * end yet. It is `null` if the line has what the schema holds only as a block, as some do an image.
 */
export function readLine(
  codec: Internals,
  read: Read,
  line: string,
  isArriving = false,
): { parsed: Parsed; content: Fragment } | null {
  const end = isArriving ? "" : ` ${OPAQUE}`
  const parsed = read(PADDING + line + end)
  const [block, ...others] = blocksOf(codec, parsed)
  if (!block || others.length > 0) return null
  const to = block.content.size - end.length
  return { parsed, content: block.content.cut(Math.min(PADDING.length, to), to) }
}
