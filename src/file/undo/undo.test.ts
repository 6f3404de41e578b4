import { closeHistory, history, redo, undo } from "prosemirror-history"
import { Plugin, Selection } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { markdown } from "../../../test/documents.ts"
import { openEditor } from "../../../test/editor.ts"
import { HISTORIES, openWithHistory } from "../../../test/histories.ts"
import { table } from "../../../test/merges.ts"
import { closeYjsHistory } from "../../host/yjs.ts"

/** The opened text, the person's edit of it, the other writer's edit of that, and what an undo leaves. */
const CASES = [
  ["my new words stay around theirs", "one", "one two four", "one two three four", "one two three four"],
  ["their word beside my new word stays", "one", "one two", "one two three", "one three"],
  ["their sentence after mine stays", "Hi.", "Hi. Oaks are old.", "Hi. Oaks are old. So are yews.", "Hi. So are yews."],
  [
    "my edit leaves a block that they have moved",
    "a b\n\nc\n\nd",
    "a x b\n\nc\n\nd",
    "c\n\nd\n\na x b",
    "c\n\nd\n\na b",
  ],
  ["their item among my new items stays", "- a", "- a\n- b\n- d", "- a\n- b\n- c\n- d", "- a\n- c"],
  ["their item in my new list stays", "a", "a\n\n- b", "a\n\n- b\n- c", "a\n\n- c"],
  [
    "my row stays once they have filled it in",
    table("a|b"),
    table("a|b", "c|"),
    table("a|b", "c|d"),
    table("a|b", "c|d"),
  ],
  [
    "my column leaves their new row too",
    table("Name|Role", "Ana|Lead"),
    table("Name|Team|Role", "Ana|Red|Lead"),
    table("Name|Team|Role", "Ana|Red|Lead", "Bo||Dev"),
    table("Name|Role", "Ana|Lead", "Bo|Dev"),
  ],
  [
    "their item keeps its indent",
    "- a\n  - b\n- c",
    "- a\n  - b\n  - c",
    "- a\n  - b\n  - new\n  - c",
    "- a\n  - b\n  - new\n- c",
  ],
  [
    "their sentence goes back with my moved paragraph",
    "Oaks grow slowly.\n\nElms fall.\n\nFirs stay.",
    "Elms fall.\n\nFirs stay.\n\nOaks grow slowly.",
    "Elms fall.\n\nFirs stay.\n\nOaks grow slowly. Yes.",
    "Oaks grow slowly. Yes.\n\nElms fall.\n\nFirs stay.",
  ],
  [
    "a reference comes back to its renumbered note",
    "Oak[^1] and elm.\n\nFir.\n\n[^1]: On oaks.",
    "Oak and elm.\n\nFir.\n\n[^1]: On oaks.",
    "Oak and elm.\n\nFir.[^1]\n\n[^1]: About firs.\n\n[^2]: On oaks.",
    "Oak[^2] and elm.\n\nFir.[^1]\n\n[^1]: About firs.\n\n[^2]: On oaks.",
  ],
  [
    "a reference comes back with the note that they have removed",
    "Oak[^1] and elm.\n\n[^1]: On oaks.",
    "Oak and elm.\n\n[^1]: On oaks.",
    "Oak and elm.",
    "Oak[^1] and elm.\n\n[^1]: On oaks.",
  ],
  [
    "a link's former text has their new address",
    "An [oak][r] here.\n\n[r]: /old",
    "An [elm][r] here.\n\n[r]: /old",
    "An [elm][r] here.\n\n[r]: /new",
    "An [oak][r] here.\n\n[r]: /new",
  ],
  ["my word stays as they have corrected it", "An oak.", "An odl oak.", "An old oak.", "An old oak."],
  ["an unwrapped footnote stays deleted", "a\n\n[^1]: Old note.", "a\n\nOld note.", "a", "a"],
  [
    "moved words that they have written beside do not double",
    "a b c d\n\ne f",
    "a\n\ne b c d f",
    "a\n\ne t b c d f",
    "a\n\ne t b c d f",
  ],
  ["a block stays deleted", "a b\n\nc", "a b x\n\nc", "c", "c"],
  [
    "a replaced word comes back in a second version",
    "An old oak.",
    "An odd oak.",
    "An ill oak.",
    "An old oak.\n\nAn ill oak.",
  ],
  ["a deleted word comes back beside their new words", "a b c d e f", "a b c d f", "a x y z f", "a x y z e f"],
  ["a word that I lengthened stays as they have replaced it", "Two oak.", "Two oaks.", "Two elms.", "Two elms."],
  [
    "my paragraph stays once they have continued it",
    "Hi.",
    "Hi.\n\nWe plan",
    "Hi.\n\nWe plan to go.",
    "Hi.\n\nWe plan to go.",
  ],
  [
    "my column stays once they have written in it",
    table("a|b", "c|d"),
    table("a|b|", "c|d|"),
    table("a|b|", "c|d|", "e|f|g"),
    table("a|b|", "c|d|", "e|f|g"),
  ],
]

