import type { NodeType } from "prosemirror-model"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { reportLoss } from "../loss.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import type { Limits, ReadOptions } from "./options.ts"
import type { Block } from "./outline.ts"
import { countUpTo, offsetsAfter, type SourceText } from "./source.ts"

/** What is known during one parse. */
export interface Reader {
  roles: Roles
  table: SyntaxTable
  /** The type for paragraphs, and for text that is kept as it was written. */
  paragraph: NodeType
  options: ReadOptions
  limits: Limits
  source: SourceText
  labels: Labels
  /** How often each emphasis marker paired up. */
  markers: Record<string, number>
}

/** Reports a loss at an offset in the source. Finding the place is left out where nobody listens. */
export function lose({ options, source }: Reader, kind: string, message: string, offset: () => number): void {
  if (options.strict || options.onLoss) reportLoss({ kind, message, ...source.place(offset()) }, options)
}

export const keptAsText = (kind: string): string => `The schema cannot hold this ${kind}, so it stays as text`

/** Maps offsets in a block's inline content to the source. Each of its lines is the end of a source line, trimmed. */
export function contentLocator({ source }: Reader, block: Block): (at: number) => number {
  const { content } = block
  let starts: number[] | undefined
  const shifts: number[] = []
  return (at) => {
    starts ??= [0].concat(offsetsAfter(content, "\n"))
    const index = countUpTo(starts, at) - 1
    const start = starts[index] ?? 0
    if (shifts[index] === undefined) {
      const line = block.line + index
      const from = Math.max(block.from, source.lineStart(line))
      const own = content.slice(start, starts[index + 1]).trim()
      const sourceLine = source.clean.slice(from, Math.min(block.to, source.lineStart(line + 1)))
      shifts[index] = from + Math.max(0, sourceLine.lastIndexOf(own)) - content.indexOf(own, start)
    }
    return at + (shifts[index] ?? 0)
  }
}
