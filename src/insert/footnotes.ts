// Footnotes that come into a document which has footnotes of its own.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { normalizeLabel } from "../grammar/labels.ts"
import { mapNodes, withAttrs } from "../host/rebuild.ts"
import type { Roles } from "../host/roles.ts"
import { obtain } from "../memo.ts"

export const isFootnote = ({ nodes }: Roles, { type }: Node): boolean =>
  type === nodes.footnoteDefinition || type === nodes.footnoteReference

export const labelOf = (roles: Roles, node: Node): string => normalizeLabel(String(roles.read(node, "label")))

/** The definitions, by their labels. */
export function footnotesIn(roles: Roles, content: Fragment, found = new Map<string, Node>()): Map<string, Node> {
  for (const node of roles.nodes.footnoteDefinition ? content.content : []) {
    if (node.type === roles.nodes.footnoteDefinition) found.set(labelOf(roles, node), node)
    else if (!node.isTextblock) footnotesIn(roles, node.content, found)
  }
  return found
}

/** The first number that is not `taken`. */
export function freeLabel(taken: ReadonlySet<string>): string {
  let number = 1
  while (taken.has(String(number))) number++
  return String(number)
}

/** Gives some footnotes and their references other labels. */
export function relabelled(roles: Roles, content: Fragment, labels: ReadonlyMap<string, string>): Fragment {
  if (labels.size === 0) return content
  return mapNodes(content, (node) => {
    const label = isFootnote(roles, node) && labels.get(labelOf(roles, node))
    return label ? withAttrs(node, roles.attrs(node.type, { label })) : node
  })
}

/** A new footnote whose label the document has outside the selection is left out if it is the same, and else gets another. */
export function withFreeFootnotes(roles: Roles, content: Fragment, $from: ResolvedPos, $to: ResolvedPos): Fragment {
  const own = footnotesIn(roles, content)
  if (own.size === 0) return content
  const whole = $from.doc.content
  const existing = footnotesIn(roles, whole.cut($to.pos), footnotesIn(roles, whole.cut(0, $from.pos)))
  const isKnown = (node: Node): boolean =>
    node.type === roles.nodes.footnoteDefinition &&
    Boolean(existing.get(labelOf(roles, node))?.content.eq(node.content))
  const others = content.content.filter((node) => !isKnown(node))
  const fresh = others.length > 0 ? Fragment.from(others) : content
  const labels = new Map<string, string>()
  for (const label of footnotesIn(roles, fresh).keys())
    if (existing.has(label))
      labels.set(label, freeLabel(new Set([...existing.keys(), ...own.keys(), ...labels.values()])))
  return relabelled(roles, fresh, labels)
}

/** The references, by their labels. */
export function referencesIn(roles: Roles, content: Fragment): Map<string, Node[]> {
  const found = new Map<string, Node[]>()
  content.descendants((node) => {
    if (node.type === roles.nodes.footnoteReference) obtain(found, labelOf(roles, node), () => []).push(node)
  })
  return found
}

/** The definitions that some content refers to and lacks, also through each other. */
export function missingFootnotes(roles: Roles, content: Fragment, doc: Node): Node[] {
  const missing = new Set<Node>()
  let known: Record<"own" | "all", Map<string, Node>> | undefined
  function look(node: Node): void {
    node.forEach(look)
    if (node.type !== roles.nodes.footnoteReference) return
    known ??= { own: footnotesIn(roles, content), all: footnotesIn(roles, doc.content) }
    const note = known.own.has(labelOf(roles, node)) ? undefined : known.all.get(labelOf(roles, node))
    if (note && !missing.has(note)) {
      missing.add(note)
      look(note)
    }
  }
  content.forEach(look)
  return [...missing]
}
