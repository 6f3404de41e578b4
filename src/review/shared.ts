// The snapshots in a `Y.Map`, so that all peers have one review.
//
// They are one value, and of two that are set at once Yjs keeps one. So a value counts how many of each peer's it has taken
// in. A peer that finds its own missing adds their change to the value that has won, and sets that.

import { Fragment, type Node, type Schema } from "prosemirror-model"
import type { EditorState, PluginView } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { EXACT } from "../compare/equivalence.ts"
import { applyDelta, type Delta } from "../file/deltas.ts"
import type { FormerText } from "../host/proposal.ts"
import { streamsIn } from "../host/streams.ts"
import { reviewKey } from "./commands.ts"
import { snapshotsIn, turnTo } from "./history.ts"
import { isSettled, rebased, type Snapshots } from "./snapshots.ts"

/** What is used of a `Y.Map`. */
export interface SharedMap {
  readonly doc: {
    clientID: number
    on(event: "afterAllTransactions", listener: () => void): unknown
    off(event: "afterAllTransactions", listener: () => void): unknown
  } | null
  get(key: string): unknown
  set(key: string, value: unknown): unknown
}

const KEY = "snapshots"
const VERSION = 1

/** While a stream runs, its proposals are shared this often, in milliseconds. */
const STREAM_INTERVAL = 1000

/** A peer keeps this many of its values until another peer has taken them in. */
const MAX_UNCONFIRMED = 100

interface Stored {
  version: number
  counts: Record<number, number>
  /** The JSON of the original's top-level blocks, and what makes the proposed ones of them. */
  original: unknown[]
  proposal: Delta<unknown>
  text?: string | undefined
  spelling?: FormerText | undefined
}

function stored({ original, proposed, text, spelling }: Snapshots, counts: Stored["counts"]): Stored {
  const jsonOf = (nodes: readonly Node[]): unknown[] => nodes.map((node) => node.toJSON())
  const proposal = EXACT.differences(original.children, proposed.children).map((one) => ({
    ...one,
    lines: jsonOf(proposed.children.slice(one.start, one.end)),
  }))
  const value = { version: VERSION, counts, original: jsonOf(original.children), proposal, text, spelling }
  // Yjs takes only plain objects, which ProseMirror's attributes are not.
  return JSON.parse(JSON.stringify(value))
}

function restored(doc: Node, { original, proposal, text, spelling }: Stored): Snapshots {
  const nodesOf = (schema: Schema, list: unknown[]): Node[] => list.map((json) => schema.nodeFromJSON(json))
  const olds = nodesOf(doc.type.schema, original)
  const news = applyDelta(
    olds,
    proposal.map((one) => ({ ...one, lines: nodesOf(doc.type.schema, one.lines) })),
  )
  const first = doc.copy(Fragment.from(olds))
  return { original: first, proposed: proposal.length > 0 ? doc.copy(Fragment.from(news)) : first, text, spelling }
}

/** What a peer knows of the map. It outlasts the plugin's view, which is made anew whenever the list of plugins changes. */
interface Link {
  value?: Stored | undefined
  /** The review's snapshots when they were last the same as the map's. */
  snapshots: Snapshots
  /** The snapshots before each value of ours, by its count. */
  unconfirmed: Map<number, Snapshots>
}

const links = new WeakMap<EditorView, Link>()

function isAheadOfBinding({ plugins }: EditorState): boolean {
  const [first] = plugins.filter(
    ({ spec }) => spec.key === reviewKey || /^y-sync\$/.test(Reflect.get(spec.key ?? {}, "key")),
  )
  return first?.spec.key === reviewKey
}

export function sharingView(view: EditorView, map: SharedMap): PluginView {
  const link: Link = links.get(view) ?? { snapshots: snapshotsIn(view.state), unconfirmed: new Map() }
  links.set(view, link)
  let timer: ReturnType<typeof setTimeout> | undefined
  let isDue = false
  const client = (): number => map.doc?.clientID ?? 0

  function send(): void {
    clearTimeout(timer)
    ;[timer, isDue] = [undefined, false]
    const snapshots = snapshotsIn(view.state)
    if (snapshots === link.snapshots || (isSettled(snapshots) && isSettled(link.snapshots))) return
    if (link.value && link.value.version !== VERSION) return
    const count = (link.value?.counts[client()] ?? 0) + 1
    link.unconfirmed.set(count, link.snapshots).delete(count - MAX_UNCONFIRMED)
    link.snapshots = snapshots
    link.value = stored(snapshots, { ...link.value?.counts, [client()]: count })
    map.set(KEY, link.value)
  }

  function receive(): void {
    const value = map.get(KEY) as Stored | undefined
    if (view.isDestroyed || !value || value === link.value) return
    if (value.version !== VERSION) {
      link.value = value
      return void console.error(
        `prosemirror-live-markdown: The shared review has the unknown version ${value.version}, so this review stays local.`,
      )
    }
    const [own, theirs] = [snapshotsIn(view.state), restored(view.state.doc, value)]
    const base = link.unconfirmed.get((value.counts[client()] ?? 0) + 1) ?? link.snapshots
    Object.assign(link, { value, snapshots: theirs, unconfirmed: new Map() })
    turnTo(
      view,
      base === own || (isSettled(base) && isSettled(own))
        ? theirs
        : rebased(theirs, { before: base, after: own }, view.state.doc),
    )
  }

  /** Runs when the binding has written the document or brought it in. */
  function exchange(): void {
    receive()
    if (isDue) send()
  }
  map.doc?.on("afterAllTransactions", exchange)
  receive()
  return {
    update({ state }, before) {
      if (snapshotsIn(state) === link.snapshots) return
      if (streamsIn(view).size > 0) timer ??= setTimeout(send, STREAM_INTERVAL)
      // A peer is to get the document before the snapshots that describe it.
      else if (state.doc !== before.doc && isAheadOfBinding(state)) {
        isDue = true
        queueMicrotask(exchange)
      } else send()
    },
    destroy() {
      clearTimeout(timer)
      isDue = false
      map.doc?.off("afterAllTransactions", exchange)
    },
  }
}
