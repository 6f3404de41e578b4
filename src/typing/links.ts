import { Fragment, type NodeType } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { type LinkMatch, matchAngleLink, matchBareUrls, matchBracketLink } from "../matcher/links.ts"
import { addMark, type Conversion, deleteMarkers, markersAround, type Site } from "./conversion.ts"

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
  if (type.isInline) {
    if (!$caret.parent.type.contentMatch.matchType(type)) return false
    tr.replaceWith(from, to, type.create(attrs, null, tr.doc.nodeAt(from)?.marks))
    return true
  }
  // A block image goes before the rest of the text block, where the caret stays.
  const image = Fragment.from(type.create(attrs))
  if ($caret.depth === 0 || !$caret.node(-1).canReplace($caret.indexAfter(-1), $caret.indexAfter(-1), image))
    return false
  tr.delete(from, to)
  if (from > $caret.start()) tr.split(from)
  tr.insert(from > $caret.start() ? from + 1 : from - 1, image)
  return true
}
