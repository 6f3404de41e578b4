import fc from "fast-check"
import { EditorState, NodeSelection, TextSelection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest"
import bases from "../../test/cases/bases.json"
import cases from "../../test/cases/merging.json"
import reshaping from "../../test/cases/reshaping.json"
import { PRESETS } from "../../test/dialects.ts"
import { blocks, markdown } from "../../test/documents.ts"
import { positionOf } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"
import { merged, table } from "../../test/merges.ts"
import { flat, wrapped } from "../../test/shapes.ts"
import { schema as dialectSchema } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"

test.each([...cases, ...reshaping])("$name", ({ base, mine, theirs, saved, conflicts }) => {
  const result = merged(markdown, base, mine, theirs)
  expect([result.saved, result.conflicts.length]).toEqual([saved, conflicts])
})

test.each([
  ["a mark and a word in it", "an old oak", "**an old oak**", "an ancient oak", "**an ancient oak**"],
  ["an address and its text", "[a b](/x)", "[a c](/x)", "[a b](/y)", "[a c](/y)"],
  ["an image's address and its text", "![a](/x)", "![b](/x)", "![a](/y)", "![b](/y)"],
  ["a level and a word", "# a b", "## a b", "# a c", "## a c"],
  ["a split and a word after it", "a b c d e f", "a b c\n\nd e f", "a b c d e g", "a b c\n\nd e g"],
  ["a split and more at the end", "a b c\nd e f", "a b c\n\nd e f", "a b c\nd e f g", "a b c\n\nd e f g"],
  ["a join and a word", "a b\n\nc d", "a b c d", "a b\n\nc e", "a b c e"],
  ["a quote and a word", "a b c", "a x c", "> a b c", "> a x c"],
  ["an indent and a word", "- a\n- b c", "- a\n  - b c", "- a\n- b d", "- a\n  - b d"],
  ["a move and a word", "a b\n\nc\n\nd", "a x b\n\nc\n\nd", "c\n\nd\n\na b", "c\n\nd\n\na x b"],
  ["a new item and other bullets", "* a\n* b", "* a\n* n\n* b", "- a\n- b", "- a\n- n\n- b"],
  ["a new first item and a tick", "- [ ] a", "- [ ] n\n- [ ] a", "- [x] a", "- [ ] n\n- [x] a"],
  ["a new item and numbers", "- a\n- b", "- a\n- b\n- n", "1. a\n2. b", "1. a\n2. b\n3. n"],
  ["two sentences", "A.", "A. Mine.", "A. Theirs.", "A. Mine. Theirs."],
  ["two lines of code", "```\na\n```", "```\na\nb\n```", "```\na\nc\n```", "```\na\nb\nc\n```"],
  ["the same change and one more", "a b c", "x y c", "x b c", "x y c"],
  ["the same new word and one more", "a b c d", "a b c n d", "a x b c n d", "a x b c n d"],
  ["the same new word and a replaced one before it", "a b c d", "a b x n d", "a b c n d", "a b x n d"],
  ["the same new block", "a", "b\n\nn", "a\n\nn", "b\n\nn"],
  [
    "a row and a column",
    table("a|b", "c|d"),
    table("a|b", "c|d", "e|f"),
    table("a|n|b", "c|m|d"),
    table("a|n|b", "c|m|d", "e||f"),
  ],
  ["a paragraph and front matter", "a", "b\n\na", "---\nk: v\n---\n\na", "---\nk: v\n---\n\nb\n\na"],
  ["two items that go", "- a\n- b\n\nc", "- b\n\nc", "- a\n\nc", "c"],
  ["words with no spaces", "今日は晴れです", "明日は晴れです", "今日は雨です", "明日は雨です"],
  ["a split list and a deleted item", "- buy milk\n- b", "- buy milk\n\nn\n\n- b", "- b", "n\n\n- b"],
  [
    "a new paragraph and a moved section",
    "# A\n\na\n\n# B\n\nb",
    "# A\n\na\n\nn\n\n# B\n\nb",
    "# B\n\nb\n\n# A\n\na",
    "# B\n\nb\n\n# A\n\na\n\nn",
  ],
  ["two moves with edits", "a b\n\nc d", "c x d\n\na b", "c d y\n\na b", "c x d y\n\na b"],
  ["two moves of one item", "- a\n- b\n- c", "- b\n- c\n- a", "- b\n- a\n- c", "- b\n- c\n- a"],
  ["a longer link and its address", "[doc](/a)", "[the doc](/a)", "[doc](/b)", "[the doc](/b)"],
  ["a new paragraph and a longer one", "", "one two three four", "# T\n\none two three", "# T\n\none two three four"],
  [
    "two footnotes with one label",
    "a\n\nb",
    "a[^1]\n\nb\n\n[^1]: x",
    "a\n\nb[^1]\n\n[^1]: y",
    "a[^2]\n\nb[^1]\n\n[^2]: x\n\n[^1]: y",
  ],
  ["an empty file", "", "a", "b", "a\n\nb"],
  [
    "typing on and a trimmed line",
    "```\na = \nb \n```",
    "```\na = 1\nb \n```",
    "```\na =\nb\n```",
    "```\na = 1\nb\n```",
  ],
  ["typing on and a trimmed indent", "```\na:\n  \n```", "```\na:\n  b\n```", "```\na:\n\n```", "```\na:\n  b\n```"],
  [
    "a trimmed key and its value",
    "---\na: \nb: c\n---",
    "---\na:\nb: c\n---",
    "---\na: 1\nb: c\n---",
    "---\na: 1\nb: c\n---",
  ],
  ["a new paragraph and a deleted last item", "- a\n- b", "- a\n\nn\n\n- b", "- a", "- a\n\nn"],
])("%s merge", (_name, ...texts) => {
  const [base, mine, theirs, saved] = texts.map((text) => text && `${text}\n`)
  expect(merged(markdown, base, mine, theirs)).toMatchObject({ saved, conflicts: [] })
})

test.each([
  [
    "an item",
    "- a b\n  - c\n- d",
    "- a x\n  - c\n- d",
    "- a y\n  - c\n- d",
    "- a x\n- a y\n  - c\n- d",
    ["- a b", "- a x", "- a y"],
  ],
  [
    "a row",
    table("a|b", "c|d"),
    table("a|b", "x|d"),
    table("a|b", "y|d"),
    table("a|b", "x|d", "y|d"),
    ["| c | d |", "| x | d |", "| y | d |"],
  ],
  [
    "a quoted paragraph",
    "> a\n>\n> b",
    "> a\n>\n> x",
    "> a\n>\n> __y__",
    "> a\n>\n> x\n>\n> __y__",
    ["b", "x", "__y__"],
  ],
  ["a level", "# a", "## a", "### a", "## a\n\n### a", ["# a", "## a", "### a"]],
  ["an address", "[a](/b)", "[a](/x)", "[a](/y)", "[a](/x)\n\n[a](/y)", ["[a](/b)", "[a](/x)", "[a](/y)"]],
  [
    "rival words",
    "an oak",
    "an old oak",
    "an ill oak",
    "an old oak\n\nan ill oak",
    ["an oak", "an old oak", "an ill oak"],
  ],
  [
    "markers that would pair",
    "a b c d",
    "a *b c d",
    "a b c* d",
    "a \\*b c d\n\na b c* d",
    ["a b c d", "a *b c d", "a b c* d"],
  ],
  ["an item of a deleted list", "- a\n- b\n\nc", "- a\n- b x\n\nc", "c", "- b x\n\nc", ["- b", "- b x", ""]],
])(
  "a conflict in %s keeps both versions, or the app's answer",
  (_name, base, mine, theirs, saved, [old, own, other]) => {
    const texts = [base, mine, theirs].map((text) => `${text}\n`)
    const { doc, conflicts } = merged(markdown, ...texts)
    expect([blocks(doc), conflicts]).toEqual([blocks(markdown.parse(saved)), [{ base: old, mine: own, theirs: other }]])
    expect(merged(markdown, ...texts, (conflict) => conflict.theirs).saved).toBe(texts[2])
  },
)

test.each([
  ["Al is here. Bo is away.", "Al is not here. Bo is away.", "Bo is away. Al is here.", /Bo is not/],
  [
    "```\nconst a = 1\nconst b = 2\n```",
    "```\nlet a = 1\nconst b = 2\n```",
    "```\nconst b = 2\nconst a = 1\n```",
    /let b/,
  ],
  ["1,000.50", "2,000.50", "1,000.75", /2,000.75/],
  ["👍", "👍🏽", "🎉", /🎉🏽/],
  ["---\na: 1\n---", "---\na: 1\nk: b\n---", "---\na: 1\nk: c\n---", /k: b\nk: c/],
])("%j, %j and %j give nothing that nobody wrote", (base, mine, theirs, wrong) => {
  expect(merged(markdown, base, mine, theirs).saved).not.toMatch(wrong)
})

test("two versions of front matter both stay", () => {
  const texts = ["a", "b", "c"].map((value) => `---\nk: ${value}\n---\n\nText\n`)
  expect(merged(markdown, ...texts).saved).toMatch(/^---\nk: b\n---\n\n```\w*\nk: c\n```\n\nText\n$/)
})

test("two long texts with nothing in common are one conflict, and one step", () => {
  const [base, mine, theirs] = ["a", "b", "c"].map((name) =>
    Array.from({ length: 200 }, (_, index) => `${name}${index}\n`).join("\n"),
  )
  expect(merged(markdown, base, mine, theirs)).toMatchObject({
    saved: `${mine}\n${theirs}`,
    conflicts: [{ mine: mine.trim() }],
  })
  expect(markdown.open(base).receive(new Transform(markdown.parse(mine)), theirs).steps).toHaveLength(1)
})

test("an answer for an item needs no marker", () => {
  expect(merged(markdown, "1. a\n2. b\n", "1. a\n2. x\n", "1. a\n2. y\n", () => "z").saved).toBe("1. a\n2. z\n")
})

test("kept line ends follow a formatter", () => {
  const own = createMarkdown(dialectSchema, PRESETS.hugo)
  expect(merged(own, "a b\nc d\n\ne\nf\n", "a b\nc x\n", "a\nb c d\n\ne f\n")).toMatchObject({
    saved: "a\nb c x\n",
    conflicts: [],
  })
})

test.each([flat, wrapped])("a schema of another shape merges: %#", (target) => {
  const own = createMarkdown(target, { onLoss() {} })
  expect(merged(own, "- a b c\n- d\n", "- x b c\n- d\n", "* a b y\n* d\n").saved).toBe("* x b y\n* d\n")
})

test("what Markdown cannot say stays, and so does a caret", () => {
  const file = markdown.open("An oak by the gate\n")
  const { doc } = new Transform(file.doc).insert(19, file.doc.type.schema.text(" and ")).split(24)
  const tr = file.receive(new Transform(doc), "An elm by the gate\n")
  expect(blocks(tr.doc)).toBe('paragraph("An elm by the gate and "), paragraph')
  expect(tr.mapping.map(positionOf(doc, "gate"))).toBe(positionOf(tr.doc, "gate"))
})

/** Types at the `‸`, receives a text, and types on. `⏎` is Enter, `↵` is Enter in a list, and `𝐁` turns bold on. */
function typedAround(base, first, theirs, second) {
  const file = markdown.open(base.replace("‸", ""))
  const selection = TextSelection.create(file.doc, positionOf(markdown.parse(base), "‸"))
  let state = EditorState.create({ doc: file.doc, selection })
  const { tr } = state
  if (first === "⏎") tr.split(selection.head)
  else if (first === "↵") tr.split(selection.head, 2)
  else if (first === "𝐁") tr.addStoredMark(state.schema.mark("strong"))
  else tr.insertText(first)
  state = state.apply(tr)
  state = state.apply(file.receive(state.tr, theirs))
  return file.save(state.apply(state.tr.insertText(second)).doc)
}

test.each([
  [
    "a trailing space does not hide a split",
    "We ask you to go‸",
    " ",
    "We ask you\n\nto go",
    "now",
    "We ask you\n\nto go now",
  ],
  ["a word stays whole when more is added after it", "an o‸", "a", "an o by the gate", "k", "an oak by the gate"],
  ["a word stays whole when a sentence is added", "Hi.‸", " Min", "Hi. Theirs.", "e.", "Hi. Mine. Theirs."],
  ["a word stays whole when a paragraph is added", "a b‸", " c", "a b\n\nt", "d", "a b cd\n\nt"],
  ["the caret goes along with a moved block", "a b‸\n\nc\n\nd", " m", "c\n\nd\n\n> a b", "n", "c\n\nd\n\n> a b mn"],
  ["a typed space outlasts an addition", "buy milk‸", " ", "buy milk today", "too", "buy milk too today"],
  ["a typed space outlasts its word", "a old‸ red", " ", "a red", "new", "a new red"],
  ["a typed space outlasts a first word", "old‸ red oak", " ", "red oak", "new", "new red oak"],
  ["a typed space outlasts a join", "a b‸\n\nc d", " ", "a b c d", "m", "a b m c d"],
  ["a typed space outlasts a split", "a b‸ c d", " ", "a b\n\nc d", "m", "a b m\n\nc d"],
  ["a new line stays before a new section", "a‸\n\n# C", "⏎", "a\n\n# B\n\n# C", "m", "a\n\nm\n\n# B\n\n# C"],
  ["a new line goes along with a moved block", "a‸\n\nb\n\nc", "⏎", "b\n\nc\n\na", "m", "b\n\nc\n\na\n\nm"],
  [
    "a new last line goes along with its section",
    "# A\n\na\n\n# B\n\nb‸",
    "⏎",
    "# B\n\nb\n\n# A\n\na",
    "m",
    "# B\n\nb\n\nm\n\n# A\n\na",
  ],
  ["a new line is wrapped with its neighbours", "a‸\n\nb", "⏎", "> a\n>\n> b", "m", "> a\n>\n> m\n>\n> b"],
  [
    "the caret goes along with a moved line",
    "---\nt: oak‸\na: 1\nb: 2\n---",
    " m",
    "---\na: 1\nb: 2\nt: oak\n---",
    "n",
    "---\na: 1\nb: 2\nt: oak mn\n---",
  ],
  ["the caret stays with the word that a split has left", "one two oak‸", "", "two\n\noak", "m", "two\n\noakm"],
  ["a space after the caret stays", "a‸ b c", "⏎", "a b t", "m", "a\n\nm b t"],
  ["a new line outlasts a join", "> a\n\n> b‸", "⏎", "> a b", "m", "> a b\n>\n> m"],
  ["a new item outlasts what was nested in it", "- a‸\n  - b\n- c", "↵", "- a\n- c", "m", "- a\n- m\n- c"],
  ["a new item becomes a line if its list goes", "- a‸\n\n  b\n\nc", "↵", "c\n\na\n\nb", "m", "c\n\na\n\nm\n\nb"],
  ["a new item stays before an outdented one", "- a‸\n  - b\n- c", "↵", "- a\n- b\n- c", "m", "- a\n- m\n- b\n- c"],
  [
    "the caret stays in an empty item that has moved",
    "- a\n- ‸\n- b c\n- d",
    "",
    "- b c\n  - d\n  -\n- a",
    "m",
    "- b c\n  - d\n  - m\n- a",
  ],
  ["an empty item gets a nested one", "- a\n- ‸\n- b\n\nc", "", "- a\n-\n  - b\n\nc", "m", "- a\n- m\n  - b\n\nc"],
  [
    "an empty cell stays under its heading",
    "|a|b|\n|-|-|\n|‸||",
    "",
    "|t|a|b|\n|-|-|-|\n||||",
    "m",
    "|t|a|b|\n|-|-|-|\n||m||",
  ],
  [
    "an empty cell goes along with its column",
    "|a|b|\n|-|-|\n|‸||",
    "",
    "|b|a|\n|-|-|\n|||",
    "m",
    "|b|a|\n|-|-|\n||m|",
  ],
  ["bold that was turned on stays on", "a‸\n\nb", "𝐁", "a\n\nc", "m", "a**m**\n\nc"],
])("%s", (_name, base, first, theirs, second, saved) => {
  expect(typedAround(`${base}\n`, first, `${theirs}\n`, second)).toBe(`${saved}\n`)
})

test("the caret in an empty cell goes along with its column", () => {
  const file = markdown.open("|a|b|c|\n|-|-|-|\n|x|oak|y|\n")
  const from = positionOf(file.doc, "oak")
  const { tr } = EditorState.create({ doc: file.doc, selection: TextSelection.create(file.doc, from, from + 3) })
  file.receive(tr.deleteSelection(), "|a|c|b|\n|-|-|-|\n|x|y|oak|\n")
  expect(file.save(tr.insertText("m").doc)).toBe("|a|c|b|\n|-|-|-|\n|x|y|m|\n")
})

test("the references of a deleted note do not cite the one that has got its label", () => {
  const file = markdown.open("a[^2]\n\n[^1]: oak\n\n[^2]: elm\n")
  const { content, lastChild } = file.doc
  const tr = new Transform(file.doc)
    .delete(content.size - lastChild.nodeSize, content.size)
    .insert(3, file.doc.firstChild.lastChild)
  expect(file.save(file.receive(tr, "a[^1]\n\n[^2]: oak\n\n[^1]: elm\n").doc)).toBe("a[^1][^1]\n\n[^2]: oak\n")
})

test.each([
  ["an edited shortcut", "see [oak]\n\nb", "see [old oak](/b)\n\nb", "see [old oak][oak]\n\nb"],
  ["an edited collapsed one", "see [*oak*][]\n\nb", "see [*oaks*](/b)\n\nb", "see [*oaks*][*oak*]\n\nb"],
  ["a moved shortcut", "see [oak]\n\n# a\n\nb", "see\n\n# a\n\nb [oak](/b)", "see\n\n# a\n\nb [oak]"],
  ["a copied one", "[a][oak]\n\nb", "[a](/b)\n\nb [a](/b)", "[a][oak]\n\nb [a][oak]"],
  ["an edited image", "![oak]\n\nb", "![old oak](/b)\n\nb", "![old oak][oak]\n\nb"],
  ["a moved image", "a ![i][oak]\n\n# a\n\nb", "a\n\n# a\n\nb ![i](/b)", "a\n\n# a\n\nb ![i][oak]"],
  ["an image with a new address", "![oak]\n\nb", "![oak](/m)\n\nb", "![oak](/m)\n\nb"],
  ["a new link", "a [a][oak]\n\n# a\n\nb", "a\n\n# a\n\nb [new](/b)", "a\n\n# a\n\nb [new](/b)"],
])("only a reference follows a changed definition: %s", (_name, old, own, saved) => {
  const defined = (text, url) => `${text}\n\n[oak]: ${url}\n[*oak*]: ${url}\n`
  const result = merged(markdown, defined(old, "/b"), `${own}\n`, defined(old, "/t"))
  expect([result.saved, result.conflicts]).toEqual([defined(saved, "/t"), []])
})

test("an empty first line of an alert stays", () => {
  const file = markdown.open("> [!NOTE]\n> a\n\nb\n")
  const { tr } = EditorState.create({ doc: file.doc })
  file.receive(tr.split(2).setSelection(TextSelection.create(tr.doc, 2)), "> [!NOTE]\n> a\n\nb t\n")
  expect(file.save(tr.insertText("m").doc)).toBe("> [!NOTE]\n> m\n>\n> a\n\nb t\n")
})

test("a selected image goes along with its paragraph", () => {
  const file = markdown.open("a ![i](/i) b\n\nc\n\nd\n")
  const { tr } = EditorState.create({ doc: file.doc, selection: NodeSelection.create(file.doc, 3) })
  expect(file.receive(tr, "c\n\nd\n\na ![i](/i) b\n").selection.toJSON()).toEqual({ type: "node", anchor: 9 })
})

test.each([
  ["their new note", "a\n\nb", "1", "a\n\nb[^1]\n\n[^1]: t", "2"],
  ["a renumbered note", "a\n\nb[^1]\n\n[^1]: t", "2", "a\n\nb[^2]\n\n[^2]: t", "1"],
])("a reference whose note is not written yet does not cite %s", (_name, base, label, theirs, free) => {
  const file = markdown.open(base)
  const tr = new Transform(file.doc).insert(2, file.doc.type.schema.node("footnote_reference", { label }))
  expect(file.save(file.receive(tr, theirs).doc)).toBe(theirs.replace("a", `a[^${free}]`))
})

test("a reference whose note is not written yet outlasts a conflict in front matter", () => {
  const file = markdown.open("---\nk: v\n---\n\na\n")
  const { tr, schema } = EditorState.create({ doc: file.doc })
  tr.insert(8, schema.node("footnote_reference", { label: "1" })).insertText("m", 4, 5)
  expect(String(file.receive(tr, "---\nk: t\n---\n\na\n").doc.lastChild)).toBe('paragraph("a", footnote_reference)')
})

test("a reference whose note is not written yet stays a reference", () => {
  const file = markdown.open("a\n\nb\n")
  const { schema } = file.doc.type
  const tr = new Transform(file.doc).insert(2, schema.node("footnote_reference", { label: "1" }))
  const saved = file.save(file.receive(tr, "a\n\nc\n").doc)
  file.receive(file.receive(tr, saved), saved.replace("a", "t a"))
  tr.insert(tr.doc.content.size, markdown.parse("[^1]: n").content)
  expect(file.save(tr.doc)).toBe("t a[^1]\n\nc\n\n[^1]: n\n")
})

test.each([
  ["stays deleted", "a[^1]\n\nc", "a[^1]\n\nc\n"],
  ["comes back for a new reference", "a[^1]\n\nb[^1]", "a[^1]\n\nb[^1]\n\n[^1]: n\n"],
])("a note that was deleted without its reference %s", (_name, theirs, saved) => {
  const file = markdown.open("a[^1]\n\nb\n\n[^1]: n\n")
  const { content, lastChild } = file.doc
  const tr = new Transform(file.doc).delete(content.size - lastChild.nodeSize, content.size)
  expect(file.save(file.receive(tr, `${theirs}\n\n[^1]: n\n`).doc)).toBe(saved)
})

test.each([
  ["it was not saved", () => "- a\n- b\n- t c\n"],
  ["it was saved", (file, tr) => file.receive(tr, file.save(tr.doc)) && file.save(tr.doc).replace("c", "t c")],
])("an item that is still empty leaves its list tight, if %s", (_name, theirs) => {
  const file = markdown.open("- a\n- b\n- c\n")
  const empty = markdown.parse("-").content
  const tr = new Transform(file.doc).insert(5, empty)
  file.receive(tr, theirs(file, tr))
  expect(file.save(tr.insert(8, empty.firstChild.type.schema.text("m")).doc)).toBe("- a\n  - m\n- b\n- t c\n")
})

test.each(bases)("$name", ({ opened, steps, saved }) => {
  const file = markdown.open(opened)
  const tr = new Transform(file.doc)
  for (const { edit, save, receive, base } of steps)
    if (save) file.save(tr.doc)
    else if (edit) markdown.update(tr, edit)
    else file.receive(tr, receive, { base })
  expect(file.save(tr.doc)).toBe(saved)
})

describe("saves that come back", () => {
  function session(text) {
    const file = markdown.open(text)
    let { doc } = file
    const onConflict = vi.fn()
    return {
      onConflict,
      edit(next) {
        doc = markdown.update(new Transform(doc), next).doc
        return this
      },
      save: () => file.save(doc),
      from(base, next) {
        doc = file.receive(new Transform(doc), next, { base, onConflict }).doc
        return this
      },
      receive(next) {
        const tr = file.receive(new Transform(doc), next, { onConflict })
        doc = tr.doc
        return tr.steps.length
      },
    }
  }

  test("give no step, however late", () => {
    const editor = session("a\n")
    const saves = Array.from({ length: 300 }, (_, index) => editor.edit(`a ${index % 200}\n`).save())
    expect(saves.map(editor.receive)).toEqual(saves.map(() => 0))
  })

  test("are a change once a later text has come", () => {
    const editor = session("a\n")
    const [first, second] = [editor.edit("a b\n").save(), editor.edit("a b c\n").save()]
    expect([editor.receive(second), editor.receive(first), editor.save()]).toEqual([0, 1, first])
  })

  describe("and then a slow writer's text", () => {
    const [OPENED, SAVED] = ["One oak.\n\n* Two.\n\nThree.\n", "One oak.\n\n* Two. Mine.\n\nThree.\n"]
    function afterSave() {
      const editor = session(OPENED)
      editor.receive(editor.edit(SAVED).save())
      return editor
    }
    beforeEach(() => void vi.useFakeTimers())
    afterEach(() => void vi.useRealTimers())

    test.each([
      [4, SAVED],
      [6, OPENED],
    ])("after %i minutes", (minutes, kept) => {
      const editor = afterSave()
      vi.advanceTimersByTime(minutes * 60_000)
      editor.receive(OPENED.replace("oak", "elm"))
      expect(editor.save()).toBe(kept.replace("oak", "elm"))
    })

    test.each([
      ["a formatter's", SAVED.replace("*", "-")],
      ["another writer's", SAVED.replace("Three", "3")],
    ])("keeps the saved words past %s change that it has not seen", (_name, between) => {
      const editor = afterSave()
      editor.receive(between)
      editor.receive(OPENED.replace("oak", "elm"))
      expect(editor.save()).toBe(between.replace("oak", "elm"))
    })

    test.each([
      ["that has put its word at the same place", "One old oak.\n\n* Two.\n", "One young oak.\n\n* Two.\n"],
      ["that has deleted the word before them", "One oak old.\n\n* Two.\n", "One.\n\n* Two more.\n"],
    ])("%s keeps the saved words, although a formatter has copied them", (_name, saved, theirs) => {
      const editor = session("One oak.\n\n* Two.\n")
      editor.receive(editor.edit(saved).save())
      editor.receive(saved.replace("*", "-"))
      editor.receive(theirs)
      expect(editor.save()).toContain("old")
    })

    test("keeps the saved words if a formatter has rewrapped both texts", () => {
      const wrap = (text) => text.replaceAll(/\. (?=[A-Z])/g, ".\n")
      const opened = "Oaks grow slowly. Birches like wet ground. Elms are rare.\n\nEnd.\n"
      const editor = session(opened)
      editor.receive(editor.edit(opened.replace("rare.", "rare. Mine.")).save())
      editor.receive(wrap(editor.save()))
      editor.receive(wrap(opened.replace("End", "The end")))
      expect(editor.save()).toBe("Oaks grow slowly.\nBirches like wet ground.\nElms are rare. Mine.\n\nThe end.\n")
    })

    test("keeps a saved sentence that only starts like the writer's", () => {
      const editor = session("Oak\n\nEnd.\n")
      editor.receive(editor.edit("Oak The roof leaks badly near our chimney.\n\nEnd.\n").save())
      editor.receive("Oak The invoice was paid on Monday.\n\nEnd.\n")
      expect(editor.save()).toMatch(/The roof leaks badly near our chimney.*The invoice was paid on Monday/s)
    })

    test("keeps a saved sentence that is like the writer's in another place", () => {
      const [mine, theirs] = ["cache reads", "parser rebuilds"].map((who) => ` The ${who} all jobs if the flag is set.`)
      const editor = session("Intro.\n\nEnd.\n")
      editor.receive(editor.edit(`Intro.\n\nEnd.${mine}\n`).save())
      editor.receive(`Intro.${theirs}\n\nEnd.\n`)
      expect(editor.save()).toBe(`Intro.${theirs}\n\nEnd.${mine}\n`)
    })

    test("keeps a short item that differs from the writer's in one word", () => {
      const editor = session("* dig\n* net kale\n")
      editor.receive(editor.edit("* dig\n* buy pea seeds\n* net kale\n").save())
      editor.receive("* dig\n* buy bean seeds\n* net kale\n")
      expect(editor.save()).toBe("* dig\n* buy pea seeds\n* buy bean seeds\n* net kale\n")
    })

    test("deletes the saved words once the writer is known to have seen them", () => {
      const editor = afterSave()
      editor.receive(SAVED.replace("oak", "elm"))
      editor.receive(OPENED.replace("oak", "elm"))
      expect(editor.save()).toBe(OPENED.replace("oak", "elm"))
    })

    test("keeps the saved words if it shares a few words with a later change by chance", () => {
      const editor = afterSave()
      editor.receive(SAVED.replace("Three.", "Three. Water the beds by the old north gate."))
      editor.receive(OPENED.replace("Three.", "Three. Water the beds."))
      expect(editor.save()).toContain("Mine.")
    })

    describe("that may have started between two texts that were read", () => {
      const FIRST = OPENED.replace("oak.", "oak. It stands by the old north gate.")
      const SECOND = FIRST.replace("Three.", "Three tall elms.")
      function received(text) {
        const editor = session(OPENED)
        editor.receive(SECOND)
        editor.receive(editor.edit(SECOND.replace("Two.", "Two. Mine.")).save())
        editor.receive(text)
        expect(editor.onConflict).not.toHaveBeenCalled()
        return editor.save().replace(" Mine.", "")
      }

      test("keeps what it merely lacks", () => {
        expect(received(FIRST.replace("One", "An"))).toBe(SECOND.replace("One", "An"))
      })

      test.each([
        ["rewritten", SECOND.replace("It stands by the old north gate", "It leans by the gate")],
        ["moved", `${SECOND.replace(" It stands by the old north gate.", "")}\nIt stands by the old north gate.\n`],
      ])("does not keep what it has %s", (_name, text) => {
        expect(received(text)).toBe(text)
      })
    })

    test.each([
      ["word", ["One elm.", "One ash.", "One yew."]],
      ["item", ["One oak.\n\n+ add logging", "One oak.\n\n+ add metrics", "One oak.\n\n+ add tracing"]],
    ])("that revises a %s of its own again and again leaves the last version", (_name, drafts) => {
      const editor = afterSave()
      for (const draft of drafts) {
        editor.receive(OPENED.replace("One oak.", draft))
        editor.receive(editor.save())
      }
      expect(editor.save()).toBe(SAVED.replace("One oak.", drafts.at(-1)))
    })

    test.each([
      ["Three. Call Jhon today.", "Three. Call John today."],
      ["Three. We recieve the keys on Tusday.", "Three. We receive the keys on Tuesday."],
      ["Three.\n\n+ buy mlik", "Three.\n\n+ buy milk"],
    ])("is none if it mends the slips in %j", (typed, mended) => {
      const editor = session(OPENED)
      editor.receive(editor.edit(OPENED.replace("Three.", typed)).save())
      editor.receive(OPENED.replace("Three.", mended))
      expect(editor.save()).toBe(OPENED.replace("Three.", mended))
    })

    test("keeps a saved word of any length", () => {
      const [editor, word] = [session(OPENED), "abc".repeat(30_000)]
      editor.receive(editor.edit(OPENED.replace("Three", `Three ${word}`)).save())
      editor.receive(OPENED.replace("oak", "elm"))
      expect(editor.save()).toBe(OPENED.replace("Three", `Three ${word}`).replace("oak", "elm"))
    })

    test("keeps the person's mending of a slip that it still has", () => {
      const editor = session(OPENED.replace("Three", "Trhee"))
      editor.receive(editor.edit(OPENED).save())
      editor.receive(OPENED.replace("Three", "Trhee").replace("oak", "elm"))
      expect(editor.save()).toBe(OPENED.replace("oak", "elm"))
    })

    test("that equals an earlier one is a revert, however old that is", () => {
      const editor = afterSave()
      vi.advanceTimersByTime(3_600_000)
      for (const word of ["ash", "yew"]) editor.receive(editor.edit(`${SAVED}\nAn ${word}.\n`).save())
      editor.receive(OPENED)
      expect(editor.save()).toBe(OPENED)
    })

    test("is merged against the opened text after more saves than are kept, if none has come back", () => {
      const editor = session(OPENED)
      for (let count = 0; count < 3100; count++) editor.edit(`${SAVED}\nCount ${count}.\n`).save()
      editor.receive(OPENED.replace("oak", "elm"))
      expect(editor.save()).toBe(`${SAVED.replace("oak", "elm")}\nCount 3099.\n`)
    })
  })

  test("leave a document with no edits at the last text, whatever the order", () => {
    const lines = fc.subarray(["# Plan\n", "An oak by the gate.\n", "* dig\n", "- dig deep\n", "__Water__ it.\n"])
    const texts = lines.map((own) => own.join("\n"))
    const property = fc.property(texts, fc.array(fc.tuple(texts, fc.boolean())), (opened, steps) => {
      const editor = session(opened)
      let last = opened
      for (const [text, saves] of steps) {
        if (saves) expect(editor.save()).toBe(last)
        editor.receive(text)
        last = text
      }
      expect(editor.save()).toBe(last)
    })
    fc.assert(property, runs(100))
  })

  test.each([
    ["markers", "a\n\nb\n", "**a**\n\nb\n", "a\n\n__b__\n", "**a**\n\n__b__\n"],
    ["new blocks", "a\n", "a\n\nB\n=\n", "a\n\n# C #\n", "a\n\nB\n=\n\n# C #\n"],
    [
      "addresses",
      "[i][a]\n\n[a]: /a\n",
      "[i][a]\n\n[a]: /n\n",
      "[i][a]\n\n[a]: /a\n[b]: /b\n",
      "[i][a]\n\n[a]: /n\n[b]: /b\n",
    ],
    ["changed definitions", "i\n\n[a]: /a\n[b]: /b\n", "i\n\n[a]: /a\n", "i\n\n[a]: /n\n[b]: /b\n", "i\n\n[a]: /n\n"],
    [
      "deleted definitions",
      "[a]: /a\n[b]: /b\n[c]: /c\n\ni\n",
      "[a]: /a\n[c]: /c\n\ni\n",
      "[b]: /b\n[c]: /c\n\ni\n",
      "[c]: /c\n\ni\n",
    ],
    ["new items", "- a\n", "- a\n- __b__\n", "- a\n- **c**\n", "- a\n- __b__\n- **c**\n"],
    ["unused definitions", "a\n", "a\n\n[x]: /x\n", "a\n\n[y]: /y\n", "a\n\n[y]: /y\n\n[x]: /x\n"],
    [
      "links",
      "[a][r]\n\nb\n\n[r]: /1\n",
      "[a][r]\n\nb\n\n[r]: /2\n",
      "[a][r]\n\n[b][r]\n\n[r]: /1\n",
      "[a][r]\n\n[b][r]\n\n[r]: /2\n",
    ],
    ["line ends", "a\n\nb\n", "\ufeffa\r\n\r\nb\r\n", "a\n\nb\nc\n", "\ufeffa\r\n\r\nb\r\nc\r\n"],
    ["mixed line ends", "a\r\n\nb\n\nc\n", "a\r\n\nb x\n\nc\n", "a\r\n\nb\n\nc y\n", "a\r\n\nb x\n\nc y\n"],
  ])("from two writers with one known base keep the %s of both", (_name, base, first, second, saved) => {
    expect(session(base).from(base, first).from(base, second).save()).toBe(saved)
  })

  test("leave an outside change that came between", () => {
    const editor = session("a\n\nb\n")
    const late = editor.edit("a x\n\nb\n").save()
    editor.receive("a\n\nb y\n")
    expect([editor.receive(late), editor.save()]).toEqual([0, "a x\n\nb y\n"])
  })

  test.each([
    ["an older save", ["a b", "a b c", "a b c d"], "z a b c", "z a b c d"],
    ["the opened text", ["a b"], "z a", "z a b"],
    [
      "a typo in the latest",
      ["a\n\nWe sow teh peas today"],
      "a\n\nWe sow the peas today",
      "a\n\nWe sow the peas today",
    ],
    ["an older end", ["a hello", "a hello world"], "a hello\n\nAgent line", "a hello world\n\nAgent line"],
    ["an older list", ["- a", "- a\n- my item"], "- a\n- their item", "- a\n- my item\n- their item"],
    ["a paragraph of the latest", ["a\n\nIt is a very good oak"], "a\n\nIt is a fine tree", "a\n\nIt is a fine tree"],
  ])("a change to %s is merged against that", (_name, saves, theirs, expected) => {
    const editor = session("a\n")
    for (const text of saves) editor.edit(`${text}\n`).save()
    editor.receive(`${theirs}\n`)
    expect([editor.save(), editor.onConflict.mock.calls]).toEqual([`${expected}\n`, []])
  })
})

test.each([
  ["a refused text", "> > > > c", () => {}, "limits.depth"],
  ["bytes", new Uint8Array(1), () => {}, "decodeText"],
  ["an error in onConflict", "c\n", () => JSON.parse(""), "JSON"],
])("%s leaves the transform and the file as they were", (_name, text, onConflict, message) => {
  const file = markdown.open("__a__\n", { limits: { depth: 2 } })
  const tr = new Transform(markdown.parse("**b**"))
  expect(() => file.receive(tr, text, { onConflict })).toThrow(message)
  expect([tr.steps, file.receive(tr, "__a__\n").steps, file.save(tr.doc)]).toEqual([[], [], "__b__\n"])
})

describe("a text that looks older than the person's save", () => {
  /** The document is saved before each text comes. */
  function merging(opened, edited, ...texts) {
    const file = markdown.open(opened)
    const receive = (doc, text) => file.receive(new Transform(doc), text).doc
    return file.save(texts.reduce((doc, text) => receive(receive(doc, file.save(doc)), text), markdown.parse(edited)))
  }
  const todos = (count) => "- to do\n".repeat(count)

  test("is taken as it is if it has the person's words", () => {
    const text = `Sow early peas.\n\n${todos(1)}- net the kale before the frost comes\n`
    expect(merging(text.replace("early ", ""), `Sow early peas.\n\n${todos(1)}`, text)).toBe(text)
  })

  test("leaves the person's words, although it only repeats a line", () => {
    expect(merging(`Sow.\n\n${todos(3)}`, `Sow peas.\n\n${todos(3)}`, `Sow.\n\n${todos(4)}`)).toBe(
      `Sow peas.\n\n${todos(4)}`,
    )
  })
})
