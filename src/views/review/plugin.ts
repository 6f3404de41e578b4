import { keydownHandler } from "prosemirror-keymap"
import type { ResolvedPos } from "prosemirror-model"
import { type Command, type EditorState, Plugin, type Selection, type Transaction } from "prosemirror-state"
import { DecorationSet } from "prosemirror-view"
import { exactMapping } from "../../compare/between.ts"
import { positionText } from "../../host/position-text.ts"
import { findRoles, type Names } from "../../host/roles.ts"
import type { Range } from "../../host/steps.ts"
import {
  acceptChange,
  changeAt,
  nextChange,
  previousChange,
  type ReviewState,
  rejectChange,
  reviewKey,
} from "../../review/commands.ts"
import { recordShift, yjsHistoryView } from "../../review/history.ts"
import { keyIn } from "../../review/pending.ts"
import { type SharedMap, sharingView } from "../../review/shared.ts"
import { emptyReview, type Review, reviewAfter, upToDate } from "../../review/state.ts"
import { WORDS, type Words } from "../../review/words.ts"
import { bindings } from "../keys.ts"
import { controlsView } from "./controls.ts"
import { decorationsOf, type Showing, withCurrent, withoutTyped, withWidgetsKept } from "./decorations.ts"

const KEYS = { next: "F8", previous: "Shift-F8", accept: "Mod-Shift-Enter", reject: "Mod-Shift-Backspace" }

const LONGEST_WORD = 40

export interface ReviewOptions {
  /** In prosemirror-keymap's notation. `false` takes one away. */
  keys?: Partial<Record<keyof typeof KEYS, string | false>>
  words?: Partial<Words>
  /** The schema's own names for Markdown's roles. */
  names?: Names
  /** The address to show for a removed image. Default: the function that `previews` was given. */
  resolveUrl?(url: string): string
  /** A `Y.Map` of the editor's Yjs document. Every peer that is given it sees and decides the same changes. */
  shared?: SharedMap
}

interface Shown extends ReviewState {
  describing: Omit<Showing, "doc">
  decorations: DecorationSet
  /** The id of the change at the caret. */
  current?: number | undefined
}

function decorationsAfter(shown: Shown, review: Review, tr: Transaction): DecorationSet {
  const { doc } = tr
  if (review === shown.review) return shown.decorations
  if (review.derivedFrom === doc) {
    const all = review.changes.flatMap((change) => decorationsOf({ ...shown.describing, doc }, change))
    return DecorationSet.create(doc, all)
  }
  const mapping = exactMapping(tr)
  return (keyIn(mapping) ?? []).reduce(
    (own, range) => withoutTyped(own, doc, range),
    withWidgetsKept(shown.decorations, mapping, doc),
  )
}

function wordBefore({ parent, parentOffset, pos }: ResolvedPos): Range {
  const text = parent.inlineContent ? positionText(parent, Math.max(0, parentOffset - LONGEST_WORD), parentOffset) : ""
  return { from: pos - (/\S*$/.exec(text)?.[0].length ?? 0), to: pos }
}

/** Whether the caret leaves a proposed word. Keys only move a change, although they may have made that word the person's. */
function leavesProposedWord({ decorations }: Shown, tr: Transaction, before: Selection): boolean {
  const next = wordBefore(tr.selection.$head)
  if (tr.docChanged ? next.from < next.to : !tr.selectionSet) return false
  const { from, to } = wordBefore(before.$head)
  return decorations.find(from, to, ({ paint }) => paint).some((own) => own.from < to && from < own.to)
}

function apply(tr: Transaction, shown: Shown, before: EditorState): Shown {
  const moved = reviewAfter(shown.review, tr)
  const isDue = shown.review.derivedFrom !== before.doc && leavesProposedWord(shown, tr, before.selection)
  const review = isDue ? upToDate(moved, tr.doc) : moved
  const decorations = decorationsAfter(shown, review, tr)
  const change = changeAt(review.changes, tr.selection)
  const isMarked = change?.id === shown.current && (review === shown.review || review.derivedFrom !== tr.doc)
  if (isMarked) return review === shown.review ? shown : { ...shown, review, decorations }
  return { ...shown, review, decorations: withCurrent(decorations, tr.doc, change), current: change?.id }
}

/** The browser would take a key that is passed on, and Ctrl+Shift+Backspace deletes the line there. */
const asKey =
  (command: Command, then?: Command): Command =>
  (state, dispatch, view) => {
    const wasAtChange = changeAt(reviewKey.getState(state)?.review.changes ?? [], state.selection)
    const isDone = command(state, dispatch, view)
    if (view && (isDone || !wasAtChange)) then?.(view.state, dispatch, view)
    return true
  }

/** Shows the changes of proposed transactions, each with buttons to accept and to reject it. */
export function review(options: ReviewOptions = {}): Plugin {
  const { shared, resolveUrl } = options
  const words = { ...WORDS, ...options.words }
  const keys = { accept: options.keys?.accept ?? KEYS.accept, reject: options.keys?.reject ?? KEYS.reject }
  const commands = {
    next: asKey(nextChange),
    previous: asKey(previousChange),
    accept: asKey(acceptChange(), nextChange),
    reject: asKey(rejectChange(), nextChange),
  }
  function init(_config: unknown, { schema, doc }: EditorState): Shown {
    const describing = { roles: findRoles(schema, options), words, keys, resolveUrl }
    return { review: emptyReview(doc), describing, decorations: DecorationSet.empty }
  }
  return new Plugin<Shown>({
    key: reviewKey,
    state: { init, apply },
    appendTransaction: recordShift,
    view(view) {
      const parts = [controlsView(view, words, keys), yjsHistoryView(view), shared && sharingView(view, shared)]
      return {
        update(...args) {
          for (const part of parts) part?.update?.(...args)
        },
        destroy() {
          for (const part of parts) part?.destroy?.()
        },
      }
    },
    props: {
      decorations: (state) => (reviewKey.getState(state) as Shown | undefined)?.decorations,
      handleKeyDown: keydownHandler(bindings(commands, KEYS, options.keys)),
    },
  })
}
