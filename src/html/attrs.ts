// The attributes that call for HTML.

import type { Mark, Node } from "prosemirror-model"
import { mapItems, withAttrs } from "../host/rebuild.ts"
import type { AttrRole, Roles } from "../host/roles.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { tagsOfItem } from "./write.ts"

type Item = Node | Mark

const CELL: AttrRole[] = ["align"]
const LIST: AttrRole[] = ["start", "tight", "spread"]
const ITEM: AttrRole[] = ["checked", "spread", "label"]

/** What Markdown says of each role. */
const SAID: Partial<Record<string, AttrRole[]>> = {
  heading: ["level"],
  codeBlock: ["language", "meta"],
  image: ["src", "alt", "title"],
  link: ["href", "title", "bare"],
  bulletList: LIST,
  orderedList: LIST,
  taskList: LIST,
  listItem: ITEM,
  taskItem: ITEM,
  tableCell: CELL,
  tableHeader: CELL,
  alert: ["kind"],
  footnoteDefinition: ["label"],
  footnoteReference: ["label"],
  htmlInline: ["html"],
}

export const isAtDefault = ({ type, attrs }: Item, name: string): boolean =>
  attrs[name] === type.spec.attrs?.[name]?.default ||
  JSON.stringify(attrs[name]) === JSON.stringify(type.spec.attrs?.[name]?.default)

export function withDefaults<Own extends Item>(item: Own, names: readonly string[]): Own {
  const specs = item.type.spec.attrs ?? {}
  const reset = names.filter((name) => specs[name] && "default" in specs[name] && !isAtDefault(item, name))
  if (reset.length === 0) return item
  return withAttrs(item, Object.fromEntries(reset.map((name) => [name, specs[name]?.default])))
}

/** A node with the ignored attributes at their defaults. */
export const withoutIgnored = (node: Node, ignored: readonly string[]): Node =>
  ignored.length === 0 ? node : mapItems(node, (item) => withDefaults(item, ignored))

/** The names of a type's attributes that neither Markdown nor custom syntax says. Custom nodes report what they cannot say. */
export function unsaidAttrs(roles: Roles, { tags, tokens }: SyntaxTable, type: Item["type"]): string[] {
  const role = roles.roleOf(type)
  const isMark = type === roles.schema.marks[type.name]
  if (role === "htmlBlock" || (!role && !isMark) || tokens.some(({ mark }) => mark === type)) return []
  const said = [
    ...(SAID[role ?? ""] ?? []).map((attr) => roles.attrName(type, attr)),
    ...[...tags.values()].flatMap(({ mark, attrs }) => (mark === type ? attrs : [])),
  ]
  return Object.keys(type.spec.attrs ?? {}).filter((name) => !said.includes(name))
}

function withoutBlankAttrs<Own extends Item>(item: Own): Own {
  const blank = Object.keys(item.attrs).filter((name) => item.attrs[name] === "")
  if (blank.length === 0) return item
  const tags = tagsOfItem(item).join()
  return withDefaults(
    item,
    blank.filter((name) => tagsOfItem(withDefaults(item, [name])).join() === tags),
  )
}

/** A parse rule gives `""` for a style that an element lacks. Where the HTML is the same, that is the default. */
export const withoutBlanks = (node: Node): Node => mapItems(node, withoutBlankAttrs)

/** A character that is in no text. After a value such as `007`, it keeps a parse rule from making a number of it. */
const GUARD = "\ufdd0"

export function guardNumerals(element: Element): void {
  for (const { name, value } of [...element.attributes])
    if (/^[+-]?[\d.]+$/.test(value) && String(Number(value)) !== value) element.setAttribute(name, value + GUARD)
}

export const withoutGuards = (node: Node): Node =>
  mapItems(node, (item) => {
    const guarded = Object.entries(item.attrs).filter(([, value]) => typeof value === "string" && value.includes(GUARD))
    const values = guarded.map(([name, value]) => [name, value.replaceAll(GUARD, "")])
    return guarded.length > 0 ? withAttrs(item, Object.fromEntries(values)) : item
  })
