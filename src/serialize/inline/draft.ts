import type { Mark } from "prosemirror-model"
import type { Writer } from "../writer.ts"
import type { Markers, Setting } from "./parts.ts"
import type { Line } from "./white-space.ts"

/** A line that is being written. */
export interface Draft extends Line {
  writer: Writer
  setting: Setting
  multiline: boolean
  /** What a save keeps of its source. */
  source: {
    /** The markers that spans had. */
    markers: ReadonlyMap<Mark, Markers>
    /** They give way to others where they cannot stand. */
    mayChange: boolean
    /** The links and code that are copied, and must not be respelled. */
    texts: string[]
  } | null
}

export function createDraft(writer: Writer, setting: Setting): Draft {
  const multiline = setting !== "heading" && setting !== "cell" && setting !== "inline"
  return { writer, setting, multiline, parts: [], waiting: [], linkDepth: 0, source: null }
}
