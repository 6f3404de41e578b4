import { history, undo, undoDepth } from "prosemirror-history"
import { EditorState, Plugin, TextSelection } from "prosemirror-state"
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest"
import { createDisk } from "../../test/disk.ts"
import { markdown } from "../../test/documents.ts"
import { HISTORIES } from "../../test/histories.ts"
import { createView, openSaving, sleep } from "../../test/saving.ts"
import { autosave, saveNow } from "../index.ts"
import { acceptAll, changesIn, originalOf, propose, rejectAll, review } from "../views/index.ts"

const TEXT = "One.\n\nTwo.\n\nThree.\n"
const MINE = "One. Mine.\n\nTwo.\n\nThree.\n"
const THEIRS = "One.\n\nTwo. Theirs.\n\nThree.\n"
const BOTH = "One. Mine.\n\nTwo. Theirs.\n\nThree.\n"

const pass = (time) => vi.advanceTimersByTimeAsync(time)

beforeEach(() => void vi.useFakeTimers())
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

/** A stream over the whole document that has shown its first words. */
async function rewriting({ view }) {
  const { doc, tr } = view.state
  view.dispatch(tr.setSelection(TextSelection.create(doc, doc.child(0).nodeSize + 1, doc.content.size - 1)))
  const { readable, writable } = new TransformStream()
  const [run, writer] = [markdown.stream(view, readable), writable.getWriter()]
  writer.write("New words ")
  await pass(100)
  return () => Promise.all([writer.write("here."), writer.close(), pass(100), run])
}

function stubPage() {
  const page = Object.assign(new EventTarget(), { visibilityState: "visible" })
  vi.stubGlobal("document", page)
  return () => Object.assign(page, { visibilityState: "hidden" }).dispatchEvent(new Event("visibilitychange"))
}

