// How many columns a text takes in a monospaced font.

/** With its skin tone, and the others that it is joined to. A flag is two letters. */
const EMOJI = /\p{RI}{2}|(?:\p{Emoji}\uFE0F|\p{Emoji_Presentation})(?:\p{Emoji_Modifier}|\uFE0F|\u200D\p{Emoji})*/gu

/** Chinese, Japanese and Korean, and the full-width forms. */
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF01-\uFF60\uFFE0-\uFFE6\u{20000}-\u{3FFFD}]/gu

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu

export const displayWidth = (text: string): number =>
  [...text.replace(EMOJI, "..").replace(ZERO_WIDTH, "").replace(WIDE, "..")].length
