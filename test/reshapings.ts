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

const KINDS = [...Object.keys(RESTRUCTURINGS), "type", "type", "erase", "item", "insert", "remove", "move", "carry"]

export const reshapings = fc.noBias(
  fc.array(
    fc.record({ kind: fc.constantFrom(...KINDS), a: fc.nat(9999), b: fc.nat(9999) }).map((edit) => ({ ...edit })),
    { minLength: 1, maxLength: 3 },
  ),
)

function placesOfWords(doc) {
  const places = []
  doc.descendants(({ text = "" }, pos) => {
    for (const { 0: word, index } of text.matchAll(WORD)) places.push([pos + index, pos + index + word.length])
  })
  return places
}

/** Cuts the words from one to the end of its block, and pastes them after another. */
function carried(doc, from, target) {
  const to = doc.resolve(from).end()
  if (from <= target && target <= to) return doc
  const text = doc.type.schema.text(` ${doc.textBetween(from, to).replaceAll("\n", " ")}`)
  const tr = new Transform(doc).delete(from, to)
  return tr.insert(tr.mapping.map(target), text).doc
}

function applied(doc, { kind, a, b }, word) {
  const places = placesOfWords(doc)
  const [from, to] = places[a % places.length] ?? []
  if (!to) return doc
  const { schema } = doc.type
  const $to = doc.resolve(to)
  if (kind === "type") return new Transform(doc).insert(to, schema.text(` ${word}`)).doc
  if (kind === "erase") return new Transform(doc).delete(from, Math.min(to + 1, $to.end())).doc
  if (kind === "carry") return carried(doc, from, places[b % places.length][1])
  if (kind in RESTRUCTURINGS) return restructure(doc, kind, Math.min(to + 1, $to.end())) ?? doc
  if (kind !== "item") return applyEdits(doc, [{ kind, a, b, text: word }])
  if ($to.node(-1).type !== schema.nodes.list_item) return doc
  const item = schema.node("list_item", null, schema.node("paragraph", null, schema.text(word)))
  return new Transform(doc).insert($to.after(-1), item).doc
}

/** New words start with `letter`. */
export const reshaped = (doc, edits, letter) =>
  edits.reduce((edited, edit, index) => applied(edited, edit, `${letter}${index}q`), doc)
