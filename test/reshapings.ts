// Documents in which each word stands once, and edits that reshape them. Where a word ends up can then be checked.

import fc from "fast-check"
import { Transform } from "prosemirror-transform"
import { applyEdits } from "./edits.ts"
import { RESTRUCTURINGS, restructure } from "./restructure.ts"

/** Each `@` becomes a few words. */
const BLOCKS = [
  "@",
  "@ @",
  "# @",
  "- @\n- @\n- @",
  "1. @\n2. @",
  "- @\n  - @\n  - @\n- @",
  "- @\n\n  @\n- @",
  "> @\n>\n> @",
  "> - @\n> - @",
  "```\n@\n@\n```",
  "| @ | @ |\n| - | - |\n| @ | @ |\n| @ | @ |",
]

export const WORD = /\b[bmt]\d+q\b/g

export const outlines = fc.array(fc.constantFrom(...BLOCKS), { minLength: 1, maxLength: 5 }).map((blocks) => {
  let count = 0
  return `${blocks.join("\n\n").replaceAll("@", () => `b${count++}q b${count++}q b${count++}q`)}\n`
})

const MOVES = ["move", "moveDown", "moveItem"]
const KINDS = [...Object.keys(RESTRUCTURINGS), "type", "type", "erase", "item", "insert", "remove", "move"]

const listsOf = (kinds) =>
  fc.array(
    fc.record({ kind: fc.constantFrom(...kinds), a: fc.nat(9999), b: fc.nat(9999) }).map((edit) => ({ ...edit })),
    {
      minLength: 1,
      maxLength: 3,
    },
  )

export const reshapings = fc.noBias(listsOf(KINDS))
export const reshapingsInPlace = fc.noBias(listsOf(KINDS.filter((kind) => !MOVES.includes(kind))))

function placesOfWords(doc) {
  const places = []
  doc.descendants(({ text = "" }, pos) => {
    for (const { 0: word, index } of text.matchAll(WORD)) places.push([pos + index, pos + index + word.length])
  })
  return places
}

function applied(doc, { kind, a, b }, word) {
  const places = placesOfWords(doc)
  const [from, to] = places[a % places.length] ?? []
  if (!to) return doc
  const { schema } = doc.type
  const $to = doc.resolve(to)
  if (kind === "type") return new Transform(doc).insert(to, schema.text(` ${word}`)).doc
  if (kind === "erase") return new Transform(doc).delete(from, Math.min(to + 1, $to.end())).doc
  if (kind in RESTRUCTURINGS) return restructure(doc, kind, Math.min(to + 1, $to.end())) ?? doc
  if (kind !== "item") return applyEdits(doc, [{ kind, a, b, text: word }])
  if ($to.node(-1).type !== schema.nodes.list_item) return doc
  const item = schema.node("list_item", null, schema.node("paragraph", null, schema.text(word)))
  return new Transform(doc).insert($to.after(-1), item).doc
}

/** New words start with `letter`. */
export const reshaped = (doc, edits, letter) =>
  edits.reduce((edited, edit, index) => applied(edited, edit, `${letter}${index}q`), doc)
