// Paste and drop. Text is read inside ProseMirror's own pipeline, so that the host's hooks see it like anything else.

import { closeHistory } from "prosemirror-history"
import { Fragment, type Node, type ResolvedPos, Slice } from "prosemirror-model"
import type { EditorState, Plugin, PluginSpec, Transaction } from "prosemirror-state"
import type { EditorProps, EditorView } from "prosemirror-view"
import type { Internals } from "../codec.ts"
import { isInItem } from "../host/structure.ts"
import { closeYjsHistory } from "../host/yjs.ts"
import { fitCells } from "../insert/cells.ts"
import type { Destination } from "../insert/destination.ts"
import {
  asSiblings,
  closeBlocks,
  closeCode,
  pasteClosed,
  pasteFlatItems,
  pasteItems,
  pasteUrl,
} from "../insert/placing.ts"
import { readText } from "../insert/text.ts"
import { recall, type Typist } from "../typing/plugin/state.ts"
import { isRaw, shieldAt } from "../typing/site.ts"
import { copyText } from "./copy.ts"
import { flavourOf, isFromProseMirror } from "./flavour.ts"
import { fitFootnotes, insertFootnotes } from "./footnotes.ts"
import { mendedHtml } from "./html/mend.ts"

/** What is known about the paste or drop that is under way. ProseMirror's hooks each see only a part of it. */
interface Arrival {
  /** Where it is dropped. */
  $drop?: ResolvedPos
  /** Its HTML was set aside, which ProseMirror takes for a wish for literal text. */
  isRedirected?: boolean
  /** That of the code editor which it comes from. */
  language?: string
  /** The slice that its text was read as. */
  read?: Slice
  isForeignHtml?: boolean
}

function destinationOf(typist: Typist, state: EditorState, $drop?: ResolvedPos): Destination {
  const { setup } = typist
  const { $from, $to } = $drop ? { $from: $drop, $to: $drop } : state.selection
  const stored = $drop ? null : state.storedMarks
  const marks = stored ?? ($from.pos === $to.pos ? $from.marks() : ($from.marksAcross($to) ?? []))
  const shield = $from.parent.inlineContent && shieldAt(setup, $from, recall(typist, state).declined.flat())
  const isLiteral = shield === "raw" || shield === "destination" || marks.some((mark) => isRaw(setup, mark))
  return { $from, $to, marks, isLiteral }
}

/** ProseMirror opens a slice as far as it can. A block or raw text that was read as Markdown is whole, unless a host changed it. */
function reclose(slice: Slice, read: Slice): Slice {
  const { content, openStart, openEnd } = slice
  const start =
    content.firstChild?.type === read.content.firstChild?.type ? Math.min(openStart, read.openStart) : openStart
  const end = content.lastChild?.type === read.content.lastChild?.type ? Math.min(openEnd, read.openEnd) : openEnd
  return new Slice(content, start, end)
}

