// The Markdown pane. CodeMirror has LF line ends only, so the file's own text is kept beside it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands"
import { defineLanguageFacet, Language, syntaxHighlighting } from "@codemirror/language"
import { type ChangeSet, EditorState, StateEffect, StateField, Transaction } from "@codemirror/state"
import { Decoration, type DecorationSet, EditorView, keymap, WidgetType } from "@codemirror/view"
import { classHighlighter } from "@lezer/highlight"
import { GFM, parser } from "@lezer/markdown"
import { otherCaret, reveal } from "./carets.ts"
import type { Scroller } from "./scrolling.ts"

export interface Pane extends Scroller {
  /** Starts afresh on a file's text. */
  open(text: string): void
  /** Changes only what differs. */
  write(text: string): void
  /** The file's text, with what has been typed in the pane. */
  read(): string
  /** The caret's offset in the text that was last read or written, if the pane has the focus. */
  caret(): number | null
  showCaret(offset: number | null): void
}

export interface PaneEvents {
  onEdit(): void
  onMove(): void
  onFocus(): void
}

class Caret extends WidgetType {
  toDOM = otherCaret
}

const moveCaret = StateEffect.define<number | null>()

const caretField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, changes }) {
    const offset = effects.find((effect) => effect.is(moveCaret))?.value
    if (offset === undefined) return shown.map(changes)
    return offset === null ? Decoration.none : Decoration.set(Decoration.widget({ widget: new Caret() }).range(offset))
  },
  provide: (field) => EditorView.decorations.from(field),
})

const withLf = (text: string): string => text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n")

/** The offset in a file's text for one in the pane. */
function inFile(text: string, offset: number): number {
  let own = offset + Number(text[0] === "\ufeff")
  for (let at = text.indexOf("\r\n"); at >= 0 && at < own; at = text.indexOf("\r\n", at + 2)) own++
  return own
}

function changeBetween(old: string, text: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, text.length)
  let [head, tail] = [0, 0]
  while (head < shorter && old[head] === text[head]) head++
  while (head + tail < shorter && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++
  return { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) }
}

export function createPane(parent: HTMLElement, { onEdit, onMove, onFocus }: PaneEvents): Pane {
  let file = ""
  /** What has been typed since `file` was up to date. */
  let typed: ChangeSet | null = null
  const extensions = [
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    new Language(defineLanguageFacet(), parser.configure(GFM)),
    syntaxHighlighting(classHighlighter),
    caretField,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ id: "markdown", "aria-label": "Markdown text", tabindex: "0" }),
    EditorView.domEventObservers({ focus: onFocus }),
    EditorView.updateListener.of(({ docChanged, selectionSet, changes, transactions }) => {
      if (docChanged && !transactions.some((tr) => tr.annotation(Transaction.remote))) {
        typed = typed?.compose(changes) ?? changes
        onEdit()
      } else if (selectionSet) onMove()
    }),
  ]
  const view = new EditorView({ parent })

  function read(): string {
    const lineEnd = /\r\n?|\n/.exec(file)?.[0] ?? "\n"
    let [text, taken] = ["", 0]
    typed?.iterChanges((from, to, _newFrom, _newTo, inserted) => {
      text += file.slice(taken, inFile(file, from)) + inserted.sliceString(0, inserted.length, lineEnd)
      taken = inFile(file, to)
    })
    file = text + file.slice(taken)
    typed = null
    return file
  }

  const inPane = (offset: number): number => withLf(file.slice(0, offset)).length

  return {
    box: view.scrollDOM,
    offsetAt: (top) => inFile(file, view.lineBlockAtHeight(top - view.documentTop).from),
    topOf: (offset) => view.documentTop + view.lineBlockAt(inPane(offset)).top,
    read,
    open(text) {
      file = text
      typed = null
      view.setState(EditorState.create({ doc: withLf(text), extensions }))
    },
    write(text) {
      const changes = changeBetween(withLf(read()), withLf(text))
      file = text
      view.dispatch({ changes, annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)] })
    },
    caret: () => (view.hasFocus ? inFile(file, view.state.selection.main.head) : null),
    showCaret(offset) {
      const own = offset === null ? null : inPane(offset)
      view.dispatch({ effects: moveCaret.of(own) })
      if (own !== null) reveal(view.scrollDOM, view.documentTop + view.lineBlockAt(own).top)
    },
  }
}
