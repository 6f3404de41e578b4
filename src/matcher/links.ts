import { bareUrlAt, nextEmail } from "../grammar/bare-links.ts"
import { isEscaped, OPAQUE } from "../grammar/characters.ts"
import { angleHref, isSafeUrl } from "../grammar/urls.ts"
import type { Range, Scope } from "./scope.ts"
import { destinationShield, findShields, isShielded } from "./shields.ts"

/** A finished link or image. Whatever lies in the range but outside `content` is a marker. */
export interface LinkMatch extends Range {
  rule: "link" | "image" | "autolink" | "email"
  content: Range
  href: string
  title?: string
}

/** The link or image whose last character is the one before the caret. */
export function matchLink(scope: Scope): LinkMatch | null {
  const last = scope.text[scope.caret - 1]
  const match = last === ")" ? matchBracketLink(scope) : last === ">" ? matchAngleLink(scope) : null
  if (!match || scope.rules[match.rule] === false) return null
  // An inline node has no characters to give to a destination.
  return `${match.href}${match.title}`.includes(OPAQUE) ? null : match
}

function matchBracketLink(scope: Scope): LinkMatch | null {
  const { text, unmasked, guarded = unmasked, caret } = scope
  const masked = findShields(scope).at(-1)
  const shield =
    masked?.kind === "destination" ? destinationShield({ ...scope, text: guarded }, masked.bracket, masked.from) : null
  if (shield?.kind !== "destination" || shield.to !== caret || shield.open) return null
  const { bracket, href, title } = shield
  const content = { from: bracket + 1, to: shield.from }
  const rule = text[bracket - 1] === "!" && !isEscaped(text, bracket - 1) ? "image" : "link"
  if (!href || !isSafeUrl(href, rule)) return null
  if (rule === "link" && !text.slice(content.from, content.to).trim()) return null
  return { rule, from: rule === "image" ? bracket - 1 : bracket, to: caret, content, href, title }
}

function matchAngleLink(scope: Scope): LinkMatch | null {
  const { text, unmasked, caret, start } = scope
  const from = text.lastIndexOf("<", caret - 1)
  const href = from >= start && angleHref(unmasked.slice(from + 1, caret - 1))
  if (!href || !isSafeUrl(href, "link") || isEscaped(text, from) || isShielded(findShields(scope), from)) return null
  return { rule: "autolink", from, to: caret, content: { from: from + 1, to: caret - 1 }, href }
}

/** The bare URLs and email addresses between `floor` and the caret. */
export function matchBareLinks(scope: Scope, floor: number): LinkMatch[] {
  const shields = findShields(scope).filter(({ to }) => to > floor)
  const links: LinkMatch[] = []
  const add = (rule: LinkMatch["rule"], content: Range, href: string): void => {
    if (scope.rules[rule] !== false) links.push({ rule, ...content, content, href })
  }
  for (const { kind, from, to } of shields) {
    const [text = ""] = scope.unmasked.slice(from, to).split(OPAQUE, 1)
    const url = kind === "url" && from >= floor && bareUrlAt(text, 0)
    if (url) add("autolink", { from, to: from + url.to }, url.href)
  }
  const text = scope.text.slice(0, scope.caret)
  for (let email = nextEmail(text, floor); email; email = nextEmail(text, email.to)) {
    if (!isShielded(shields, email.to - 1)) add("email", email, `mailto:${text.slice(email.from, email.to)}`)
  }
  return links
}
