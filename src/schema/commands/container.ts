import { Fragment, type Node, NodeRange, Slice } from "prosemirror-model"
import { Selection, type Transaction } from "prosemirror-state"
import { ReplaceAroundStep } from "prosemirror-transform"
import type { Internals } from "../../codec.ts"
import { frontMatterTypes } from "../../host/front-matter.ts"
import { setMarkup } from "../../host/steps.ts"
import { withWholePairs } from "../../host/tags/ranges.ts"
import { definitionsFor, partsOf } from "../../syntax/containers.ts"
import { type Action, takesBlocks } from "./action.ts"
import { isOfKind, kindAttrOf, kindOf, sampleOf } from "./kinds.ts"
import { titleAsLine } from "./title.ts"

/** The selected blocks, and then each block around them. */
function rangesAround({ $from, $to }: Selection): NodeRange[] {
  const innermost = $from.blockRange($to, (parent) => !parent.inlineContent)?.depth ?? -1
  return Array.from({ length: innermost + 1 }, (_, up) => new NodeRange($from, $to, innermost - up))
}

const onlyBlockOf = ({ parent, startIndex, endIndex }: NodeRange): Node | undefined =>
  endIndex === startIndex + 1 ? parent.child(startIndex) : undefined

/** Puts blocks in the place of the one line that `sample` has, after its title. */
function wrap({ roles, table }: Internals, tr: Transaction, range: NodeRange, sample: Node): boolean {
  const { start, end, parent, startIndex } = range
  const blocks = parent.content.cut(start - range.$from.start(range.depth), end - range.$from.start(range.depth))
  const { $head: $line } = Selection.atEnd(sample)
  const fits = $line.node(-1).canReplace($line.index(-1), $line.indexAfter(-1), blocks)
  const hasFrontMatter = frontMatterTypes(roles, table.rawBlocks).some((type) => type === blocks.firstChild?.type)
  if (!fits || hasFrontMatter || !takesBlocks(roles, parent, startIndex)) return false
  const slice = new Slice(Fragment.from(sample.cut(0, $line.before())), 0, 0)
  return !tr.maybeStep(new ReplaceAroundStep(start, end, start, end, slice, $line.before() + 1)).failed
}

/** The title stays, as a paragraph before the blocks. */
function unwrap(codec: Internals, tr: Transaction, { start, end }: NodeRange, node: Node): boolean {
  const [syntax] = definitionsFor(codec.table.containers, node)
  const body = syntax ? partsOf(syntax, node).body : node
  const line = syntax ? titleAsLine(codec, tr.doc, node, syntax) : Fragment.empty
  const bodyEnd = end - (body === node.lastChild ? 2 : 1)
  const bodyStart = bodyEnd - body.content.size
  const isInTitle = start < tr.selection.from && tr.selection.from < bodyStart
  if (tr.maybeStep(new ReplaceAroundStep(start, end, bodyStart, bodyEnd, new Slice(line, 0, 0), line.size)).failed)
    return false
  if (isInTitle) tr.setSelection(Selection.near(tr.doc.resolve(start + line.size), line.size > 0 ? -1 : 1))
  return true
}

/** Within one type, the title and what else the head says stay. */
function change(codec: Internals, tr: Transaction, range: NodeRange, node: Node, sample: Node): boolean {
  const { start, end } = range
  if (node.type === sample.type) {
    const attr = kindAttrOf(codec, node.type) ?? ""
    const [syntax] = definitionsFor(codec.table.containers, sample)
    return setMarkup(tr, start, syntax?.attrs ?? { [attr]: sample.attrs[attr] }).docChanged
  }
  if (!unwrap(codec, tr, range, node)) return false
  return wrap(codec, tr, new NodeRange(tr.doc.resolve(start), tr.doc.resolve(tr.mapping.map(end)), range.depth), sample)
}

export const toggleKind =
  (kind: string): Action =>
  (codec, tr) => {
    const sample = sampleOf(codec, kind)
    const ranges = rangesAround(tr.selection)
    for (const range of ranges) {
      const node = onlyBlockOf(range)
      if (node && isOfKind(codec, node, kind)) return unwrap(codec, tr, range, node)
      if (node && sample && kindOf(codec, node) && kindOf(codec, sample)) return change(codec, tr, range, node, sample)
    }
    return sample !== undefined && ranges.some((range) => wrap(codec, tr, withWholePairs(range), sample))
  }