function afterExchange(createHistory, opened, mine, theirs) {
  const editor = openWithHistory(`${opened}\n`, createHistory)
  editor.edit(mine)
  editor.save()
  editor.receive(`${theirs}\n`)
  return editor
}

describe.each(Object.entries(HISTORIES))("an undo past an outside change, with %s", (_name, createHistory) => {
  test.each(CASES)("%s", (_case, opened, mine, theirs, undone) => {
    const editor = afterExchange(createHistory, opened, mine, theirs)
    const { doc } = editor.view.state
    for (let round = 0; round < 2; round++) {
      editor.undo()
      expect(editor.save()).toBe(`${undone}\n`)
      editor.redo()
      expect(editor.view.state.doc.toJSON()).toEqual(doc.toJSON())
    }
  })

  test("the app is asked about a conflict", () => {
    const editor = openWithHistory("An old oak.\n", createHistory)
    editor.edit("An odd oak.")
    editor.receive(editor.save().replace("odd", "ill"), { onUndoConflict: (texts) => Object.values(texts).join(" ") })
    editor.undo()
    expect(editor.save()).toBe("An odd oak. An old oak. An ill oak.\n")
  })

  test("the caret goes to the undone text in a moved block, and stays if nothing is undone", () => {
    const { view, undo } = afterExchange(createHistory, "a b\n\nc\n\nd", "a x b\n\nc\n\nd", "c\n\nd\n\na x b")
    undo()
    expect(view.state.selection.$head.parent.textContent).toBe("a b")
    const other = afterExchange(createHistory, "An oak.\n\nz", "An odl oak.\n\nz", "An old oak.\n\nz")
    other.view.dispatch(other.view.state.tr.setSelection(Selection.atEnd(other.view.state.doc)))
    other.undo()
    expect(other.view.state.selection.$head.parent.textContent).toBe("z")
  })

  test.each([
    [
      "a corrected slip",
      "Hi.",
      ["Hi. A cat sta", "Hi. A cat s", "Hi. A cat sat on teh mat."],
      "Hi. A cat sat on the mat.",
    ],
    ["a list's shortcut", "Hi.", ["Hi.\n\n\\-", "Hi.\n\n-", "Hi.\n\n- by milk"], "Hi.\n\n- buy milk"],
    [
      "a closing fence",
      "```\n```",
      ["````\nnpm ci\n```\n````", "```\nnpm ci\n```\n\n##"],
      "```\nnpm install\n```\n\n##",
    ],
    ["a heading's shortcut", "Hi.", ["Hi.\n\n\\##", "Hi.\n\n##", "Hi.\n\n## next steps"], "Hi.\n\n## Next Steps"],
    [
      "a link's shortcut",
      "Hi.",
      ["Hi. \\[my site](http://a.b)", "Hi. [my site](http://a.b)"],
      "Hi. [my site](https://a.b)",
    ],
  ])("undoing all leaves a block with %s as they have edited it", (_case, opened, edits, theirs) => {
    const editor = openWithHistory(`${opened}\n`, createHistory)
    edits.forEach(editor.edit)
    editor.save()
    editor.receive(`${theirs}\n`)
    while (editor.undo()) expect(editor.save()).toBe(`${theirs}\n`)
  })

  test.each([
    ["a deleted list", "a\n\n- dig it\n- sow the peas\n- rest", "a", "a\n\n- dig it\n- sow all beans, peas\n- rest"],
    ["a deleted item", "- dig\n- sow the peas\n- rest", "- dig\n- rest", "- dig\n- sow the beans\n- rest"],
    ["a deleted and moved block", "Oaks are old.\n\nb\n\nc\n\nd", "b\n\nc\n\nd", "b\n\nc\n\nd\n\nOaks are tall."],
    ["a deleted row", table("a|b", "c d|e", "f|g"), table("a|b", "f|g"), table("a|b", "c x|e", "f|g")],
    ["a replaced word", "An old oak.", "An odd oak.", "An ill oak."],
    ["a typed word", "An oak.", "An odd oak.", "An ill oak."],
  ])("undoing %s that has conflicted leaves their version alone", (_case, opened, mine, theirs) => {
    for (const onConflict of [undefined, (conflict) => conflict.theirs]) {
      const editor = openWithHistory(`${opened}\n`, createHistory)
      editor.edit(mine)
      editor.receive(`${theirs}\n`, { onConflict })
      const { doc } = editor.view.state
      editor.undo()
      expect(editor.save()).toBe(`${theirs}\n`)
      editor.redo()
      expect(editor.view.state.doc.toJSON()).toEqual(doc.toJSON())
    }
  })

  test("a deleted block that a conflict has kept does not come back a second time after later changes", () => {
    const editor = openWithHistory("a\n\nOaks are old.\n", createHistory)
    editor.edit("a")
    editor.receive("a\n\nOaks are tall.\n")
    editor.receive(editor.save().replace("Oaks are tall", "Yews grow"))
    editor.undo()
    expect(editor.save()).toBe("a\n\nYews grow.\n")
  })

  test.each([
    ["a shortcut", "Set up", ["\\## Set up", "## Set up"], "# Set up"],
    ["a cut and paste", "- buy seeds\n- dig", ["- dig", "- dig\n- buy seeds"], "- buy bean seeds\n- dig"],
    ["a quote that is emptied and removed", "a\n\n> Old text.", ["a\n\n>", "a"], "a\n\n> New text."],
    ["a deletion before their new words", "The old oak", ["The old"], "The old oak stands by our gate."],
    [
      "a deleted row and column",
      table("a|b", "oak|tall", "ash|low"),
      [table("a|b", "ash|low"), table("a", "ash")],
      table("a|b", "elm|tall", "ash|low"),
    ],
    ["a deletion beside their word", "a b c d", ["b c d"], "- a t b c d"],
  ])("undoing %s that they did not know of gives their text", (_case, opened, edits, theirs) => {
    const editor = openWithHistory(`${opened}\n`, createHistory)
    edits.forEach(editor.edit)
    editor.receive(`${theirs}\n`)
    while (editor.undo());
    expect(editor.save()).toBe(`${theirs}\n`)
  })

  test("text does not come back into their version of a quote that was emptied and lifted", () => {
    const editor = openWithHistory("a\n\n> Old text.\n", createHistory)
    const { view } = editor
    editor.edit("a\n\n>")
    closeYjsHistory(view.state)
    const { tr } = view.state
    tr.setSelection(Selection.atEnd(tr.doc)).lift(tr.selection.$head.blockRange(), 0)
    view.dispatch(closeHistory(tr))
    editor.receive("a\n\n> New text.\n")
    while (editor.undo());
    expect(editor.save()).toBe("a\n\n> New text.\n")
  })

  test("a replaced word comes back after two texts that would conflict as one", () => {
    const editor = openWithHistory("Oak.\n", createHistory)
    editor.edit("## Elm.")
    editor.receive("- The old Oak.\n")
    editor.receive("- The old Oak. It stands by our garden gate\n")
    editor.undo()
    expect(editor.save()).toContain("Oak")
  })

  test("an edit that is saved halfway stays as they have corrected it", () => {
    const editor = openWithHistory("An oak.\n", createHistory)
    const { view } = editor
    view.dispatch(view.state.tr.insertText("odl ", 4))
    const saved = editor.save()
    view.dispatch(view.state.tr.insertText("red big ", 8))
    editor.receive(saved.replace("An odl", "The old"))
    const { doc } = view.state
    editor.undo()
    expect(view.state.doc.childCount).toBe(doc.childCount)
    expect(editor.save()).toMatch(/The old .*oak/)
  })

  test("a save that the other writer has not seen does not hide the edit's conflict", () => {
    const editor = openWithHistory("a\n\nThe oaks here are old.\n", createHistory)
    editor.edit("a")
    editor.file.save(editor.view.state.doc)
    editor.receive("a\n\nThe oaks here are tall.\n")
    editor.undo()
    expect(editor.save()).toBe("a\n\nThe oaks here are tall.\n")
  })

  test.each(["a", "t"])("a block that has stayed for my edit outlasts its undo, beside %j", (theirs) => {
    const editor = openWithHistory("a\n\nThe fox jumps.\n", createHistory)
    editor.edit("a\n\nThe fox cub jumps.")
    editor.receive(`${theirs}\n`)
    editor.undo()
    expect(editor.save()).toBe(`${theirs}\n\nThe fox jumps.\n`)
  })

  test("a deleted block comes back beside a new one that is like it", () => {
    const editor = afterExchange(createHistory, "a\n\nBuy milk today.", "a", "a\n\nBuy eggs today.")
    editor.undo()
    expect(editor.save()).toBe("a\n\nBuy milk today.\n\nBuy eggs today.\n")
  })

  test("my version of a conflict stays once they have deleted theirs", () => {
    const editor = openWithHistory("An old oak.\n", createHistory)
    editor.edit("An odd oak.")
    editor.receive("An ill oak.\n")
    editor.receive(editor.save().replace("\nAn ill oak.\n", ""))
    editor.undo()
    expect(editor.save()).toBe("An old oak.\n")
  })

  test("the second version from a redo stays once they have deleted the first", () => {
    const editor = openWithHistory("# Hi\n\nOne two three four five.\n", createHistory)
    editor.edit("# Hi\n\nOne two three four mine five.")
    editor.undo()
    editor.receive("# Hi\n\nOne\n")
    editor.redo()
    expect(editor.save()).toBe("# Hi\n\nOne two three four mine five.\n\nOne\n")
    editor.receive("# Hi\n\nOne two three four mine five.\n")
    editor.undo()
    expect(editor.save()).toBe("# Hi\n\nOne two three four five.\n")
  })

  test("a word that was restored stays when its block is restored", () => {
    const editor = openWithHistory("Intro\n\n> One two\n", createHistory)
    const { view } = editor
    editor.receive("Intro\n\n> NEW two\n")
    view.dispatch(view.state.tr.delete(12, 16))
    editor.undo()
    view.dispatch(view.state.tr.lift(view.state.doc.resolve(10).blockRange(), 0))
    editor.undo()
    expect(editor.save()).toBe("Intro\n\n> NEW two\n")
  })

  test("a paragraph that was joined and parted again is undone whole, and redone", () => {
    const editor = openWithHistory("t\n", createHistory)
    const { view } = editor
    for (const text of ["t\n\nold red oaks", "t\n\nsee the elm\n\nold red oaks"]) editor.edit(text)
    closeYjsHistory(view.state)
    view.dispatch(closeHistory(view.state.tr.delete(12, 17)))
    for (const command of ["undo", "undo"]) editor[command]()
    editor.edit("t\n\nold red tall oaks")
    while (editor.undo());
    expect(editor.save()).toBe("t\n")
    view.dispatch(view.state.tr.insertText("s ", 1).setMeta("addToHistory", false))
    while (editor.redo());
    expect(editor.save()).toBe("s t\n\nold red tall oaks\n")
  })

  test("an event that is typed letter by letter stays whole in a conflict", () => {
    const editor = openWithHistory("Hi.\n", createHistory)
    const { view } = editor
    for (const [index, letter] of [..." Teh dog barks "].entries())
      view.dispatch(view.state.tr.insertText(letter, 4 + index))
    editor.receive(editor.save().replace("Teh", "The"))
    const { doc } = view.state
    editor.undo()
    expect(view.state.doc.toJSON()).toEqual(doc.toJSON())
  })

  test.each([
    ["deleted", "Ask Ana Silva today.", "Ask today.", "Call tomorrow.", "Ana Silva"],
    ["replaced", "Ask Ana today.", "Ask Bob today.", "Ask Robert today.", "Ana"],
    ["replaced by a word that has its letters", "Ask art today.", "Ask start today.", "Ask stop today.", "Ask art"],
    ["deleted before a word that starts like it", "Ask Ana Abe.", "Ask Abe.", "Ask Robert.", "Ana"],
    ["replaced by a word that starts like it", "Ask Anabel today.", "Ask Adam today.", "Ask Robert today.", "Anabel"],
    ["cut short", "Ask 4500 today.", "Ask 450 today.", "Ask 460 today.", "4500"],
  ])("what I typed and then %s comes back in a conflict", (_case, typed, changed, theirs, words) => {
    const editor = openWithHistory("Ask today.\n", createHistory)
    for (const text of [typed, changed]) editor.edit(text)
    editor.save()
    editor.receive(`${theirs}\n`)
    editor.undo()
    expect(editor.save()).toContain(words)
  })

  test("a word that was lengthened and then deleted comes back", () => {
    const editor = openWithHistory("Pay 4500 now.\n", createHistory)
    for (const text of ["Pay 45000 now.", "Pay now."]) editor.edit(text)
    editor.receive(editor.save().replace("Pay", "Pay rent"))
    while (editor.undo());
    expect(editor.save()).toMatch(/\b4500\b/)
  })

  test("deleted words do not come back stuck to other text", () => {
    const editor = openWithHistory("We sow big red peas\n", createHistory)
    const { view } = editor
    view.dispatch(view.state.tr.delete(8, 20))
    editor.receive(editor.save().replace(/sow.*/, "sow small beans."))
    editor.undo()
    expect(editor.save()).toMatch(/\sbig red peas\s/)
  })

  test("earlier events are undone in their order, and later ones first", () => {
    const editor = openWithHistory("a\n\nz\n", createHistory)
    editor.edit("a\n\ny z")
    editor.edit("a b\n\ny z")
    editor.receive(editor.save().replace("b", "b c"))
    editor.edit("a b c\n\nx y z")
    const texts = ["undo", "undo", "undo", "redo", "redo", "redo"].map((command) => editor[command]() && editor.save())
    expect(texts.map((text) => text.replace(/\n+/g, "/"))).toEqual([
      "a b c/y z/",
      "a c/y z/",
      "a c/z/",
      "a c/y z/",
      "a b c/y z/",
      "a b c/x y z/",
    ])
  })

  test("a collaborator's change in the middle of an event stays", () => {
    const editor = openWithHistory("a\n\nz\n", createHistory)
    const { view } = editor
    view.dispatch(view.state.tr.insertText(" b", 2))
    view.dispatch(view.state.tr.insertText("y ", 6).setMeta("addToHistory", false))
    view.dispatch(view.state.tr.insertText(" d", 4))
    editor.receive(editor.save().replace("d", "d c"))
    while (editor.undo());
    expect(editor.save()).toBe("a c\n\ny z\n")
  })
})

