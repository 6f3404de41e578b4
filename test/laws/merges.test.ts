import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { applyEdits, edits } from "../edits.ts"
import { merged } from "../merges.ts"
import { outlines, reshaped, reshapings, WORD } from "../reshapings.ts"
import { SUBJECTS } from "./subjects.ts"

/** Edits whose typed text is a word that nothing else has. */
const signed = (name) =>
  edits.map((list) => list.map((edit, index) => ({ ...edit, text: `${edit.text} ${name}${index}q ` })))

describe.each(SUBJECTS)("$name", (subject) => {
  const { holds, meaning, sources, parse, serialize } = subject
  const sayable = (doc) => meaning(parse(serialize(doc)))
  const edited = (source, list) => serialize(applyEdits(parse(source), list), { source })

  test("law 11: a merge loses nothing that either side added, and the same text again gives no step", () => {
    holds(600, sources, signed("mine"), signed("theirs"), (base, own, others) => {
      const [mine, theirs] = [applyEdits(parse(base), own), edited(base, others)]
      const { file, doc, saved } = merged(subject, base, mine, theirs)
      doc.check()
      const added = `${serialize(mine)} ${theirs}`.match(/(?:mine|theirs)\dq/g) ?? []
      expect(
        added.filter((word) => !saved.includes(word)),
        JSON.stringify([edited(base, own), theirs, saved]),
      ).toEqual([])
      expect(file.receive(new Transform(doc), theirs).steps).toEqual([])
    })
  })

  test("law 11: a change that one side made, or both, is the result", () => {
    holds(300, sources, edits, (base, list) => {
      const [doc, text] = [applyEdits(parse(base), list), edited(base, list)]
      for (const [mine, theirs] of [
        [doc, `${base}\n`],
        [parse(base), text],
        [doc, text],
      ]) {
        if (theirs !== text && !parse(theirs).eq(parse(base))) continue
        const result = merged(subject, base, mine, theirs)
        const expected = mine === doc ? doc : parse(text)
        expect([sayable(result.doc), result.conflicts], JSON.stringify(text)).toEqual([sayable(expected), []])
      }
    })
  })
})

test("law 11: however both sides reshape a document, each word that neither deleted stays, whichever side wins", () => {
  const [subject] = SUBJECTS
  const { parse, serialize } = subject
  subject.holds(900, outlines, reshapings, reshapings, (base, own, others) => {
    const mine = serialize(reshaped(parse(base), own, "m"), { source: base })
    const theirs = serialize(reshaped(parse(base), others, "t"), { source: base })
    const { doc, saved, conflicts } = merged(subject, base, mine, theirs)
    doc.check()
    const [olds, mines, theirses, words] = [base, mine, theirs, saved].map((text) => text.match(WORD) ?? [])
    const isDeleted = (word) => olds.includes(word) && !(mines.includes(word) && theirses.includes(word))
    const lost = [...mines, ...theirses].filter((word) => !isDeleted(word) && !words.includes(word))
    const doubled = conflicts.length > 0 ? [] : words.filter((word, index) => words.indexOf(word) < index)
    expect({ lost, doubled }, JSON.stringify([mine, theirs, saved])).toEqual({ lost: [], doubled: [] })
    for (const [side, kept] of conflicts.length > 0 ? Object.entries({ mine: mines, theirs: theirses }) : []) {
      const answered = merged(subject, base, mine, theirs, (conflict) => conflict[side]).saved
      const missing = kept.filter((word) => !isDeleted(word) && !answered.includes(word))
      expect(missing, JSON.stringify([mine, theirs, answered])).toEqual([])
    }
  })
})
