import type { Transaction } from "prosemirror-state"
import type { Mappable } from "prosemirror-transform"
import { replacesAll } from "../host/history.ts"
import { mapBetween } from "../stream/follow.ts"

/** A transaction's mapping. Where a binding has replaced the whole document, it is found by comparing the two. */
export const exactMapping = (tr: Transaction): Mappable =>
  replacesAll(tr) ? mapBetween(tr.before, tr.doc) : tr.mapping
