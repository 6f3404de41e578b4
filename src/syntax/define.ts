// From definitions to the table. Each is checked against the schema.

import type { Attrs, MarkType, NodeType, Schema } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { escapeRegExp, isSpace } from "../grammar/characters.ts"
import { EMPHASIS, flanks } from "../grammar/flanking.ts"
import { typesNamed } from "../grammar/names.ts"
import type { Definition, Syntax, TypeName } from "./definitions.ts"
import { searchFor } from "./raw.ts"
import { toDefinitions } from "./shorthand.ts"
import type { SyntaxTable, Types } from "./table.ts"

const TAGS: Record<string, string> = { strong: "bold", em: "italic", del: "strike", u: "underline", code: "code" }

export function createSyntaxTable(roles: Types, syntax: Syntax = []): SyntaxTable {
  const definitions = toDefinitions(syntax)
  const table: SyntaxTable = {
    spans: new Map(),
    tags: new Map(),
    tokens: [],
    raws: [],
    rawBlocks: [],
    touching: [],
    spanning: [],
    containers: [],
    foreign: [],
    fences: new Map(),
    flanks,
    reserved: [],
    entities: "",
    autolinks: [],
    hasIndentedCode: true,
    isClassic: false,
    hasCustom: definitions.length > 0,
  }
  const { marks } = roles
  for (const [opener, name] of Object.entries(EMPHASIS)) {
    table.spans.set(opener, { name, opener, closer: opener, mark: marks[name], sticky: true, run: true })
  }
  for (const [name, role] of Object.entries(TAGS)) {
    const mark = marks[role]
    if (mark) table.tags.set(name, { mark, attrs: [] })
  }
  // Two presets may have a feature in common.
  for (const definition of new Set(definitions)) define({ table, roles, schema: roles.schema, definition })
  table.spanning = table.raws.filter((raw) =>
    table.rawBlocks.some(({ opener, whole }) => !whole && opener === raw.opener),
  )
  tellApart(table.containers.filter(({ fixed }) => fixed))
  tellApart([...table.fences.values()])
  return table
}

interface Task<Kind extends Definition["kind"] = Definition["kind"]> {
  table: SyntaxTable
  roles: Types
  schema: Schema
  definition: Definition & { kind: Kind }
}

const DEFINERS: { [Kind in Definition["kind"]]: (task: Task<Kind>) => void } = {
  enclosed: defineSpan,
  sticky: defineSpan,
  split: defineSpan,
  tag: defineTag,
  basic: defineToken,
  pattern: defineToken,
  container: defineNamed,
  fence: defineNamed,
  raw: defineRaw,
  rawBlock: defineRaw,
  verbatim: defineRaw,
  titled: defineTitled,
  foreign: ({ table, definition }) => table.foreign.push(definition),
  reserved(task) {
    const { pattern, places } = task.definition
    check(task, pattern instanceof RegExp, "give a regular expression")
    task.table.reserved.push({ pattern: withFlags(pattern, "dg"), places })
  },
  entities(task) {
    check(task, typeof task.definition.characters === "string", "give the characters as a string")
    task.table.entities += task.definition.characters
  },
  autolinks: ({ table, definition }) => table.autolinks.push(definition),
  classicMarkdown({ table }) {
    table.isClassic = true
  },
  plain(task) {
    const { table, definition } = task
    if (definition.opener === "    ") table.hasIndentedCode = false
    else check(task, definition.opener === "~", "only a single tilde and four spaces can be made plain")
    table.spans.delete(definition.opener)
  },
  unspaced({ table, definition }) {
    const characters = withFlags(definition.pattern, "")
    table.flanks = (run, outer, inner) =>
      flanks(run, outer, inner) || (run[0] !== "_" && !isSpace(inner) && characters.test(outer + inner))
  },
}

function define<Kind extends Definition["kind"]>(task: Task<Kind>): void {
  const kind: Kind = task.definition.kind
  check(task, Object.hasOwn(DEFINERS, kind), "this is no definition")
  DEFINERS[kind](task)
}

