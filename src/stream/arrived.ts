// Where the text that has arrived may be cut. A source can end a chunk anywhere, also inside a character.

import { charBefore } from "../grammar/characters.ts"

/** The first half of a line end or of a surrogate pair. */
const HALF = /[\r\ud800-\udbff]/

/** A zero-width joiner, as in 👩‍🚀, or one of the tag letters that spell a region's flag. */
const JOINING = /\u200d|[\u{e0020}-\u{e007e}]/u

const FLAG_LETTER = /\p{Regional_Indicator}/u
const FLAG_LENGTH = "🇩🇪".length

function runStart(text: string, end: number, char: RegExp): number {
  let start = end
  while (char.test(charBefore(text, start))) start -= charBefore(text, start).length
  return start
}

/** A text less the end that only more text can make whole. */
export function withoutUnfinishedEnd(text: string): string {
  const whole = text.length - Number(HALF.test(text.slice(-1)))
  const end = runStart(text, whole, JOINING)
  return text.slice(0, end - ((end - runStart(text, end, FLAG_LETTER)) % FLAG_LENGTH))
}
