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

/** A document after each of `count` edits, which replace one word each at scattered places. */
function scatteredEdits(doc: Node, seed: number, count: number): Node[] {
  const words: { from: number; to: number; node: Node }[] = []
  doc.descendants((node, pos) => {
    // A peer may have made a block that its own schema refuses, and that no step can change.
    if (node.isTextblock && !node.type.validContent(node.content)) return false
    const word = /\p{L}{3,}/u.exec(node.text ?? "")
    if (word) words.push({ from: pos + word.index, to: pos + word.index + word[0].length, node })
    return true
  })
  const tr = new Transform(doc)
  return Array.from({ length: count }, (_, index) => {
    const { from, to, node } = words[Math.floor((((seed + index) * 0.618034) % 1) * words.length)]
    return tr.replaceWith(tr.mapping.map(from), tr.mapping.map(to), doc.type.schema.text("quince", node.marks)).doc
  })
}

/** A task that saves `count` times, each after one more edit than the `earlier` ones and those before it. */
export function savesAfter(doc: Node, earlier: number, count: number, save: (doc: Node) => unknown): () => void {
  const start = scatteredEdits(doc, 0, earlier).at(-1)
  save(start)
  // Each round has edits of its own, so that no document is saved twice.
  const rounds = Array.from({ length: 12 }, (_, round) => scatteredEdits(start, earlier + round * count, count))
  return () => {
    for (const edited of rounds.pop() ?? []) save(edited)
  }
}
