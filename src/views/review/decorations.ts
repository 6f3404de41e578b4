// How a change shows: new content in `ins`, the original in `del`, and its buttons at its end.

import { DOMSerializer, type Fragment, type Node } from "prosemirror-model"
import { Selection } from "prosemirror-state"
import type { Mapping } from "prosemirror-transform"
import { Decoration, type DecorationAttrs, type DecorationSet, type EditorView } from "prosemirror-view"
import { hasWord } from "../../compare/tokens.ts"
import { isSafeUrl } from "../../grammar/urls.ts"
import type { Range } from "../../host/steps.ts"
import { visit } from "../../review/commands.ts"
import type { Pending } from "../../review/pending.ts"
import type { Reversal } from "../../review/reversal.ts"
import { roleAt } from "../../review/ties.ts"
import type { Describing } from "../../review/words.ts"
import { element } from "../dom.ts"
import { controlsOf, type Keys } from "./controls.ts"

export interface Showing extends Describing {
  keys: Keys
  resolveUrl?: ((url: string) => string) | undefined
}

const ACTIVE = "script, style, link, iframe, object, embed, video, audio, form, button, select, textarea"

type Render = (view: EditorView, getPos: () => number | undefined) => HTMLElement

const WIDGET = { stopEvent: () => true, ignoreSelection: true, marks: [] }
const ADDED = { nodeName: "ins", class: "markdown-added" }
const CHANGED = { class: "markdown-changed" }

/** The content as its schema shows it, with nothing that acts. It is built in a document that loads nothing. */
function inertCopy(view: EditorView, content: Fragment, own: Showing["resolveUrl"]): globalThis.Node {
  const { ownerDocument: document } = element(view, "template", {}).content
  const copy = DOMSerializer.fromSchema(view.state.schema).serializeFragment(content, { document })
  for (const active of copy.querySelectorAll(ACTIVE)) active.replaceWith(active.getAttribute("src") ?? "")
  for (const one of copy.querySelectorAll("*")) {
    for (const name of one.getAttributeNames())
      if (/^(?:on|href$|id$|contenteditable$|tabindex$)/.test(name)) one.removeAttribute(name)
    if (one.localName === "input") one.setAttribute("disabled", "")
  }
  const resolveUrl = own ?? view.state.plugins.find(({ spec }) => spec.resolveUrl)?.spec.resolveUrl
  for (const image of resolveUrl ? copy.querySelectorAll("img[src]") : []) {
    const src = image.getAttribute("src") ?? ""
    if (isSafeUrl(src, "image")) image.setAttribute("src", resolveUrl(src))
  }
  return copy
}

/** `paint` in its spec lets a key cut it. */
const painted = ({ from, to }: Range, paint: DecorationAttrs): Decoration[] =>
  from < to ? [Decoration.inline(from, to, paint, { paint })] : []

/** The parts of a range between some others in it. */
const between = ({ from, to }: Range, cuts: readonly Range[]): Range[] =>
  [...cuts, { from: to }].map((cut, index) => ({ from: cuts[index - 1]?.to ?? from, to: cut.from }))

function additions(doc: Node, reversal: Reversal): Decoration[] {
  const { kind, from, to, kept = [], isMoved } = reversal
  if (kind === "addMark" || kind === "removeMark") return painted(reversal, CHANGED)
  const blocks: Decoration[] = []
  doc.nodesBetween(from, to, (node, pos) => {
    const end = pos + node.nodeSize
    const isCovered = node.isBlock && from <= pos && end <= to
    const isNew = kind === "replace" && !isMoved && !kept.some((own) => pos < own.to && own.from < end)
    if (isCovered) blocks.push(Decoration.node(pos, end, isNew ? { class: ADDED.class } : CHANGED, { isNew }))
    return !isCovered
  })
  if (kind !== "replace") return blocks
  const hasWords = (range: Range): boolean => hasWord(doc.textBetween(range.from, range.to, " "))
  const news = kept.length > 0 ? between(reversal, kept).filter(hasWords) : [reversal]
  const frame = isMoved && blocks.length === 0 ? painted(reversal, CHANGED) : blocks
  return [...frame, ...news.flatMap((range) => painted(range, ADDED))]
}

