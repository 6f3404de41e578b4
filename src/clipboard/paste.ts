// Paste and drop. Text is read inside ProseMirror's own pipeline, so that the host's hooks see it like anything else.

import { Fragment, type Node, Slice } from "prosemirror-model"
import type { EditorState, Plugin, PluginSpec, Selection, Transaction } from "prosemirror-state"
import type { EditorProps, EditorView } from "prosemirror-view"
import type { Internals } from "../codec.ts"
import { holdsLines } from "../host/lines.ts"
import { pluginsAfter } from "../host/plugins.ts"
import { endUndoStep } from "../host/undo-step.ts"
import { asRows, fitCells, isPlainTable } from "../insert/cells.ts"
import type { Destination } from "../insert/destination.ts"
import type { Typist } from "../typing/plugin/state.ts"
import { type Arrival, destinationOf, draggedIn, dropPlace, foreseen } from "./arrival.ts"
import { copyText } from "./copy.ts"
import { putBack } from "./cut.ts"
import { asItems, withEdges, withFrontMatterFirst } from "./edges.ts"
import { flavourOf, isFromProseMirror } from "./flavour.ts"
import { fitFootnotes, insertFootnotes, withoutKnownNotes } from "./footnotes.ts"
import { mendedHtml, withLastBreaks } from "./html/mend.ts"
import { dropped, pasted, withoutMoved } from "./landing.ts"
import { copiedSlice } from "./selected.ts"
import { readText } from "./text/read.ts"
import { pasteUrl } from "./url.ts"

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
  /** The definitions that follow the latest paste. A host may dispatch that itself, so they are appended to it. */
  let notes: readonly Node[] = []
  const destination = ({ state }: EditorView): Destination => destinationOf(typist, state, arrival)

  function begin(known: Arrival): void {
    arrival = known
    notes = []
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
    const html = data.getData("text/html")
    const flavour = flavourOf(roles, data)
    Object.assign(arrival, foreseen(text, html))
    if (flavour.kind === "code") arrival.language = flavour.language
    const setsHtmlAside = html && (flavour.kind !== "rich" || destination(view).isLiteral)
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
    const copies = /Mac/.test(navigator.platform) ? event.altKey : event.ctrlKey
    const moved = view.dragging && !copies ? draggedIn(view) : undefined
    begin({ $drop: pos === undefined ? undefined : dropPlace(roles, view.state.doc.resolve(pos)), moved })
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

  /** A title or a formula has one line. A dragged definition has to arrive, since it is taken away. */
  function asLine(text: string, doc: Node): string {
    return (arrival.moved ? text : withoutKnownNotes(codec, text, doc)).replace(/\n+/g, " ")
  }

  function transformPasted(slice: Slice, view: EditorView): Slice {
    const { read, isForeignHtml = false } = arrival
    // An earlier paste may not have landed.
    notes = []
    const at = destination(view)
    const { parent } = at.$from
    if (parent.type.spec.code) {
      const dragged = view.dragging && copyText(roles, codec, slice, view.state.selection.$from)
      const text = dragged || slice.content.textBetween(0, slice.content.size, "\n")
      const own = holdsLines(roles, parent) ? text : asLine(text, view.state.doc)
      return own ? new Slice(Fragment.from(roles.schema.text(own)), 0, 0) : slice
    }
    const $rest = arrival.moved && withoutMoved(roles, view.state, arrival.moved).resolve(0)
    const noted = fitFootnotes(
      roles,
      read ? reclose(slice, read) : slice,
      at,
      $rest ? { $from: $rest, $to: $rest } : at,
    )
    notes = noted.notes
    const edged = read ? noted.slice : withEdges(roles, noted.slice, at, isForeignHtml)
    const own = asRows(roles, asItems(roles, withFrontMatterFirst(roles, edged, at), at), at.$from)
    const mayBeHtml = codec.defaults.html && !(isForeignHtml && isPlainTable(roles, own))
    return mayBeHtml ? own : fitCells(roles, own, at.$from)
  }

  function appendTransaction(all: readonly Transaction[], _old: EditorState, state: EditorState): Transaction | null {
    if (notes.length === 0 || !all.some((tr) => tr.docChanged && /paste|drop/.test(tr.getMeta("uiEvent")))) return null
    const tr = insertFootnotes(state, notes)
    notes = []
    return tr
  }

  function handlePaste(this: Plugin, view: EditorView, event: ClipboardEvent, slice: Slice): boolean {
    // A paste is an undo step of its own.
    endUndoStep(view)
    const { state } = view
    const at = destination(view)
    arrival = {}
    const text = event.clipboardData?.getData("text/plain").replaceAll("\r\n", "\n") ?? ""
    const isPasted = (cut: Selection): boolean =>
      copyText(roles, codec, copiedSlice(roles, cut, cut.content()), cut.$from) === text
    const restored = wantsPlainText ? null : putBack(state, isPasted)
    const mayLink = linksSelection && !wantsPlainText && !at.isLiteral && !at.$from.parent.type.spec.code
    const tr = restored ?? (mayLink ? pasteUrl(setup, state, text) : null) ?? pasted(roles, state, slice, at)
    if (!tr) return false
    if (restored) notes = []
    // prosemirror-tables would take every paste of cells, and place them in its own way.
    const later = pluginsAfter(state, this).filter((plugin) => !/^selectingCells/.test(Reflect.get(plugin, "key")))
    if (later.some((plugin) => plugin.props.handlePaste?.call(plugin, view, event, slice))) return true
    view.dispatch(tr.scrollIntoView().setMeta("paste", true).setMeta("uiEvent", "paste"))
    return true
  }

  function handleDrop(this: Plugin, view: EditorView, event: DragEvent, slice: Slice, isMoved: boolean): boolean {
    const tr = arrival.$drop && dropped(roles, view.state, slice, arrival.$drop, isMoved ? draggedIn(view) : undefined)
    if (!tr) return false
    const later = pluginsAfter(view.state, this)
    if (later.some((plugin) => plugin.props.handleDrop?.call(plugin, view, event, slice, isMoved))) return true
    view.focus()
    view.dispatch(tr.setMeta("uiEvent", "drop"))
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
      return arrival.isForeignHtml ? mendedHtml(codec, html) : withLastBreaks(html)
    },
    transformPasted,
    handlePaste,
    handleDrop,
  }
  return { props, appendTransaction }
}
