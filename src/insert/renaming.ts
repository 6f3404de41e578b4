// A footnote that the person renames, at its definition or at one of its references, is renamed everywhere.

import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, type Transaction } from "prosemirror-state"
import { AttrStep, Mapping, type Step } from "prosemirror-transform"
import type { Internals } from "../codec.ts"
import { FOOTNOTE_LABEL, normalizeLabel } from "../grammar/labels.ts"
import { positionText } from "../host/position-text.ts"
import type { Roles } from "../host/roles.ts"
import { type Range, setMarkup } from "../host/steps.ts"
import { stepByStep } from "../host/yjs.ts"
import { titleTypeOf } from "../syntax/containers.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { isFootnote, labelOf } from "./footnotes.ts"
import { isHandEdit } from "./hand-edits.ts"

/** A definition or a reference, with its normalised label. */
interface Mention {
  node: Node
  pos: number
  label: string
}

/** A definition or a reference that has another label now. */
interface Renaming {
  old: Node
  /** Where it is after the change. */
  pos: number
}

function mentionsIn(roles: Roles, doc: Node): Mention[] {
  const found: Mention[] = []
  doc.descendants((node, pos) => {
    if (isFootnote(roles, node)) found.push({ node, pos, label: labelOf(roles, node) })
  })
  return found
}

/** Where a step may have changed a node's attributes, before and after it. An ordinary key has no such place. */
function markupChanges(step: Step): [number, number][] {
  if (step instanceof AttrStep) return [[step.pos, step.pos]]
  const places: [number, number][] = []
  step.getMap().forEach((from, to, start, end) => {
    if (to - from === 1 && end - start === 1) places.push([from, start])
  })
  return places
}

/** `mapping` starts with the steps of `tr`, and goes on through what plugins have appended. */
function renamingsIn(roles: Roles, tr: Transaction, mapping: Mapping): Renaming[] {
  return tr.steps.flatMap((step, index) =>
    markupChanges(step).flatMap(([from, start]) => {
      const [old, next] = [tr.docs[index]?.nodeAt(from), (tr.docs[index + 1] ?? tr.doc).nodeAt(start)]
      if (!old || old.type !== next?.type || !isFootnote(roles, old)) return []
      const isRenamed = roles.read(old, "label") !== roles.read(next, "label")
      return isRenamed ? { old, pos: mapping.slice(index + 1).map(start) } : []
    }),
  )
}

/** `note-2` for a `note` that is taken. */
function distinctLabel(label: string, taken: readonly Mention[], number = 1): string {
  const own = number > 1 ? `${label}-${number}` : label
  return taken.some((other) => other.label === normalizeLabel(own)) ? distinctLabel(label, taken, number + 1) : own
}

/** Gives a label to what a mention has become in a range, unless the change has given it another. */
function relabel(roles: Roles, tr: Transaction, mention: Mention, { from, to }: Range, label: string): void {
  const { type } = mention.node
  const attrs = roles.attrs(type, { label })
  tr.doc.nodesBetween(from, to, (node, pos) => {
    if (pos >= from && node.type === type && labelOf(roles, node) === mention.label) setMarkup(tr, pos, attrs)
  })
  // In Markdown whose definition was renamed, a reference has been read as text.
  for (const match of positionText(tr.doc, from, to).matchAll(new RegExp(FOOTNOTE_LABEL, "g"))) {
    if (normalizeLabel(match[1] ?? "") !== mention.label) continue
    const start = from + match.index
    tr.replaceWith(start, start + match[0].length, type.create(attrs, null, tr.doc.nodeAt(start)?.marks))
    return
  }
}

/** A title is kept as its source, so a reference in it is text. */
function relabelInTitles({ containers }: SyntaxTable, tr: Transaction, labels: ReadonlyMap<string, string>): void {
  const start = tr.steps.length
  tr.doc.descendants((node, pos) => {
    if (!node.type.spec.code || !containers.some((syntax) => titleTypeOf(syntax) === node.type))
      return !node.isTextblock
    for (const { 0: whole, 1: own = "", index } of node.textContent.matchAll(new RegExp(FOOTNOTE_LABEL, "g"))) {
      const from = tr.mapping.slice(start).map(pos + 1 + index)
      const label = labels.get(normalizeLabel(own))
      if (label) tr.insertText(`[^${label}]`, from, from + whole.length)
    }
    return false
  })
}

function follow(
  { roles, table }: Internals,
  trs: readonly Transaction[],
  before: EditorState,
  state: EditorState,
): Transaction | null {
  const root = trs[0] as Transaction
  const mapping = new Mapping(trs.flatMap((one) => one.mapping.maps))
  const renamings = renamingsIn(roles, root, mapping)
  if (renamings.length === 0 || !isHandEdit(root, before)) return null

  const isDefinition = ({ node }: Pick<Mention, "node">): boolean => node.type === roles.nodes.footnoteDefinition
  const olds = mentionsIn(roles, before.doc)
  const { tr, storedMarks } = state
  const labels = new Map<string, string>()
  for (const { old, pos: renamed } of renamings) {
    const pos = tr.mapping.map(renamed)
    const mentions = mentionsIn(roles, tr.doc)
    const own = mentions.find((one) => one.pos === pos)
    const followers = olds.filter(({ label }) => label === labelOf(roles, old))
    // Of two definitions with one label, either may be meant. A reference with none is only being mended.
    if (!own || followers.filter(isDefinition).length !== 1) continue
    const others = mentions.filter((one) => one !== own && isDefinition(one))
    const wanted = String(roles.read(own.node, "label"))
    const label = distinctLabel(wanted, others)
    // A reference that gets another footnote's label is meant to refer to that.
    if (label !== wanted && !isDefinition(own)) continue
    if (label !== wanted) setMarkup(tr, pos, roles.attrs(old.type, { label }))
    for (const follower of followers) {
      const placeOf = (at: number, side: number): number => tr.mapping.map(mapping.map(at, side), side)
      relabel(roles, tr, follower, { from: placeOf(follower.pos, -1), to: placeOf(follower.pos + 1, 1) }, label)
    }
    labels.set(labelOf(roles, old), label)
  }
  relabelInTitles(table, tr, labels)
  return tr.docChanged ? stepByStep(tr).setStoredMarks(storedMarks) : null
}

export const renamingPlugin = (codec: Internals): Plugin =>
  new Plugin({ appendTransaction: (trs, before, state) => follow(codec, trs, before, state) })
