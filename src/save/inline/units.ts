// A text block's content, character by character, with what is left of the source in each.

import { Mark, type Node } from "prosemirror-model"
import { urlOf } from "../../host/urls.ts"
import { obtain } from "../../memo.ts"
import type { Block } from "../../parse/block.ts"
import type { Span } from "../../parse/inline/scan.ts"
import { leafAt, leafOf, spelledLeaf } from "../../parse/leaves.ts"
import type { Spelling } from "../../parse/offsets.ts"
import { formOf } from "../../serialize/inline/mark-forms.ts"
import { writeInline } from "../../serialize/inline/write.ts"
import type { Save } from "../session.ts"
import { isRun } from "../trace/moves.ts"
import type { TracedNode } from "../trace/trace.ts"

/** One character or inline node, some plain words, or all of a code span or the like. */
export interface InlineUnit {
  /** It has no marks. */
  node: Node
  /** Its marks, outermost first. Those whose markers are the source's are the source's spans. */
  spans: (Span | Mark)[]
  /** Its spelling in the source, and the mark that this gives it. */
  kept?: { block: Block; from: number; to: number; mark: Mark | null }
  /** It follows the unit before it in the source too. */
  follows: boolean
  /** It is in a word that an edit touches, or in its block's first or last. */
  isAtSeam: boolean
  /** It is in a word that an edit touches. */
  isAtEdit?: boolean
}

const markIn = (span: Span | Mark): Mark => ("opener" in span ? span.mark : span)

/** Whether Markdown can tell two marks apart. A host may have given a link attributes of its own. */
function isSameMark({ writer: { roles } }: Save, a: Mark, b: Mark): boolean {
  if (a.type !== b.type || a.type !== roles.marks.link) return a.eq(b)
  return urlOf(roles, a) === urlOf(roles, b) && (roles.read(a, "title") || "") === (roles.read(b, "title") || "")
}

/** The text of `[label]` is its reference too. */
const isShortcut = ({ closer }: Pick<Span, "closer">): boolean => closer === "]" || closer === "][]"

const byPosition = (content: readonly Node[]): Node[] =>
  content.flatMap((node) => new Array(node.text?.length ?? 1).fill(node))

export function unitsOf(save: Save, traced: TracedNode): InlineUnit[] {
  const { content, origin } = traced
  const origins = traced.origins()
  const { source, writer } = save
  const { schema } = writer.roles
  const nodes = byPosition(content)
  const text = content.map((node) => node.text ?? " ").join("")
  const has = (at: number, mark: Mark): boolean => Boolean(nodes[at]?.marks.some((own) => isSameMark(save, own, mark)))
  const written = (node: Node): string => writeInline(writer, [node.mark([])], "paragraph", new Set()).text
  const oldNodes = new Map<Block, Node[]>()

  function keptAt(at: number): (Pick<InlineUnit, "kept"> & { length: number; spans: Span[] }) | null {
    const origin = origins[at] ?? -1
    const leaf = origin < 0 ? null : leafAt(source, origin)
    if (!leaf || leaf.node.type.spec.code) return null
    const { block } = leaf
    const olds = obtain(oldNodes, block, () => byPosition(leaf.node.children))
    const position = origin - leaf.start
    const { spellings, spans: all } = spelledLeaf(source, leaf)
    const [old, node, spelling] = [olds[position], nodes[at] as Node, spellings[position]]
    if (!old || !spelling || old.type !== node.type) return null
    // A span lives on where the character has its mark, or could never have it.
    const lives = ({ mark, from, to, closer }: Span): boolean =>
      from <= position &&
      position < to &&
      (has(at, mark) || !mark.isInSet(old.marks)) &&
      (!isShortcut({ closer }) || isWhole(at - position + from, to - from, mark))
    const spans = all.filter(lives)
    const { atom } = spelling
    if (!atom) {
      const words = node.isText ? innerWords(at, position, spellings, all) : 0
      const to = spellings[position + words - 1]?.to
      if (words > 1 && to) return { kept: { block, from: spelling.from, to, mark: null }, length: words, spans }
      const isSame = node.isText || node.mark(old.marks).eq(old) || written(node) === written(old)
      return { kept: isSame ? { block, ...spelling, mark: null } : undefined, length: 1, spans }
    }
    const isIntact =
      position === atom.first &&
      isWhole(at, atom.length, atom.mark) &&
      nodes.slice(at, at + atom.length).every(({ marks }) => Mark.sameSet(marks, node.marks))
    return isIntact ? { kept: { block, ...atom }, length: atom.length, spans } : { length: 1, spans }
  }

  /** How many characters from `at` on are plain words that no edit is near. They can be one unit, which spares work. */
  function innerWords(at: number, position: number, spellings: readonly Spelling[], spans: readonly Span[]): number {
    if (text[at - 1] !== " " || text[at] === " " || at < 2 || !isRun(origins, at - 2, 3)) return 0
    const edges = spans.flatMap(({ from, to }) => [from, to]).filter((edge) => edge > position)
    const most = edges.reduce((least, edge) => Math.min(least, edge), spellings.length) - position
    const { from } = spellings[position] as Spelling
    const { clean } = source.parsed.source
    let words = 0
    for (let length = 0; length < most && nodes[at + length] === nodes[at]; length++) {
      const next = spellings[position + length] as Spelling
      const isPlain =
        !next.atom && next.from === from + length && next.to === next.from + 1 && clean[next.from] === text[at + length]
      if (!isPlain || origins[at + length] !== (origins[at] as number) + length) break
      if (text[at + length] === " " && text[at + length - 1] !== " ") words = length
    }
    return words
  }

  /** Whether these characters have survived together, and no new one has joined their mark. */
  function isWhole(at: number, length: number, mark: Mark | null): boolean {
    if (!isRun(origins, at, length)) return false
    const hasJoined = (edge: number, beside: number): boolean =>
      mark !== null && has(beside, mark) && !isRun(origins, edge, 2)
    const isMarked = !mark || (has(at, mark) && has(at + length - 1, mark))
    return isMarked && !hasJoined(at - 1, at - 1) && !hasJoined(at + length - 1, at + length)
  }

  const units: InlineUnit[] = []
  for (let at = 0; at < nodes.length; ) {
    const { kept, length, spans } = keptAt(at) ?? { length: 1, spans: [] }
    const node = nodes[at] as Node
    const given = [...spans.map(markIn), ...(kept?.mark ? [kept.mark] : [])]
    const others = node.marks.filter(
      (mark) => formOf(writer, mark.type).known && !given.some((one) => isSameMark(save, one, mark)),
    )
    units.push({
      node: node.isText ? schema.text(text.slice(at, at + length)) : node.mark([]),
      spans: spans.some(isShortcut) ? [...others, ...spans] : [...spans, ...others],
      kept,
      follows: at > 0 && isRun(origins, at - 1, 2),
      isAtSeam: false,
    })
    at += length
  }
  joinSpans(save, units)
  if (origin) refillSpans(save, units, origin)
  markSeams(units)
  return withSoundLineEnds(units)
}

