import type { Mark, Node, NodeType } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { bareHref } from "../../grammar/bare-links.ts"
import { OPAQUE } from "../../grammar/characters.ts"
import { allowsUrl } from "../../host/urls.ts"
import { type LinkMatch, matchBareLinks, matchLink } from "../../matcher/links.ts"
import { type Scope, scopeOf } from "../../matcher/scope.ts"
import { findShields, isShielded } from "../../matcher/shields.ts"
import type { Conversion, Setup, Site } from "../setup.ts"
import { addMark, deleteMarkers, insertBefore, markersAround, replaceWithInline } from "../site.ts"

/** A link or image whose last character is the one before the caret. */
export function linkConversion(site: Site): Conversion | null {
  const match = matchLink(site)
  if (!match) return null
  const markers = markersAround(match, match.content)
  const { image } = site.setup.roles.nodes
  return {
    literal: match.rule === "autolink" ? [match] : markers,
    apply: (tr) =>
      match.rule === "image"
        ? image !== undefined && insertImage(tr, site, match, image)
        : addLink(tr, site, match) && deleteMarkers(tr, site, markers),
  }
}

/** The bare URLs and addresses of the word that ends at the caret, less those that start before `floor`. */
export function bareLinkConversion(site: Site, floor: number = site.start): Conversion | null {
  let wordStart = site.caret
  while (wordStart > site.start && /\S/.test(site.text.charAt(wordStart - 1))) wordStart--
  const links = bareLinks(site.setup, site, wordStart).filter(({ from }) => from >= floor)
  return links.length ? { literal: links, apply: (tr) => links.every((link) => addLink(tr, site, link)) } : null
}

/** What may stand around a link in its word. */
const WRAPPING = /^[(["']*$|^[)\]"'.,;:!?]*$/

/** The bare URLs and addresses between `floor` and the caret, as the editor sees them. */
export function bareLinks({ roles, findLinks }: Setup, scope: Scope, floor: number): LinkMatch[] {
  const { text, unmasked, caret, rules } = scope
  const own = matchBareLinks(scope, floor)
  const links = own.flatMap((link) => {
    const address = unmasked.slice(link.from, link.to)
    const [found] = findLinks?.(address) ?? [link]
    // The editor chooses the scheme for `www.`.
    return found ? { ...link, href: found.href.endsWith(address) ? found.href : link.href } : []
  })
  const shields = findLinks && rules.autolink !== false && findShields(scope)
  for (const { 0: word, index } of shields ? text.slice(floor, caret).matchAll(/\S+/g) : []) {
    const [found] = word.includes(".") && !word.includes(OPAQUE) ? (findLinks?.(word) ?? []) : []
    if (!found || !WRAPPING.test(word.slice(0, found.from)) || !WRAPPING.test(word.slice(found.to))) continue
    const content = { from: floor + index + found.from, to: floor + index + found.to }
    const isTaken =
      isShielded(shields || [], content.from) || own.some(({ from, to }) => from < content.to && content.from < to)
    if (!isTaken) links.push({ rule: "autolink", ...content, content, href: found.href })
  }
  return links.filter(({ href }) => allowsUrl(roles, href, "link"))
}

/** Every character of a line, with its URLs and addresses as links. */
export function withBareLinks(setup: Setup, line: string): Node[] {
  const { roles, policy, rules } = setup
  const { link } = roles.marks
  const scope = { ...scopeOf(line, line.length, { policy: { ...policy, markers: {} }, rules }), start: 0 }
  const links = link ? bareLinks(setup, scope, 0).sort((a, b) => a.from - b.from) : []
  const nodes: Node[] = []
  let taken = 0
  const takeUpTo = (to: number, mark?: Mark): void => {
    if (taken < to) nodes.push(roles.schema.text(line.slice(taken, to), mark && [mark]))
    taken = Math.max(taken, to)
  }
  for (const { from, to, href } of links) {
    takeUpTo(from)
    takeUpTo(to, link?.create(roles.attrs(link, { href })))
  }
  takeUpTo(line.length)
  return nodes
}

function addLink(tr: Transform, site: Site, { content, href, title }: LinkMatch): boolean {
  const { roles, custom } = site.setup
  const { link } = roles.marks
  // A typed URL is to be a link on the site, also where the source had it bare.
  const bare =
    custom?.leavesUrls && bareHref(site.unmasked.slice(content.from, content.to)) === href ? false : undefined
  return (
    link !== undefined &&
    allowsUrl(roles, href, "link") &&
    addMark(tr, site, content, link.create(roles.attrs(link, { href, title, bare })))
  )
}

function insertImage(tr: Transform, site: Site, match: LinkMatch, type: NodeType): boolean {
  const { setup, base, $caret } = site
  const alt = tr.doc.textBetween(base + match.content.from, base + match.content.to) || undefined
  const image = type.create(setup.roles.attrs(type, { src: match.href, alt, title: match.title }))
  if (image.isInline) return replaceWithInline(tr, site, match, image)
  // A block image has to start its line, and the caret stays in the paragraph after it.
  const from = base + match.from
  return $caret.start() === from && insertBefore(tr.delete(from, base + match.to), from, image)
}
