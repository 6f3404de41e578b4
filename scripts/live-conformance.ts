// What an update and a source map do with the words of a real file.

import type { Node } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import type { Markdown } from "../dist/index.js"

export interface Word {
  from: number
  to: number
  text: string
}

export function wordsOf(doc: Node): Word[] {
  const words: Word[] = []
  doc.descendants((node, pos) => {
    for (const { 0: text, index } of node.text?.matchAll(/\p{L}{2,}/gu) ?? [])
      words.push({ from: pos + index, to: pos + index + text.length, text })
  })
  return words
}

/** The words that do not stand where the map says, or that it does not lead back to. */
export function misplacedWords({ parse, sourceMap }: Markdown, source: string): { total: number; wrong: string[] } {
  const doc = parse(source)
  const { offsetOf, posOf } = sourceMap(doc, source)
  const words = wordsOf(doc)
  const isExact = (pos: number, char: string): boolean => {
    const offset = offsetOf(pos)
    return (source[offset] === char || source[offset] === "&") && posOf(offset) === pos
  }
  const wrong = words.filter(({ from, text }) => !text.split("").every((char, index) => isExact(from + index, char)))
  return { total: words.length, wrong: wrong.map(({ from, text }) => `${text} at ${from}`) }
}

/** Whether changing three evenly spaced words in the source gives its parse, with steps inside those words alone. */
export function updatesOnlyWords({ parse, update, sourceMap }: Markdown, source: string): boolean {
  const doc = parse(source)
  const { offsetOf } = sourceMap(doc, source)
  // In a link, a word may be a part of its address or its label. And one that is part of a longer word replaces all of that.
  const all = wordsOf(doc).filter(
    ({ from, to }) =>
      !doc.rangeHasMark(from, to, doc.type.schema.marks.link) &&
      !/[\p{L}\p{N}]{2}/u.test(`a${doc.textBetween(from - 1, from)} a${doc.textBetween(to, to + 1)}`),
  )
  const words = [...new Set([3, 2, 1].flatMap((quarter) => all[Math.floor((all.length * quarter) / 4)] ?? []))]
  const changed = words.reduce(
    (text, { from, to }) => `${text.slice(0, offsetOf(from))}quince${text.slice(offsetOf(to - 1) + 1)}`,
    source,
  )
  const tr = update(new Transform(doc), changed)
  return (
    tr.doc.eq(parse(changed)) &&
    tr.steps.every((step) => words.some(({ from, to }) => from <= step.from && step.to <= to))
  )
}
