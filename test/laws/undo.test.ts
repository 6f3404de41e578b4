import fc from "fast-check"
import { Slice } from "prosemirror-model"
import { ReplaceStep } from "prosemirror-transform"
import { expect, test } from "vitest"
import { depthsOf } from "../../src/host/undo.ts"
import { HISTORIES, openWithHistory } from "../histories.ts"
import { outlines, reshaped, reshapings } from "../reshapings.ts"
import { SUBJECTS } from "./subjects.ts"

const [{ holds, parse, serialize }] = SUBJECTS

const actions = fc.noBias(
  fc.array(fc.tuple(fc.constantFrom("edit", "edit", "receive", "receive", "undo", "redo"), reshapings), {
    minLength: 2,
    maxLength: 8,
  }),
)

/** A join may have glued two words, so they need no boundary. */
const wordsIn = (text) => text.match(/[bmt]\d+q/g) ?? []

const missing = (before, after) => wordsIn(before).filter((word) => !after.includes(word))

/** After a conflict a word stands twice. If the person deletes either, a redo may delete it again. */
const fewer = (before, after) => wordsIn(before).filter((word) => after.split(word).length < before.split(word).length)

/** Before prosemirror-model 1.25.9 a step that does not fit throws, so prosemirror-history itself throws at some undos. */
function doStepsThrow() {
  try {
    new ReplaceStep(0, 3, Slice.empty).apply(parse("a"))
    return false
  } catch {
    return true
  }
}

const histories = Object.entries(HISTORIES).filter(([name]) => name === "Yjs" || !doStepsThrow())

const reshapedText = (text, edits, letter) => serialize(reshaped(parse(text), edits, letter), { source: text })

test.each(histories)(
  "law 11: with %s, undoing an unsaved edit after an outside change gives all the words of that change's text",
  (_name, createHistory) => {
    holds(200, outlines, reshapings, reshapings, (opened, mine, theirs) => {
      const editor = openWithHistory(opened, createHistory)
      const received = reshapedText(opened, theirs, "t")
      editor.edit(reshapedText(opened, mine, "m"))
      editor.receive(received)
      const merged = editor.save()
      editor.undo()
      expect(missing(received, editor.save())).toEqual([])
      editor.redo()
      expect(serialize(editor.view.state.doc)).toBe(serialize(parse(merged)))
    })
  },
)

test.each(histories)(
  "law 11: with %s, an undo past outside changes removes only the person's words, and brings back deleted ones",
  (name, createHistory) => {
    holds(300, outlines, actions, (opened, list) => {
      const editor = openWithHistory(opened, createHistory)
      const deleted = { edit: [], receive: [] }
      const isDeleted = (word) => Object.values(deleted).flat().includes(word)
      const steps = [opened]
      function run(kind, edits = []) {
        const before = editor.save()
        const letter = `${kind === "edit" ? "m" : "t"}${steps.length}`
        const isDone = editor[kind](reshapedText(before, edits, letter))
        const after = editor.save()
        steps.push(kind, after)
        const lost = missing(before, after)
        deleted[kind]?.push(...(kind === "edit" ? fewer(before, after) : lost))
        // A conflict may have brought back words that they had deleted. Undoing it removes them again.
        const isMeant = (word) =>
          kind === "undo" ? word.startsWith("m") || deleted.receive.includes(word) : isDeleted(word)
        expect(
          lost.filter((word) => !isMeant(word)),
          JSON.stringify(steps),
        ).toEqual([])
        return isDone
      }
      for (const [kind, edits] of list) run(kind, edits)
      const redoDepth = () => depthsOf(editor.view.state).redo
      const [last, depth] = [editor.save(), redoDepth()]
      while (run("undo"));
      const lost = missing(opened, editor.save()).filter((word) => !deleted.receive.includes(word))
      expect(lost, JSON.stringify(steps)).toEqual([])
      while (redoDepth() > depth) run("redo")
      // Yjs may redo two events at once, and so go on to one that was undone before.
      const gone = missing(last, editor.save()).filter((word) => name !== "Yjs" || !isDeleted(word))
      expect(gone, JSON.stringify(steps)).toEqual([])
    })
  },
)
