import type { Range } from "../matcher/scope.ts"
import { findShields, isShielded } from "../matcher/shields.ts"
import { charBefore, isEscaped, isWord } from "../syntax/characters.ts"
import type { TokenSyntax } from "../syntax/table.ts"
import { markOfTag } from "../syntax/tags.ts"
import { addMark, type Conversion, deleteMarkers, markersAround, type Site } from "./conversion.ts"

const isLive = (site: Site, at: number): boolean => !isEscaped(site.text, at) && !isShielded(findShields(site), at)

/** A custom pair of tags that ends at the caret. */
export function tagConversion(site: Site): Conversion | null {
  const { text, caret, setup, rules } = site
  const to = text.lastIndexOf("</", caret)
  const name = text.slice(to + 2, caret - 1).toLowerCase()
  const tag = text[caret - 1] === ">" && to > 0 && setup.table.tags.get(name)
  if (!tag || !tag.custom || rules[tag.mark.name] === false) return null
  const opener = [...text.slice(0, to).matchAll(new RegExp(`<${name}(\\s("[^"]*"|[^<>"])*)?>`, "gi"))].pop()
  const mark = opener && isLive(site, opener.index) && markOfTag(opener[0], tag, String)
  if (!mark) return null
  const content = { from: opener.index + opener[0].length, to }
  const literal = markersAround({ from: opener.index, to: caret }, content)
  return { literal, apply: (tr) => addMark(tr, site, content, mark) && deleteMarkers(tr, site, literal) }
}

/** The longest a typed token can be. */
const TOKEN_LIMIT = 200

/** The longest fixed token that ends at the caret or, with `ended`, the longest pattern that ends before the last key. */
export function tokenConversion(site: Site, ended?: number): Conversion | null {
  const { caret, setup, rules } = site
  const text = site.text.slice(0, caret)
  const to = ended ?? caret
  let best: [TokenSyntax, RegExpExecArray] | undefined
  for (const token of setup.table.tokens) {
    if (!token.fixed === (ended === undefined) || rules[(token.node ?? token.mark)?.name ?? ""] === false) continue
    token.pattern.lastIndex = Math.max(0, to - (token.fixed?.length ?? TOKEN_LIMIT))
    const match = [...text.matchAll(token.pattern)].find((found) => found.index + found[0].length === to)
    const stands = match && (token.fixed || !isWord(charBefore(text, match.index))) && isLive(site, match.index)
    if (stands && match.index < (best?.[1].index ?? to)) best = [token, match]
  }
  return best ? replaceToken(site, { from: best[1].index, to }, ...best) : null
}

function replaceToken(site: Site, range: Range, token: TokenSyntax, match: RegExpExecArray): Conversion {
  const [from, to] = [site.base + range.from, site.base + range.to]
  return {
    literal: [range],
    apply(tr) {
      const { mark, node, text = "" } = token
      if (mark) return addMark(tr, site, range, mark.create(token.attrs(match))) && tr.docChanged
      if (node && !site.$caret.parent.type.contentMatch.matchType(node)) return false
      const marks = tr.doc.nodeAt(from)?.marks
      tr.replaceWith(from, to, node?.create(token.attrs(match), null, marks) ?? tr.doc.type.schema.text(text, marks))
      return true
    },
  }
}
