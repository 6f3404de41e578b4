import type { Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { fitDocument } from "./block/fit.ts"
import { buildBlocks } from "./blocks.ts"
import { DEFAULT_LIMITS, type ReadOptions } from "./options.ts"
import { type Outline, toOutline } from "./outline.ts"
import type { Reader } from "./reader.ts"
import { cleanText } from "./source.ts"
import { createTokenizer } from "./tokenizer.ts"

/** A text, its document, and where each block of the one stands in the other. */
export interface Parsed extends Outline, Pick<Reader, "source" | "labels" | "markers"> {
  text: string
  doc: Node
  /** The schema has room for one text block only, so the blocks do not stand for nodes of the document. */
  joined: boolean
}

/** `labels` are those of a larger document, where the text is a part of one. */
export type Parse = (text: string, options: ReadOptions, labels?: Labels) => Parsed

export function createParser(roles: Roles, table: SyntaxTable): Parse {
  const tokenize = createTokenizer(table)
  const { schema } = roles
  const types = [schema.topNodeType, ...Object.values(schema.nodes)]
  const paragraph = roles.nodes.paragraph ?? types.find((type) => type.inlineContent && !type.spec.code)
  if (!paragraph) throw new MarkdownError("definition", "The schema has no node that holds text")

  return (text, options, outer) => {
    if (typeof text !== "string") {
      throw new MarkdownError(
        "argument",
        `Expected Markdown as a string, not ${typeof text}. Use decodeText for bytes.`,
      )
    }
    const {
      size = DEFAULT_LIMITS.size,
      depth = DEFAULT_LIMITS.depth,
      work = DEFAULT_LIMITS.work,
    } = options.limits ?? {}
    if (text.length > size) {
      throw new MarkdownError("too-large", `The text has ${text.length} characters, over the ${size} of limits.size`)
    }
    const limits = { size, depth, work }
    const source = cleanText(text)
    const tokens = tokenize(source.clean, limits)
    const outline = toOutline(tokens)
    const labels = outer ?? { links: tokens.links, footnotes: outline.footnotes }
    const reader: Reader = { roles, table, paragraph, options, limits, source, labels, markers: {} }
    buildBlocks(reader, outline.blocks)
    const doc = fitDocument(reader, outline.blocks)
    const joined = doc.inlineContent || doc.childCount < outline.blocks.length
    return { ...outline, text, source, labels, markers: reader.markers, doc, joined }
  }
}
