import { closeHistory } from "prosemirror-history"
import { addColumnBefore, addRowAfter, deleteColumn } from "prosemirror-tables"
import { expect, test, vi } from "vitest"
import { markdown } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"
import { positionOf } from "../../test/edits.ts"
import { cut, streamed } from "../../test/streams.ts"
import {
  acceptAll,
  acceptChange,
  changesIn,
  nextChange,
  originalOf,
  propose,
  rejectAll,
  rejectChange,
  review,
} from "../views/index.ts"

function reviewing(source, ...texts) {
  const view = openEditor(source, { more: [review()] })
  for (const text of texts) view.dispatch(propose(markdown.update(view.state.tr, text)))
  return Object.assign(view, {
    run: (command) => command(view.state, view.dispatch),
    said: () => changesIn(view.state).map(({ description }) => description),
    after: (text) => view.select(positionOf(view.state.doc, text) + text.length),
  })
}

const REJECT_KEY = {
  key: "Backspace",
  keyCode: 8,
  shiftKey: true,
  [/Mac/.test(globalThis.navigator?.platform) ? "metaKey" : "ctrlKey"]: true,
}

const TABLE = "| a | b |\n| --- | --- |\n| c | d |"

test.each([
  ["an oak by the old gate", "an elm by the old gates", "removed “oak”, added “elm”", "removed “gate”, added “gates”"],
  [
    "So. We meet on the old bridge. Bye.",
    "So. They meet at the north gate. Bye.",
    "removed “We meet on the old bridge”, added “They meet at the north gate”",
  ],
  ["[a](/b)", "[a](/c)", "address: /b → /c"],
  ["![a](/b)", "![c](/b)", "alt text: a → c"],
  ["a b", "a **b**", "added bold"],
  ["# a", "## a", "level: 1 → 2"],
  ["a", "## a", "paragraph → heading"],
  ["- [ ] a", "- [x] a", "ticked: no → yes"],
  ["```js\na\n```", "```\na\n```", "language: js → none"],
  ["a", "> a", "added blockquote"],
  ["a b", "a\n\nb", "split here"],
  ["a\n\nb", "a\n\n---\n\nb", "added horizontal rule"],
  ["- a\n- b\n- c", "- n\n- a\n- c", "added “n”", "removed “b”"],
  [TABLE, `${TABLE}\n| e | f |`, "added “e f”"],
  [TABLE, "| a | x | b |\n| - | - | - |\n| c | y | d |", "added “x y”"],
])("from %j to %j, the changes say what they are, and go back", (source, text, ...expected) => {
  const view = reviewing(source, text)
  expect(view.said()).toEqual(expected)
  view.run(rejectAll)
  expect(view.save()).toBe(source)
})

test("a later proposal is compared with the original", () => {
  expect(reviewing("an oak", "an elm", "an ash").said()).toEqual(["removed “oak”, added “ash”"])
  expect(reviewing("an oak", "an elm", "an oak").said()).toEqual([])
})

test("a whole stream is compared with the selection", async () => {
  const view = reviewing("Hi. ‸The old oak stands here.‸ Bye.")
  await streamed(markdown, view, cut("The old elm stands here.", 3), undefined, { prepare: propose })
  expect(view.said()).toEqual(["removed “oak”, added “elm”"])
  view.type("{Mod+Z}")
  expect(view.said()).toEqual([])
})

