import type { Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"

/** One document of about `size` characters, made of whole READMEs. */
export function documentOf(texts: string[], size: number): string {
  const parts: string[] = []
  for (let index = 0, length = 0; length < size * 0.99; index++) {
    const text = texts[index % texts.length] ?? ""
    if (length + text.length > size) continue
    parts.push(text)
    length += text.length
  }
  return parts.join("\n\n")
}

/** `count` documents, each with one word of `doc` replaced, at evenly spaced places. */
export function oneWordEdits(doc: Node, count: number): Node[] {
  const words: { from: number; to: number; node: Node }[] = []
  doc.descendants((node, pos) => {
    const word = /\p{L}{3,}/u.exec(node.text ?? "")
    if (word) words.push({ from: pos + word.index, to: pos + word.index + word[0].length, node })
  })
  return words
    .filter((_, index) => index % Math.ceil(words.length / count) === 0)
    .map(
      ({ from, to, node }) => new Transform(doc).replaceWith(from, to, doc.type.schema.text("quince", node.marks)).doc,
    )
}
