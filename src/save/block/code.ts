// Code, HTML or front matter that was edited, inside the fences that it had.
//
// Runs of text that survive are copied from the source, so that their tabs, line ends and margins stay as they were.

import type { Node } from "prosemirror-model"
import type { Block } from "../../parse/block.ts"
import { type Leaf, leafOf, spelledLeaf, textOf } from "../../parse/leaves.ts"
import type { Spelling } from "../../parse/offsets.ts"
import { escapeString } from "../../serialize/inline/literals.ts"
import type { Attempt } from "../session.ts"
import type { Origins } from "../trace/origins.ts"
import type { TracedNode } from "../trace/trace.ts"
import { startOf } from "./margins.ts"
import { copy, type Placement } from "./spellings.ts"

/** For each character of the new text, its spelling in the old block. One that is new, or from another block, has none. */
const spellingsOfText = (origins: Origins, leaf: Leaf, old: readonly Spelling[]): (Spelling | undefined)[] =>
  origins.map((origin) => old[origin - leaf.start])

/** The end of the run of characters from `index` on that also followed each other in the old block. */
function endOfRun(text: string, origins: Origins, spellings: readonly (Spelling | undefined)[], index: number): number {
  let end = index
  while (spellings[end] && origins[end] === (origins[index] as number) + end - index) end++
  // The margin after a line end depends on the next line, which is no part of this run.
  return end > index && text[end - 1] === "\n" ? end - 1 : end
}

/** What stands before a new line. Indented code has its own indentation after the prefix. */
function marginOfCode({ source }: Attempt, { name, from }: Block, prefix: string): string {
  if (name !== "codeBlock") return prefix
  return prefix + (source.parsed.source.clean[from] === "\t" ? "\t" : "    ")
}

function writeBody(attempt: Attempt, traced: TracedNode, leaf: Leaf, prefix: string): string {
  const text = textOf(traced.content)
  const origins = traced.origins()
  const spellings = spellingsOfText(origins, leaf, spelledLeaf(attempt.source, leaf).spellings)
  const margin = marginOfCode(attempt, leaf.block, prefix)
  let body = ""
  for (let index = 0; index < text.length; ) {
    const end = endOfRun(text, origins, spellings, index)
    const startsEmptyLine = (text[index + 1] ?? "\n") === "\n"
    if (end > index)
      body += copy(
        attempt,
        leaf.block,
        (spellings[index] as Spelling).from,
        (spellings[end - 1] as Spelling).to,
        prefix,
      )
    else if (text[index] === "\n") body += attempt.lineEnd + (startsEmptyLine ? margin.trimEnd() : margin)
    else body += text[index]
    index = Math.max(end, index + 1)
  }
  return body
}

/** The source before the text, with the node's language in the fence if that has changed. */
function withLanguage({ writer: { roles } }: Attempt, opening: string, leaf: Leaf, node: Node): string {
  const language = roles.read(node, "language") ?? ""
  if (leaf.block.name !== "fence" || language === (roles.read(leaf.node, "language") ?? "")) return opening
  return opening.replace(/^([`~]+[ \t]*)[^\r\n]*/, (_, fence: string) => fence + escapeString(String(language)))
}

/** The one spelling that keeps the source's fences. There is none for a block that was empty, or of another type. */
export function codeSpellings(attempt: Attempt, traced: TracedNode, { prefix }: Placement): string[] {
  const { source } = attempt
  const leaf = traced.origin && leafOf(source, traced.origin)
  if (!leaf || leaf.node.type !== traced.node.type) return []
  const { spellings } = spelledLeaf(source, leaf)
  const [first, last] = [spellings[0], spellings.at(-1)]
  if (!first || !last) return []
  const { block } = leaf
  const opening = withLanguage(
    attempt,
    copy(attempt, block, startOf(source, block), first.from, prefix),
    leaf,
    traced.node,
  )
  return [opening + writeBody(attempt, traced, leaf, prefix) + copy(attempt, block, last.to, block.to, prefix)]
}
