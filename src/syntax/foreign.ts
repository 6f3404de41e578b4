// Syntax that comes with a reader and a writer of its own, as that of a Tiptap extension does.

import type { Mark, Node, NodeType, Schema } from "prosemirror-model"

/** Reads the Markdown that a foreign construct holds. */
export interface Inside {
  schema: Schema
  inline(text: string): readonly Node[]
  blocks(text: string): readonly Node[]
}

export interface ForeignMatch {
  length: number
  /** Without any nodes, the construct stays as its source text. */
  build(inside: Inside): readonly Node[]
}

export interface ForeignSyntax {
  /** That of its type. */
  name: string
  inline: boolean
  /** Where in a text it could start next, or -1. */
  start?(text: string): number
  /** The construct that a text starts with. */
  read?(text: string): ForeignMatch | null
  /** Gives another node or mark for one that was read as ordinary Markdown, with this text in it. */
  revise?(item: Node | Mark, text: string, inside: Inside): Node | Mark | undefined
  /** The node for an HTML block, if it has one. */
  readHtml?(html: string, inside: Inside): Node | undefined
  /** `render` gives the Markdown of what the node holds. */
  write?(node: Node, render: (nodes: readonly Node[]) => string): string
}

export const foreignWriter = (syntaxes: readonly ForeignSyntax[], type: NodeType): ForeignSyntax | undefined =>
  syntaxes.find(({ name, write }) => write && name === type.name)

/** The first inline construct at or after `from`. With no `start`, any word or mark of punctuation could be one. */
export function nextForeign({ start, read }: ForeignSyntax, text: string, from: number): [number, ForeignMatch] | null {
  for (let at = from; read && at < text.length; at++) {
    const rest = text.slice(at)
    const distance = start ? start(rest) : rest.search(/[^\w\s]|\w/)
    if (!(distance >= 0)) break
    at += distance
    const match = read(text.slice(at))
    if (match) return [at, match]
    if (!start) at += (/^\w+/.exec(text.slice(at))?.[0].length ?? 1) - 1
  }
  return null
}
