// A file keeps in its source what its document lacks. A paste has no source, so all of it has to show.

import { normalizeLabel } from "../../grammar/labels.ts"
import { type Replacement, replaced } from "../../grammar/replace.ts"
import type { Block } from "../../parse/block.ts"
import type { Parsed } from "../../parse/parser.ts"

const BRACKETED = /\[([^[\]]+)\](?!:)/g

const insertion = (at: number, text: string): Replacement => ({ from: at, to: at, text })

/** Escapes the link definitions that nothing uses, such as a log's `[INFO]: started`. */
function unusedDefinitions({ source: { clean }, definitions }: Parsed): Replacement[] {
  if (definitions.length === 0) return []
  const used = new Set(Array.from(clean.matchAll(BRACKETED), ([, label = ""]) => normalizeLabel(label)))
  let textEnd = -2
  return definitions.flatMap(({ from, to }): Replacement[] => {
    const at = clean.indexOf("[", from)
    // One that is used cannot go on a paragraph.
    if (used.delete(normalizeLabel(clean.slice(at + 1, clean.indexOf("]", at))))) {
      return clean.lastIndexOf("\n", at) === textEnd ? [insertion(textEnd, "\n")] : []
    }
    textEnd = to
    return [insertion(at, "\\")]
  })
}

/** Escapes the underlines that are too short to be meant, such as the `--` above a signature. */
function shortUnderlines(text: string, blocks: readonly Block[]): Replacement[] {
  return blocks.flatMap(({ name, from, to }): Replacement[] => {
    const dashes = name === "heading" && /\n *(--?[ \t]*)$/.exec(text.slice(from, to))?.[1]
    return dashes ? [insertion(to - dashes.length, "\\")] : []
  })
}

const BULLETS = /^([ \t]*)(?:•[ \t]+|[◦▪][ \t]+|o\t)/gm

/** Word processors and PDFs start their items with `•`, and those below with `◦`, `▪` or `o`. */
function typographicBullets(text: string, blocks: readonly Block[]): Replacement[] {
  return blocks.flatMap(({ name, from, to }) => {
    const own = name === "paragraph" ? text.slice(from, to) : ""
    const first = own.search(/^[ \t]*•[ \t]/m)
    return [...own.matchAll(BULLETS)].flatMap(({ 0: marker, 1: indent, index }): Replacement[] => {
      const depth = marker.includes("▪")
        ? 2
        : Number(!marker.includes("•") || (index > first && indent !== "" && own[first] === "•"))
      return first >= 0 && index >= first
        ? [{ from: from + index, to: from + index + marker.length, text: `${"  ".repeat(depth)}- ` }]
        : []
    })
  })
}

/** The text with an escape before whatever would vanish, and with Markdown's bullets. It is `null` if nothing changes. */
export function mendedText(parsed: Parsed): string | null {
  const { clean } = parsed.source
  const insertions = [
    ...unusedDefinitions(parsed),
    ...shortUnderlines(clean, parsed.blocks),
    ...typographicBullets(clean, parsed.blocks),
  ]
  insertions.sort((a, b) => a.from - b.from)
  return insertions.length > 0 ? replaced(clean, insertions) : null
}

/** Items that were copied from deep in a list would be read as code. */
export function withoutListIndent(text: string): string {
  const indent = /^\n*([ \t]+)(?:[-+*]|\d+[.)]) /.exec(text)?.[1]
  return indent ? text.replace(new RegExp(`^${indent}`, "gm"), "") : text
}
