// Telling the app of each clash, and putting its answers in their places.

import { Fragment, type Node } from "prosemirror-model"
import { mapVersions } from "../../align/chunks.ts"
import { MarkdownError } from "../../errors.ts"
import { isItem, isList, isRow } from "../../host/structure.ts"
import type { Clash, Merge } from "./session.ts"
import { asTableRows } from "./tables.ts"

/** The Markdown of a block that both sides have changed. It is empty for a side that has deleted the block. */
export interface Conflict {
  base: string
  mine: string
  theirs: string
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function that only takes note returns nothing
export type OnConflict = (conflict: Conflict) => string | undefined | void

/** The nodes of an answer. An item's may have a marker or not, and a row's needs no header. */
function readAnswer({ roles, read }: Merge, model: Node, answer: string): Node[] {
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

/** What to put in the place of a clash, unless both versions are to stay. */
function ask(merge: Merge, { blocks, kept, rest }: Clash, onConflict: OnConflict): Node[] | undefined {
  const model = kept.at(-1) as Node
  const separator = isRow(merge.roles, model.type) || isItem(merge.roles, model.type) ? "\n" : "\n\n"
  const texts = mapVersions(blocks, (nodes) =>
    nodes.map((node) => merge.textOf(node, rest && node.child(0))).join(separator),
  )
  const answer = onConflict(texts)
  if (typeof answer !== "string") return undefined
  const nodes = readAnswer(merge, model, answer)
  if (!rest?.length) return nodes
  const last = nodes.pop() ?? model.copy(Fragment.empty)
  return [...nodes, last.type.createAndFill(last.attrs, [...last.children, ...rest]) ?? model]
}

/** The merged blocks with the app's answers in them. */
export function resolveClashes(merge: Merge, blocks: readonly Node[], onConflict: OnConflict | undefined): Node[] {
  const { roles } = merge
  const clashes = new Map(merge.clashes.flatMap((clash) => clash.kept.map((node) => [node, clash])))
  const answered = new Set<Clash>()

  function resolved(node: Node): Node[] {
    const clash = clashes.get(node)
    if (clash && answered.has(clash)) return []
    const answer = clash && onConflict && node === clash.kept[0] && ask(merge, clash, onConflict)
    if (answer) answered.add(clash)
    return (answer || [node]).flatMap(withResolvedChildren)
  }

  function withResolvedChildren(node: Node): Node[] {
    if (node.isLeaf || node.inlineContent || isRow(roles, node.type)) return [node]
    const children = node.children.flatMap(resolved)
    const isTable = node.type === roles.nodes.table
    if (children.length === 0 && (isTable || isList(roles, node.type))) return []
    const content = Fragment.from(isTable ? asTableRows(merge, children) : children)
    return [node.type.createAndFill(node.attrs, content, node.marks) ?? node.copy(content)]
  }
  return blocks.flatMap(resolved)
}