test("an undo takes back one event after the history has dropped its oldest", () => {
  const editor = openWithHistory("a\n", () => ({ plugins: [history({ depth: 3 })], undo, redo }))
  const { view } = editor
  const type = (text) => view.state.tr.insertText(text, view.state.doc.content.size - 1)
  for (let count = 1; count <= 30; count++) {
    view.dispatch(closeHistory(type(` b${count}`)))
    view.dispatch(type(" d"))
    const saved = editor.save()
    editor.receive(saved.replace(/d\n/, `d Line ${count}.\n`))
    editor.undo()
    expect(editor.save()).toBe(saved.replace(/b\d+ d\n/, `Line ${count}.\n`))
    editor.redo()
  }
})

test("a redo keeps their item after a transaction that Yjs takes for no change", () => {
  const editor = afterExchange(HISTORIES.Yjs, "a b", "- a b", "> - a b\n> - c")
  const { view } = editor
  editor.undo()
  const { from } = Selection.atStart(view.state.doc)
  view.dispatch(view.state.tr.insertText("a", from, from + 1))
  editor.redo()
  expect(editor.save()).toBe("> - a b\n> - c\n")
})

test("an undo of a shortcut restores all of its literal text", () => {
  const view = openEditor("Oak‸\n\nElm").type(" **old**")
  const file = markdown.open(view.save())
  view.dispatch(file.receive(view.state.tr, `${view.save()}s`).setMeta("addToHistory", false))
  undo(view.state, view.dispatch)
  expect(view.state.doc.textContent).toBe("Oak **old**Elms")
})

test("what a plugin appends to an undo of Yjs's stays out of Yjs, so one redo restores the document", () => {
  const trailingLine = new Plugin({
    appendTransaction: (_trs, _before, { doc, tr, schema }) =>
      doc.lastChild.isTextblock ? null : tr.insert(doc.content.size, schema.node("paragraph")),
  })
  const editor = openWithHistory("- a\n", (doc) => {
    const yjs = HISTORIES.Yjs(doc)
    return { ...yjs, plugins: [...yjs.plugins, trailingLine] }
  })
  // The line was appended when the editor started. It now goes into one event with the typing.
  editor.view.dispatch(editor.view.state.tr.insertText(" b", 4))
  const { doc } = editor.view.state
  editor.undo()
  editor.redo()
  expect(editor.view.state.doc.toJSON()).toEqual(doc.toJSON())
})
