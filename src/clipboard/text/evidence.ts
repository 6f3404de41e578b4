// Whether pasted text is Markdown. Most text can be read as Markdown, so it takes a sign that it was meant as such.

import type { Node } from "prosemirror-model"
import { isUnspaced } from "../../grammar/characters.ts"
import { normalizeLabel } from "../../grammar/labels.ts"
import { matchFixed } from "../../matcher/fixed.ts"
import { matchLink } from "../../matcher/links.ts"
import { matchUpstream } from "../../matcher/match.ts"
import { type Range, scopeOf } from "../../matcher/scope.ts"
import type { Block } from "../../parse/block.ts"
import { contentOf } from "../../parse/lines.ts"
import type { Parsed } from "../../parse/parser.ts"
import { nextForeign } from "../../syntax/foreign.ts"
import { rawReader } from "../../syntax/raw.ts"
import type { Setup } from "../../typing/setup.ts"

/** How each kind of block has to start. `>>> a`, `>= 5` and `2024. ` are text, as they are when typed. Front matter has a key. */
const BLOCK_SIGNS: Record<string, RegExp> = {
  heading: /^/,
  bulletList: /^/,
  orderedList: /^ *\d{1,3}\D/,
  blockquote: /^ *>\s/,
  fence: /^/,
  table: /^/,
  container: /^/,
  raw: /^/,
  foreign: /^/,
  footnote: /^/,
  frontMatter: /^---\s+(?:#.*\s+)*[^\s:]+:/,
}

/** Looking upstream has a cost, so text that has this many closers and no pair is taken to have none. */
const MAX_CLOSERS = 1000

const hasContent = (node: Node): boolean => (node.isInline ? node.text?.trim() !== "" : node.children.some(hasContent))

/** The pair or link that typing would convert at `caret`. */
function spanEndingAt(setup: Setup, text: string, caret: number): Range | null {
  const scope = scopeOf(text, caret, setup)
  const pair = matchUpstream(text, caret, setup) ?? matchFixed(scope)
  return pair ? { from: pair.opener.from, to: pair.closer.to } : matchLink(scope)
}

/** As in `/a/__init__.py` or `a.__init__()`. */
const isInName = (text: string, { from, to }: Range): boolean =>
  text[from] === "_" && (/[/\\.]/.test(text.charAt(from - 1)) || /^(?:\.\w|\()/.test(text.slice(to, to + 2)))

function hasSpan(setup: Setup, { blocks, lines, labels, table }: Parsed): boolean {
  let tried = 0
  return blocks.some((block) => {
    const { name, node } = block
    if (name !== "paragraph" || node?.children.every(({ isText, marks }) => isText && marks.length === 0)) {
      return false
    }
    const isSign = ({ type, marks }: Node): boolean =>
      type === setup.roles.nodes.footnoteReference ||
      table.raws.some((raw) => raw.node === type) ||
      [...table.tags.values()].some(({ custom, mark }) => custom && mark.isInSet(marks))
    if (node?.children.some(isSign)) return true
    const content = contentOf(lines, block)
    if (table.foreign.some((syntax) => syntax.inline && nextForeign(syntax, content, 0))) return true
    for (const [, label = ""] of content.matchAll(/\[([^[\]]+)\]/g))
      if (labels.links[normalizeLabel(label)]) return true
    for (let caret = 1; caret <= content.length && tried < MAX_CLOSERS; caret++) {
      if (!setup.closers.includes(content.charAt(caret - 1))) continue
      const span = spanEndingAt(setup, content, caret)
      if (span && !isInName(content, span)) return true
      tried++
    }
    return false
  })
}

/** `parsed` is the reading of `text`, which may have been read as one line's inline content. */
export function isMarkdown(setup: Setup, text: string, parsed: Parsed): boolean {
  const word = text.trim()
  // A password, a path or a file name. Scripts that use no spaces have whole sentences like that.
  if (!/\s/.test(word) && ![...word].some(isUnspaced)) {
    const raw = rawReader(parsed.table.raws, word)(0)
    return raw?.syntax.node ? raw.to === word.length : spanEndingAt(setup, word, word.length)?.from === 0
  }
  const isSign = (block: Block): boolean =>
    !parsed.literal.has(block) &&
    Boolean(BLOCK_SIGNS[block.name]?.test(parsed.source.clean.slice(block.from))) &&
    (block.name === "raw" || block.name === "foreign" || hasContent(block.node as Node))
  return parsed.blocks.some(isSign) || hasSpan(setup, parsed)
}
