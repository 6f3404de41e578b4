import { Editor } from "@tiptap/core"
import { CodeBlock } from "@tiptap/extension-code-block"
import StarterKit from "@tiptap/starter-kit"
import { DOMParser, DOMSerializer } from "prosemirror-model"
import { EditorState, Selection } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { document } from "../../test/app.ts"
import { stateAtCarets } from "../../test/carets.ts"
import { GFM } from "../../test/tiptap.ts"
import { docusaurus, github, hugo, jekyll, mkdocs, obsidian, schema, vitepress } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { LiveMarkdown, LiveMarkdownKit, MarkdownManager } from "./index.ts"

const kit = (preset) => [StarterKit.configure({ code: false }), ...GFM, LiveMarkdownKit.configure(preset)]
const open = (content, extensions = kit(), options = {}) =>
  new Editor({ element: null, extensions, content, ...options })

/** An editor with its selection at the carets. */
function at(source, preset) {
  const editor = open("", kit(preset))
  editor.view.updateState(stateAtCarets(editor.storage.liveMarkdown.markdown.parse(source), []))
  return editor
}
const fenced = (text, info = "") => `\`\`\`${info}\n${text}\n\`\`\`\n`

describe("toggling a code block", () => {
  test.each([
    ["wikilinks and formulas", "see [[Note|n]], ![[a.png]] and $x_1$", obsidian],
    ["raw HTML", 'a <span class="b">c</span> <!-- d -->'],
    ["an image", 'a ![b](c "d")'],
    ["links", 'a [b](/c "d") [![e](f)](/g)'],
    ["a bare address", "see https://a.org/b", vitepress],
    ["soft breaks", "npm install\nnpm test", vitepress],
    ["templates", "a {{< b >}} c", hugo],
  ])("keeps %s as source text", (_name, text, preset) => {
    const editor = at(`‸${text}`, preset)
    expect(editor.commands.toggleCodeBlock()).toBe(true)
    expect(editor.getMarkdown()).toBe(fenced(text))
  })

  test.each([
    ["a footnote reference", "a‸[^1]\n\n[^1]: b", `${fenced("a[^1]")}\n[^1]: b\n`],
    ["a hard break", "a‸\\\nb", fenced("a\nb")],
    ["the nodes of each selected block", "‸a [[b]]\n\n[[c]] d‸", `${fenced("a [[b]]")}\n${fenced("[[c]] d")}`],
    ["the nodes of an item, which it lifts", "- a‸ [[b]]", fenced("a [[b]]")],
    ["a block that is only a node", "‸[[b]]", fenced("[[b]]")],
  ])("keeps %s", (_name, source, expected) => {
    const editor = at(source, obsidian)
    editor.commands.setCodeBlock()
    expect(editor.getMarkdown()).toBe(expected)
  })

  test("keeps the selection at its text", () => {
    const editor = at("a ‸[[b]] $c$‸ [[d]]", obsidian)
    editor.commands.toggleCodeBlock()
    const { doc, selection } = editor.state
    expect(doc.textBetween(selection.from, selection.to)).toBe("[[b]] $c$")
  })

  test.each([
    ["toggleCodeBlock", undefined, "a\nb", "a\\\nb\n"],
    ["toggleCodeBlock", vitepress, "a\nb", "a\nb\n"],
    ["toggleCodeBlock", vitepress, "a\n\nb", "a\\\n\\\nb\n"],
    ["toggleBulletList", undefined, "a\nb", "- a\\\n  b\n"],
    ["clearNodes", vitepress, "a\nb", "a\nb\n"],
    ["setCodeBlock", vitepress, "a\nb", fenced("a\nb")],
  ])("%s in code keeps the line ends (%#)", (command, preset, code, expected) => {
    const editor = at(fenced(`‸${code}`), preset)
    editor.commands[command]()
    expect(editor.getMarkdown()).toBe(expected)
  })

  test("changes nothing when it is only asked about", () => {
    const editor = at("a‸ [[b]]", obsidian)
    expect(editor.can().toggleCodeBlock()).toBe(true)
    expect(editor.getMarkdown()).toBe("a [[b]]\n")
  })
})

