import { closeHistory } from "prosemirror-history"
import { keydownHandler } from "prosemirror-keymap"
import type { Node } from "prosemirror-model"
import { type EditorState, Plugin, type PluginView, type Transaction } from "prosemirror-state"
import { Mapping } from "prosemirror-transform"
import { DecorationSet, type EditorView } from "prosemirror-view"
import { isUndoOrRedo, replacesAll } from "../../host/history.ts"
import { isProposal } from "../../host/proposal.ts"
import { findRoles, type Names } from "../../host/roles.ts"
import { closeYjsHistory } from "../../host/yjs.ts"
import { element } from "../dom.ts"
import { exactMapping } from "../follow.ts"
import { bindings } from "../keys.ts"
import {
  acceptChange,
  changeAtCaret,
  nextChange,
  noteOf,
  previousChange,
  type Review,
  rejectChange,
  reviewKey,
} from "./commands.ts"
import { decorationsOf, type Showing } from "./decorations.ts"
import {
  afterEdits,
  afterProposal,
  afterRejection,
  afterUndo,
  type Changes,
  mapAll,
  NO_CHANGES,
  withUndeleted,
} from "./state.ts"
import { describe, WORDS, type Words } from "./words.ts"

const KEYS = { next: "F8", previous: "Shift-F8", accept: "Mod-Shift-Enter", reject: "Mod-Shift-Backspace" }

export interface ReviewOptions {
  /** In prosemirror-keymap's notation. `false` takes one away. */
  keys?: Partial<Record<keyof typeof KEYS, string | false>>
  words?: Partial<Words>
  /** The schema's own names for Markdown's roles. */
  names?: Names
}

type Setup = Omit<Showing, "doc">

/** This many edits wait to be mapped through, if nobody asks for the review. */
const MAX_WAITING = 100

interface LazyReview {
  setup: Setup
  current(): Review
  /** The review that was last worked out, and the transactions' maps since. */
  behind?: { review: Review; before: Node; maps: Mapping["maps"] }
}

function shown(setup: Setup, changes: Changes, doc: Node): Review {
  const decorations = DecorationSet.create(
    doc,
    changes.pending.flatMap((change) => decorationsOf({ ...setup, doc }, change)),
  )
  return { ...changes, decorations, describe: (change, own) => describe({ ...setup, doc: own }, change) }
}

function lazily(setup: Setup, work: () => Review, behind?: LazyReview["behind"]): LazyReview {
  let review: Review | undefined
  const lazy: LazyReview = {
    setup,
    behind,
    current() {
      review ??= work()
      lazy.behind = undefined
      return review
    },
  }
  return lazy
}

function afterEdit(previous: LazyReview, tr: Transaction): LazyReview {
  const { setup, behind } = previous
  const {
    review,
    before,
    maps: earlier,
  } = behind && behind.maps.length < MAX_WAITING ? behind : { review: previous.current(), before: tr.before, maps: [] }
  // A peer's undo cannot be told from its other edits.
  const mayUndelete = review.deleted.length > 0 && replacesAll(tr) && tr.doc.content.size > tr.before.content.size + 1
  if (review.pending.length === 0 && !mayUndelete) return previous
  const { doc } = tr
  const maps = [...earlier, ...exactMapping(tr).maps]
  function work(): Review {
    const mapping = new Mapping(maps)
    const moved = afterEdits(review, before, mapping, doc)
    const changes = mayUndelete ? withUndeleted(moved, doc) : moved
    let isIntact = [moved, changes].every(({ pending }) => pending.length === review.pending.length)
    const onRemove = (): void => {
      isIntact = false
    }
    const decorations = review.decorations.map(mapping, doc, { onRemove })
    return isIntact ? { ...review, ...changes, decorations } : shown(setup, changes, doc)
  }
  return lazily(setup, work, { review, before, maps })
}

function apply(tr: Transaction, previous: LazyReview, before: EditorState): LazyReview {
  const { accepted = [], rejected = [] } = noteOf(tr)
  const isUndo = tr.docChanged && isUndoOrRedo(tr, before)
  const decided = new Set([...accepted, ...rejected].map(({ id }) => id))
  if (decided.size === 0 && !(tr.docChanged && (isProposal(tr) || isUndo)))
    return tr.docChanged ? afterEdit(previous, tr) : previous
  const review = previous.current()
  if (isUndo && review.pending.length + review.dormant.length + review.deleted.length === 0) return previous
  const pending = review.pending.filter(({ id }) => !decided.has(id))
  const left = rejected.length > 0 ? afterRejection(review, pending, rejected, tr) : { ...review, pending }
  const mapping = exactMapping(tr)
  const moved = (): Changes => ({ ...left, pending: mapAll(pending, mapping, tr.doc) })
  const changes = isUndo
    ? withUndeleted(afterUndo(left, tr, mapping), tr.doc)
    : isProposal(tr)
      ? afterProposal(left, tr, mapping)
      : moved()
  const { setup } = previous
  const { doc } = tr
  return lazily(setup, () => shown(setup, changes, doc))
}

/** Tells a screen reader of the change that the caret has come to. */
function announcer(view: EditorView): PluginView {
  const status = element(view, "div", { role: "status" })
  status.style.cssText = "position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)"
  return {
    update({ state, dom }, before) {
      if (state.doc !== before.doc || state.selection === before.selection) return
      const change = changeAtCaret(state)
      const text = (change && reviewKey.getState(state)?.current().describe(change, state.doc)) ?? ""
      if (!status.isConnected) dom.after(status)
      if (status.textContent !== text) status.textContent = text
    },
    destroy: () => status.remove(),
  }
}

/** Shows the changes of proposed transactions, each with buttons to accept and to reject it. */
export function review(options: ReviewOptions = {}): Plugin {
  const words = { ...WORDS, ...options.words }
  const decide: Setup["decide"] = (change, isAccepted) => (isAccepted ? acceptChange : rejectChange)(change)
  const commands = { next: nextChange, previous: previousChange, accept: acceptChange(), reject: rejectChange() }
  return new Plugin<LazyReview>({
    key: reviewKey,
    state: {
      init(_config, { schema, doc }) {
        const setup = { roles: findRoles(schema, options), words, decide }
        return lazily(setup, () => shown(setup, NO_CHANGES, doc))
      },
      apply,
    },
    // What is typed after a rejection is an undo step of its own.
    appendTransaction(all, _before, state) {
      if (!all.some((tr) => noteOf(tr).rejected)) return null
      queueMicrotask(() => closeYjsHistory(state))
      return closeHistory(state.tr)
    },
    view: announcer,
    props: {
      decorations: (state) => reviewKey.getState(state)?.current().decorations,
      handleKeyDown: keydownHandler(bindings(commands, KEYS, options.keys)),
    },
  })
}
