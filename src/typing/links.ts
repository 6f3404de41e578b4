import type { NodeType } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { type LinkMatch, matchAngleLink, matchBareUrls, matchBracketLink } from "../matcher/links.ts"
import type { Conversion, Site } from "./setup.ts"
import { addMark, deleteMarkers, insertBefore, markersAround } from "./site.ts"

/** A link or image whose last character is the one before the caret. */
export function linkConversion(site: Site): Conversion | null {
  const last = site.text[site.caret - 1]
  const match = last === ")" ? matchBracketLink(site) : last === ">" ? matchAngleLink(site) : null
  if (!match || site.rules[match.rule] === false) return null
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

/** The bare URLs of the word that ends at the caret. */
export function urlConversion(site: Site): Conversion | null {
  const urls = site.rules.autolink === false ? [] : matchBareUrls(site)
  return urls.length ? { literal: urls, apply: (tr) => urls.every((url) => addLink(tr, site, url)) } : null
}

function addLink(tr: Transform, site: Site, { content, href, title }: LinkMatch): boolean {
  const { roles } = site.setup
  const { link } = roles.marks
  return link !== undefined && addMark(tr, site, content, link.create(roles.attrs(link, { href, title })))
}

function insertImage(tr: Transform, { setup, base, $caret }: Site, match: LinkMatch, type: NodeType): boolean {
  const [from, to] = [base + match.from, base + match.to]
  const alt = tr.doc.textBetween(base + match.content.from, base + match.content.to) || undefined
  const attrs = setup.roles.attrs(type, { src: match.href, alt, title: match.title })
  const image = type.create(attrs, null, type.isInline ? tr.doc.nodeAt(from)?.marks : [])
  // A block image has to start its line, and the caret stays in the paragraph after it.
  if (type.isBlock) return $caret.start() === from && insertBefore(tr.delete(from, to), from, image)
  return Boolean($caret.parent.type.contentMatch.matchType(type) && tr.replaceWith(from, to, image))
}
