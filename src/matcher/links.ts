import { bareUrlAt } from "../syntax/autolink.ts"
import { isEscaped } from "../syntax/characters.ts"
import { angleHref, isSafeUrl } from "../syntax/url.ts"
import type { Range, Scope } from "./scope.ts"
import { findShields, isShielded } from "./shields.ts"

/** A finished link or image. Whatever lies in the range but outside `content` is a marker. */
export interface LinkMatch extends Range {
  rule: "link" | "image" | "autolink"
  content: Range
  href: string
  title?: string
}

/** `[text](url)` or `![alt](url)`, ending at the caret. */
export function matchBracketLink(scope: Scope): LinkMatch | null {
  const { text, caret } = scope
  const shield = findShields(scope).at(-1)
  if (shield?.kind !== "destination" || shield.to !== caret || shield.open) return null
  const { bracket, href, title } = shield
  const content = { from: bracket + 1, to: shield.from }
  const rule = text[bracket - 1] === "!" && !isEscaped(text, bracket - 1) ? "image" : "link"
  if (!href || !isSafeUrl(href, rule)) return null
  if (rule === "link" && !text.slice(content.from, content.to).trim()) return null
  return { rule, from: rule === "image" ? bracket - 1 : bracket, to: caret, content, href, title }
}

/** `<https://…>`, ending at the caret. */
export function matchAngleLink(scope: Scope): LinkMatch | null {
  const { text, caret, start } = scope
  const from = text.lastIndexOf("<", caret - 1)
  const href = from >= start && angleHref(text.slice(from + 1, caret - 1))
  if (!href || !isSafeUrl(href, "link") || isEscaped(text, from) || isShielded(findShields(scope), from)) return null
  return { rule: "autolink", from, to: caret, content: { from: from + 1, to: caret - 1 }, href }
}

/** The bare URLs in the word that ends at the caret. Full-width punctuation can put several in one word. */
export function matchBareUrls(scope: Scope): LinkMatch[] {
  const { text, caret } = scope
  return findShields(scope).flatMap((shield): LinkMatch[] => {
    const { kind, from } = shield
    if (kind !== "url" || /\s/.test(text.slice(shield.to, caret))) return []
    const url = bareUrlAt(text.slice(from, shield.to), 0)
    if (!url) return []
    const content = { from, to: from + url.to }
    return [{ rule: "autolink", ...content, content, href: url.href }]
  })
}