/** New text with the mark of a span whose own text is gone takes that span's place. */
function refillSpans(save: Save, units: readonly InlineUnit[], origin: Block): void {
  const { source } = save
  const leaf = leafOf(source, origin)
  const taken = new Set(units.flatMap(({ spans }) => spans))
  const spare = leaf?.node.isTextblock
    ? spelledLeaf(source, leaf).spans.filter((span) => !taken.has(span) && !isShortcut(span))
    : []
  for (const [index, unit] of spare.length > 0 ? units.entries() : []) {
    unit.spans = unit.spans.map((span) => {
      if ("opener" in span) return span
      const continued = units[index - 1]?.spans.find((one) => isSameMark(save, markIn(one), span))
      const found = continued || unit.kept ? -1 : spare.findIndex(({ mark }) => isSameMark(save, mark, span))
      return continued ?? (found < 0 ? span : (spare.splice(found, 1)[0] as Span))
    })
  }
}

/** Where an edit has lengthened a mark or run two together, it is one span, with the markers of the first. */
function joinSpans(save: Save, units: readonly InlineUnit[]): void {
  const ofMark = ({ spans }: InlineUnit, mark: Mark): (Span | Mark)[] =>
    spans.filter((span) => isSameMark(save, markIn(span), mark))
  for (const [first, unit] of units.entries()) {
    for (const mark of unit.spans.map(markIn)) {
      if (first > 0 && ofMark(units[first - 1] as InlineUnit, mark).length > 0) continue
      let end = first
      while (end < units.length && ofMark(units[end] as InlineUnit, mark).length > 0) end++
      const run = units.slice(first, end)
      const all = run.flatMap((one) => ofMark(one, mark))
      const known = all.filter((span): span is Span => "opener" in span)
      const [head, tail] = [known[0], known.at(-1)]
      if (!head || !tail || (known.length === all.length && run.slice(1).every(({ follows }) => follows))) continue
      // Of a span across paragraphs, the first may have the opener and the last the closer.
      const joined = head.across && head !== tail ? { ...head, closer: tail.across ? tail.closer : head.across } : head
      for (const one of run) {
        const [own, ...more] = ofMark(one, mark)
        one.spans = one.spans.filter((span) => !more.includes(span)).map((span) => (span === own ? joined : span))
      }
    }
  }
}

function markSeams(units: readonly InlineUnit[]): void {
  const markWord = (from: number, step: 1 | -1, isEdit: boolean): void => {
    for (let at = from, unit = units[at]; unit && !unit.isAtSeam && unit.node.text !== " "; unit = units[at]) {
      unit.isAtSeam = true
      unit.isAtEdit = isEdit
      at += step
    }
  }
  for (const [index, { follows, spans }] of units.entries()) {
    if (index === 0 || (follows && spans.length === units[index - 1]?.spans.length)) continue
    markWord(units[index - 1]?.node.text === " " ? index - 2 : index - 1, -1, true)
    markWord(units[index]?.node.text === " " ? index + 1 : index, 1, true)
  }
  markWord(units[0]?.node.text === " " ? 1 : 0, 1, false)
  markWord(units.length - 1, -1, false)
}

/** A line end stands for one space between two words. With an edge or other white space beside it, it is a space. */
function withSoundLineEnds(units: InlineUnit[]): InlineUnit[] {
  const isSolid = (unit: InlineUnit | undefined, isNeighbour: boolean | undefined): boolean =>
    unit !== undefined && (isNeighbour || !/^[ \t]$/.test(unit.node.text ?? ""))
  let last = units.length - 1
  while (last >= 0 && units[last]?.node.text === " ") last--
  return units.map((unit, index) => {
    const next = units[index + 1]
    const isSound = index < last && isSolid(units[index - 1], unit.follows) && isSolid(next, next?.follows)
    return unit.node.text === " " && !unit.kept?.mark && !isSound ? { ...unit, kept: undefined } : unit
  })
}
