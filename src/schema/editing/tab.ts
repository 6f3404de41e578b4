// Tab belongs to code, lists and tables. Elsewhere, and after Escape, it takes the focus out of the editor.

import { keydownHandler } from "prosemirror-keymap"
import type { NodeType, ResolvedPos } from "prosemirror-model"
import { type Command, Plugin, TextSelection } from "prosemirror-state"
import { goToNextCell } from "prosemirror-tables"
import type { EditorView } from "prosemirror-view"
import { holdsLines, startsLine } from "../../host/lines.ts"
import { pluginsAfter } from "../../host/plugins.ts"
import type { Roles } from "../../host/roles.ts"
import { isInItem, isList } from "../../host/structure.ts"
import { liftItems } from "./lists.ts"

/** The smallest step from one line's indent to the next. One space only aligns something, such as the stars of a comment. */
function unitOf(code: string): string {
  if (/^\t+\S/m.test(code)) return "\t"
  const widths = Array.from(code.matchAll(/^ *(?=\S)/gm), ([indent]) => indent.length)
  const steps = widths.map((width, index) => Math.abs(width - (widths[index - 1] ?? width))).filter((step) => step > 1)
  return " ".repeat(steps.reduce((least, step) => Math.min(least, step), steps[0] ?? 2))
}

/** Tab with a caret enters one indent. Otherwise each line that the selection is in gets or loses one. */
function indentCode(roles: Roles, direction: 1 | -1): Command {
  return (state, dispatch) => {
    const { $from, $to, empty, anchor, head } = state.selection
    if (!holdsLines(roles, $from.parent)) return false
    const code = $from.parent.textBetween(0, $from.parent.content.size, "", "\n")
    const unit = unitOf(code)
    const { tr } = state
    if (empty && direction > 0) tr.insertText(unit)
    else {
      const isSelected = ({ 0: line, index }: RegExpExecArray): boolean =>
        $from.parentOffset <= index + line.length && $from.start() + index < $to.pos + Number(empty)
      for (const { 0: line, index } of [...code.matchAll(/.+/g)].filter(isSelected).reverse()) {
        const pos = $from.start() + index
        const indent = /^(?:\t| *)/.exec(line)?.[0].slice(0, unit === "\t" ? 4 : unit.length) ?? ""
        if (direction > 0) tr.insertText(unit, pos)
        else tr.delete(pos, pos + indent.length)
      }
      // A selection of whole lines takes in their new indent.
      const mapped = (pos: number): number => tr.mapping.map(pos, pos === $from.pos ? -1 : 1)
      tr.setSelection(TextSelection.create(tr.doc, mapped(anchor), mapped(head)))
    }
    dispatch?.(tr.scrollIntoView())
    return true
  }
}

/** The lists and tables around a position, outermost first. */
const structuresAt = (roles: Roles, $pos: ResolvedPos): NodeType[] =>
  Array.from({ length: $pos.depth }, (_, depth) => $pos.node(depth + 1).type).filter(
    (type) => isList(roles, type) || type === roles.nodes.flatList || type === roles.nodes.table,
  )

const ownsTab = (roles: Roles, $pos: ResolvedPos): boolean =>
  holdsLines(roles, $pos.parent) || structuresAt(roles, $pos).length > 0

/** Nesting would take along the parent of the first selected item, and the item that the selection only touches. */
function narrowToList(roles: Roles, { state, dispatch }: EditorView): void {
  const { $from, $to, empty } = state.selection
  if (empty || !isInItem(roles, $from) || $from.sameParent($to)) return
  const end = Math.min(startsLine($to) ? $to.before() : $to.pos, $from.end(-2))
  if (end < $to.pos) dispatch(state.tr.setSelection(TextSelection.between($from, state.doc.resolve(end))))
}

/** The browser goes on from an element beside the editor, and so passes over the boxes and links in it. */
function stepOut({ dom }: EditorView, side: "before" | "after"): void {
  const stop = Object.assign(dom.ownerDocument.createElement("span"), { tabIndex: -1 })
  dom[side](stop)
  stop.focus({ preventScroll: true })
  setTimeout(() => stop.remove())
}

export function tabKeys(roles: Roles): Plugin {
  const inCode = keydownHandler({ Tab: indentCode(roles, 1), "Shift-Tab": indentCode(roles, -1) })
  const isTab = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean =>
    key === "Tab" && !(ctrlKey || metaKey || altKey)
  /** The views in which the last key was Escape. */
  const escaped = new WeakSet<EditorView>()

  return new Plugin({
    props: {
      handleDOMEvents: {
        keydown(view, event) {
          if (event.key === "Shift") return false
          const leaves = escaped.delete(view) && isTab(event)
          if (event.key === "Escape") escaped.add(view)
          if (leaves) stepOut(view, event.shiftKey ? "before" : "after")
          return leaves
        },
        mousedown: (view) => void escaped.delete(view),
      },
      handleKeyDown(view, event) {
        const { $from, $to } = view.state.selection
        if (!isTab(event)) return false
        const ends = TextSelection.between($from, $to)
        if (!ownsTab(roles, ends.$from) && !ownsTab(roles, ends.$to)) return false
        if (inCode(view, event)) return true
        // A host would move the item that a table is in.
        if (structuresAt(roles, $from).slice(1).at(-1)?.spec.tableRole) {
          goToNextCell(event.shiftKey ? -1 : 1)(view.state, view.dispatch)
          return true
        }
        narrowToList(roles, view)
        if (event.shiftKey && liftItems(roles)(view.state, view.dispatch)) return true
        // Where the host has nothing to nest and no cell to go to, the key does nothing.
        pluginsAfter(view.state, this).some((plugin) => plugin.props.handleKeyDown?.call(plugin, view, event))
        return true
      },
    },
  })
}
