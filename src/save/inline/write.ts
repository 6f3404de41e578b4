// A text block's content, with each run that has survived spelled as it was.

import type { Mark, Node } from "prosemirror-model"
import { isBreak } from "../../host/structure.ts"
import { obtain } from "../../memo.ts"
import type { Span } from "../../parse/inline/scan.ts"
import { indent } from "../../serialize/block/spacing.ts"
import type { Draft } from "../../serialize/inline/links-and-html.ts"
import { formOf } from "../../serialize/inline/mark-forms.ts"
import { addMarked } from "../../serialize/inline/marks.ts"
import type { Markers, Setting } from "../../serialize/inline/parts.ts"
import { add, addText } from "../../serialize/inline/white-space.ts"
import { addNode, createDraft, finishDraft } from "../../serialize/inline/write.ts"
import { literalOf } from "../../syntax/reserved.ts"
import { prefixOf, withMargin } from "../block/margins.ts"
import type { Save } from "../session.ts"
import type { InlineUnit } from "./units.ts"

/** What may change besides the edit, where the plain copy would be misread. */
export interface EscapeStrategy {
  /** Which of the source's characters get an escape if they need one. Those beside an edit always do. */
  escapes?: RegExp
  /** The first and the last word count as beside an edit only if they are. */
  sparesEdges?: boolean
  /** Each new character that could be a marker gets an escape. */
  escapesNew?: boolean
  /** A span takes other markers if its own cannot stand. */
  changesMarkers?: boolean
  /** New spans are written as tags, which no run of the source can pair with. */
  usesTags?: boolean
}

export interface Place {
  setting: Setting
  margin: string
  /** Runs that could pair across paragraphs are escaped, and spans that did so are closed. */
  standsAlone: boolean
}

/** A mark that equals no other, so that neighbouring spans keep their own markers. */
const distinct = (mark: Mark, id: number): Mark =>
  Object.create(mark, { attrs: { value: { ...mark.attrs, " span": id } } })

export function writeUnits(save: Save, units: readonly InlineUnit[], place: Place, strategy: EscapeStrategy): string {
  const { source, writer, lineEnd } = save
  const { schema } = writer.roles
  const draft = createDraft(writer, place.setting)
  const markers = new Map<Mark, Markers>()
  const marks = new Map<Span, Mark>()
  draft.source = { markers, mayChange: Boolean(strategy.changesMarkers), texts: [] }
  const withLineEnds = (text: string): string =>
    draft.multiline ? indent(text, place.margin, lineEnd) : text.replaceAll("\n", " ")

  function markOf(span: Span | Mark): Mark {
    if (!("opener" in span)) {
      const { fixed, raw } = formOf(writer, span.type)
      if (strategy.usesTags && fixed && !raw) markers.set(span, fixed(span))
      return span
    }
    const mark = obtain(marks, span, () => distinct(span.mark, marks.size))
    const whole = place.standsAlone && span.across
    markers.set(mark, whole ? [whole, whole] : [span.opener, withLineEnds(span.closer)])
    return mark
  }

  /** The source of a unit, if it can stand here. */
  function spellingOf({ kept, isAtSeam }: InlineUnit): string | undefined {
    if (kept?.mark && isAtSeam && strategy.changesMarkers) return undefined
    const text = kept && source.parsed.source.slice(kept.from, kept.to)
    if (!kept || !text || !/[\r\n]/.test(text)) return text
    return draft.multiline ? withMargin(text, prefixOf(source, kept.block), place.margin) : undefined
  }

  function addUnit(target: Draft, unit: InlineUnit): void {
    const { node, kept } = unit
    const isAtSeam = strategy.sparesEdges ? unit.isAtEdit : unit.isAtSeam
    const spelled = spellingOf(unit)
    const isItself = spelled === node.text
    if (spelled === undefined && kept?.mark) addMarked(target, [node.mark([kept.mark])], addNode)
    else if (spelled === undefined && strategy.escapesNew && /^[*_~`[\]<]$/.test(node.text ?? ""))
      add(target, "syntax", literalOf(writer.table, node.text ?? ""))
    else if (spelled === undefined) {
      const count = target.parts.length
      addNode(target, node)
      for (const part of target.parts.slice(count)) if (part.kind !== "text") part.text = withLineEnds(part.text)
    } else if (isBreak(writer.roles, node.type) || (node.text === " " && /[\r\n]/.test(spelled))) {
      add(target, "break", spelled)
    } else if (isItself && !kept?.mark && (spelled === " " || strategy.escapes)) {
      for (const char of spelled) {
        if (char === " " || (isAtSeam && char === spelled) || strategy.escapes?.test(char)) addText(target, char)
        else add(target, "copy", char)
      }
    } else {
      add(target, isItself && !kept?.mark ? "copy" : "syntax", spelled)
      if (kept?.mark) draft.source?.texts.push(spelled)
    }
  }

  const byNode = new Map<Node, InlineUnit>()
  for (const unit of units) {
    const { node, spans } = unit
    // A node of its own for each unit, even where one inline node stands twice.
    const own = node.text ? schema.text(node.text) : node.type.create(node.attrs, node.content)
    byNode.set(own.mark(spans.map(markOf)), unit)
  }
  const content = [...byNode.keys()]
  addMarked(draft, content, (target, node) => {
    const unit = byNode.get(node)
    if (unit) addUnit(target, unit)
  })
  return finishDraft(draft, content, place.standsAlone ? "unknown" : new Set()).text
}
