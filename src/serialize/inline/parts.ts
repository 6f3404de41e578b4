import type { MarkType } from "prosemirror-model"
import type { TextPlace } from "../../syntax/definitions.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import type { TokenSyntax } from "../../syntax/table.ts"

/** A piece of a line. Only `text` parts are the user's own characters, and only they get escaped. */
export interface Part {
  /** A `copy` is text that a save takes from its source, and that needs no escape there. */
  kind: "text" | "copy" | "syntax" | "break" | "html" | "opener" | "closer"
  text: string
  /** Inside the brackets of a link or image. */
  inLink: boolean
  span: MarkerSpan | null
  /** The custom token that has to read this part back. */
  token: TokenSyntax | null
  /** The raw text that it is. */
  raw: RawSyntax | null
  /** The URL that takes its place, where that reads back. */
  bare?: string
}

export type Markers = readonly [opener: string, closer: string]

/** A mark that is written with markers, or with tags where no marker can stand. */
export interface MarkerSpan {
  type: MarkType
  /** The opener and closer in use, then those left to try. */
  choices: readonly Markers[]
  /** Its markers must touch their content. */
  sticky: boolean
  parent: MarkerSpan | null
  /** The indexes of its two parts, once the line is complete. */
  opener: number
  closer: number
}

export function createPart(kind: Part["kind"], text: string, inLink = false, span: MarkerSpan | null = null): Part {
  return { kind, text, inLink, span, token: null, raw: null }
}

/** At least `length` characters from the part at `index` on, where there are that many. */
export function textFrom(parts: readonly Part[], index: number, length = 64): string {
  let text = ""
  for (let next = index; next < parts.length && text.length < length; next++) text += parts[next]?.text
  return text
}

/** The place that a dialect knows a setting as. It is unknown where the neighbours are. */
export function placeOf(setting: Setting): TextPlace | undefined {
  if (setting === "inline" || setting === "anywhere") return undefined
  return setting === "quote" ? "item" : setting
}

/** Whether this is a line end with no marker of a hard break. */
export const isLineEnd = ({ kind, text }: Part): boolean => kind === "break" && /^[\r\n]/.test(text)

/** Where inline content stands. `item` and `quote` are the first paragraph of one; `inline` is the content of an inline node, and `anywhere` has unknown neighbours. */
export type Setting = "paragraph" | "item" | "quote" | "heading" | "cell" | "inline" | "anywhere"