test.each([
  ["an oak here", "an elm here", "elm", " mine", "an oak mine here"],
  ["an oak here", "an elm here", "el", "X", "an elXm here"],
  ["a", "a\n\nnew", "new", "{Enter}mine", "a\n\nmine"],
  ["- a", "- a\n- new", "new", " mine", "- a\n- mine"],
  ["# a b", "## a b", "a", "X", "# aX b"],
  ["a b", "> a b", "b", "{Enter}mine", "a b\n\nmine"],
  ["the oak", "the young oak", "young", " mine", "the mine oak"],
  ["the old oak", "the very young oak", "young", " mine", "the old mine oak"],
  ["the very old oak", "the young oak", "young", " mine", "the very old mine oak"],
  ["aa bb\n\ncc dd", "- aa bb\n- cc dd", "cc ", "my ", "aa bb\n\ncc my dd"],
  ["aa bb\n\ncc dd", "- aa bb\n- cc dd", "dd", "{Enter}mine", "aa bb\n\ncc dd\n\nmine"],
  ["- aa bb\n- cc dd", "- aa bb\n  - cc dd", "cc ", "my ", "- aa bb\n- cc my dd"],
  ["aa old bb", "aa new\n\n- x bb", "bb", "M", "aa old bbM"],
  ["aa old bb", "aa new\n\n- x bb", "a", "M", "aMa old bb"],
  ["aa old bb", "aa new\n\n- x\n\nend bb", "b", "M", "aa old bMb"],
])(
  "from %j to %j, after %j the keys %j are no change, and a rejection gives %j",
  (source, text, place, keys, expected) => {
    const view = reviewing(source, text).after(place).type(keys)
    expect(view.said().join()).not.toContain("mine")
    view.run(rejectAll)
    expect(view.save()).toBe(expected)
  },
)

test("a rejection is one undo, which makes the change pending again", () => {
  const view = reviewing("an oak here", "an elm here").after("elm")
  const [change] = changesIn(view.state)
  view.run(rejectChange())
  expect(view.run(acceptChange(change))).toBe(false)
  view.type("s{Mod+Z}")
  expect([view.save(), view.said()]).toEqual(["an oak here", []])
  view.type("{Mod+Z}")
  expect([view.save(), changesIn(view.state)[0].id]).toEqual(["an elm here", change.id])
  view.type("{Mod+Y}")
  expect([view.save(), view.said()]).toEqual(["an oak here", []])
})

test("an undo of the person's own typing is no change", () => {
  const view = reviewing("an oak by the gate", "an elm by the gate").after("gate")
  view.dispatch(view.state.tr.setTime(Date.now() + 9000).insertText(" mine"))
  expect(view.type("{Mod+Z}").said()).toEqual(["removed “oak”, added “elm”"])
})

test("a change goes with the text that the person deletes", () => {
  const view = reviewing("a\n\nan oak here", "a\n\nan elm here")
  view.dispatch(view.state.tr.delete(3, view.state.doc.content.size))
  expect(view.said()).toEqual([])
})

test("the keys reach each change, also two at one place", () => {
  const view = reviewing("x\n\ngone\n\n# oak by me", "x\n\n## elm by me")
  view.select(1).run(nextChange)
  view.run(nextChange)
  view.run(nextChange)
  const [first, second] = view.said()
  view.run(acceptChange())
  expect(view.said()).toEqual([first, second])
})

test("typing on both sides of a stream of several blocks survives its rejection", async () => {
  const view = reviewing("aa ‸old‸ bb")
  async function* chunks() {
    yield "new\n\n- x\n"
    await new Promise((resolve) => setTimeout(resolve, 50))
    view.dispatch(view.state.tr.insertText("M", 2))
    yield "\nend"
  }
  await markdown.stream(view, chunks(), { prepare: propose })
  view.after("bb").type("N").run(rejectAll)
  expect(view.save()).toBe("aMa old bbN")
})

/** Streams two chunks for review, and calls `meanwhile` once the first has been shown. */
function streamAround(view, [first, second], meanwhile, options) {
  async function* chunks() {
    const { doc } = view.state
    yield first
    await vi.waitUntil(() => view.state.doc !== doc, { interval: 1, timeout: 60_000 })
    meanwhile()
    yield second
  }
  return markdown.stream(view, chunks(), { ...options, prepare: propose })
}

