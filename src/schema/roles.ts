import type { Attrs, Mark, MarkType, Node, NodeType, Schema } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"

// Each role lists its other names. A role's own name is tried too, in camel case and in snake case.
const NODES = {
  paragraph: "",
  heading: "",
  blockquote: "",
  codeBlock: "",
  horizontalRule: "hr",
  hardBreak: "hardbreak",
  image: "",
  bulletList: "",
  orderedList: "",
  listItem: "",
  taskList: "",
  taskItem: "",
  table: "",
  tableRow: "",
  tableHeaderRow: "",
  tableHeader: "",
  tableCell: "",
  alert: "",
  footnoteDefinition: "",
  footnoteReference: "",
  frontMatter: "",
  htmlBlock: "",
  htmlInline: "",
}

const MARKS = {
  bold: "strong",
  italic: "em emphasis",
  strike: "strikethrough strike_through",
  code: "inlineCode",
  underline: "",
  link: "",
}

const ATTRS: Partial<Record<AttrRole, string>> = { language: "params", start: "order", align: "alignment" }

export type NodeRole = keyof typeof NODES
export type MarkRole = keyof typeof MARKS
export type AttrRole =
  | "align"
  | "alt"
  | "checked"
  | "href"
  | "html"
  | "kind"
  | "label"
  | "language"
  | "level"
  | "spread"
  | "src"
  | "start"
  | "tight"
  | "title"

/** A schema's own names, by role: `{ bold: "heavy", codeBlock: { type: "listing", attrs: { language: "lang" } } }`. */
export type Names = Partial<
  Record<NodeRole | MarkRole, string | { type?: string; attrs?: Partial<Record<AttrRole, string>> }>
>

export type AttrValues = Partial<Record<AttrRole, unknown>>

/** Markdown's roles, as found in one schema. */
export interface Roles {
  schema: Schema
  nodes: Partial<Record<NodeRole, NodeType>>
  marks: Partial<Record<MarkRole, MarkType>>
  roleOf(type: NodeType | MarkType): NodeRole | MarkRole | undefined
  /** The name under which a type holds an attribute, if it does. */
  attrName(type: NodeType | MarkType, attr: AttrRole): string | undefined
  read(owner: Node | Mark, attr: AttrRole): unknown
  /** Those of the values that the type can hold, under its names. */
  attrs(type: NodeType | MarkType, values: AttrValues): Attrs
}

export function findRoles(schema: Schema, names: Names = {}): Roles {
  const roleByType = new Map<NodeType | MarkType, NodeRole | MarkRole>()
  const ownAttrs = new Map<NodeType | MarkType, Partial<Record<AttrRole, string>>>()

  function find<Role extends NodeRole | MarkRole, Type extends NodeType | MarkType>(
    aliases: Record<Role, string>,
    types: Record<string, Type>,
  ): Partial<Record<Role, Type>> {
    const found: Partial<Record<Role, Type>> = {}
    for (const role of Object.keys(aliases) as Role[]) {
      const given: Names[NodeRole] = names[role]
      const { type: own, attrs = {} } = typeof given === "string" ? { type: given } : (given ?? {})
      const snakeCase = role.replace(/[A-Z]/g, "_$&").toLowerCase()
      const type = (own ? [own] : [role, snakeCase, ...aliases[role].split(" ")])
        .map((name) => types[name])
        .find(Boolean)
      const missing = type ? Object.values(attrs).find((name) => !type.spec.attrs?.[name]) : own
      if (missing) throw new MarkdownError("definition", `names.${role}: the schema has no "${missing}"`)
      if (!type) continue
      found[role] = type
      roleByType.set(type, role)
      ownAttrs.set(type, attrs)
    }
    return found
  }

  function attrName(type: NodeType | MarkType, attr: AttrRole): string | undefined {
    const name = ownAttrs.get(type)?.[attr] ?? attr
    const alias = ATTRS[attr]
    const held = type.spec.attrs
    return held?.[name] ? name : alias && held?.[alias] ? alias : undefined
  }

  return {
    schema,
    nodes: find(NODES, schema.nodes),
    marks: find(MARKS, schema.marks),
    roleOf: (type) => roleByType.get(type),
    attrName,
    read: (owner, attr) => owner.attrs[attrName(owner.type, attr) ?? ""],
    attrs(type, values) {
      const attrs: Record<string, unknown> = {}
      for (const attr in values) {
        const name = attrName(type, attr as AttrRole)
        if (name) attrs[name] = values[attr as AttrRole]
      }
      return attrs
    },
  }
}