function check({ definition }: Task, valid: unknown, problem: string): asserts valid {
  if (valid) return
  const { kind, opener, name, token, pattern, characters }: Record<string, unknown> = { ...definition }
  throw new MarkdownError(
    "definition",
    `Syntax ${kind}("${opener ?? name ?? token ?? pattern ?? characters}"): ${problem}`,
  )
}

function checkMarker(task: Task, marker: unknown): void {
  check(
    task,
    typeof marker === "string" && /^[^\s\\]\S*$/.test(marker),
    "a marker is empty, or has a space or backslash",
  )
}

function find<Type>(task: Task, types: Record<string, Type>, what: string, name: string): Type {
  const type = types[name]
  check(task, type, `the schema has no ${what} "${name}"`)
  return type
}

function findMark(task: Task, name: TypeName): MarkType | undefined {
  const { marks } = task.schema
  return typeof name === "object" ? typesNamed(marks, name)[0] : find(task, marks, "mark", name)
}

/** `demand` says what `fits` asks of the type. */
function findNode(task: Task, name: TypeName, fits: (type: NodeType) => boolean, demand: string): NodeType | undefined {
  if (typeof name === "object") return typesNamed(task.schema.nodes, name).find(fits)
  const type = find(task, task.schema.nodes, "node", name)
  check(task, fits(type), demand)
  return type
}

const firstOf = (name: TypeName): string => (typeof name === "string" ? name : String(name[0]))

const withFlags = ({ source, flags }: RegExp, own: string, end = ""): RegExp =>
  new RegExp(`(?:${source})${end}`, flags.replace(/[dgy]/g, "") + own)

function defineSpan(task: Task<"enclosed" | "sticky" | "split">): void {
  const { table, definition } = task
  const { kind, opener, closer, raw } = definition
  checkMarker(task, opener)
  checkMarker(task, closer)
  const mark = findMark(task, definition.mark)
  if (!mark) {
    if (raw) table.raws.push({ opener, closer, search: searchFor(opener, closer, {}) })
    return
  }
  const run = opener in EMPHASIS && opener === closer && !raw
  const sticky = run || kind === "sticky"
  table.spans.set(opener, { name: mark.name, opener, closer, mark, sticky, raw, run, custom: true })
  // Where the marker cannot stand, a tag named after the mark does.
  if (![...table.tags.values()].some((known) => known.mark === mark)) {
    table.tags.set(mark.name.toLowerCase().replace(/[^a-z\d]/g, "-"), { mark, attrs: [] })
  }
}

function defineTag(task: Task<"tag">): void {
  const { table, roles, definition } = task
  const { name, attrs = [] } = definition
  check(task, /^[a-z][a-z\d-]*$/i.test(name), "this is no tag name")
  const mark = findMark(task, definition.mark)
  if (mark) {
    for (const attr of attrs) find(task, mark.spec.attrs ?? {}, `"${mark.name}" attribute`, attr)
    table.tags.set(name.toLowerCase(), { mark, attrs, custom: true, keepsApart: definition.keepsApart })
  } else if (!roles.nodes.htmlInline) {
    for (const opener of [`<${name}>`, `</${name}>`])
      table.raws.push({ opener, closer: "", search: searchFor(opener, "", {}) })
  }
}

