// A node's attributes, brought within what Markdown can write. Any other value is reported.

import type { Attrs, Node } from "prosemirror-model"
import { ALERT_KINDS } from "../grammar/labels.ts"
import { isAlignment } from "../grammar/tables.ts"
import type { AttrRole, Roles } from "../host/roles.ts"
import { firstNumber } from "../host/structure.ts"
import type { Writer } from "./writer.ts"

export const MAX_NUMBER = 999_999_999

export function loseAttribute(writer: Writer, node: Node, attr: string, value: unknown): void {
  writer.lose(node, attr, `Markdown cannot say the ${attr} ${JSON.stringify(value)} of this ${node.type.name}`)
}

/** Gives `written`, and reports the node's own value if that is another. */
function checked<Value>(writer: Writer, node: Node, attr: AttrRole, written: Value): Value {
  const own = writer.roles.read(node, attr) ?? written
  if (own !== written && String(own) !== String(written)) loseAttribute(writer, node, attr, own)
  return written
}

const clamp = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, Math.trunc(value) || least))

export const listStart = (writer: Writer, list: Node): number =>
  checked(writer, list, "start", clamp(firstNumber(writer.roles, list), 0, MAX_NUMBER))

export const headingLevel = (writer: Writer, heading: Node): number =>
  checked(writer, heading, "level", clamp(Number(writer.roles.read(heading, "level")), 1, 6))

/** It is empty for a cell with no alignment. */
export function cellAlignment(writer: Writer, cell: Node): string {
  const align = writer.roles.read(cell, "align")
  return checked(writer, cell, "align", isAlignment(align) ? align : "")
}

export function alertMarker(writer: Writer, alert: Node): string {
  const own = String(writer.roles.read(alert, "kind"))
  const kind = ALERT_KINDS.split("|").includes(own.toLowerCase()) ? own : "note"
  return `[!${checked(writer, alert, "kind", kind).toUpperCase()}]`
}

/** A label has no room for white space, brackets or backslashes, nor for the start of a tag, and is short. */
export const labelOf = (roles: Roles, footnote: Node): string =>
  String(roles.read(footnote, "label") ?? "")
    .replace(/[\s[\]\\|<]|^$/g, "-")
    .slice(0, 998)

export const footnoteMarker = (writer: Writer, footnote: Node): string =>
  `[^${checked(writer, footnote, "label", labelOf(writer.roles, footnote))}]`

/** Reports the attributes in which a node differs from the definition that it is written with. */
export function loseOtherAttributes(writer: Writer, node: Node, written: Attrs = {}): void {
  for (const [name, value] of Object.entries(written)) {
    if (node.attrs[name] !== value) loseAttribute(writer, node, name, node.attrs[name])
  }
}
