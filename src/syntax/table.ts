import type { Attrs, MarkType, NodeType, Schema } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { escapeRegExp } from "../grammar/characters.ts"
import { EMPHASIS } from "../grammar/flanking.ts"
import type { Definition, Syntax, TokenTarget } from "./definitions.ts"
import { toDefinitions } from "./shorthand.ts"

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

/** Built-in and custom syntax, bound to a schema. Typing, parsing and serializing all read this one table. */
export interface SyntaxTable {
  /** By opener. */
  spans: Map<string, SpanSyntax>
  tags: Map<string, TagSyntax>
  tokens: TokenSyntax[]
  containers: Map<string, NodeType>
  fences: Map<string, NodeType>
  hasCustom: boolean
}

const TAGS: Record<string, string> = { strong: "bold", em: "italic", del: "strike", u: "underline", code: "code" }

export function createSyntaxTable(
  schema: Schema,
  marksByRole: Partial<Record<string, MarkType>>,
  syntax: Syntax = [],
): SyntaxTable {
  const definitions = toDefinitions(syntax)
  const hasCustom = definitions.length > 0
  const table: SyntaxTable = {
    spans: new Map(),
    tags: new Map(),
    tokens: [],
    containers: new Map(),
    fences: new Map(),
    hasCustom,
  }
  for (const [opener, name] of Object.entries(EMPHASIS)) {
    const mark = marksByRole[name]
    table.spans.set(opener, { name, opener, closer: opener, mark, sticky: true, run: true })
  }
  for (const [name, role] of Object.entries(TAGS)) {
    const mark = marksByRole[role]
    if (mark) table.tags.set(name, { mark, attrs: [] })
  }
  for (const definition of definitions) define(table, definition, schema)
  return table
}

function define(table: SyntaxTable, definition: Definition, schema: Schema): void {
  const { kind } = definition
  const { opener, name, token, pattern }: { kind: string } & Record<string, unknown> = { ...definition }
  const label = opener ?? name ?? token ?? pattern

  function check(valid: unknown, problem: string): asserts valid {
    if (!valid) throw new MarkdownError("definition", `Syntax ${kind}("${label}"): ${problem}`)
  }
  function find<Type>(types: Record<string, Type>, what: string, typeName: string): Type {
    const type = types[typeName]
    check(type, `the schema has no ${what} "${typeName}"`)
    return type
  }
  const checkMarker = (marker: unknown): void =>
    check(typeof marker === "string" && /^[^\s\\]\S*$/.test(marker), "a marker is empty, or has a space or backslash")

  if ("opener" in definition) {
    const { opener, closer, raw } = definition
    checkMarker(opener)
    checkMarker(closer)
    const mark = find(schema.marks, "mark", definition.mark)
    const run = opener in EMPHASIS && opener === closer && !raw
    const sticky = run || kind === "sticky"
    table.spans.set(opener, { name: mark.name, opener, closer, mark, sticky, raw, run, custom: true })
    // Where the marker cannot stand, a tag named after the mark does.
    if (![...table.tags.values()].some((known) => known.mark === mark)) {
      table.tags.set(mark.name.toLowerCase().replace(/[^a-z\d]/g, "-"), { mark, attrs: [] })
    }
  } else if (definition.kind === "tag") {
    const { name, attrs = [] } = definition
    check(/^[a-z][a-z\d-]*$/i.test(name), "this is no tag name")
    const mark = find(schema.marks, "mark", definition.mark)
    for (const attr of attrs) find(mark.spec.attrs ?? {}, `"${mark.name}" attribute`, attr)
    table.tags.set(name.toLowerCase(), { mark, attrs, custom: true })
  } else if ("name" in definition) {
    checkMarker(definition.name)
    const node = find(schema.nodes, "node", definition.node)
    const isFence = kind === "fence"
    check(node.isBlock && !node.isLeaf && node.isTextblock === isFence, `it must hold ${isFence ? "text" : "blocks"}`)
    table[isFence ? "fences" : "containers"].set(definition.name, node)
  } else {
    const { text, attrs, write } = definition
    const fixed = definition.kind === "basic" ? definition.token : undefined
    if (kind === "basic") checkMarker(fixed)
    const pattern = definition.kind === "basic" ? new RegExp(escapeRegExp(definition.token)) : definition.pattern
    check(pattern instanceof RegExp, "this is no definition")
    check(!pattern.test("") && canConsume(pattern), "the pattern matches the empty string")
    const node = definition.node ? find(schema.nodes, "node", definition.node) : undefined
    const mark = definition.mark ? find(schema.marks, "mark", definition.mark) : undefined
    check([text, node, mark].filter(Boolean).length === 1, "give one of text, node and mark")
    check(!node || (node.isInline && node.isLeaf), "the node must be an inline leaf")
    check(!node || fixed || write, "a node needs a write function")
    table.tokens.push({
      pattern: new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, "")}g`),
      attrs: (match) => (typeof attrs === "function" ? attrs(match) : attrs),
      fixed,
      text,
      node,
      mark,
      write,
    })
  }
}

/** False for a pattern made only of assertions, such as `\b`. */
function canConsume({ source }: RegExp): boolean {
  return /[^$()*+?^|]/.test(source.replace(/\(\?<?[=!][^)]*\)|\(\?:|\\b/gi, ""))
}