describe.each([true, false])("with guarded %s", (guarded) => {
  const diskOf = (options) => createDisk(TEXT, { guarded, ...options })

  test("an edit is written after the delay, and only a store with no guard is read first", async () => {
    const disk = diskOf({ watches: false })
    const { edit, statuses } = openSaving(disk)
    edit(MINE)
    await pass(999)
    expect(disk.log).toEqual([])
    await pass(1)
    expect([disk.text, disk.log]).toEqual([MINE, guarded ? ["write"] : ["read", "write"]])
    expect(statuses).toEqual(["unsaved", "saving", "saved"])
  })

  test("nothing is written for an edit that was taken back, or for an outside change", async () => {
    const disk = diskOf()
    const { edit, text, statuses } = openSaving(disk)
    edit(MINE)
    edit(TEXT)
    await pass(2000)
    disk.put("One.\n\n* __Two__.\n\nThree.\n")
    await pass(5000)
    expect([disk.writes(), text(), statuses]).toEqual([0, "One.\n\n- **Two**.\n\nThree.\n", ["unsaved", "saved"]])
  })

  test("steady typing is saved every three seconds", async () => {
    const disk = diskOf()
    const { view } = openSaving(disk)
    for (let count = 0; count < 100; count++) {
      view.dispatch(view.state.tr.insertText("a", 1))
      await pass(100)
    }
    expect(disk.writes()).toBe(3)
  })

  test("a change that no watcher has reported is merged before the write", async () => {
    const disk = diskOf({ watches: false })
    const { edit, view } = openSaving(disk)
    edit(MINE)
    disk.put(THEIRS)
    await saveNow(view)
    expect(disk.text).toBe(BOTH)
  })

  test("saveNow waits for the edits that were made during a write", async () => {
    const disk = diskOf({ before: () => sleep(100) })
    const { edit, view } = openSaving(disk, { delay: 60_000 })
    edit(MINE)
    saveNow(view)
    await pass(guarded ? 150 : 250)
    edit(BOTH)
    const stored = saveNow(view).then(() => disk.text)
    await pass(1000)
    expect([await stored, disk.overlaps]).toEqual([BOTH, 0])
  })

  test("a failure is reported, and tried again after ever longer pauses, however the person types", async () => {
    const times = []
    const start = Date.now()
    function before(name) {
      if (name === "write" && times.push(Date.now() - start) < 8) throw new Error("full")
    }
    const disk = diskOf({ before })
    const { edit, view, statuses, errors } = openSaving(disk)
    edit(MINE)
    await expect(saveNow(view)).rejects.toThrow("full")
    await pass(4000)
    edit(BOTH)
    disk.put(TEXT)
    await pass(100_000)
    expect(times).toEqual([0, 1000, 3000, 7000, 15_000, 31_000, 61_000, 91_000])
    expect([disk.text, errors.length, statuses.at(-1)]).toEqual([BOTH, 7, "saved"])
  })

  test("a write that has failed but arrived is not merged a second time", async () => {
    const after = vi.fn((name) => {
      if (name === "write" && disk.writes() === 1) throw new Error("timeout")
    })
    const disk = diskOf({ after, watches: false })
    const { edit } = openSaving(disk)
    edit("One.\n\nA new line of mine.\n\nTwo.\n\nThree.\n")
    await pass(1000)
    edit("One.\n\nA fine line of mine.\n\nTwo.\n\nThree.\n")
    disk.put(disk.text.replace("Three", "3"))
    await pass(5000)
    expect(disk.text).toBe("One.\n\nA fine line of mine.\n\nTwo.\n\n3.\n")
  })

  describe.each([
    ["a deletion", "One.\n\nThree.\n"],
    ["a mark", "**One**.\n\nTwo.\n\nThree.\n"],
    ["a sentence", MINE],
  ])("%s that has arrived in a failed write and is then taken back", (_name, edited) => {
    async function takenBack() {
      const after = (name) => name === "write" && disk.writes() === 1 && Promise.reject(new Error("timeout"))
      const disk = diskOf({ after, watches: false })
      const { edit, view } = openSaving(disk)
      edit(edited)
      await expect(saveNow(view)).rejects.toThrow("timeout")
      edit(TEXT)
      return { disk, view }
    }

    test("leaves the store, although the view goes", async () => {
      const { disk, view } = await takenBack()
      view.destroy()
      await pass(5000)
      expect(disk.text).toBe(TEXT)
    })

    test("leaves the store, although another writer has gone on from it", async () => {
      const { disk } = await takenBack()
      disk.put(`${disk.text}\nFour.\n`)
      await pass(5000)
      expect(disk.text).toBe(`${TEXT}\nFour.\n`)
    })
  })

  test("a refused text is reported, and not overwritten until it is mended", async () => {
    const disk = diskOf()
    const { edit, view, errors, statuses } = openSaving(disk, { limits: { depth: 2 } })
    disk.put("> > > > deep\n")
    edit(MINE)
    await pass(60_000)
    await expect(saveNow(view)).rejects.toThrow("limits.depth")
    expect([disk.text, errors[0].code]).toEqual(["> > > > deep\n", "too-deep"])
    disk.put(THEIRS)
    await pass(1000)
    expect([disk.text, statuses.at(-1)]).toEqual([BOTH, "saved"])
  })

  test.each(["", "One.\n", "One.\n\nTwo. Th", "One.\n\nTwo. Theirs.\n", "One.\n\nTwo. Theirs.\n\nThr"])(
    "the half-written %j is not merged, nor overwritten",
    async (part) => {
      const disk = diskOf()
      const { edit, text } = openSaving(disk)
      edit(MINE)
      disk.put(part)
      await pass(1500)
      expect([text(), disk.text]).toEqual([MINE, part])
      disk.text = THEIRS
      await pass(2000)
      expect(disk.text).toBe(BOTH)
    },
  )

  test("a text that stays short is a deletion", async () => {
    const disk = diskOf()
    const { text, statuses } = openSaving(disk)
    disk.put("One.\n")
    await pass(2000)
    expect([text(), disk.writes(), statuses]).toEqual(["One.\n", 0, ["unsaved", "saved"]])
  })

  test.each([2500, 10_000])("a file that stays half written for %i ms ends whole", async (time) => {
    const disk = diskOf()
    const { edit, text } = openSaving(disk)
    edit(MINE)
    await pass(1000)
    disk.put("")
    await pass(time)
    disk.put(BOTH)
    await pass(5000)
    expect([text(), disk.text]).toEqual([BOTH, BOTH])
  })

  test("a write that has failed is not taken for the base of a like sentence", async () => {
    const before = vi.fn()
    const disk = diskOf({ before })
    const { edit } = openSaving(disk)
    edit(`${TEXT}\nCall Ann on Monday at noon.\n`)
    before.mockImplementation((name) => name === "write" && Promise.reject(new Error("full")))
    await pass(1500)
    before.mockReset()
    disk.put(`${TEXT}\nCall Bob on Monday at noon.\n`)
    await pass(5000)
    expect(disk.text).toMatch(/Ann.*Bob/s)
  })

  test("a view that is destroyed in mid-stream takes a change to the text that was being replaced", async () => {
    const disk = diskOf()
    const editor = openSaving(disk)
    await rewriting(editor)
    disk.put(THEIRS)
    editor.view.destroy()
    await pass(1000)
    expect(disk.text).toBe(THEIRS)
  })

  test("a stream is waited for", async () => {
    const disk = diskOf()
    const editor = openSaving(disk)
    const finish = await rewriting(editor)
    const stored = saveNow(editor.view).then(() => disk.text)
    await pass(10_000)
    expect(disk.writes()).toBe(0)
    await finish()
    expect(await stored).toBe("One.\n\nNew words here.\n")
  })

  test("a page that is hidden in mid-stream stores the edits with what the stream replaces, and later the rest", async () => {
    const [hide, disk] = [stubPage(), diskOf()]
    const editor = openSaving(disk)
    editor.edit(MINE)
    const finish = await rewriting(editor)
    hide()
    await pass(0)
    expect([disk.text, editor.statuses.at(-1)]).toEqual([MINE, "unsaved"])
    await finish()
    expect(disk.text).toBe("One. Mine.\n\nNew words here.\n")
  })

  test("a view that is destroyed in mid-stream stores what was typed in the stream's text", async () => {
    const disk = diskOf()
    const editor = openSaving(disk)
    await rewriting(editor)
    editor.view.dispatch(editor.view.state.tr.insertText("typed ", 11))
    editor.view.destroy()
    await pass(100)
    expect(disk.text).toBe("One.\n\nTwo typed.\n\nThree.\n")
  })

  test("a destroyed view's edits are merged and written, also after a failure, and then all stops", async () => {
    const before = vi.fn()
    const disk = diskOf({ before })
    const { edit, view } = openSaving(disk)
    await pass(0)
    edit(MINE)
    disk.text = THEIRS
    before.mockRejectedValueOnce(new Error("offline"))
    view.destroy()
    await pass(1000)
    expect([disk.text, disk.watchers.size, vi.getTimerCount()]).toEqual([BOTH, 0, 0])
  })

  test.each([
    ["no", TEXT],
    ["an", THEIRS],
  ])("a file that is opened again with %s outside change shows the edits that it is owed", async (_name, put) => {
    const before = vi.fn((name) => name === "write" && Promise.reject(new Error("full")))
    const disk = diskOf({ before, watches: false })
    const store = disk.store()
    let editor = openSaving(disk, { store })
    for (const sentence of ["First.", "Second.", "Third."]) {
      editor.view.dispatch(editor.view.state.tr.insertText(` ${sentence}`, editor.view.state.doc.child(0).nodeSize - 1))
      editor.view.destroy()
      await pass(2000)
      disk.put(put)
      editor = openSaving(disk, { store })
      await pass(0)
      expect([editor.text().includes(sentence), editor.statuses.at(-1)]).toEqual([true, "failed"])
    }
    before.mockImplementation(() => {})
    await pass(60_000)
    const all = put.replace("One.", "One. First. Second. Third.")
    expect([disk.text, editor.text(), editor.statuses.at(-1), disk.overlaps]).toEqual([all, all, "saved", 0])
  })

  test("a file that is opened again during a slow write shows that write's edits at once", async () => {
    const disk = diskOf({ before: () => sleep(5000), watches: false })
    const store = disk.store()
    const first = openSaving(disk, { store })
    first.edit(MINE)
    first.view.destroy()
    await pass(100)
    const { edit, text, statuses } = openSaving(disk, { store })
    await pass(0)
    expect([text(), statuses]).toEqual([MINE, ["saving"]])
    edit(THEIRS)
    await pass(60_000)
    expect([disk.text, statuses.at(-1), first.statuses.at(-1), disk.overlaps]).toEqual([THEIRS, "saved", "saved", 0])
  })

  test("a file that is opened again and again shows its edits each time, and has one status", async () => {
    const disk = diskOf({ before: () => sleep(5000), watches: false })
    const [store, onStatus] = [disk.store(), vi.fn()]
    let editor = openSaving(disk, { store, onStatus })
    editor.edit(MINE)
    for (let count = 0; count < 3; count++) {
      editor.view.destroy()
      await pass(100)
      editor = openSaving(disk, { store, onStatus })
      await pass(100)
      expect(editor.text()).toBe(MINE)
    }
    editor.edit(BOTH)
    const stored = []
    onStatus.mockImplementation((status) => status === "saved" && stored.push(disk.text))
    await pass(60_000)
    expect(stored).toEqual([BOTH])
  })

  test.each([
    ["a stale text", TEXT, MINE],
    ["another writer's text", BOTH, BOTH],
  ])("a file that is opened again with %s shows the latest before any read", async (_name, opened, latest) => {
    const [before, prepare] = [vi.fn(), vi.fn()]
    const disk = diskOf({ before, watches: false })
    const store = disk.store()
    const first = openSaving(disk, { store })
    first.edit(MINE)
    first.view.destroy()
    await pass(100)
    disk.put(latest)
    before.mockImplementation(() => sleep(5000))
    const { text, statuses } = openSaving(disk, { store, opened, prepare })
    await pass(0)
    expect(text()).toBe(latest)
    await pass(60_000)
    expect([text(), disk.writes(), statuses, prepare.mock.calls]).toEqual([latest, 1, [], []])
  })

  test("a file that is opened again with a stale text that was never read keeps the edits as they are", async () => {
    const disk = diskOf()
    const store = disk.store()
    const first = openSaving(disk, { store })
    disk.put(BOTH)
    await pass(100)
    first.edit(THEIRS.replace("Three", "3"))
    first.view.destroy()
    const { text } = openSaving(disk, { store, opened: MINE })
    await pass(5000)
    expect([text(), disk.text]).toEqual(Array(2).fill(THEIRS.replace("Three", "3")))
  })

  test("an edit to a stale text conflicts, although its view goes before the first read", async () => {
    const [disk, onConflict] = [diskOf({ before: () => sleep(100) }), vi.fn()]
    const store = disk.store()
    const first = openSaving(disk, { store })
    first.edit(TEXT.replace("Two", "Oak"))
    first.view.destroy()
    await pass(1000)
    const second = openSaving(disk, { store, opened: MINE })
    second.edit(MINE.replace("Two", "Elm"))
    second.view.destroy()
    openSaving(disk, { store, onConflict })
    await pass(5000)
    expect([disk.text, onConflict.mock.calls]).toEqual([
      "One.\n\nElm.\n\nOak.\n\nThree.\n",
      [[{ base: "Two.", mine: "Elm.", theirs: "Oak." }]],
    ])
  })

  test("a view that goes back to a state from before the file was opened again gets the later edits", async () => {
    const disk = diskOf()
    const store = disk.store()
    const first = openSaving(disk, { store })
    first.edit(`Gone.\n\n${MINE}`)
    first.view.destroy()
    await pass(100)
    const second = openSaving(disk, { store })
    second.edit(BOTH)
    second.view.destroy()
    const view = createView(first.view.state)
    await pass(5000)
    expect([markdown.serialize(view.state.doc), disk.text]).toEqual([BOTH, BOTH])
  })

  test("a new state with another file leaves the old edits to the old store", async () => {
    const [disk, other] = [diskOf(), createDisk("Other.\n", { guarded })]
    const { edit, view } = openSaving(disk)
    edit(MINE)
    const file = markdown.open(other.text)
    view.updateState(EditorState.create({ doc: file.doc, plugins: [autosave(file, other.store())] }))
    await pass(5000)
    expect([disk.text, other.text, other.writes()]).toEqual([MINE, "Other.\n", 0])
  })

  test.each([
    ["first", (first) => first],
    ["last", (_first, last) => last],
  ])("a view that goes back to a file's %s state gets what was merged meanwhile", async (_name, stateOf) => {
    const disk = diskOf({ watches: false })
    const { edit, view, text } = openSaving(disk)
    const first = view.state
    edit(`New words here.\n\n${TEXT}`)
    await pass(1000)
    edit(`New words here.\n\n${MINE}`)
    const last = view.state
    disk.put(disk.text.replace("New", "Fresh"))
    view.updateState(EditorState.create({ doc: markdown.parse("Other.") }))
    await pass(1000)
    view.updateState(stateOf(first, last))
    await pass(5000)
    expect([text(), disk.text]).toEqual(Array(2).fill(`Fresh words here.\n\n${MINE}`))
  })

  test.each([
    ["the same plugin", ({ view }) => view.state.plugins.at(-1)],
    ["a new plugin", ({ create }) => create()],
  ])("a change of plugins with %s goes on where it was", async (_name, pluginOf) => {
    const disk = diskOf()
    const editor = openSaving(disk)
    const { edit, view } = editor
    edit("One.\n\nNew line.\n\nTwo.\n\nThree.\n")
    await pass(1000)
    edit(MINE)
    view.updateState(view.state.reconfigure({ plugins: [history(), pluginOf(editor)] }))
    await pass(0)
    expect([disk.writes(), disk.watchers.size]).toEqual([1, 1])
    await pass(1000)
    expect(disk.text).toBe(MINE)
  })

  test.each([
    ["its first state", (first) => first],
    ["its last state", (_first, last) => last],
  ])("a view that is mounted again with %s ends with all edits", async (_name, stateOf) => {
    const disk = diskOf({ before: () => sleep(50), watches: false })
    const { edit, view } = openSaving(disk)
    const first = view.state
    edit(MINE)
    view.destroy()
    const next = createView(stateOf(first, view.state))
    await pass(5000)
    next.dispatch(markdown.update(next.state.tr, markdown.serialize(next.state.doc).replace("Two.", "Two. Theirs.")))
    await pass(5000)
    expect([disk.text, markdown.serialize(next.state.doc), disk.overlaps]).toEqual([BOTH, BOTH, 0])
  })
})