describe.each([
  ["front matter", "---\na: 1‸\nb: 2\n---\n\nx\n"],
  ["TOML front matter", "+++\na = 1‸\n+++\n\nx\n", hugo],
  ["a selection from the front matter on", "---\n‸a: 1\n---\n\nx‸\n"],
  ["an HTML block", "<div>\na‸\n</div>\n"],
  ["a formula", "$$\na‸\n$$\n", github],
  ["an MDX block", 'import A from "a‸"\n', docusaurus],
  ["a title", "> [!tip] a‸\n> b\n", obsidian],
])("in %s", (_name, source, preset) => {
  test.each([
    ["toggleHeading", { level: 2 }],
    ["setParagraph"],
    ["toggleCodeBlock"],
    ["toggleBulletList"],
    ["toggleOrderedList"],
    ["toggleTaskList"],
    ["toggleBlockquote"],
    ["clearNodes"],
    ["setHorizontalRule"],
    ["insertTable"],
  ])("%s is refused", (command, ...args) => {
    const editor = at(source, preset)
    const { doc } = editor.state
    expect([editor.can()[command](...args), editor.commands[command](...args)]).toEqual([false, false])
    expect(editor.state.doc).toBe(doc)
  })
})

test("a quote takes in a raw block further down the selection", () => {
  const editor = at("‸a\n\n<div>\n\nb‸")
  editor.commands.toggleBlockquote()
  expect(editor.getMarkdown()).toBe("> a\n>\n> <div>\n>\n> b\n")
})

describe("the caret starts after the front matter", () => {
  const MATTER = "---\na: 1\n---\n"
  const typed = (editor) => editor.view.dispatch(editor.state.tr.insertText("y")) ?? editor.getMarkdown()

  test.each([[false], [true], ["start"]])("with autofocus %s, which stays as it was given", async (autofocus) => {
    const editor = open(`${MATTER}\nx\n`, kit(), { autofocus })
    expect(typed(editor)).toBe(`${MATTER}\nyx\n`)
    await null
    expect(editor.options.autofocus).toBe(autofocus)
  })

  test("unless autofocus names another place", () => {
    expect(typed(open(`${MATTER}\nx\n`, kit(), { autofocus: "end" }))).toBe(`${MATTER}\nxy\n`)
  })

  test("if nothing follows it", () => {
    const editor = open(MATTER)
    expect(editor.storage.liveMarkdown.file.save(editor.state.doc)).toBe(MATTER)
    expect(typed(editor)).toBe(`${MATTER}\ny\n`)
  })

  test.each([
    [`${MATTER}\nx\n`, `${MATTER}\nxy\n`],
    [MATTER, `${MATTER}\ny\n`],
  ])("after setContent of %j", (text, expected) => {
    const editor = open("")
    editor.commands.setContent(text)
    expect(typed(editor)).toBe(expected)
  })

  test("in plain ProseMirror, unless a selection is given", () => {
    const { parse, plugins } = createMarkdown(schema, hugo)
    const doc = parse("+++\na = 1\n+++\n\nx\n")
    expect(EditorState.create({ doc, plugins }).selection.$from.parent.textContent).toBe("x")
    expect(EditorState.create({ doc, plugins, selection: Selection.atStart(doc) }).selection.from).toBe(1)
  })
})

test.each([
  ["setParagraph", "a", "a"],
  ["clearNodes", "## a", "a"],
  ["toggleBulletList", "## a", "- a"],
])("%s leaves a footnote a footnote", (command, before, after) => {
  const editor = at(`x[^1]\n\n[^1]: ${before}‸`)
  editor.commands[command]()
  expect(editor.getMarkdown()).toBe(`x[^1]\n\n[^1]: ${after}\n`)
})