function defineToken(task: Task<"basic" | "pattern">): void {
  const { table, schema, definition } = task
  const { text, attrs, write } = definition
  const fixed = definition.kind === "basic" ? definition.token : undefined
  if (definition.kind === "basic") checkMarker(task, fixed)
  const pattern = definition.kind === "basic" ? new RegExp(escapeRegExp(definition.token)) : definition.pattern
  check(task, pattern instanceof RegExp, "this is no definition")
  check(task, !pattern.test("") && canConsume(pattern), "the pattern matches the empty string")
  const node = definition.node ? find(task, schema.nodes, "node", definition.node) : undefined
  const mark = definition.mark ? find(task, schema.marks, "mark", definition.mark) : undefined
  check(task, [text, node, mark].filter(Boolean).length === 1, "give one of text, node and mark")
  check(task, !node || (node.isInline && node.isLeaf), "the node must be an inline leaf")
  check(task, !node || fixed || write, "a node needs a write function")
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

/** False for a pattern made only of assertions, such as `\b`. */
function canConsume({ source }: RegExp): boolean {
  return /[^$()*+?^|]/.test(source.replace(/\(\?<?[=!][^)]*\)|\(\?:|\\b/gi, ""))
}

function defineRaw(task: Task<"raw" | "rawBlock" | "verbatim">): void {
  const { table, definition } = task
  const { kind, opener, closer, search = searchFor(opener, closer, definition) } = definition
  const isBlock = kind === "rawBlock"
  const first = isBlock ? /^[!-~]/ : /^[!-/:-@[-`{-~]/
  check(task, first.test(opener ?? ""), `the opener must start with ASCII ${isBlock ? "" : "punctuation"}`.trimEnd())
  check(task, typeof closer === "string" && (closer || kind === "verbatim" || definition.search), "the closer is empty")
  if (definition.kind === "verbatim") {
    const { pipes, plausible, inProse } = definition
    table.raws.push({ opener, closer, search, pipes, plausible, inProse })
    return
  }
  const attrOf = (type: NodeType): string | undefined =>
    type.isLeaf ? definition.attr?.find((name) => type.spec.attrs?.[name]) : undefined
  const fits = (type: NodeType): boolean => type.isBlock === isBlock && (type.inlineContent || Boolean(attrOf(type)))
  const node = findNode(task, definition.node, fits, `it must be ${isBlock ? "a block" : "inline"}, and hold text`)
  if (!node && (definition.touching || definition.needsNode)) return
  table[definition.touching ? "touching" : isBlock ? "rawBlocks" : "raws"].push({
    ...definition,
    name: firstOf(definition.node),
    node,
    attr: node && attrOf(node),
    reserved: definition.reserved && withFlags(definition.reserved, "y"),
    search,
  })
}

const holdsBlocks = (type: NodeType): boolean => type.isBlock && !type.isLeaf && !type.isTextblock

const LINE_END = "[ \\t]*(?=\\n|$)"

function defineNamed(task: Task<"container" | "fence">): void {
  const { table, schema, definition } = task
  const { kind, name: fixed, attrs } = definition
  checkMarker(task, fixed)
  const node = find(task, schema.nodes, "node", definition.node)
  check(
    task,
    kind === "fence" ? node.isTextblock : holdsBlocks(node),
    `it must hold ${kind === "fence" ? "text" : "blocks"}`,
  )
  for (const attr in attrs) find(task, node.spec.attrs ?? {}, `"${node.name}" attribute`, attr)
  if (kind === "fence") {
    table.fences.set(fixed, { fixed, node, attrs })
    return
  }
  table.containers = table.containers.filter((other) => other.fixed !== fixed)
  const pattern = new RegExp(`:{3,}[ \\t]*${escapeRegExp(fixed)}${LINE_END}`, "y")
  const write = (): string => `:::${fixed}`
  table.containers.push({
    name: node.name,
    node,
    pattern,
    start: pattern,
    closer: ":::",
    margin: "",
    fixed,
    attrs,
    write,
  })
}

function defineTitled(task: Task<"titled">): void {
  const { closer = "", margin = "", spread, write, pattern, node: name } = task.definition
  check(task, pattern instanceof RegExp && typeof write === "function", "give a pattern and a write function")
  check(
    task,
    closer ? !margin : margin === "> " || margin === "    ",
    'give a closer, or a margin of "> " or four spaces',
  )
  const node = findNode(task, name, holdsBlocks, "it must hold blocks")
  const head = withFlags(pattern, "dy", LINE_END)
  const start = new RegExp(`^(?:${pattern.source})`, head.flags.replace(/[dy]/g, ""))
  task.table.containers.push({ name: firstOf(name), node, pattern: head, start, closer, margin, spread, write })
}

/** Where several names share a type, and it has an attribute for one, its nodes keep theirs in that. */
function tellApart(named: readonly { fixed?: string; node: NodeType | undefined; attrs?: Attrs }[]): void {
  for (const one of named) {
    const attr = ["kind", "name", "type", "language"].find((name) => one.node?.spec.attrs?.[name])
    if (attr && named.some((other) => other !== one && other.node === one.node)) one.attrs ??= { [attr]: one.fixed }
  }
}