test("a slow writer's text keeps the saved words, and they are written again", async () => {
  const disk = createDisk(TEXT)
  openSaving(disk).edit(MINE)
  await pass(60_000)
  disk.put(THEIRS)
  await pass(1000)
  expect(disk.text).toBe(BOTH)
})

test.each(["before", "after"])(
  "a slow writer's text %s the file is opened again keeps the saved words",
  async (time) => {
    const disk = createDisk(TEXT)
    const store = disk.store()
    const first = openSaving(disk, { store })
    first.edit(MINE)
    first.view.destroy()
    await pass(5000)
    if (time === "before") disk.put(THEIRS)
    const { text } = openSaving(disk, { store })
    await pass(5000)
    if (time === "after") disk.put(THEIRS)
    await pass(5000)
    expect([text(), disk.text]).toEqual([BOTH, BOTH])
  },
)

test("saveNow puts back what a slow writer has taken out unseen", async () => {
  const disk = createDisk(TEXT, { watches: false })
  const { edit, view } = openSaving(disk)
  edit(MINE)
  await pass(5000)
  disk.put(THEIRS)
  await saveNow(view)
  expect(disk.text).toBe(BOTH)
})

test("a slow writer that goes on from its own text is not doubled", async () => {
  const disk = createDisk(TEXT)
  openSaving(disk).edit(MINE)
  await pass(1000)
  for (const words of ["red green", "red green blue"]) {
    disk.put(`${TEXT}\n${words}\n`)
    await pass(300)
  }
  await pass(1000)
  expect(disk.text).toBe(`${MINE}\nred green blue\n`)
})