describe("a code block's info string", () => {
  const code = (attrs) => ({
    type: "doc",
    content: [{ type: "codeBlock", attrs, content: [{ type: "text", text: "a" }] }],
  })

  test.each([
    ["", null, null],
    ["js", "js", null],
    ["c++", "c++", null],
    ["js{1,3}", "js", "{1,3}"],
    ["js {1,3}", "js", " {1,3}"],
    ["sh [npm]", "sh", "[npm]"],
    ["sh  [npm]", "sh", "  [npm]"],
    ['js title="a b"', "js", 'title="a b"'],
    ["ts:line-numbers {1}", "ts", ":line-numbers {1}"],
    ["rust,ignore", "rust", ",ignore"],
    ["{r}", null, "{r}"],
    ['title="a b"', null, 'title="a b"'],
  ])("%j is a language and a meta", (info, language, meta) => {
    const text = fenced("a", info)
    const editors = [[StarterKit, LiveMarkdown], kit()].map((extensions) => open(text, extensions))
    for (const manager of [
      ...editors.map(({ markdown }) => markdown),
      new MarkdownManager({ extensions: [StarterKit, LiveMarkdown] }),
    ]) {
      expect(manager.parse(text)).toEqual(code({ language, meta }))
      expect(manager.serialize(code({ language, meta }))).toBe(text)
      expect(manager.serialize(code({ language: info }))).toBe(text)
    }
  })

  test("stays in the language for a manager whose extensions have no meta, which still writes one", () => {
    const manager = new MarkdownManager({ extensions: [StarterKit] })
    expect(manager.parse(fenced("a", "sh [npm]"))).toEqual(code({ language: "sh [npm]" }))
    expect(manager.serialize(code({ language: "sh", meta: "[npm]" }))).toBe(fenced("a", "sh [npm]"))
  })

  test("keeps its meta when a language is picked", () => {
    const source = "~~~ js{1,3}\na\n~~~\n"
    const editor = open(source)
    editor.commands.updateAttributes("codeBlock", { language: "ts" })
    expect(editor.getMarkdown({ source })).toBe("~~~ ts{1,3}\na\n~~~\n")
  })

  test("needs no HTML for its meta", () => {
    const text = fenced("a", "js{1,3}")
    expect(open(text, kit({ html: { document } })).getMarkdown()).toBe(text)
  })

  test("loses its meta in an update that has none", () => {
    const editor = open(fenced("a", "js{1,3}"))
    editor.commands.updateMarkdown(fenced("a", "js"))
    expect(editor.getMarkdown()).toBe(fenced("a", "js"))
  })

  test("is whole for an app's renderMarkdown that knows only the language", () => {
    const own = CodeBlock.extend({
      renderMarkdown: ({ attrs, content }) => `~~~${attrs.language}\n${content[0].text}\n~~~`,
    })
    const editor = open(fenced("a", "sh [npm]"), [StarterKit.configure({ codeBlock: false }), own, LiveMarkdown])
    expect(editor.getMarkdown()).toBe("~~~sh [npm]\na\n~~~\n")
  })
})

describe("with the kit, a bare URL that the site leaves as text", () => {
  const text = "See http://localhost:1313/ or <http://localhost:1314/>.\n"

  test.each(Object.entries({ hugo, jekyll, mkdocs }))("stays bare under %s", (_, preset) => {
    const json = open(text, kit(preset)).getJSON()
    expect(open(json, kit(preset)).getMarkdown()).toBe(text)
    expect(new MarkdownManager({ extensions: kit(preset) }).serialize(json)).toBe(text)
  })

  test("stays bare after a trip through the DOM", () => {
    const { schema, state } = open(text, kit(mkdocs))
    const dom = document.createElement("div")
    DOMSerializer.fromSchema(schema).serializeFragment(state.doc.content, { document }, dom)
    expect(open(DOMParser.fromSchema(schema).parse(dom).toJSON(), kit(mkdocs)).getMarkdown()).toBe(text)
  })

  test("needs no HTML for its flag", () => {
    expect(open(text, kit({ ...mkdocs, html: { document } })).getMarkdown()).toBe(text)
  })

  test("is left alone by a save of JSON that lacks the flag", () => {
    const editor = open(open(text).getJSON(), kit(mkdocs))
    editor.commands.insertContentAt(1, { type: "text", text: "Now: " })
    expect(editor.getMarkdown({ source: text })).toBe(`Now: ${text}`)
  })

  test("adds no attribute under a preset whose site links every URL", () => {
    expect(open(text, kit(github)).schema.marks.link.spec.attrs).not.toHaveProperty("bare")
  })
})
