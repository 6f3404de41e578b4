// What the monkey's driver calls in the page.

import { undo } from "prosemirror-history"
import { openEditor } from "./editors.ts"
import * as laws from "./laws.ts"
import { findPlace } from "./places.ts"

const [first, place, last] = ["button", "div", "button"].map((tag) => document.createElement(tag))
document.body.append(first, place, last)

// ProseMirror groups undo steps by time, so a run is repeatable only on a clock of its own.
let now = 1e12
Date.now = () => now

let editor = null
let errors = []
const noted = {}
addEventListener("error", ({ error }) => errors.push(`An error was thrown\n${error}`))

function withCarets({ doc, selection: { $anchorCell, $headCell, ...text } }) {
  const ends = $anchorCell ? [$anchorCell.pos, $headCell.pos] : [text.$anchor.pos, text.$head.pos]
  const around = (pos) =>
    `${doc.textBetween(Math.max(0, pos - 8), pos, "¶")}‸${doc.textBetween(pos, Math.min(doc.content.size, pos + 8), "¶")}`
  return ($anchorCell ? "cells " : "") + [...new Set(ends)].map((pos) => JSON.stringify(around(pos))).join(" to ")
}

window.monkey = {
  open(episode) {
    editor?.destroy()
    errors = []
    editor = { ...openEditor(place, episode), ...episode }
    editor.view.focus()
    noted.key = editor.view.state
  },

  /** Gives a description of the place, if there is one. */
  select(wanted) {
    const { view } = editor
    const selection = findPlace(view.state.doc, wanted)
    if (!selection) return undefined
    view.dispatch(view.state.tr.setSelection(selection).scrollIntoView())
    now += 1000
    noted.key = view.state
    return withCarets(view.state)
  },

  pointAtCaret() {
    const { left, top, bottom } = editor.view.coordsAtPos(editor.view.state.selection.head)
    // A space at the end of a line may hang outside the editor.
    return [Math.min(left, editor.view.dom.getBoundingClientRect().right - 2), (top + bottom) / 2]
  },

  /** Drags the selection to a place. Chromium's own drag cannot be started from a set selection. */
  dragTo(wanted) {
    const { view } = editor
    const { from, to } = view.state.selection
    const target = findPlace(view.state.doc, wanted)
    const pos = target?.head
    if (pos === undefined || (from <= pos && pos <= to)) return undefined
    const dataTransfer = new DataTransfer()
    const fire = (type, at) => {
      view.domAtPos(at).node.parentElement.scrollIntoView({ block: "center" })
      const { left, top, bottom } = view.coordsAtPos(at)
      view.dom.dispatchEvent(
        new DragEvent(type, {
          dataTransfer,
          clientX: left,
          clientY: (top + bottom) / 2,
          bubbles: true,
          cancelable: true,
        }),
      )
    }
    const described = withCarets({ doc: view.state.doc, selection: target })
    fire("dragstart", from)
    fire("drop", pos)
    return described
  },

  /** The laws that hold after every key. */
  afterKey(key) {
    const { view } = editor
    const before = noted.key
    // ProseMirror reads a moved caret at the next key at the latest.
    view.domObserver.flush()
    const mayLeave = key.leaves || (key.isTab && laws.isInPlainText(before))
    const hasLeft = !view.dom.contains(document.activeElement)
    const focusFault = key.leaves ? !hasLeft && "The focus stayed" : !mayLeave && !view.hasFocus() && "The focus left"
    if (!view.hasFocus()) view.focus()
    // A paste that puts a cut back may move the table.
    const keepsTable = key.isPaste && !(before.doc === noted.cut?.doc && before.selection.eq(noted.cut.selection))
    if (key.isCut) noted.cut = view.state
    now += 250
    noted.key = view.state
    view.state.doc.check()
    return (
      errors[0] ||
      focusFault ||
      (!key.actsElsewhere && laws.keepsOtherText(before, view.state, key)) ||
      (keepsTable && laws.keepsRows(before, view.state)) ||
      (key.deletes && laws.keepsItemLines(before.doc, view.state.doc)) ||
      laws.showsState(view) ||
      (view.state.doc !== before.doc && laws.readsBack(editor, Boolean(editor.preset)))
    )
  },

  /** For looking into a failure. */
  editor: () => editor,

  note(name) {
    noted[name] = editor.view.state
  },
  goBackTo(name) {
    noted.key = noted[name]
    editor.view.updateState(noted[name])
  },
  selectedText: () =>
    editor.view.state.doc.textBetween(editor.view.state.selection.from, editor.view.state.selection.to),
  isAsNoted: (name, law) => laws.isSameDocument(law, noted[name].doc, editor.view.state.doc),
  keepsLettersOf: (name) => laws.keepsLetters(noted[name].doc, editor.view.state.doc),
  hasPasted: () => laws.hasPasted(noted.copied, noted.placed, editor.view.state),
  hasPastedCells: (words) => laws.hasPastedCells(words, noted.placed, editor.view.state),
  selectedWords: () => laws.selectedWords(editor.view.state),
  keepsLinesOf: (name) => laws.keepsLines(noted[name].doc, editor.view.state.doc),

  undoAll() {
    while (undo(editor.view.state, editor.view.dispatch));
    return errors[0] || laws.isOpenedText(editor) || laws.showsState(editor.view)
  },
}