test("a slow writer that changes one word again and again is not doubled", async () => {
  const disk = createDisk(`${TEXT}\nStatus: draft.\n`)
  const { view } = openSaving(disk)
  for (const status of ["review", "final", "done"]) {
    const base = disk.text
    view.dispatch(view.state.tr.insertText("More ", 1))
    await pass(2000)
    disk.put(base.replace(/Status: \w+/, `Status: ${status}`))
    await pass(2000)
  }
  expect(disk.text).toBe(`More More More ${TEXT}\nStatus: done.\n`)
})

test("two editors that guess come to rest", async () => {
  const disk = createDisk(TEXT)
  const [first, second] = [openSaving(disk), openSaving(disk)]
  first.edit(TEXT.replace("Three.", "Three. Wrong words here."))
  await pass(2000)
  second.edit(TEXT.replace("Three.", "Three. Better."))
  await pass(30_000)
  expect([disk.text, disk.writes()]).toEqual([TEXT.replace("Three.", "Three. Wrong words here. Better."), 3])
})

test("a store that is opened again gets the edits that it is still owed first", async () => {
  const before = vi.fn().mockRejectedValue(new Error("offline"))
  const disk = createDisk(TEXT, { before, watches: false })
  const store = disk.store()
  const first = openSaving(disk, { store })
  first.edit(MINE)
  first.view.destroy()
  await pass(17_000)
  const second = openSaving(disk, { store })
  await expect(saveNow(second.view)).rejects.toThrow("offline")
  before.mockReset()
  second.edit(second.text().replace("Two.", "Two. Theirs."))
  await saveNow(second.view)
  expect([disk.text, second.text(), disk.overlaps]).toEqual([BOTH, BOTH, 0])
})

