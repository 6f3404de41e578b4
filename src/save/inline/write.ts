// A text block's units as Markdown. A unit that has a source is copied, and a new one goes through the serializer.

import type { Mark, Node } from "prosemirror-model"
import { isBreak } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import type { Span } from "../../parse/inline/scan.ts"
import { createDraft, type Draft } from "../../serialize/inline/draft.ts"
import { addImage } from "../../serialize/inline/links-and-html.ts"
import { formOf } from "../../serialize/inline/mark-forms.ts"
import { addMarked } from "../../serialize/inline/marks.ts"
import type { Markers, Setting } from "../../serialize/inline/parts.ts"
import { add, addText } from "../../serialize/inline/white-space.ts"
import { addNode, finishDraft } from "../../serialize/inline/write.ts"
import { literalOf } from "../../syntax/reserved.ts"
import { prefixOf, withMargin } from "../block/margins.ts"
import type { Save } from "../session.ts"
import { isSpan } from "./spans.ts"
import type { InlineUnit } from "./unit.ts"

/** What may change besides the edit, where the plain copy would be misread. */
export interface EscapeStrategy {
  /** Which of the source's characters get an escape if they need one. With this set, so do the words beside an edit. */
  escapes?: RegExp
  /** The block's first and last word count as beside an edit only if they are. */
  sparesEdges?: boolean
  /** Each new character that could be a marker gets an escape. */
  escapesNew?: boolean
  /** A span takes other markers if its own cannot stand. */
  changesMarkers?: boolean
  /** New spans are written as tags, which no run of the source can pair with. */
  usesTags?: boolean
}

export interface InlinePlacement {
  setting: Setting
  margin: string
  /** Runs that could pair across paragraphs are escaped, and spans that did so are closed. */
  escapesLooseRuns: boolean
}

interface Writing extends InlinePlacement {
  save: Save
  strategy: EscapeStrategy
  draft: Draft
}

const withLineEnds = ({ draft, margin, save }: Writing, text: string): string =>
  draft.multiline ? withMargin(text.replaceAll("\n", save.lineEnd), "", margin) : text.replaceAll("\n", " ")

/** The source of a unit, if it can stand here. */
function sourceOf(
  { save: { source }, strategy, draft, margin }: Writing,
  { kept, touches }: InlineUnit,
): string | undefined {
  if (!kept || (kept.mark && touches && strategy.changesMarkers)) return undefined
  const text = source.parsed.source.slice(kept.from, kept.to)
  if (!/[\r\n]/.test(text)) return text
  return draft.multiline ? withMargin(text, prefixOf(source, kept.block), margin) : undefined
}

function addAfresh(writing: Writing, { node, kept, label }: InlineUnit): void {
  const { draft, strategy, save } = writing
  const { text = "" } = node
  if (kept?.mark) addMarked(draft, [node.mark([kept.mark])], addNode)
  else if (label) addImage(draft, node, withLineEnds(writing, `][${label}]`))
  else if (strategy.escapesNew && /^[*_~`[\]<]$/.test(text)) add(draft, "syntax", literalOf(save.writer.table, text))
  else {
    const count = draft.parts.length
    addNode(draft, node)
    for (const part of draft.parts.slice(count)) if (part.kind !== "text") part.text = withLineEnds(writing, part.text)
  }
}

/** Adds text that the source spelled as itself. The serializer may escape a "text" part, and leaves a "copy" alone. */
function addPlainText({ draft, strategy }: Writing, { touches }: InlineUnit, text: string): void {
  const { escapes, sparesEdges } = strategy
  const isBesideEdit = sparesEdges ? touches === "edit" : touches !== undefined
  if (text !== " " && !escapes) add(draft, "copy", text)
  else {
    for (const char of text) {
      if (char === " " || (isBesideEdit && char === text) || escapes?.test(char)) addText(draft, char)
      else add(draft, "copy", char)
    }
  }
}

function addUnit(writing: Writing, unit: InlineUnit): void {
  const { draft, save } = writing
  const { node, kept } = unit
  const text = sourceOf(writing, unit)
  if (text === undefined) addAfresh(writing, unit)
  else if (isBreak(save.writer.roles, node.type) || (node.text === " " && /[\r\n]/.test(text)))
    add(draft, "break", text)
  else if (text === node.text && !kept?.mark) addPlainText(writing, unit, text)
  else {
    add(draft, "syntax", text)
    if (kept?.mark) draft.source?.texts.push(text)
  }
}

/** A mark that equals no other, so that neighbouring spans keep their own markers. */
const distinct = (mark: Mark, id: number): Mark =>
  Object.create(mark, { attrs: { value: { ...mark.attrs, " span": id } } })

export function writeUnits(
  save: Save,
  units: readonly InlineUnit[],
  placement: InlinePlacement,
  strategy: EscapeStrategy,
): string {
  const { writer } = save
  const draft = createDraft(writer, placement.setting)
  const writing: Writing = { ...placement, save, strategy, draft }
  const markers = new Map<Mark, Markers>()
  draft.source = { markers, mayChange: Boolean(strategy.changesMarkers), texts: [] }

  const marks = new Map<Span, Mark>()
  function markWithMarkers(span: Span | Mark): Mark {
    if (!isSpan(span)) {
      const { fixed, raw } = formOf(writer, span.type)
      if (strategy.usesTags && fixed && !raw) markers.set(span, fixed(span))
      return span
    }
    const mark = obtain(marks, span, () => distinct(span.mark, marks.size))
    const both = placement.escapesLooseRuns && span.across
    markers.set(mark, both ? [both, both] : [span.opener, withLineEnds(writing, span.closer)])
    return mark
  }

  // The serializer puts markers around nodes, so each unit gets a node of its own, even where one inline node stands twice.
  const unitOfNode = new Map<Node, InlineUnit>()
  for (const unit of units) {
    const { type, text, attrs, content } = unit.node
    const node = text ? type.schema.text(text) : type.create(attrs, content)
    unitOfNode.set(node.mark(unit.spans.map(markWithMarkers)), unit)
  }
  const content = [...unitOfNode.keys()]
  addMarked(draft, content, (_draft, node) => {
    const unit = unitOfNode.get(node)
    if (unit) addUnit(writing, unit)
  })
  return finishDraft(draft, content, placement.escapesLooseRuns ? "unknown" : new Set()).text
}
