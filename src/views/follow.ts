import type { Transaction } from "prosemirror-state"
import { Mapping } from "prosemirror-transform"
import { mapBetween } from "../compare/between.ts"
import { replacesAll } from "../host/history.ts"

/** A transaction's mapping. Where a binding has replaced the whole document, it is found by comparing the two. */
export const exactMapping = (tr: Transaction): Mapping =>
  replacesAll(tr) ? new Mapping([mapBetween(tr.before, tr.doc)]) : tr.mapping
