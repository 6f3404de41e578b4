import type { Attrs, MarkType, NodeType, Schema } from "prosemirror-model"
import type { ContainerSyntax } from "./containers.ts"
import type { Autolinks, TextPlace, TokenTarget } from "./definitions.ts"
import type { ForeignSyntax } from "./foreign.ts"
import type { HtmlSyntax } from "./html.ts"
import type { RawSyntax } from "./raw.ts"

/** A pair of markers. `mark` is missing only for a built-in role that the schema lacks. */
export interface SpanSyntax {
  name: string
  opener: string
  closer: string
  mark: MarkType | undefined
  sticky: boolean
  raw?: boolean
  /** The marker is a run of `*`, `_` or `~`, and pairs by CommonMark's rules whatever it means. */
  run: boolean
  custom?: boolean
}

export interface TagSyntax {
  mark: MarkType
  attrs: readonly string[]
  custom?: boolean
  keepsApart?: boolean
}

export interface TokenSyntax extends Pick<TokenTarget, "text" | "write"> {
  /** Has the `g` flag. */
  pattern: RegExp
  /** The token of a `basic` definition. */
  fixed?: string
  node?: NodeType
  mark?: MarkType
  attrs: (match: RegExpExecArray) => Attrs | undefined
}

/** A schema, and its types by role. */
export interface Types {
  schema: Schema
  nodes: Partial<Record<string, NodeType>>
  marks: Partial<Record<string, MarkType>>
}

export interface FenceSyntax {
  /** Its language. */
  fixed: string
  node: NodeType
  attrs?: Attrs
}

export interface ReservedSyntax {
  /** Has the `d` and `g` flags. */
  pattern: RegExp
  places?: readonly TextPlace[]
}

/** Built-in and custom syntax, bound to a schema. Typing, parsing and serializing all read this one table. */
export interface SyntaxTable {
  /** By opener. */
  spans: Map<string, SpanSyntax>
  tags: Map<string, TagSyntax>
  tokens: TokenSyntax[]
  raws: RawSyntax[]
  rawBlocks: RawSyntax[]
  /** The raw blocks that are text unless they touch another block. */
  touching: RawSyntax[]
  /** The inline raw text that has a block with the same markers. */
  spanning: RawSyntax[]
  containers: ContainerSyntax[]
  foreign: ForeignSyntax[]
  /** By language. */
  fences: Map<string, FenceSyntax>
  /** Whether a run can open or close, with these characters outside and inside it. */
  flanks(run: string, outer: string, inner: string): boolean
  reserved: ReservedSyntax[]
  /** The characters that are escaped as entities. */
  entities: string
  autolinks: Autolinks[]
  hasIndentedCode: boolean
  isClassic: boolean
  hasCustom: boolean
  /** It is there with the option `html`. */
  html?: HtmlSyntax
}