test.each([
  ["‸We meet on Monday.‸", ["We convene on Monday", "."]],
  ["‸An oak.\n\nAn elm.\n\nA fir.‸", ["An ash.", "\n\nAn elm.\n\nA fir."]],
  ["- ‸dig\n- sow\n- reap‸", ["- hoe\n", "- sow\n- reap"]],
])("in %j, the words that a stream has not reached cannot be accepted as removed", async (source, chunks) => {
  const view = reviewing(source)
  await streamAround(view, chunks, () => {
    const changes = changesIn(view.state)
    expect(changes).not.toEqual([])
    for (const command of [acceptAll, ...changes.map(acceptChange)]) expect(view.run(command)).toBe(false)
  })
  expect(acceptAll(view.state)).toBe(true)
  view.run(rejectAll)
  expect(view.save()).toBe(source.replaceAll("‸", ""))
})

test("while a stream runs, changes in other blocks are accepted, and a proposal in its block waits with it", async () => {
  const view = reviewing("An oak.\n\nSo. ‸We meet today.‸", "An elm.\n\nSo. We meet today.")
  await streamAround(view, ["We convene", " today."], () => {
    view.dispatch(propose(view.state.tr.insertText("Well", 10, 12)))
    expect(view.run(acceptAll)).toBe(true)
  })
  view.run(rejectAll)
  expect(view.save()).toBe("An elm.\n\nSo. We meet today.")
})

test("rejecting a running stream's text stops it", async () => {
  const view = reviewing("An oak‸")
  await streamAround(view, [" stands", " here"], () => {
    expect([view.run(acceptAll), view.run(rejectAll)]).toEqual([false, true])
  })
  expect([view.save(), view.said()]).toEqual(["An oak", []])
})

test("a stream can be accepted as soon as it is aborted", async () => {
  const [view, controller] = [reviewing("‸We meet today‸"), new AbortController()]
  function stop() {
    controller.abort()
    view.run(acceptAll)
  }
  await expect(streamAround(view, ["We convene", " today"], stop, { signal: controller.signal })).rejects.toThrow()
  expect([view.save(), view.said()]).toEqual(["We convene", []])
})

const tableOf = (...rows) =>
  [rows[0], "-".repeat(rows[0].length), ...rows.slice(1)].map((row) => `| ${[...row].join(" | ")} |`).join("\n")

test.each([
  [["ab", "cd"], ["abx", "cdy"], addRowAfter, ["ab", "cd", "__"]],
  [["ab", "cd"], ["b", "d"], addRowAfter, ["ab", "cd", "__"]],
  [["ab", "cd", "ef"], ["ab", "cd"], addColumnBefore, ["a_b", "c_d", "e_f"]],
  [["ab", "cd", "ef"], ["ab", "cd"], deleteColumn, ["a", "c", "e"]],
])("from the rows %j to %j, cells stay under their headers (%#)", (source, text, command, expected) => {
  const view = reviewing(tableOf(...source), tableOf(...text)).after("d")
  view.run(command)
  view.run(rejectAll)
  const rows = view.state.doc.firstChild.children
  expect(rows.map((row) => row.children.map((cell) => cell.textContent || "_").join(""))).toEqual(expected)
})

test.each([
  ["The old oak and the elm.", "The young oak and the fir.", (tr) => tr.delete(0, tr.doc.content.size)],
  ["The old oak and the elm.", "The young oak and the fir.", (tr) => tr.delete(3, 13)],
  ["aa\n\nbb\n\ncc", "aa\n\ncc", (tr) => tr.join(4)],
])("from %j to %j, an undo brings back the changes that a deletion took along (%#)", (source, text, edit) => {
  const view = reviewing(source, text)
  const said = view.said()
  view.dispatch(edit(closeHistory(view.state.tr)))
  expect(view.type("{Mod+Z}").said()).toEqual(said)
  view.run(rejectAll)
  expect(view.save()).toBe(source)
})

