// The kinds of callout: an alert's, and those of the syntax table's containers.

import type { Node, NodeType } from "prosemirror-model"
import { Selection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import type { Internals } from "../../codec.ts"
import { definitionsFor } from "../../syntax/containers.ts"
import { reread } from "./reread.ts"

/** The attribute in which a type has its kind. */
export const kindAttrOf = ({ roles }: Internals, type: NodeType): string | undefined =>
  roles.attrName(type, "kind") ?? ["name", "type"].find((name) => type.spec.attrs?.[name])

/** The kind that a container's Markdown names. `<details>` and a tab name none. */
export function kindOf(codec: Internals, node: Node): string | undefined {
  const [syntax] = definitionsFor(codec.table.containers, node)
  if (!syntax && node.type !== codec.roles.nodes.alert) return undefined
  return syntax?.fixed ?? (node.attrs[kindAttrOf(codec, node.type) ?? ""] || undefined)
}

/** A container that names no kind goes by the name of its type. */
export function isOfKind(codec: Internals, node: Node, kind: string): boolean {
  const isContainer = codec.table.containers.some((syntax) => syntax.node === node.type)
  const own = kindOf(codec, node) ?? (isContainer && !kindAttrOf(codec, node.type) ? node.type.name : undefined)
  return own?.toLowerCase() === kind.toLowerCase()
}

/** A container is written with its usual blank lines only if it holds something. */
function withText(empty: Node): Node {
  const { from } = Selection.atEnd(empty)
  return new Transform(empty).insert(from, empty.type.schema.text("a")).doc
}

/** A container of a kind around one line, as it is read. The first syntax that can write the kind wins, and an alert comes last. */
export function sampleOf(codec: Internals, kind: string): Node | undefined {
  const { roles, table } = codec
  for (const { node: type, attrs } of [...table.containers, { node: roles.nodes.alert, attrs: undefined }]) {
    const wanted = type?.createAndFill(attrs ?? { [kindAttrOf(codec, type) ?? ""]: kind })
    const read = wanted && reread(codec, withText(wanted))
    if (read && isOfKind(codec, read, kind)) return read
  }
  return undefined
}