test.each(["opened", "written"])(
  "a closed file's edits are tried again as soon as another file is %s",
  async (event) => {
    const before = vi.fn().mockRejectedValue(new Error("offline"))
    const disk = createDisk(TEXT, { before, watches: false })
    const first = openSaving(disk)
    first.edit(MINE)
    first.view.destroy()
    const early = openSaving(createDisk(TEXT))
    await pass(17_000)
    before.mockReset()
    if (event === "opened") openSaving(disk)
    else early.edit(THEIRS)
    await pass(1000)
    expect(disk.text).toBe(MINE)
  },
)

test("a file that cannot be read is let go with its view if it has no edits", async () => {
  const disk = createDisk(TEXT, { before: () => Promise.reject(new Error("gone")) })
  const { view, statuses } = openSaving(disk)
  await pass(0)
  view.destroy()
  await pass(0)
  expect([statuses, vi.getTimerCount()]).toEqual([["failed", "saved"], 0])
})

test("a failed write that arrives after a later one is no revert", async () => {
  const before = vi.fn()
  const disk = createDisk(TEXT, { before })
  const { edit, view } = openSaving(disk)
  edit(MINE)
  before.mockImplementation((name) => name === "write" && Promise.reject(new Error("timeout")))
  await expect(saveNow(view)).rejects.toThrow("timeout")
  before.mockReset()
  edit(BOTH)
  await saveNow(view)
  disk.put(MINE)
  await pass(1000)
  expect(disk.text).toBe(BOTH)
})

