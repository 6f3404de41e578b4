// The edge of a text is the empty string, and counts as white space.

/** Stands in a text for what is no character, such as an inline node. */
export const OPAQUE = "\ufffc"

/** The whole code point that starts at `index`. */
export function charAt(text: string, index: number): string {
  return text.slice(index, index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1))
}

/** The whole code point that ends at `index`. */
export function charBefore(text: string, index: number): string {
  return (text.codePointAt(index - 2) ?? 0) > 0xffff ? text.slice(index - 2, index) : text.charAt(index - 1)
}

export const isSpace = (char: string): boolean =>
  char === " " || (!(char > " " && char < "\x7f") && /^[\t\n\f\r\p{Zs}]?$/u.test(char))

export const isPunctuation = (char: string): boolean => /[\p{P}\p{S}]/u.test(char)

export const isAsciiPunctuation = (char: string): boolean => /[!-/:-@[-`{-~]/.test(char)

/** A letter, combining mark or digit. The selector that ends an emoji is a mark only to Unicode. */
export const isWord = (char: string): boolean => char !== "\ufe0f" && /[\p{L}\p{M}\p{N}]/u.test(char)

/** A Chinese, Japanese, Korean or Thai letter: scripts that put no space beside a marker. */
export const isUnspaced = (char: string): boolean =>
  isWord(char) && /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}]/u.test(char)

/** Whether a word can start or end beside this character. */
export const breaksWord = (char: string): boolean => !isWord(char) || isUnspaced(char)

export function isEscaped(text: string, index: number): boolean {
  let start = index
  while (text.charAt(start - 1) === "\\") start--
  return (index - start) % 2 === 1
}

/** Where the spaces and tabs that end at `end` start, going back no further than `floor`. */
export function blanksStart(text: string, end: number, floor = 0): number {
  let start = end
  while (start > floor && (text.charAt(start - 1) === " " || text.charAt(start - 1) === "\t")) start--
  return start
}

/** Where the spaces and tabs that start at `from` end. */
export function blanksEnd(text: string, from: number): number {
  let end = from
  while (text[end] === " " || text[end] === "\t") end++
  return end
}

/** Where the run of one character that starts at `index` ends. */
export function runEnd(text: string, index: number): number {
  let end = index + 1
  while (end < text.length && text[end] === text[index]) end++
  return end
}

export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")

/** A pattern for `findAny`. */
export const anyOf = (chars: string): RegExp => new RegExp(`[${escapeRegExp(chars)}]`, "g")

/** Where the next of the characters stands, or else the text's end. One class is searched far faster than alternatives. */
export function findAny(chars: RegExp, text: string, from: number): number {
  chars.lastIndex = from
  return chars.test(text) ? chars.lastIndex - 1 : text.length
}

/** The offsets of the brackets of a pair, such as `"()"`, that have no partner. Escaped ones do not count. */
export function unpairedIn(text: string, [opener, closer]: string): number[] {
  const open: number[] = []
  const unopened: number[] = []
  for (let at = 0; at < text.length; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === opener) open.push(at)
    else if (text[at] === closer && open.pop() === undefined) unopened.push(at)
  }
  return [...unopened, ...open]
}
