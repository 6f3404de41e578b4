import type { Node } from "prosemirror-model"
import type { LossOptions } from "../loss.ts"
import type { ReadOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"

/** An instance's Markdown, as the clipboard uses it. */
export interface Codec {
  options: LossOptions
  parse(text: string, options: ReadOptions): Parsed
  serialize(doc: Node): string
}
