// A text block's content as a list of units, each with the source that is left of it.
//
// For `a __big__ \*oak` with `old` typed over `big`, the units and their sources are:
//
//   unit     a   ␣   o   l   d   ␣   *    o   a   k
//   source   a   ␣   -   -   -   ␣   \*   o   a   k
//   spans            __  __  __
//
// An `index` counts characters and inline nodes, in the new content or in a leaf of the source. `from` and `to` in a
// `SourcePiece` or a `Spelling` are offsets in the source.

import { Mark, type Node } from "prosemirror-model"
import { targetsOf } from "../../host/urls.ts"
import { obtain } from "../../memo.ts"
import type { Block } from "../../parse/block.ts"
import type { Span } from "../../parse/inline/scan.ts"
import { type Leaf, leafAt, spelledLeaf } from "../../parse/leaves.ts"
import type { Atom, Spelling } from "../../parse/offsets.ts"
import { isWritten } from "../../serialize/inline/mark-forms.ts"
import { writeInline } from "../../serialize/inline/write.ts"
import type { Save } from "../session.ts"
import { isRun } from "../trace/moves.ts"
import type { Origins } from "../trace/origins.ts"
import type { TracedNode } from "../trace/trace.ts"
import { noteEditedWords, withLineEndsThatReadAsSpaces } from "./edges.ts"
import { isSameMark, joinSpans, markOf, refillSpans } from "./spans.ts"
import type { InlineUnit, SourcePiece } from "./unit.ts"

/** The new content, with one entry for each index. */
interface Content {
  save: Save
  nodes: readonly Node[]
  text: string
  /** Where each character stood in the text of the source's leaves, or -1. */
  origins: Origins
}

/** A leaf of the source, with one entry for each index. */
interface OldContent {
  block: Block
  nodes: readonly Node[]
  spellings: readonly Spelling[]
  /** The spans around each character, outermost first. Neighbours in the same spans share one array. */
  spans: readonly (readonly Span[])[]
}

/** How many characters a unit has, and what is left of the source in it. */
interface Survivor {
  length: number
  spans: Span[]
  kept?: SourcePiece
  label?: string
}

function nodeAtEachIndex(content: readonly Node[]): Node[] {
  const nodes: Node[] = []
  for (const node of content) for (let left = node.text?.length ?? 1; left > 0; left--) nodes.push(node)
  return nodes
}

/** `spans` are in the order of their starts. */
function spansAtEachIndex(spans: readonly Span[], length: number): (readonly Span[])[] {
  let open: readonly Span[] = []
  let next = 0
  return Array.from({ length }, (_, index) => {
    for (; next < spans.length && (spans[next] as Span).from <= index; next++) open = [...open, spans[next] as Span]
    if (open.some(({ to }) => to <= index)) open = open.filter(({ to }) => to > index)
    return open
  })
}

const oldContents = new WeakMap<Leaf, OldContent>()

const oldContentOf = ({ source }: Save, leaf: Leaf): OldContent =>
  obtain(oldContents, leaf, ({ block, node }) => {
    const { spellings, spans } = spelledLeaf(source, leaf)
    return { block, nodes: nodeAtEachIndex(node.children), spellings, spans: spansAtEachIndex(spans, spellings.length) }
  })

const hasMark = ({ save, nodes }: Content, index: number, mark: Mark): boolean =>
  Boolean(nodes[index]?.marks.some((own) => isSameMark(save, own, mark)))

/** Whether some characters have survived together, still have their mark, and no new one has joined that mark. */
function isIntact(content: Content, index: number, length: number, mark: Mark | null): boolean {
  const { save, origins } = content
  if (!isRun(origins, index, length)) return false
  if (!mark) return true
  const [leaf, last] = [leafAt(save.source, origins[index] as number), index + length - 1]
  const hadMark = (at: number): boolean =>
    mark.isInSet(oldContentOf(save, leaf).nodes[(origins[at] as number) - leaf.start]?.marks ?? [])
  const hasGrown = (at: number, pair: number): boolean =>
    hasMark(content, at, mark) && !(isRun(origins, pair, 2) && hadMark(at))
  const hasEnds = hasMark(content, index, mark) && hasMark(content, last, mark)
  return hasEnds && !hasGrown(index - 1, index - 1) && !hasGrown(last + 1, last)
}

/** The source's spans around a character, less those whose mark has been taken off it. */
function survivingSpans(content: Content, index: number, old: OldContent, oldIndex: number): Span[] {
  return (old.spans[oldIndex] ?? []).flatMap((span) => {
    const { mark, from, to, full } = span
    // A schema may have kept the mark off this character, as it does with emphasis on code.
    const hadMark = mark.isInSet(old.nodes[oldIndex]?.marks ?? [])
    if (hadMark && !hasMark(content, index, mark)) return []
    return full && !isIntact(content, index - oldIndex + from, to - from, mark) ? full : span
  })
}

