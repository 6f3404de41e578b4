// A file keeps in its source what its document lacks. A paste has no source, so all of it has to show.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { normalizeLabel } from "../grammar/labels.ts"
import { type Replacement, replaced } from "../grammar/replace.ts"
import type { Roles } from "../host/roles.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"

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

/** The text with an escape before whatever would vanish, or `null` if nothing would. */
export function withVanishingEscaped(parsed: Parsed): string | null {
  const { clean } = parsed.source
  const insertions = [...unusedDefinitions(parsed), ...shortUnderlines(clean, parsed.blocks)]
  insertions.sort((a, b) => a.from - b.from)
  return insertions.length > 0 ? replaced(clean, insertions) : null
}

/** Items that were copied from deep in a list would be read as code. */
export function withoutListIndent(text: string): string {
  const indent = /^\n*([ \t]+)(?:[-+*]|\d+[.)]) /.exec(text)?.[1]
  return indent ? text.replace(new RegExp(`^${indent}`, "gm"), "") : text
}

const labelOf = (roles: Roles, node: Node): string => normalizeLabel(String(roles.read(node, "label")))

export const definedFootnotes = (roles: Roles, { content }: Fragment): string[] =>
  content.flatMap((node) =>
    node.type === roles.nodes.footnoteDefinition
      ? labelOf(roles, node)
      : node.isTextblock
        ? []
        : definedFootnotes(roles, node.content),
  )

/** Gives other labels to the pasted footnotes that the document outside the selection has already. */
export function withFreeFootnotes(roles: Roles, content: Fragment, $from: ResolvedPos, $to: ResolvedPos): Fragment {
  const { footnoteDefinition, footnoteReference } = roles.nodes
  const defined = (part: Fragment): string[] => definedFootnotes(roles, part)
  const pasted = defined(content)
  if (pasted.length === 0) return content
  const whole = $from.doc.content
  const existing = new Set(defined(whole.cut(0, $from.pos)).concat(defined(whole.cut($to.pos))))
  const taken = new Set([...existing, ...pasted])
  const labels = new Map<string, string>()
  let number = 1
  for (const label of pasted.filter((one) => existing.has(one))) {
    while (taken.has(String(number))) number++
    labels.set(label, String(number++))
  }

  function relabelled(node: Node): Node {
    const inner = node.isLeaf ? node : node.copy(Fragment.from(node.children.map(relabelled)))
    const label =
      (node.type === footnoteDefinition || node.type === footnoteReference) && labels.get(labelOf(roles, node))
    return label
      ? node.type.create({ ...node.attrs, ...roles.attrs(node.type, { label }) }, inner.content, node.marks)
      : inner
  }
  return Fragment.from(content.content.map(relabelled))
}
