// With the option `html`, an element around Markdown: a block of opening tags, other blocks, and a block of closing tags.

import type { Node } from "prosemirror-model"
import { unbalancedTags } from "../../grammar/html.ts"
import type { HtmlSyntax } from "../../syntax/html.ts"
import type { Block } from "../block.ts"
import { checkDepth } from "../budget.ts"
import { contentOf } from "../lines.ts"
import type { Reader } from "../reader.ts"

export interface Enclosed {
  /** The container, with nothing in it yet. */
  empty: Node
  blocks: Block[]
}

/** The siblings with one block for each element that the schema reads as a container. */
export function withElements(
  reader: Reader,
  html: HtmlSyntax,
  siblings: readonly Block[],
  found: Map<Block, Enclosed>,
): Block[] {
  const result: Block[] = []
  const openers: { index: number; text: string; names: string }[] = []
  for (const block of siblings) {
    const text = block.name === "html" ? contentOf(reader.lines, block).trim() : ""
    const { closed, open } = unbalancedTags(text)
    const last = closed.length > 0 ? openers.pop() : undefined
    const empty = last?.names === closed.reverse().join() && open.length === 0 && html.readContainer([last.text, text])
    if (last && empty) {
      checkDepth(reader.budget, openers.length + 1, "Blocks", block.from)
      const [opener, ...blocks] = result.splice(last.index) as [Block, ...Block[]]
      const whole: Block = { ...opener, name: "foreign", to: block.to }
      found.set(whole, { empty, blocks })
      result.push(whole)
      continue
    }
    if (open.length > 0) openers.push({ index: result.length, text, names: open.join() })
    result.push(block)
  }
  return result
}