test("the original gets the marks that the person has put over a phrase", () => {
  const view = reviewing("The old oak", "The young oak")
  view.dispatch(view.state.tr.addMark(1, 14, view.state.schema.marks.strong.create()))
  view.run(rejectAll)
  expect(view.save()).toBe("**The old oak**")
})

test.each([
  ["1. one\n2. two\n3. three\n", ["1. one\n2. three\n"]],
  ["see [a][r]\n\n[r]: /old\n", ["see [a][r]\n\n[r]: /new\n"]],
  ["Oak\r\n===\r\n\r\n~~~\r\na\r\n~~~\r\n\r\n__old__\r\n", ["Oak\r\n===\r\n", "new\r\n"]],
])("after all changes to %j are rejected, the file is as it was", (source, texts) => {
  const [file, view] = [markdown.open(source), reviewing(source)]
  for (const text of texts) view.dispatch(propose(file.receive(view.state.tr, text)))
  view.run(rejectAll)
  expect(file.save(view.state.doc)).toBe(source)
})

test("a rejected block gets its spelling back, beside one that is accepted", () => {
  const source = "an __old__ oak\n\nan elm\n\n~~~\na\n~~~\n\nend\n"
  const [file, view] = [markdown.open(source), reviewing(source)]
  view.dispatch(propose(file.receive(view.state.tr, "an oak\n\nan _ash_\n\n~~~\na\n~~~\n\nend\n")))
  view.run(rejectChange(changesIn(view.state)[0]))
  expect(file.save(view.state.doc)).toBe(source.replace("elm", "_ash_"))
})

test.each([
  ["a block", "One oak.\n\nTwo elms.\n\nThree firs.", "Two elms.\n\nThree firs.\n\nOne oak.", "moved “One oak.”"],
  [
    "a sentence",
    "We dig the bed. It rains a lot today.\n\nThey sow the peas in May.",
    "It rains a lot today.\n\nThey sow the peas in May. We dig the bed.",
    "moved “We dig the bed.”",
  ],
])("the move of %s is one change", (_name, source, text, expected) => {
  expect(reviewing(source, text).said()).toEqual([expected])
})

test("the keys decide, go on to the next change, and are never passed on", () => {
  const view = reviewing("an oak\n\na fir", "an elm\n\nan ash").after("elm")
  const press = () => view.someProp("handleKeyDown", (handle) => handle(view, REJECT_KEY))
  expect([press(), press(), press(), view.save()]).toEqual([true, true, true, "an oak\n\na fir"])
})

test("a conflict that is proposed covers only the words in conflict", () => {
  const base = "We meet on Monday at the old gate.\n"
  const [file, view] = [markdown.open(base), reviewing("We all meet on Tuesday at the gate.")]
  const onConflict = ({ theirs }) => theirs
  view.dispatch(propose(file.receive(view.state.tr, base.replace("Monday", "Friday"), { base, onConflict })))
  expect([view.save(), view.said()]).toEqual([
    "We all meet on Friday at the gate.",
    ["removed “Tuesday”, added “Friday”"],
  ])
})

test("a review outlasts a reload as two texts", () => {
  const source = "* an __old__ oak\r\n\r\nEnd\r\n"
  const [file, view] = [markdown.open(source), reviewing(source)]
  view.dispatch(propose(file.receive(view.state.tr, "- an elm\n\nEnd\n")))
  view.after("End").type(" mine")
  const [original, current] = [originalOf(view.state), view.state.doc].map((doc) => file.save(doc))
  expect([original, current]).toEqual([source.replace("End", "End mine"), "- an elm\n\nEnd mine\n"])
  const [again, next] = [markdown.open(original), reviewing(original)]
  next.dispatch(propose(again.receive(next.state.tr, current)))
  expect(next.said()).toEqual(view.said())
})