/** A code span, an autolink or an entity is copied whole or not at all. */
function isAtomIntact(content: Content, index: number, { length, mark }: Atom): boolean {
  const { marks } = content.nodes[index] as Node
  const hasSameMarks = (node: Node): boolean => Mark.sameSet(node.marks, marks)
  return isIntact(content, index, length, mark) && content.nodes.slice(index, index + length).every(hasSameMarks)
}

/** The length of the plain words from `index` on that no edit or marker touches. They are one unit, which spares work. */
function plainWordsLength(content: Content, index: number, old: OldContent, oldIndex: number): number {
  const { save, nodes, text, origins } = content
  const followsOldSpace = index >= 2 && text[index - 1] === " " && isRun(origins, index - 2, 3)
  if (!followsOldSpace || text[index] === " ") return 0
  const start = (old.spellings[oldIndex] as Spelling).from
  const isPlainCopy = (step: number): boolean => {
    const { from, to, atom } = old.spellings[oldIndex + step] ?? {}
    if (atom || from !== start + step || to !== from + 1) return false
    const hasSameMarks = nodes[index + step] === nodes[index] && old.spans[oldIndex + step] === old.spans[oldIndex]
    const hasSurvived = origins[index + step] === (origins[index] as number) + step
    return hasSameMarks && hasSurvived && save.source.parsed.source.clean[from] === text[index + step]
  }
  let length = 0
  for (let step = 0; isPlainCopy(step); step++)
    if (text[index + step] === " " && text[index + step - 1] !== " ") length = step
  return length
}

/** Whether two inline nodes of one type, such as images, have the same Markdown. */
function haveSameMarkdown({ writer }: Save, node: Node, old: Node): boolean {
  const written = (one: Node): string => writeInline(writer, [one.mark([])], "paragraph", new Set()).text
  return node.mark(old.marks).eq(old) || written(node) === written(old)
}

function survivorAt(content: Content, index: number): Survivor {
  const { save, nodes, origins } = content
  const origin = origins[index] ?? -1
  const leaf = origin < 0 ? null : leafAt(save.source, origin)
  // The source of code is no Markdown.
  if (!leaf || leaf.node.type.spec.code) return { length: 1, spans: [] }
  const old = oldContentOf(save, leaf)
  const oldIndex = origin - leaf.start
  const [node, oldNode, spelling] = [nodes[index] as Node, old.nodes[oldIndex], old.spellings[oldIndex]]
  if (!spelling || oldNode?.type !== node.type) return { length: 1, spans: [] }

  const spans = survivingSpans(content, index, old, oldIndex)
  const { block } = old
  const { from, atom } = spelling
  if (atom) {
    const isKept = oldIndex === atom.first && isAtomIntact(content, index, atom)
    return isKept ? { length: atom.length, spans, kept: { block, ...atom } } : { length: 1, spans }
  }
  if (!node.isText && !haveSameMarkdown(save, node, oldNode)) {
    const [target, oldTarget] = [node, oldNode].map((own) => targetsOf(save.writer.roles, own)[0])
    return { length: 1, spans, label: target === oldTarget ? spelling.label : undefined }
  }
  const length = node.isText ? Math.max(1, plainWordsLength(content, index, old, oldIndex)) : 1
  return { length, spans, kept: { block, from, to: (old.spellings[oldIndex + length - 1] as Spelling).to, mark: null } }
}

function unitAt(content: Content, index: number, { length, spans, kept, label }: Survivor): InlineUnit {
  const { save, nodes, text, origins } = content
  const node = nodes[index] as Node
  const spelledMarks = [...spans.map(markOf), ...(kept?.mark ? [kept.mark] : [])]
  const newMarks = node.marks.filter(
    (mark) => isWritten(save.writer, mark) && !spelledMarks.some((one) => isSameMark(save, one, mark)),
  )
  return {
    node: node.isText ? node.type.schema.text(text.slice(index, index + length)) : node.mark([]),
    // New markers inside `[label]` would change the label.
    spans: spans.some(({ full }) => full) ? [...newMarks, ...spans] : [...spans, ...newMarks],
    kept,
    label,
    follows: index > 0 && isRun(origins, index - 1, 2),
  }
}

export function unitsOf(save: Save, traced: TracedNode): InlineUnit[] {
  const text = traced.content.map((node) => node.text ?? " ").join("")
  const content: Content = { save, nodes: nodeAtEachIndex(traced.content), text, origins: traced.origins() }
  const units: InlineUnit[] = []
  for (let index = 0; index < text.length; ) {
    const survivor = survivorAt(content, index)
    units.push(unitAt(content, index, survivor))
    index += survivor.length
  }
  joinSpans(save, units)
  if (traced.origin) refillSpans(save, units, traced.origin)
  noteEditedWords(units)
  return withLineEndsThatReadAsSpaces(units)
}