test.each([
  ["before the person's save leaves", TEXT, `${MINE}\nFour is theirs.\n`],
  ["the person's save takes back", MINE, MINE],
])("a text that is made from %s what has come from outside since", async (_name, base, rest) => {
  const disk = createDisk(TEXT)
  openSaving(disk).edit(MINE)
  await pass(5000)
  disk.put(`${MINE}\nFour is theirs.\n`)
  await pass(5000)
  disk.put(`Zero.\n\n${base}`)
  await pass(5000)
  expect(disk.text).toBe(`Zero.\n\n${rest}`)
})

test("two editors that merge a slow writer's text in different ways come to rest", async () => {
  const opened = "It is spring.\n\n> The oak by the gate\n\n1. dig it\n2. sow early peas\n"
  const disk = createDisk(opened, { refuses: true })
  const [ann, bob] = [0, 1].map(() => openSaving(disk, { onOverwrite() {} }))
  ann.edit("The oak by the gate\n\n1. dig it\n2. sow early peas\n")
  await pass(1100)
  bob.edit("The oak by the gate needs pruning\n\n1. dig it\n2. sow early peas\n")
  ann.edit("The oak that grandfather planted here by the gate\n\n1. dig it\n2. sow early peas\n")
  disk.put("The oak by the gate\n")
  await pass(20_000)
  disk.put(opened.replace("oak", "oak tree").replace("sow", "net"))
  await pass(20_000)
  const writes = disk.writes()
  await pass(60_000)
  expect(disk.writes()).toBe(writes)
  expect([ann.text(), bob.text()]).toEqual([disk.text, disk.text])
  for (const words of ["grandfather planted", "needs pruning", "oak tree", "net early"])
    expect(disk.text).toContain(words)
})

