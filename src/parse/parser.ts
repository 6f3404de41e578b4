import type { Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { fitDocument } from "./block/fit.ts"
import { createBlockKinds } from "./block/kinds/index.ts"
import { buildBlocks } from "./block/nodes.ts"
import { readOutline } from "./block/outline.ts"
import type { Outline } from "./block/pass.ts"
import { checkSize, createBudget } from "./budget.ts"
import { insideOf } from "./inside.ts"
import type { ReadOptions } from "./options.ts"
import { lose, type Reader } from "./reader.ts"
import { checkText, cleanText } from "./source.ts"

/** A text, its document, and where each block of the one stands in the other. */
export interface Parsed extends Pick<Outline, "blocks" | "definitions" | "footnotes" | "unclosed">, Reader {
  text: string
  doc: Node
  /** The schema has room for one text block only, so the blocks do not stand for nodes of the document. */
  joined: boolean
}

/** `labels` are those of a larger document, where the text is a part of one. */
export type Parse = (text: string, options: ReadOptions, labels?: Labels) => Parsed

export function createParser(roles: Roles, table: SyntaxTable): Parse {
  const kinds = createBlockKinds(roles, table)
  const { schema } = roles
  const types = [schema.topNodeType, ...Object.values(schema.nodes)]
  const paragraph = roles.nodes.paragraph ?? types.find((type) => type.inlineContent && !type.spec.code)
  if (!paragraph) throw new MarkdownError("definition", "The schema has no node that holds text")

  return (text, options, outer) => {
    checkText(text)
    checkSize(text, options.limits ?? {})
    const source = cleanText(text)
    const budget = createBudget(source, options.limits ?? {})
    const outline = readOutline(kinds, budget)
    const { blocks, lines, definitions, links, footnotes, unclosed } = outline
    const reader: Reader = {
      roles,
      table,
      builders: kinds.builders,
      inside: (own, at) => insideOf(kinds, own, at),
      paragraph,
      options,
      budget,
      source,
      lines,
      labels: outer ?? { links, footnotes },
      markers: {},
      refused: new Set(),
      loose: new Set(),
      shares: new Map(),
      parts: new Map(),
      literal: new Set(),
      empties: new Map(),
    }
    for (const { from } of outline.unsafeDefinitions) {
      lose(reader, "unsafe-url", "This link definition has an unsafe URL, so it stays as text", () => from)
    }
    buildBlocks(reader, blocks)
    const doc = fitDocument(reader, blocks)
    const joined = doc.inlineContent || doc.childCount < blocks.length
    return { ...reader, text, doc, blocks, definitions, footnotes, unclosed, joined }
  }
}
