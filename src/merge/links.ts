// A parse has each link's address, and not its label. So where one side has changed a definition, all versions are read with it.
// The other side's new references then follow the change.

import type { Mark, Node } from "prosemirror-model"
import type { Labels } from "../grammar/labels.ts"
import { mapItems, withAttrs } from "../host/rebuild.ts"
import type { Roles } from "../host/roles.ts"
import { urlOf } from "../host/urls.ts"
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

const leadsTo = (roles: Roles, item: Node | Mark, target: Target): boolean =>
  (item.type === roles.marks.link || item.type === roles.nodes.image) &&
  isSame({ href: urlOf(roles, item), title: String(roles.read(item, "title") ?? "") }, target)

/** The texts of the links and images that have a target. */
function textsTo(roles: Roles, doc: Node, target: Target): string[] {
  const texts: string[] = []
  doc.descendants((node) => {
    if ([node, ...node.marks].some((item) => leadsTo(roles, item, target))) texts.push(node.textContent)
  })
  return texts
}

/** A save writes a moved or edited reference as an inline link. So a side that has lost references has its new links follow. */
export function withInlinedLinks(roles: Roles, docs: Versions<Node>, changes: readonly Redefinition[]): Versions<Node> {
  return mapVersions(docs, (given, version) =>
    changes.reduce((doc, { side, old, next }) => {
      if (version !== otherSide(side)) return doc
      if (textsTo(roles, doc, next).length >= textsTo(roles, docs.base, next).length) return doc
      const inline = new Set(textsTo(roles, docs.base, old))
      const target = { href: next.href, src: next.href, title: next.title || undefined }
      return mapItems(doc, (item, holder) =>
        leadsTo(roles, item, old) && !inline.has(holder.textContent)
          ? withAttrs(item, roles.attrs(item.type, target))
          : item,
      )
    }, given),
  )
}
