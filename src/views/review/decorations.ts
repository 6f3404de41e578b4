// How a change shows: new content in `ins`, the original in `del`, and its buttons at its end.

import { DOMSerializer, type Fragment, type Node } from "prosemirror-model"
import { type Command, Selection } from "prosemirror-state"
import { Decoration, type EditorView } from "prosemirror-view"
import { button, element } from "../dom.ts"
import type { Pending, Reversal } from "./change.ts"
import { roleAt } from "./columns.ts"
import { type Describing, describe, noteOn } from "./words.ts"

export interface Showing extends Describing {
  decide(change: Pending, isAccepted: boolean): Command
}

const ACTIVE = "script, style, link, iframe, object, embed, video, audio, form, button, select, textarea"

/** The content as its schema shows it, with nothing that acts. It is built in a document that loads nothing. */
function inertCopy(view: EditorView, content: Fragment): globalThis.Node {
  const { ownerDocument: document } = element(view, "template", {}).content
  const copy = DOMSerializer.fromSchema(view.state.schema).serializeFragment(content, { document })
  for (const active of copy.querySelectorAll(ACTIVE)) active.replaceWith(active.getAttribute("src") ?? "")
  for (const one of copy.querySelectorAll("*")) {
    for (const name of one.getAttributeNames())
      if (/^(?:on|href$|id$|contenteditable$|tabindex$)/.test(name)) one.removeAttribute(name)
    if (one.localName === "input") one.setAttribute("disabled", "")
  }
  return copy
}

function controls(showing: Showing, change: Pending, view: EditorView): HTMLElement {
  const { words, decide } = showing
  const note = noteOn(showing, change)
  const buttons = [true, false].map((isAccepted) => {
    const label = isAccepted ? words.accept : words.reject
    const onClick = (): unknown => view.editable && decide(change, isAccepted)(view.state, view.dispatch, view)
    // The keys reach each change, so a long review does not fill the tab order.
    const own = Object.assign(button(view, "", onClick), { ariaLabel: label, title: label, tabIndex: -1 })
    own.dataset.action = isAccepted ? "accept" : "reject"
    return own
  })
  const shown = note ? [element(view, "small", {}, note)] : []
  return element(
    view,
    "span",
    { className: "markdown-change", role: "group", ariaLabel: describe(showing, change) },
    ...shown,
    ...buttons,
  )
}

function additions(doc: Node, { kind, from, to }: Reversal): Decoration[] {
  if (kind === "addMark" || kind === "removeMark") return [Decoration.inline(from, to, { class: "markdown-changed" })]
  const found: Decoration[] = []
  doc.nodesBetween(from, to, (node, pos) => {
    const isCovered = node.isBlock && from <= pos && pos + node.nodeSize <= to
    if (isCovered)
      found.push(
        Decoration.node(pos, pos + node.nodeSize, {
          class: kind === "replace" ? "markdown-added" : "markdown-changed",
        }),
      )
    return !isCovered
  })
  return kind === "replace" && from < to
    ? [...found, Decoration.inline(from, to, { nodeName: "ins", class: "markdown-added" })]
    : found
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
  const { doc } = showing
  const { id, reversals } = change
  // A column has its buttons in its header.
  const anchor = (roleAt(doc, change.from) === "row" ? reversals[0] : reversals.at(-1)) as Reversal
  const place = placeOfControls(doc, anchor)
  const spec = { stopEvent: () => true, ignoreSelection: true, marks: [] }

  function removal(reversal: Reversal, index: number): Decoration[] {
    if (reversal.kind !== "replace" || reversal.content.size === 0) return []
    function render(view: EditorView): HTMLElement {
      const dom = element(
        view,
        "del",
        { className: "markdown-removed" },
        inertCopy(view, (reversal as Reversal & { content: Fragment }).content),
      )
      dom.dataset.level = doc.resolve(reversal.from).parent.inlineContent ? "inline" : "block"
      const last = [...dom.querySelectorAll("p, h1, h2, h3, h4, h5, h6, pre")].at(-1) ?? dom
      if (reversal === anchor && place === undefined) last.append(controls(showing, change, view))
      return dom
    }
    return [
      Decoration.widget(reversal.from, render, {
        ...spec,
        key: `removed ${id} ${index}`,
        side: reversal.from < reversal.to ? 1 : -2,
      }),
    ]
  }

  const buttons =
    place === undefined
      ? []
      : [
          Decoration.widget(place, (view) => controls(showing, change, view), {
            ...spec,
            key: `change ${id}`,
            side: -1,
          }),
        ]
  return [...reversals.flatMap((one, index) => [...removal(one, index), ...additions(doc, one)]), ...buttons]
}
