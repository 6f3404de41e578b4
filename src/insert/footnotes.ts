// Footnotes that come into a document which has footnotes of its own.

import { Fragment, type Node, type ResolvedPos } from "prosemirror-model"
import { normalizeLabel } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"

const labelOf = (roles: Roles, node: Node): string => normalizeLabel(String(roles.read(node, "label")))

/** The definitions, by their labels. */
export function footnotesIn(roles: Roles, content: Fragment, found = new Map<string, Node>()): Map<string, Node> {
  for (const node of roles.nodes.footnoteDefinition ? content.content : []) {
    if (node.type === roles.nodes.footnoteDefinition) found.set(labelOf(roles, node), node)
    else if (!node.isTextblock) footnotesIn(roles, node.content, found)
  }
  return found
}

/** Gives some footnotes and their references the first numbers that are not `taken`. */
export function withNewLabels(
  roles: Roles,
  content: Fragment,
  olds: readonly string[],
  taken: ReadonlySet<string>,
): Fragment {
  const { footnoteDefinition, footnoteReference } = roles.nodes
  const labels = new Map<string, string>()
  let number = 1
  for (const label of olds) {
    while (taken.has(String(number))) number++
    labels.set(label, String(number++))
  }

  function relabelled(node: Node): Node {
    const inner = node.isLeaf ? node : node.copy(Fragment.from(node.children.map(relabelled)))
    const label =
      (node.type === footnoteDefinition || node.type === footnoteReference) && labels.get(labelOf(roles, node))
    return label
      ? node.type.create({ ...node.attrs, ...roles.attrs(node.type, { label }) }, inner.content, node.marks)
      : inner
  }
  return olds.length > 0 ? Fragment.from(content.content.map(relabelled)) : content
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
  const clashing = [...footnotesIn(roles, fresh).keys()].filter((label) => existing.has(label))
  return withNewLabels(roles, fresh, clashing, new Set([...existing.keys(), ...own.keys()]))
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
