// What y-prosemirror and y-tiptap need done differently.

import type { Node } from "prosemirror-model"
import { type EditorState, NodeSelection, TextSelection, Transaction } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { entryOf, isUndoOrRedo, replacesAll, undoManagerOf } from "./history.ts"

/** A `Y.XmlFragment`, or an element or a text in one. */
export interface SharedNode {
  doc: { transact(change: () => void, origin: unknown): void } | null
  length: number
  _item?: { deleted: boolean } | null
}

export interface Binding {
  mapping?: Map<unknown, unknown>
  prosemirrorView?: EditorView | null
  beforeTransactionSelection?: { type?: string } | null
  /** Runs a task during which the editor's changes are not written to Yjs. */
  mux?(task: () => void): void
  _prosemirrorChanged?(doc: Node): void
}

export interface SharedTransaction {
  origin?: { key?: string }
}

interface Listeners {
  beforeTransaction(transaction: SharedTransaction): void
  beforeObserverCalls(): void
  afterAllTransactions(): void
}

interface Sync {
  /** The shared `Y.XmlFragment`. */
  type?: SharedNode
  doc?: Record<"on" | "off", <Name extends keyof Listeners>(event: Name, listener: Listeners[Name]) => void> & {
    clientID: number
    getMap(name: string): Map<string, number>
    transact(change: () => void, origin: unknown): void
    store: { clients: Map<number, unknown> }
  }
  binding?: Binding | null
  addToHistory?: boolean
}

export const syncOf = (state: EditorState): Sync | undefined => entryOf(state, "y-sync")

export const usesYjs = (state: EditorState): boolean => syncOf(state) !== undefined

/** Whether the shared document has anything that another client has written. */
export function hasPeers(state: EditorState): boolean {
  const doc = syncOf(state)?.doc
  return [...(doc?.store.clients.keys() ?? [])].some((client) => client !== doc?.clientID)
}

/** Has the next change join the last undo step, however long ago that was. */
export function reopenYjsHistory(state: EditorState): void {
  const manager = undoManagerOf(state)
  if (manager) manager.lastChange = Date.now()
}

/** Yjs's undo manager ignores `closeHistory`. */
export function closeYjsHistory(state: EditorState): void {
  undoManagerOf(state)?.stopCapturing()
}

/** The binding ends an undo step at each change that stays out of the history. With this, the typing around one is one step. */
export function besideYjsHistory(state: EditorState, change: () => void): void {
  const manager = undoManagerOf(state)
  const lastChange = manager?.lastChange ?? 0
  change()
  if (manager) manager.lastChange = lastChange
}

/** Yjs takes a transaction and what plugins append to it as one change, and looks for `addToHistory` only on the last. */
export function keepOutOfYjsHistory([tr]: readonly Transaction[], state: EditorState): void {
  const root: Transaction | undefined = tr?.getMeta("appendedTransaction") ?? tr
  const sync = root?.docChanged && root.getMeta("addToHistory") === false && !replacesAll(root) && syncOf(state)
  if (sync) sync.addToHistory = false
}

const STEPWISE = "markdownStepwise"

/** Asks for each step of a transaction to be given to Yjs by itself. */
export const stepByStep = <Tr extends Transform>(tr: Tr): Tr =>
  tr instanceof Transaction ? tr.setMeta(STEPWISE, true) : tr

export const isStepByStep = (tr: Transaction): boolean => Boolean(tr.getMeta(STEPWISE))

/** The documents that the latest change went through, which Yjs is given one by one. */
export type Waypoints = readonly Node[]

/** The waypoints after a change of the document. What a plugin appends to a change carries them on. */
export function waypointsAfter(tr: Transaction, previous: Waypoints, before: EditorState): Waypoints {
  if (!usesYjs(before)) return previous
  const earlier = tr.getMeta("appendedTransaction")?.docChanged ? previous : []
  return isStepByStep(tr) ? [...earlier, ...tr.docs.slice(1), tr.doc] : earlier
}

/**
 * y-prosemirror selects a node again after each change, and throws if that node has gone, so that the editor keeps the old
 * document. Such a selection becomes a text selection.
 */
function dropLostSelection({ state }: EditorView): void {
  const binding = syncOf(state)?.binding
  if (binding?.beforeTransactionSelection?.type !== "node") return
  const selected = state.selection instanceof NodeSelection && state.selection.node
  const elements = [...(binding.mapping ?? [])].flatMap(([own, node]) => (node === selected ? [own as SharedNode] : []))
  if (elements.length === 0 || elements.some(({ _item }) => _item?.deleted))
    binding.beforeTransactionSelection = { ...binding.beforeTransactionSelection, type: "text" }
}

/**
 * Yjs diffs a dispatch as one range. Two markers at once would move remote carets, two new blocks would rewrite all blocks
 * between them, and a mark that takes another's place would be overlooked. So when the binding starts its transaction, it
 * is first handed the waypoints, once. No listener sees those. Returns what ends this.
 */
export function listenToYjs(view: EditorView, waypointsOf: (state: EditorState) => Waypoints): () => void {
  const shared = syncOf(view.state)?.doc
  let given = waypointsOf(view.state)
  function beforeTransaction({ origin }: SharedTransaction): void {
    const waypoints = waypointsOf(view.state)
    if (waypoints === given || !origin?.key?.startsWith("y-sync$")) return
    given = waypoints
    for (const doc of waypoints) syncOf(view.state)?.binding?._prosemirrorChanged?.(doc)
  }
  const beforeObservers = (): void => dropLostSelection(view)
  shared?.on("beforeTransaction", beforeTransaction)
  shared?.on("beforeObserverCalls", beforeObservers)
  return () => {
    shared?.off("beforeTransaction", beforeTransaction)
    shared?.off("beforeObserverCalls", beforeObservers)
  }
}

/** A block that changes its type is another element to Yjs, so an undo of `# ` leaves the caret before the marker. */
export function caretAfterUndo(tr: Transaction, before: EditorState, state: EditorState): Transaction | null {
  const [{ $head: $old }, { $head, empty }] = [before.selection, state.selection]
  const added = $head.parent.content.size - $old.parent.content.size
  const isRetyped = $head.parent.type !== $old.parent.type || $head.depth !== $old.depth
  if (!usesYjs(state) || !isUndoOrRedo(tr, before) || !empty || !isRetyped || $head.parentOffset > 0 || added <= 0)
    return null
  const isSameText = $head.parent.isTextblock && $head.parent.content.cut(added).eq($old.parent.content)
  return isSameText
    ? state.tr.setSelection(TextSelection.create(state.doc, $head.pos + added + $old.parentOffset))
    : null
}