export function pasteSpec(typist: Typist, codec: Internals, linksSelection: boolean): PluginSpec<unknown> {
  const { setup } = typist
  const { roles } = setup
  let arrival: Arrival = {}
  /** The definitions that follow a paste into a document. */
  const notesFor = new WeakMap<Node, Node[]>()
  const destination = ({ state }: EditorView): Destination => destinationOf(typist, state, arrival.$drop)

  function begin(known: Arrival): void {
    arrival = known
    // A host may take the event over, and then no hook of ours is there to forget it.
    setTimeout(() => {
      if (arrival === known) arrival = {}
    })
  }

  // A paste event does not say whether Shift is held. Shift+Insert is an ordinary paste.
  let wantsPlainText = false
  const noteShift = (_view: unknown, { shiftKey, key }: KeyboardEvent): void => {
    wantsPlainText = shiftKey && key !== "Insert"
  }

  /** The text to read instead of the HTML, where that adds nothing or cannot stand. */
  function textInstead(view: EditorView, data: DataTransfer | null): string | undefined {
    const text = data?.getData("text/plain")
    if (!data || !text || !view.editable) return undefined
    const flavour = flavourOf(roles, data)
    if (flavour.kind === "code") arrival.language = flavour.language
    const setsHtmlAside = data.getData("text/html") && (flavour.kind !== "rich" || destination(view).isLiteral)
    return setsHtmlAside ? text : undefined
  }

  function paste(view: EditorView, event: ClipboardEvent): boolean {
    begin({})
    const text = wantsPlainText || view.composing ? undefined : textInstead(view, event.clipboardData)
    if (text === undefined) return false
    arrival.isRedirected = true
    event.preventDefault()
    return view.pasteText(text, event)
  }

  function drop(view: EditorView, event: DragEvent): boolean {
    const { clientX, clientY } = event
    const pos = view.posAtCoords({ left: clientX, top: clientY })?.pos
    begin({ $drop: pos === undefined ? undefined : view.state.doc.resolve(pos) })
    const text = view.dragging ? undefined : textInstead(view, event.dataTransfer)
    if (text === undefined) return false
    // A view can be told to paste text, but not to drop it.
    const dataTransfer = new DataTransfer()
    for (const type of event.dataTransfer?.types ?? []) {
      if (type !== "text/html") dataTransfer.setData(type, event.dataTransfer?.getData(type) ?? "")
    }
    event.preventDefault()
    view.dispatchEvent(new DragEvent("drop", { clientX, clientY, dataTransfer }))
    return true
  }

  function transformPasted(slice: Slice, view: EditorView): Slice {
    const { read, isForeignHtml, $drop } = arrival
    const at = destination(view)
    if (at.$from.parent.type.spec.code) {
      const text = view.dragging && copyText(roles, codec, slice, view.state.selection.$from)
      return text ? new Slice(Fragment.from(roles.schema.text(text)), 0, 0) : slice
    }
    const whole = read ? reclose(slice, read) : closeCode(isForeignHtml ? closeBlocks(roles, slice, at) : slice)
    const own = fitFootnotes(roles, whole, at)
    if (own.notes.length > 0) notesFor.set(view.state.doc, own.notes)
    const fitted = codec.defaults.html ? own.slice : fitCells(roles, own.slice, at.$from)
    return ($drop && isInItem(roles, $drop) && asSiblings(roles, fitted, $drop.node(-1))) || fitted
  }

  function appendTransaction(
    all: readonly Transaction[],
    { doc }: EditorState,
    state: EditorState,
  ): Transaction | null {
    const notes = all.some((tr) => /paste|drop/.test(tr.getMeta("uiEvent"))) && notesFor.get(doc)
    if (notes) notesFor.delete(doc)
    return notes ? insertFootnotes(state, notes) : null
  }

  function handlePaste(this: Plugin, view: EditorView, event: ClipboardEvent, slice: Slice): boolean {
    // A paste is an undo step of its own.
    closeYjsHistory(view.state)
    view.dispatch(closeHistory(view.state.tr))
    const { state } = view
    const { read } = arrival
    arrival = {}
    const at = destination(view)
    if (wantsPlainText || at.$from.parent.type.spec.code || at.isLiteral) return false
    const tr =
      (linksSelection ? pasteUrl(setup, state, event.clipboardData?.getData("text/plain") ?? "") : null) ??
      pasteItems(roles, state, slice) ??
      pasteFlatItems(roles, state, slice) ??
      (read && pasteClosed(state, slice, at))
    if (!tr) return false
    // This only stands in for ProseMirror's default, so the plugins after this one come first.
    const later = state.plugins.slice(state.plugins.indexOf(this) + 1)
    if (later.some((plugin) => plugin.props.handlePaste?.call(plugin, view, event, slice))) return true
    view.dispatch(tr.scrollIntoView().setMeta("paste", true).setMeta("uiEvent", "paste"))
    return true
  }

  const props: EditorProps<Plugin> = {
    handleDOMEvents: {
      paste,
      drop,
      keydown: noteShift,
      keyup: noteShift,
      blur() {
        wantsPlainText = false
      },
    },
    clipboardTextParser(text, _$context, isPlain, view) {
      const isRead = text && (!isPlain || arrival.isRedirected)
      arrival.read = isRead ? readText(setup, codec, text, destination(view), arrival.language) : undefined
      // ProseMirror takes no slice for "not mine", though its type does not say so.
      return arrival.read as Slice
    },
    transformPastedHTML(html) {
      arrival.isForeignHtml = !isFromProseMirror(html)
      return arrival.isForeignHtml ? mendedHtml(codec, html) : html
    },
    transformPasted,
    handlePaste,
  }
  return { props, appendTransaction }
}
