import type { Attrs, Mark, MarkType, Node, NodeType, Schema } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { typesNamed } from "../grammar/names.ts"
import { obtain } from "../memo.ts"
import { joinInfo, splitInfo } from "./info.ts"

const NODES = [
  "paragraph",
  "heading",
  "blockquote",
  "codeBlock",
  "horizontalRule",
  "hardBreak",
  "softBreak",
  "image",
  "bulletList",
  "orderedList",
  "listItem",
  "taskList",
  "taskItem",
  "flatList",
  "table",
  "tableRow",
  "tableHeaderRow",
  "tableHeader",
  "tableCell",
  "alert",
  "footnoteDefinition",
  "footnoteReference",
  "frontMatter",
  "htmlBlock",
  "htmlInline",
] as const
const MARKS = ["bold", "italic", "strike", "code", "underline", "link"] as const
const ATTRS = [
  "align",
  "alt",
  "bare",
  "checked",
  "href",
  "html",
  "kind",
  "label",
  "language",
  "level",
  "meta",
  "spread",
  "src",
  "start",
  "tight",
  "title",
] as const

/** Other names in use. Case and underscores do not count, so `code_block` needs no entry. */
const ALIASES: Partial<Record<NodeRole | MarkRole | AttrRole, string>> = {
  horizontalRule: "hr|rule|divider",
  taskItem: "taskListItem",
  flatList: "list",
  tableHeader: "tableHeaderCell",
  bold: "strong",
  italic: "em|emphasis",
  strike: "strikethrough",
  code: "inlineCode",
  language: "params",
  src: "url",
  start: "order",
  align: "alignment",
}

export type NodeRole = (typeof NODES)[number]
export type MarkRole = (typeof MARKS)[number]
export type AttrRole = (typeof ATTRS)[number]

/** A schema's own names, by role: `{ bold: "heavy", codeBlock: { type: "listing", attrs: { language: "lang" } } }`. */
export type Names = Partial<
  Record<NodeRole | MarkRole, string | { type?: string; attrs?: Partial<Record<AttrRole, string>> }>
>

export type AttrValues = Partial<Record<AttrRole, unknown>>

/** What an editor says about its schema. */
export interface HostOptions {
  /** The schema's own names for Markdown's roles. */
  names?: Names
  /** The levels that headings may have. Another stays text when it is typed, and is read as the nearest. */
  headingLevels?: readonly number[]
  /** Refuses more URLs than the unsafe ones. Such a link stays text. */
  allowsLink?(href: string): boolean
}

/** Markdown's roles, as found in one schema. */
export interface Roles extends Omit<HostOptions, "names"> {
  schema: Schema
  nodes: Partial<Record<NodeRole, NodeType>>
  marks: Partial<Record<MarkRole, MarkType>>
  roleOf(type: NodeType | MarkType): NodeRole | MarkRole | undefined
  /** The name under which a type holds an attribute, if it does. */
  attrName(type: NodeType | MarkType, attr: AttrRole): string | undefined
  /** `language` is the whole info string, here and in `attrs`, also where the type keeps a part of it in `meta`. */
  read(owner: Node | Mark, attr: AttrRole): unknown
  /** Those of the values that the type can hold, under its names. */
  attrs(type: NodeType | MarkType, values: AttrValues): Attrs
}

type Name = Exclude<Names[NodeRole], string | undefined>

const spelledOut = (name: Names[NodeRole] = {}): Name => (typeof name === "string" ? { type: name } : name)

/** Throws if `names` has a role, type or attribute that does not exist. */
export function checkNames({ nodes, marks }: Roles, names: Names = {}): void {
  const found: Record<string, NodeType | MarkType | undefined> = { ...nodes, ...marks }
  for (const [role, name] of Object.entries(names)) {
    const { type = role, attrs = {} } = spelledOut(name)
    const missing = found[role] ? Object.values(attrs).find((attr) => !found[role]?.spec.attrs?.[attr]) : type
    if (![...NODES, ...MARKS].some((known) => known === role))
      throw new MarkdownError("definition", `names.${role}: there is no such role`)
    if (missing) throw new MarkdownError("definition", `names.${role}: the schema has no "${missing}"`)
  }
}

/** Another schema's `list` may be a list of items, and one with both kinds has no need of the flat one for Markdown. */
const isFlatList = ({ spec, schema }: NodeType | MarkType): boolean =>
  /\bflatList\b/.test(spec.group ?? "") && typesNamed(schema.nodes, ["listItem"]).length === 0

export function findRoles(schema: Schema, { names = {}, headingLevels, allowsLink }: HostOptions = {}): Roles {
  const roleByType = new Map<NodeType | MarkType, NodeRole | MarkRole>()

  function find<Role extends NodeRole | MarkRole, Type extends NodeType | MarkType>(
    wanted: readonly Role[],
    types: Record<string, Type>,
  ): Partial<Record<Role, Type>> {
    const found: Partial<Record<Role, Type>> = {}
    for (const role of wanted) {
      const own = spelledOut(names[role]).type
      const type = own ? types[own] : typesNamed(types, [role, ALIASES[role] ?? role])[0]
      if (!type || (role === "flatList" && !own && !isFlatList(type))) continue
      found[role] = type
      roleByType.set(type, role)
    }
    return found
  }

  const attrNames = new Map<NodeType | MarkType, Partial<Record<string, string>>>()
  const attrNamesOf = (type: NodeType | MarkType): Partial<Record<string, string>> => obtain(attrNames, type, findAttrs)

  function findAttrs(type: NodeType | MarkType): Partial<Record<AttrRole, string>> {
    const own = spelledOut(names[roleByType.get(type) as NodeRole]).attrs
    const nameOf = (attr: AttrRole): string | undefined =>
      [own?.[attr] ?? attr, ALIASES[attr]].find((candidate = "") => type.spec.attrs?.[candidate])
    return Object.fromEntries(ATTRS.map((attr) => [attr, nameOf(attr)]))
  }

  return {
    schema,
    headingLevels,
    allowsLink,
    nodes: find(NODES, schema.nodes),
    marks: find(MARKS, schema.marks),
    roleOf: (type) => roleByType.get(type),
    attrName: (type, attr) => attrNamesOf(type)[attr],
    read(owner, attr) {
      const held = attrNamesOf(owner.type)
      const name = held[attr]
      const value = name && owner.attrs[name]
      return attr === "language" && held.meta ? joinInfo(value, owner.attrs[held.meta]) : value
    },
    attrs(type, values) {
      const held = attrNamesOf(type)
      const attrs: Record<string, unknown> = {}
      for (const attr in values) {
        const name = held[attr]
        if (name) attrs[name] = values[attr as AttrRole]
      }
      if (!held.language || !held.meta || !("language" in values)) return attrs
      const { language, meta } = splitInfo(String(values.language ?? ""))
      const specs = type.spec.attrs ?? {}
      attrs[held.meta] = meta || specs[held.meta]?.default
      // Under Yjs, `null` would turn into a default language.
      if (meta) attrs[held.language] = language || (specs[held.language]?.default === null ? null : "")
      return attrs
    },
  }
}
