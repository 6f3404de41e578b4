import { closeHistory } from "prosemirror-history"
import { InputRule, inputRules } from "prosemirror-inputrules"
import { type EditorState, Plugin, PluginKey, type Transaction } from "prosemirror-state"
import type { Step } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { mayConvert } from "./find.ts"
import { advance, BLANK, type Input, type Last, type Memory, mapRanges, takeBack } from "./memory.ts"
import { closeYjsHistory, isUndoOrRedo, usesYjs } from "./origin.ts"
import { respond, undoneConversion } from "./respond.ts"
import type { Setup } from "./setup.ts"

/**
 * Input and its conversion are two history events, so that undo restores the last marker: the input rule inserts the
 * text and flags the transaction, and the conversion is appended to it. The history adds nothing to an event that an
 * appended transaction began, so what is typed next is a third.
 */
export function typingPlugin(setup: Setup): Plugin<Memory> {
  const key = new PluginKey<Memory>("markdown")
  const recall = (state: EditorState): Memory => key.getState(state) ?? BLANK
  const note = (tr: Transaction, change: Partial<Memory>): Transaction => tr.setMeta(key, change)

  /** Flags a transaction with its input, if that calls for a response. */
  function flag(state: EditorState, tr: Transaction, input: Input): Transaction | null {
    return respond(setup, tr.doc, { ...advance(recall(state), tr, state), input }) && note(tr, { input })
  }

  function conclude(tr: Transaction, steps: readonly Step[], last: Last | null): Transaction {
    for (const step of steps) tr.step(step)
    if (last?.marks) tr.setStoredMarks(last.marks)
    return note(last ? closeHistory(tr) : tr, { input: null, last })
  }

  /** Yjs diffs each dispatch as one range, so both markers at once would rewrite the content and move remote carets. */
  function concludeForYjs(view: EditorView): void {
    const response = usesYjs(view.state) && respond(setup, view.state.doc, recall(view.state))
    if (!response) return
    closeYjsHistory(view.state)
    for (const step of response.tr.steps) view.dispatch(view.state.tr.step(step))
    view.dispatch(conclude(view.state.tr, [], response.last))
    closeYjsHistory(view.state)
  }

  // The expression only has to span the typed text. The matcher reads the block itself, and further back.
  const rule = new InputRule(
    /^.*$/s,
    (state, match, start, to, text) => {
      const from = start + match[0].length - text.length
      const tr = text ? state.tr.insertText(text, from, to) : state.tr
      return flag(state, tr.scrollIntoView(), { trigger: text.length === 1 ? "key" : "text", pos: tr.mapping.map(to) })
    },
    { undoable: false },
  )
  const rules = inputRules({ rules: [rule] })

  function handleTextInput(view: EditorView, from: number, to: number, text: string): boolean {
    const { state } = view
    if (!recall(state).last && !mayConvert(setup, state.doc, from, text)) return false
    if (!rules.props.handleTextInput?.call(rules, view, from, to, text, () => state.tr)) return false
    concludeForYjs(view)
    return true
  }

  function backspace({ state, dispatch }: EditorView): boolean {
    const { last, declined } = recall(state)
    const { tr } = state
    const literal = last?.fresh && takeBack(tr, last)
    if (!literal) return false
    dispatch(note(tr, { last: null, declined: [...mapRanges(declined, tr.mapping), ...literal] }))
    return true
  }

  const passedOn = new WeakSet<KeyboardEvent>()

  function enter(view: EditorView, event: KeyboardEvent): boolean {
    const { state } = view
    const { empty, head: pos } = state.selection
    if (!empty) return false
    let tr = event.shiftKey ? null : flag(state, state.tr, { trigger: "before-enter", pos })
    if (!tr) {
      const input: Input = { trigger: "after-enter", pos }
      if (!flag(state, state.tr, input)) return false
      // The host's Enter goes first, so that Backspace and undo then meet the conversion.
      passedOn.add(event)
      if (!view.someProp("handleKeyDown", (handle) => handle(view, event))) return false
      const isIntact = (state.doc.content.findDiffStart(view.state.doc.content) ?? pos) >= pos
      tr = isIntact ? flag(view.state, view.state.tr, input) : null
    }
    if (tr) view.dispatch(tr)
    concludeForYjs(view)
    return true
  }

  function handleKeyDown(view: EditorView, event: KeyboardEvent): boolean {
    if (event.ctrlKey || event.metaKey || event.altKey || passedOn.has(event)) return false
    return event.key === "Backspace" ? backspace(view) : event.key === "Enter" && enter(view, event)
  }

  return new Plugin<Memory>({
    key,
    state: {
      init: () => BLANK,
      apply(tr, previous, before) {
        const memory = advance(previous, tr, before)
        const undone = isUndoOrRedo(tr) && undoneConversion(setup, tr, memory.declined)
        if (undone) return { ...BLANK, declined: [...memory.declined, ...undone.literal] }
        const change: Partial<Memory> | undefined = tr.getMeta(key)
        return change ? { ...memory, ...change } : memory
      },
    },

    appendTransaction(_transactions, _before, state) {
      const memory = recall(state)
      if (memory.input && !usesYjs(state)) {
        const response = respond(setup, state.doc, memory)
        return conclude(state.tr, response?.tr.steps ?? [], response?.last ?? null)
      }
      // Remote and appended changes clear the stored marks.
      const marks = !state.storedMarks && memory.last?.fresh && memory.last.marks
      return marks ? state.tr.setStoredMarks(marks) : null
    },

    props: {
      handleTextInput,
      handleKeyDown,
      handleDOMEvents: {
        compositionend(view, { data }) {
          // The committed text reaches the document only after this event.
          setTimeout(() => {
            const { empty, head } = view.state.selection
            const isDue = data !== "" && empty && !view.isDestroyed && !recall(view.state).last?.fresh
            if (isDue) handleTextInput(view, head, head, "")
          })
        },
      },
    },
  })
}
