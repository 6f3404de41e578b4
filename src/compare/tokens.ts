// The one way that text is cut into words.

/**
 * A letter of a script without spaces, a word, a row of white space or of one marker, or any other character. A value such as
 * `1,200.50`, `10:30` or `v1.2.3` is one word.
 */
const TOKEN =
  /[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}]|(?:\d[.,:/-](?=\d)|[\p{L}\p{N}\p{M}])+|\s+|([!-/:-@[-`{-~])\1+|./gsu

/** No character before the combining marks forms a grapheme with another of them, but for the CR and LF of one token. */
const MAY_COMBINE = /[\u0300-\uffff]/

let segmenter: Intl.Segmenter | undefined

/** Tells whether a text can be cut at an index, and not inside a grapheme such as a flag or a letter with its accent. */
function cutsOf(text: string): (index: number) => boolean {
  let graphemes: Intl.Segments | undefined
  return (index) => {
    if (!MAY_COMBINE.test(text.charAt(index - 1) + text.charAt(index))) return true
    segmenter ??= new Intl.Segmenter()
    graphemes ??= segmenter.segment(text)
    return (graphemes.containing(index)?.index ?? index) === index
  }
}

/** Together, the tokens are the text. Each has whole graphemes. */
export function tokensOf(text: string): string[] {
  const found = text.match(TOKEN) ?? []
  if (!MAY_COMBINE.test(text)) return found
  const canCut = cutsOf(text)
  const tokens: string[] = []
  let index = 0
  for (const token of found) {
    tokens.push(canCut(index) ? token : tokens.pop() + token)
    index += token.length
  }
  return tokens
}

/** Each has its line end. */
export const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []

export const isBlank = (token: string): boolean => !token.trim()

const WORD = /[\p{L}\p{N}\p{ExtPict}\p{RI}]/u

/** The tokens with letters, digits or an emoji. */
export const wordsIn = (text: string): string[] => tokensOf(text).filter((token) => token !== " " && WORD.test(token))

export const hasWord = (text: string): boolean => WORD.test(text)

/** If one text is the other with something put in, as `oaks` is to `oak`, the lengths that they share at their two ends. */
export function sharedEnds(old: string, next: string): [head: number, tail: number] {
  const shorter = Math.min(old.length, next.length)
  const [cutsOld, cutsNew] = [cutsOf(old), cutsOf(next)]
  let head = 0
  while (head < shorter && old[head] === next[head]) head++
  while (!cutsOld(head) || !cutsNew(head)) head--
  const tail = shorter - head
  const [oldEnd, newEnd] = [old.length - tail, next.length - tail]
  return old.slice(oldEnd) === next.slice(newEnd) && cutsOld(oldEnd) && cutsNew(newEnd) ? [head, tail] : [0, 0]
}
