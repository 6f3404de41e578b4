import { known, selectorOf } from "./apps.ts"

/** Pictures, flags and keycaps with what joins and varies them, or names such as `:+1::skin-tone-2:`. */
const EMOJI =
  /^(?:[\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}\p{Cf}]|\ufe0f|[\d#*]\ufe0f?\u20e3)+$|^(?::[^\s:]+:)+$/u

export const isEmoji = (text: string): boolean => EMOJI.test(text)

/** Makes each image of an emoji its text: the character where the app gives that, or else the name. */
export function mendEmoji(root: DocumentFragment): void {
  for (const image of root.querySelectorAll(`img${selectorOf("emoji")}`)) {
    const texts = [...known("emojiText"), "alt"].map((name) => image.getAttribute(name) ?? "").filter(isEmoji)
    const text = texts.find((own) => !own.startsWith(":")) ?? texts[0]
    if (text) image.replaceWith(text)
  }
}
