// GFM's bare URLs and email addresses.

export interface BareLink {
  to: number
  href: string
}

const PREFIX = /https?:\/\/(?![\s\p{P}\p{S}\p{Cc}])|(?=www\.[^\s<])/iuy
const DOMAIN = /(?:[^\s\p{P}\p{S}]|[-._]){1,255}/uy
const LIMIT = /[\s<]|\][([]|$/g

const OPENING = /(?:https?:\/\/|www\.)$/i
/** The rare end of an opening is found far faster than its common first letter. */
const START = /:\/\/|[wW]\./g

/** Where the next bare URL may start, or else the text's end. */
export function nextBareUrl(text: string, from: number): number {
  START.lastIndex = from
  while (START.test(text)) {
    const end = START.lastIndex
    const length = OPENING.exec(text.slice(Math.max(from, end - "https://".length), end))?.[0].length
    if (length) return end - length
  }
  return text.length
}

/** Whether what stands before `from` lets a bare URL start there. */
export function startsBareUrl(text: string, from: number): boolean {
  const before = text.charAt(from - 1)
  return /w/i.test(text.charAt(from)) ? /^[ \t\n(*_~[\]]?$/.test(before) : !/[a-z]/i.test(before)
}

/** The bare URL that starts at `from`. The caller judges what stands before it. */
export function bareUrlAt(text: string, from: number): BareLink | null {
  PREFIX.lastIndex = from
  if (!PREFIX.test(text)) return null
  DOMAIN.lastIndex = LIMIT.lastIndex = PREFIX.lastIndex
  const domain = /^.*[^._]/.exec(DOMAIN.exec(text)?.[0] ?? "")?.[0]
  if (!domain || domain.split(".").slice(-2).join().includes("_")) return null

  let to = trailStart(text, from, LIMIT.exec(text)?.index ?? text.length)
  const body = text.slice(from, to)
  for (let open = body.split("(").length - body.split(")").length; open > 0 && text[to] === ")"; open--) to++
  return { to, href: (PREFIX.lastIndex === from ? "http://" : "") + text.slice(from, to) }
}

/** Punctuation and entities at the end belong to the sentence. */
function trailStart(text: string, from: number, limit: number): number {
  let to = limit
  while (to > from && "!\"')*,.:;?]_~".includes(text.charAt(to - 1))) {
    const entity = text.charAt(to - 1) === ";" && /&[a-z]+;$/i.exec(text.slice(Math.max(from, to - 34), to))
    to -= entity ? entity[0].length : 1
  }
  return to
}

const MAIL_DOMAIN = /[\w-]*(?:\.[a-z\d][\w-]*){1,127}/iy

/** The first email address that starts at or after `floor`. */
export function nextEmail(text: string, floor: number): { from: number; to: number } | null {
  for (let at = text.indexOf("@", floor); at >= 0; at = text.indexOf("@", at + 1)) {
    let from = at
    while (from > floor && /[\w.+-]/.test(text.charAt(from - 1))) from--
    MAIL_DOMAIN.lastIndex = at + 1
    if (from === at || text.charAt(from - 1) === "/" || !MAIL_DOMAIN.test(text)) continue
    if (/[a-z]/i.test(text.charAt(MAIL_DOMAIN.lastIndex - 1))) return { from, to: MAIL_DOMAIN.lastIndex }
  }
  return null
}

/** Where a text leads if all of it is one bare URL or email address. */
export function bareHref(text: string): string | null {
  const url = bareUrlAt(text, 0)
  if (url) return url.to === text.length ? url.href : null
  const email = nextEmail(text, 0)
  return email?.from === 0 && email.to === text.length ? `mailto:${text}` : null
}
