// Telling the app of a conflict, in Markdown, and reading its answer.

import { Fragment, type Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import type { Roles } from "../host/roles.ts"
import { isItem, isList, isRow } from "../host/structure.ts"
import type { Block } from "../parse/block.ts"
import { topBlocks } from "../parse/leaves.ts"
import type { Parsed } from "../parse/parser.ts"
import { ownText } from "../parse/source.ts"
import { writeKey } from "../serialize/keys.ts"
import type { Writer } from "../serialize/writer.ts"
import { mapVersions, SIDES, type Versions } from "./chunks.ts"
import type { Merge } from "./session.ts"

/** The Markdown of a block that both sides have changed. It is empty for a side that has deleted the block. */
export interface Conflict {
  base: string
  mine: string
  theirs: string
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function that only takes note returns nothing
export type OnConflict = (conflict: Conflict) => string | undefined | void

export type Reading = Pick<Merge, "roles" | "read" | "textOf">

/** Gives a node's Markdown as its source has it. One that the merge has made is written afresh. */
export function textFinder(parses: Versions<Parsed>, writer: Writer): Merge["textOf"] {
  const sources = new Map<Node | null | undefined, Pick<Block, "from" | "to"> & { text: string }>()
  /** By an item's first block, the item up to the end of that. */
  const leads: typeof sources = new Map()
  function note(text: string, { node, from, to, children }: Block): void {
    sources.set(node, { text, from, to })
    for (const child of children) note(text, child)
    if (node && children[0]?.node === node.firstChild && isItem(writer.roles, node.type))
      leads.set(node.firstChild, { text, from, to: children[0].to })
  }
  return (node) => {
    if (sources.size === 0)
      for (const parsed of Object.values(parses))
        for (const block of topBlocks(parsed)) note(parsed.source.clean, block)
    const source = sources.get(node) ?? leads.get(node.firstChild)
    if (source) return ownText(source.text, source.from, source.to)
    return writeKey(writer, node, { atStart: true, atEnd: true }).text
  }
}

/** The nodes of an answer. An item's may have a marker or not, and a row's needs no header. */
function readAnswer(roles: Roles, read: Merge["read"], model: Node, answer: string): Node[] {
  if (isRow(roles, model.type)) {
    const rows = answer.split(/\r?\n/).filter((line) => /[^\s|:-]/.test(line))
    const header = `${"| ".repeat(model.childCount)}|\n${"|-".repeat(model.childCount)}|`
    const [table, more] = read([header, ...rows].join("\n"))
    if (table && !more) return table.children.slice(1)
    throw new MarkdownError("argument", `onConflict was asked for rows of a table, and gave "${answer}"`)
  }
  const blocks = read(model.type === roles.nodes.frontMatter ? answer : `\n${answer}`)
  if (!isItem(roles, model.type)) return blocks
  return blocks.every(({ type }) => isList(roles, type))
    ? blocks.flatMap(({ children }) => children)
    : [model.copy(Fragment.from(blocks))]
}

export function asker({ roles, read, textOf }: Reading, onConflict: OnConflict): Merge["ask"] {
  return (blocks) => {
    const model = (blocks.theirs[0] ?? blocks.mine[0]) as Node
    const separator = isRow(roles, model.type) || isItem(roles, model.type) ? "\n" : "\n\n"
    const texts = mapVersions(blocks, (nodes) => nodes.map(textOf).join(separator))
    const answer = onConflict({ ...texts })
    if (typeof answer !== "string") return undefined
    // A label in one side's Markdown may mean another link to the other side.
    const chosen = SIDES.find((side) => texts[side] === answer)
    return chosen ? [...blocks[chosen]] : readAnswer(roles, read, model, answer)
  }
}
