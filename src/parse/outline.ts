import type { Node } from "prosemirror-model"
import { normalizeLabel } from "../grammar/labels.ts"
import type { Tokens } from "./tokenizer.ts"

/** A block of the source, and the node that it became. */
export interface Block {
  /** The token's type, less `_open`. */
  kind: string
  /** After the prefixes of its containers. */
  from: number
  /** Before its last line end. */
  to: number
  /** The first line, from 0. */
  line: number
  /** The inline text or code. */
  content: string
  /** A fence's language, an item's number, a label, a name or a cell's alignment. */
  info: string
  /** A bullet, a fence or a heading's marker. */
  markup: string
  children: Block[]
  /** A blank line parts two of its children. */
  spread: boolean
  /** A paragraph with a marker that could pair across paragraphs, or inside such a pair. */
  loose: boolean
  /** Its node holds its source as plain text. */
  literal: boolean
  node: Node | null
}

export interface LinkDefinition {
  from: number
  to: number
}

export interface Outline {
  blocks: Block[]
  definitions: LinkDefinition[]
  /** Some label is defined twice, differently, so the order of the definitions matters. */
  hasRivalDefinitions: boolean
  footnotes: Set<string>
}

/** Whether a list is loose. */
export const isSpread = ({ spread, children }: Block): boolean => spread || children.some((item) => item.spread)

/** The tokenizer counts the blank lines after these blocks as theirs. */
const ENDS_WITH_CHILDREN = new Set(["bullet_list", "ordered_list", "list_item", "footnote"])

function createBlock(kind: string, from: number, to: number, line: number): Block {
  return {
    kind,
    from,
    to,
    line,
    content: "",
    info: "",
    markup: "",
    children: [],
    spread: false,
    loose: false,
    literal: false,
    node: null,
  }
}

/** Folds the flat list of tokens into a tree of blocks. */
export function toOutline({ tokens, starts, lineEnds, links }: Tokens): Outline {
  const root = createBlock("root", 0, 0, 0)
  const outline: Outline = { blocks: root.children, definitions: [], hasRivalDefinitions: false, footnotes: new Set() }
  const stack: Block[] = []
  let parent = root
  let next = 0
  let from = 0
  let afterBlankLine = false
  let isFirstChild = true

  for (const [index, token] of tokens.entries()) {
    for (let start = starts[next]; start && start.token <= index; start = starts[++next]) {
      ;({ from, afterBlankLine } = start)
    }
    const { type, nesting, map } = token
    if (type === "inline") parent.content = token.content
    if (type === "inline" || type.startsWith("thead") || type.startsWith("tbody")) continue
    if (nesting < 0) {
      const { to } = parent
      parent = stack.pop() ?? root
      parent.to = Math.max(parent.to, to)
      isFirstChild = false
      continue
    }

    const kind = nesting > 0 ? type.slice(0, -"_open".length) : type
    const line = map?.[0] ?? parent.line
    const to = lineEnds[!map || ENDS_WITH_CHILDREN.has(kind) ? line : map[1] - 1] ?? 0
    parent.spread ||= afterBlankLine && !isFirstChild
    parent.to = Math.max(parent.to, to)
    isFirstChild = nesting > 0
    if (kind === "reference_definition") {
      const winner = links[token.info]
      outline.hasRivalDefinitions ||= winner?.href !== token.meta.href || winner?.title !== token.meta.title
      outline.definitions.push({ from, to })
      continue
    }

    const block = createBlock(kind, from, to, line)
    block.content = token.content
    block.markup = token.markup
    block.info = map ? token.info : (token.attrGet("style")?.replace("text-align:", "") ?? "")
    if (kind === "footnote") outline.footnotes.add(normalizeLabel(block.info))
    parent.children.push(block)
    if (nesting > 0) {
      stack.push(parent)
      parent = block
    }
  }
  return outline
}