/** Buttons stand in text, since lists and tables hold nothing else. A changed node has them after its first line. */
function placeOfControls(doc: Node, { kind, from, to }: Reversal): number | undefined {
  if (doc.resolve(to).parent.inlineContent) return to
  const near =
    kind === "replace" ? Selection.findFrom(doc.resolve(to), -1, true) : Selection.findFrom(doc.resolve(from), 1, true)
  if (near && from < near.from && near.from < to) return near.$from.end()
  return from < to ? to : undefined
}

export function decorationsOf(showing: Showing, change: Pending): Decoration[] {
  const { doc, keys, resolveUrl } = showing
  const { id, reversals, signature } = change
  // A column has its buttons in its header.
  const anchor = (roleAt(doc, change.from) === "row" ? reversals[0] : reversals.at(-1)) as Reversal
  const place = placeOfControls(doc, anchor)
  const controls = (view: EditorView): HTMLElement => controlsOf(view, showing, keys, change)
  const widget = (pos: number, render: Render, name: string, side: number): Decoration =>
    Decoration.widget(pos, render, { ...WIDGET, key: `${name} ${id} ${signature}`, side, render })

  function removal(reversal: Reversal, index: number): Decoration[] {
    if (reversal.kind !== "replace" || reversal.content.size === 0) return []
    const { from, to, content } = reversal
    function render(view: EditorView, getPos: () => number | undefined): HTMLElement {
      const dom = element(view, "del", { className: "markdown-removed" }, inertCopy(view, content, resolveUrl))
      dom.dataset.level = doc.resolve(from).parent.inlineContent ? "inline" : "block"
      dom.dataset.change = String(id)
      // A caret in it could not type.
      dom.addEventListener("mousedown", (event) => {
        if (event.defaultPrevented || !view.editable) return
        event.preventDefault()
        visit(id, getPos() ?? from)(view.state, view.dispatch)
        view.focus()
      })
      const last = [...dom.querySelectorAll("p, h1, h2, h3, h4, h5, h6, pre")].at(-1) ?? dom
      if (reversal === anchor && place === undefined) last.append(controls(view))
      return dom
    }
    return [widget(from, render, `removed ${index}`, from < to ? 1 : -2)]
  }

  return [
    ...reversals.flatMap((one, index) => [...removal(one, index), ...additions(doc, one)]),
    ...(place === undefined ? [] : [widget(place, controls, "change", -1)]),
  ]
}

/** A mapping drops the widget beside a deleted letter, although its change goes on. */
export function withWidgetsKept(decorations: DecorationSet, mapping: Mapping, doc: Node): DecorationSet {
  const dropped = new Set<unknown>()
  const mapped = decorations.map(mapping, doc, { onRemove: (spec) => spec.render && dropped.add(spec) })
  if (dropped.size === 0) return mapped
  const widgets = decorations.find(undefined, undefined, (spec) => dropped.has(spec))
  return mapped.add(
    doc,
    widgets.map(({ from, spec }) => Decoration.widget(mapping.map(from), spec.render, spec)),
  )
}

/** What the person has typed is not painted, and neither is a new block that has it. */
export function withoutTyped(decorations: DecorationSet, doc: Node, typed: Range): DecorationSet {
  const around = decorations
    .find(typed.from, typed.to, ({ paint, isNew }) => paint || isNew)
    .filter(({ from, to }) => typed.from < typed.to && from < typed.to && typed.from < to)
  if (around.length === 0) return decorations
  const rest = around.flatMap((own) =>
    own.spec.paint ? between(own, [typed]).flatMap((range) => painted(range, own.spec.paint)) : [],
  )
  return decorations.remove(around).add(doc, rest)
}

/** The change at the caret stands out. */
export function withCurrent(decorations: DecorationSet, doc: Node, change: Pending | undefined): DecorationSet {
  const olds = decorations.find(undefined, undefined, ({ isCurrent }) => isCurrent)
  const paint = { class: "markdown-current" }
  const news = (change?.places ?? [])
    .filter(({ from, to }) => from < to)
    .map(({ from, to }) => Decoration.inline(from, to, paint, { isCurrent: true, paint }))
  return decorations.remove(olds).add(doc, news)
}