test("in a guarded store, another writer can delete what was just saved", async () => {
  const disk = createDisk(TEXT, { guarded: true })
  const { edit, text } = openSaving(disk)
  edit(MINE)
  await pass(1000)
  disk.put(THEIRS)
  await pass(5000)
  expect([text(), disk.writes()]).toEqual([THEIRS, 1])
})

test("a hidden page starts a guarded write at once", async () => {
  const [hide, disk] = [stubPage(), createDisk(TEXT, { guarded: true, watches: false })]
  openSaving(disk).edit(MINE)
  hide()
  expect(disk.log).toEqual(["write"])
})

test("a store that always refuses is a failure", async () => {
  const disk = createDisk(TEXT, { guarded: true })
  const { edit, view } = openSaving(disk, { store: { ...disk.store(), write: async () => false } })
  edit(MINE)
  await expect(saveNow(view)).rejects.toMatchObject({ code: "refused" })
})

test("a received text that changes only the spelling is saved", async () => {
  const disk = createDisk("* a\n")
  const { file, view } = openSaving(disk)
  view.dispatch(file.receive(view.state.tr, "+ a\n", { base: "* a\n" }))
  await pass(1000)
  expect(disk.text).toBe("+ a\n")
})

test("an outside change waits for an input method only in its block", async () => {
  const disk = createDisk(TEXT)
  const onConflict = vi.fn()
  const { view, edit, text } = openSaving(disk, { onConflict })
  view.composing = true
  disk.put(THEIRS)
  await pass(100)
  expect(text()).toBe(THEIRS)
  edit("One. に\n\nTwo. Mine.\n\nThree.\n")
  const typed = text()
  disk.put("First.\n\nTwo. Others.\n\nThree.\n")
  await pass(5000)
  expect([text(), disk.writes()]).toEqual([typed, 0])
  view.composing = false
  await pass(100)
  expect([disk.text, onConflict.mock.calls.length]).toEqual(["First. に\n\nTwo. Mine.\n\nTwo. Others.\n\nThree.\n", 1])
})

test("a change that the editor refuses is not overwritten, and one that it applies later is not lost", async () => {
  const disk = createDisk(TEXT)
  const { edit, view, errors } = openSaving(disk)
  const { dispatch } = view
  edit(MINE)
  view.dispatch = () => {}
  disk.put(THEIRS)
  await pass(5000)
  expect([disk.text, errors[0].code]).toEqual([THEIRS, "refused"])
  view.dispatch = (tr) => setTimeout(dispatch, 200, tr)
  await pass(30_000)
  expect(disk.text).toBe(BOTH)
})

describe.each(Object.entries(HISTORIES))("with %s", (_name, createHistory) => {
  const trailing = new Plugin({
    appendTransaction: (_trs, _before, { doc, tr, schema }) =>
      doc.lastChild.type.name === "heading" ? tr.insert(doc.content.size, schema.node("paragraph")) : null,
  })

  test("an outside change and what is appended to it stay out of the history", async () => {
    const disk = createDisk(TEXT)
    const own = createHistory(markdown.parse(TEXT))
    const { view, text } = openSaving(disk, { plugins: () => [...own.plugins, trailing] })
    disk.put(`${TEXT}\n# End\n`)
    await pass(1000)
    expect([text(), view.state.doc.lastChild.type.name, own.undo(view.state)]).toEqual([disk.text, "paragraph", false])
  })
})

