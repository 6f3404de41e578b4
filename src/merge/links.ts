// A parse has each link's address, and not its label. So where one side has changed a definition, all versions are read with it.
// The other side's new references then follow the change.

import type { Mark, Node } from "prosemirror-model"
import type { Labels } from "../grammar/labels.ts"
import { mapItems, withAttrs } from "../host/rebuild.ts"
import type { Roles } from "../host/roles.ts"
import { urlOf } from "../host/urls.ts"
import { obtain } from "../memo.ts"
import type { Parsed } from "../parse/parser.ts"
import { mapVersions, otherSide, SIDES, type Side, type Versions } from "./chunks.ts"

type Target = Labels["links"][string]

/** A definition that one side has given another target. */
interface Redefinition {
  side: Side
  label: string
  old: Target
  next: Target
}

const keyOf = ({ href, title }: Target): string => `${href}\0${title}`

const isSame = (one: Target | undefined, other: Target): boolean =>
  one?.href === other.href && one.title === other.title

/** Whether some label has a target in one version, and not in another. */
const hasOnlyIn = (one: Labels["links"], other: Labels["links"], target: Target): boolean =>
  Object.keys(one).some((label) => isSame(one[label], target) && !isSame(other[label], target))

/** A target that has gone from one label to another has only been renumbered. */
export function redefinitionsIn(parses: Versions<Parsed>): Redefinition[] {
  const links = mapVersions(parses, ({ labels }) => labels.links)
  return Object.entries(links.base).flatMap(([label, old]) =>
    SIDES.flatMap((side) => {
      const next = links[side][label]
      if (!next || isSame(next, old) || !isSame(links[otherSide(side)][label], old)) return []
      const isRenumbered = hasOnlyIn(links[side], links.base, old) || hasOnlyIn(links.base, links[side], next)
      return isRenumbered ? [] : { side, label, old, next }
    }),
  )
}

export function withSharedLinks(
  parses: Versions<Parsed>,
  changes: readonly Redefinition[],
  parse: (text: string, labels: Labels) => Parsed,
): Versions<Parsed> {
  return mapVersions(parses, (parsed, version) => {
    const { text, labels } = parsed
    const others = changes.filter(({ side }) => side !== version).map(({ label, next }) => [label, next])
    if (others.length === 0) return parsed
    return parse(text, {
      ...labels,
      links: Object.assign(Object.create(null), labels.links, Object.fromEntries(others)),
    })
  })
}

/** It is `undefined` for all but links and images. */
function targetKeyOf(roles: Roles, item: Node | Mark): string | undefined {
  if (item.type !== roles.marks.link && item.type !== roles.nodes.image) return undefined
  return keyOf({ href: urlOf(roles, item), title: String(roles.read(item, "title") ?? "") })
}

/** Gives the texts of the links and images that have a target. */
function linkTexts(roles: Roles, doc: Node): (target: Target) => string[] {
  const texts = new Map<string, string[]>()
  doc.descendants((node) => {
    for (const key of new Set([node, ...node.marks].map((item) => targetKeyOf(roles, item))))
      if (key) obtain(texts, key, () => []).push(node.textContent)
  })
  return (target) => texts.get(keyOf(target)) ?? []
}

/** A save writes a moved or edited reference as an inline link. So a side that has lost references has its new links follow. */
export function withInlinedLinks(roles: Roles, docs: Versions<Node>, changes: readonly Redefinition[]): Versions<Node> {
  return mapVersions(docs, (doc, version) => {
    const others = changes.filter(({ side }) => otherSide(side) === version)
    if (others.length === 0) return doc
    const [olds, owns] = [linkTexts(roles, docs.base), linkTexts(roles, doc)]
    const lost = others.filter(({ next }) => owns(next).length < olds(next).length)
    return mapItems(doc, (item, holder) => {
      const key = targetKeyOf(roles, item)
      const change = key && lost.find(({ old }) => keyOf(old) === key)
      if (!change || olds(change.old).includes(holder.textContent)) return item
      const { href, title } = change.next
      return withAttrs(item, roles.attrs(item.type, { href, src: href, title: title || undefined }))
    })
  })
}