test("a second stream on the place that one is writing to stops the first", async () => {
  const view = reviewing("An ‸oak‸.")
  const streams = []
  await streamAround(view, ["elm", " tree"], () => {
    view.select(4, 7)
    streams.push(streamed(markdown, view, ["ash"], undefined, { prepare: propose }))
  })
  await Promise.all(streams)
  expect([view.save(), view.said()]).toEqual(["An ash.", ["removed “oak”, added “ash”"]])
})

test.each([
  "An ‸old *oak*‸ here.",
  "An old ‸oak.\n\nA young‸ elm.",
  "# An ‸oak\n\nA young‸ elm.",
  "An ‸oak.\n\n## A young‸ elm",
  "- an ‸oak\n- an‸ elm",
  "An ‸oak.\n\n- an‸ elm\n- a fir",
  "- a fir\n- an ‸oak\n\nAn‸ elm.",
  "> An ‸oak.\n>\n> An‸ elm.",
  "> An ‸oak.\n\nAn‸ elm.",
  "An oak‸ here.\n\nAn elm ‸there.",
  "An ‸oak.\n\n```\nan‸ elm\n```",
  "1. a fir\n2. an ‸oak\n   - an‸ elm",
])("streaming the copy of the selection in %j over it changes nothing", async (source) => {
  const view = reviewing(source).type("{Mod+C}")
  const before = view.save()
  await streamed(markdown, view, cut(view.clipboard, 3), undefined, { prepare: propose })
  expect([view.save(), view.said()]).toEqual([before, []])
})

test.each([
  "# An ‸oak\n\nA young‸ elm.",
  "- an ‸oak\n- young‸ elm",
  "- a fir\n- an ‸oak\n\nyoung‸ elm.",
  "> An ‸oak.\n\n## young‸ elm.",
])("a rewrite of the selection in %j stays in the blocks that it has cut", async (source) => {
  const view = reviewing(source).type("{Mod+C}")
  await streamed(markdown, view, cut(view.clipboard.replace("young", "old"), 3), undefined, { prepare: propose })
  expect(view.save()).toBe(source.replaceAll("‸", "").replace("young", "old"))
  expect(view.said()).toEqual(["removed “young”, added “old”"])
})

test("a paragraph that has moved past edited ones is the one that moved", () => {
  const view = reviewing(
    "We use Docker.\n\nIt takes 10 minutes.\n\nLast one.",
    "Last one.\n\nWe use Podman.\n\nIt takes 15 minutes.",
  )
  expect(view.said()).toEqual(["moved “Last one.”", "removed “Docker”, added “Podman”", "removed “10”, added “15”"])
})

test("a new footnote and those that it renumbers are one change", () => {
  const view = reviewing(
    "One. Two.[^1]\n\n[^1]: Old source.",
    "One.[^1] Two.[^2]\n\n[^1]: A new book.\n\n[^2]: Old source.",
  )
  expect(view.said()).toHaveLength(1)
})

test("an accept does not double a word that the person has typed in a rewrite", () => {
  const view = reviewing("it of and. Prune it all the.", "water some the kale. Bags of beans.")
    .after("of ")
    .type("MINE ")
  view.run(acceptChange(changesIn(view.state).at(-1)))
  view.run(rejectAll)
  expect(view.save().match(/MINE/g)).toHaveLength(1)
})

test("an item that the person has nested under a rejected one takes its place", () => {
  const view = reviewing("- apples\n- pears", "- apples\n- figs\n- pears").after("figs").type("{Enter}dates{Tab}")
  view.run(rejectAll)
  expect(view.save()).toBe("- apples\n- dates\n- pears")
})

test("the original of a block that was cut down to a stub outlasts the stub", () => {
  const view = reviewing("Top.\n\nWater the young kale today.", "Top.\n\nthe.")
  view.dispatch(view.state.tr.delete(6, view.state.doc.content.size))
  view.run(rejectAll)
  expect(view.save()).toBe("Top.\n\nWater the young kale today.")
})