test("prepare can propose an outside change, and put it into the history", async () => {
  const disk = createDisk(TEXT)
  const prepare = (tr) => propose(tr).setMeta("addToHistory", true)
  const { view } = openSaving(disk, { prepare, plugins: () => [history(), review()] })
  disk.put(THEIRS)
  await pass(0)
  expect([changesIn(view.state).length, undoDepth(view.state)]).toEqual([1, 1])
  undo(view.state, view.dispatch)
  await pass(1000)
  expect(disk.text).toBe(TEXT)
})

test("a Yjs document that has not arrived yet is not saved, even if it is typed in", async () => {
  const disk = createDisk(TEXT)
  const { text, edit, statuses } = openSaving(disk, { plugins: (doc) => HISTORIES.Yjs(doc.copy()).plugins })
  await pass(5000)
  expect([text(), disk.text, statuses]).toEqual(["", TEXT, []])
  edit("Early.")
  await pass(5000)
  expect([disk.text, statuses]).toEqual([TEXT, ["unsaved"]])
})

test("an error in onStatus stops no save", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {})
  const disk = createDisk(TEXT)
  openSaving(disk, { onStatus: () => JSON.parse("") }).edit(MINE)
  await pass(1000)
  expect([disk.text, logged.mock.calls.length]).toEqual([MINE, 3])
  logged.mockRestore()
})

test("wrong arguments are named", async () => {
  const file = markdown.open(TEXT)
  expect(() => autosave(TEXT, createDisk(TEXT).store())).toThrow("file")
  expect(() => autosave(file, {})).toThrow("read and write")
  await expect(saveNow(createView(EditorState.create({ doc: file.doc })))).rejects.toThrow("autosave")
  const disk = createDisk(TEXT)
  const { edit, view } = openSaving(disk, { store: { ...disk.store(), read: async () => new Uint8Array(1) } })
  edit(MINE)
  await expect(saveNow(view)).rejects.toThrow("decodeText")
})

test("the end of a half-written file does not come back as the person's", async () => {
  const [disk, onOverwrite] = [createDisk(TEXT), vi.fn()]
  const { edit, text } = openSaving(disk, { onOverwrite })
  disk.put("")
  await pass(2500)
  edit("Mine.\n")
  await pass(2500)
  disk.put(TEXT.replace("Two", "Second"))
  await pass(2500)
  expect([text().match(/\w+/g).sort(), onOverwrite.mock.calls]).toEqual([["Mine", "One", "Second", "Three"], []])
})

test("a slow writer's drafts of the last paragraph are no half-written file", async () => {
  const disk = createDisk(TEXT)
  const { edit, text } = openSaving(disk, { onOverwrite() {} })
  edit(`${TEXT}\nwe gotta get the db moved before friday or stuff breaks\n`)
  await pass(1500)
  edit(text().replace("One.", "One. Mine."))
  await pass(1500)
  for (const draft of [
    "It must be migrated by Friday at noon.",
    "It has to move by Friday at noon.",
    "Migrate soon.",
  ]) {
    disk.put(`${TEXT}\n${draft}\n`)
    await pass(5000)
  }
  expect(disk.text).toMatch(/Mine.*has to move.*Migrate soon/s)
  expect(disk.text).not.toContain("must be")
})

test("with documentOf: originalOf, the store gets a proposed change once it is accepted", async () => {
  const disk = createDisk(TEXT)
  const options = { prepare: propose, documentOf: originalOf, plugins: () => [history(), review()] }
  const { view, edit } = openSaving(disk, options)
  // The second text is made from the store's, and takes the place of the first.
  for (const word of ["Four.", "Five."]) {
    disk.put(TEXT.replace("Three.", word))
    await pass(5000)
  }
  expect(view.state.doc.lastChild.textContent).toBe("Five.")
  rejectAll(view.state, view.dispatch)
  disk.put(`Zero.\n\n${TEXT}`)
  await pass(5000)
  edit(`Zero.\n\n${MINE}`)
  await pass(5000)
  expect([disk.text, changesIn(view.state).length]).toEqual([MINE, 1])
  acceptAll(view.state, view.dispatch)
  await pass(5000)
  expect(disk.text).toBe(`Zero.\n\n${MINE}`)
})
