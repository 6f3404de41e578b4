import type { Node } from "prosemirror-model"
import { NodeSelection, TextSelection, type Transaction } from "prosemirror-state"
import type { Internals } from "../../codec.ts"
import { blockParts, inlineParts, type RawSyntax, rawNode, rawText } from "../../syntax/raw.ts"
import { type Action, marksFor, takesBlocks } from "./action.ts"
import { reread } from "./reread.ts"

/** Markdown has no empty formula in a line. This is selected, so the first key replaces it. */
const SAMPLE = "x"

const OPENER = /^(?:\$|\\[([])/

/** A template may have the same markers, and keeps them in its text. */
const formulaIn = (syntaxes: readonly RawSyntax[]): RawSyntax | undefined =>
  syntaxes.find(({ node, opener, whole }) => node && !whole && OPENER.test(opener))

/** A leaf is selected whole, for the source field or the host's own editor of formulas. */
function put(tr: Transaction, from: number, to: number, formula: Node): boolean {
  const [$from, $to] = [tr.doc.resolve(from), tr.doc.resolve(to)]
  if (!$from.parent.canReplaceWith($from.index(), $to.index(), formula.type)) return false
  const { doc } = tr.replaceWith(from, to, formula)
  const end = from + formula.nodeSize - 1
  tr.setSelection(formula.isLeaf ? NodeSelection.create(doc, from) : TextSelection.create(doc, from + 1, end))
  return true
}

function addBlock({ roles, table }: Internals, tr: Transaction): boolean {
  const { $from } = tr.selection
  const syntax = formulaIn(table.rawBlocks)
  const isEmptyLine = $from.depth > 0 && $from.parent.type === roles.nodes.paragraph && $from.parent.childCount === 0
  if (!syntax?.node || !tr.selection.empty || !isEmptyLine) return false
  const formula = rawNode(syntax.node, syntax, blockParts(syntax, `${syntax.opener}\n${SAMPLE}\n${syntax.closer}`))
  return takesBlocks(roles, $from.node(-1), $from.index(-1)) && put(tr, $from.before(), $from.after(), formula)
}

function addInline(codec: Internals, tr: Transaction): boolean {
  const { $from, $to, from, to, empty } = tr.selection
  const syntax = formulaIn(codec.table.raws)
  const marks = marksFor(codec.roles, $from, $to)
  // Several nodes would lose what sets them apart, such as a link.
  const { content } = tr.doc.slice(from, to)
  const selected = empty ? "" : content.childCount === 1 ? content.child(0).text : undefined
  if (!syntax?.node || !marks || selected === undefined) return false

  // A double click may select the space after a word.
  const tex = selected.trim()
  const start = from + selected.trimEnd().length - tex.length
  const parts = inlineParts(syntax, syntax.opener + (tex || SAMPLE) + syntax.closer)
  const line = codec.roles.nodes.paragraph?.create(null, rawNode(syntax.node, syntax, parts))
  const formula = line && reread(codec, line)?.firstChild
  if (formula?.type !== syntax.node || rawText(syntax, formula) !== parts.text) return false
  return put(tr, start, start + tex.length, formula.mark(marks))
}

export const addFormula: Action = (codec, tr) => addBlock(codec, tr) || addInline(codec, tr)
