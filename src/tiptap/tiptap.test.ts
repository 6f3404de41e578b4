import { createInlineMarkdownSpec, Editor, InputRule, Mark, Node } from "@tiptap/core"
import { CodeBlock } from "@tiptap/extension-code-block"
import Highlight from "@tiptap/extension-highlight"
import Image from "@tiptap/extension-image"
import Mention from "@tiptap/extension-mention"
import { TableKit } from "@tiptap/extension-table"
import { Markdown as Theirs } from "@tiptap/markdown"
import StarterKit from "@tiptap/starter-kit"
import fc from "fast-check"
import { Plugin } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { document } from "../../test/app.ts"
import { blocks } from "../../test/documents.ts"
import { replaceText } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"
import { GFM, MORE } from "../../test/tiptap.ts"
import { github, obsidian } from "../dialects/index.ts"
import { fieldOf } from "./fields.ts"
import { LiveMarkdown, LiveMarkdownKit, Markdown, MarkdownManager } from "./index.ts"

function open(content, { more = MORE, kit = StarterKit, extension = LiveMarkdown, options, ...rest } = {}) {
  const losses = []
  const own = extension.configure({ onLoss: ({ message }) => losses.push(message), ...options })
  return Object.assign(new Editor({ element: null, extensions: [kit, ...more, own], content, ...rest }), { losses })
}
const node = (type, attrs, ...content) => ({
  type,
  attrs,
  content: content.map((one) => (typeof one === "string" ? { type: "text", text: one } : one)),
})
const p = (...content) => node("paragraph", {}, ...content)
const doc = (...content) => node("doc", {}, ...content)
const marked = (text, ...types) => ({ type: "text", text, marks: types.map((type) => ({ type })) })
const ann = node("mention", { id: "7", label: "Ann Lee" })
const video = node("youtube", { src: "https://www.youtube.com/watch?v=a_b", width: 320 })
const details = (summary, ...body) =>
  node("details", {}, node("detailsSummary", {}, summary), node("detailsContent", {}, ...body))

describe.each([
  ["a mention", p("Hi ", ann, "!")],
  ["a highlight", p("a ", marked("b ", "highlight"), marked("c", "bold", "highlight"))],
  ["a video", video],
  ["details", details("More", p(marked("a", "bold"), " ", ann), video)],
  ["details in details", details("A", details("B", p("c")), p("d"))],
  ["formulas", p("So ", node("inlineMath", { latex: "a_1 * b_1" }), "."), node("blockMath", { latex: "x\n+ y" })],
])("%s", (_name, ...content) => {
  const editor = open(doc(...content))

  test("survives a round trip", () => {
    expect(open(editor.getMarkdown()).getJSON()).toEqual(editor.getJSON())
    expect(editor.losses).toEqual([])
  })

  test("opens as @tiptap/markdown stored it", () => {
    const stored = new Editor({ element: null, extensions: [StarterKit, ...MORE, Theirs], content: doc(...content) })
    expect(open(stored.getMarkdown()).getJSON()).toEqual(editor.getJSON())
  })
})

test.each([
  ["a mention and a colon", p(ann, ": hello")],
  ["a video in an item", node("bulletList", {}, node("listItem", {}, p("a"), video, details("b", p("c"))))],
  ["a closer in details", details(":::", p(":::"), p(":::other"))],
  ["a marked mention", p({ ...ann, marks: [{ type: "bold" }] }, "(a)")],
])("%s survives a round trip", (_name, content) => {
  const editor = open(doc(content))
  expect(open(editor.getMarkdown()).getJSON()).toEqual(editor.getJSON())
})

test("text that looks like an extension's syntax stays text", () => {
  const pieces = [
    '[@ id="a"]',
    "[@",
    "]",
    "==",
    "a",
    " ",
    "$",
    "$$",
    ":::",
    ":::details",
    ':::youtube {src="a"} :::',
    "\\",
  ]
  const line = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => `${parts.join("").trim()}`)
  const { markdown } = open("")
  fc.assert(
    fc.property(fc.array(line.filter(Boolean), { minLength: 1, maxLength: 4 }), fc.boolean(), (lines, isInside) => {
      const paragraphs = lines.map((text) => p(text))
      const text = markdown.serialize(isInside ? details("a", ...paragraphs) : paragraphs)
      const { content } = markdown.parse(text)
      expect((isInside ? content[0].content[1].content : content).map((one) => one.content[0].text)).toEqual(lines)
    }),
    runs(300),
  )
})

test("an emoji is written as its character, and prices stay text", () => {
  const editor = open(doc(p("Ship it ", node("emoji", { name: "rocket" }), " for $5 and $6")))
  expect([editor.getMarkdown(), editor.losses]).toEqual(["Ship it 🚀 for $5 and $6\n", []])
  expect(blocks(open("$5 and $6").state.doc)).toBe('paragraph("$5 and $6")')
})

test.each([
  [p(node("mention", { id: "1", label: 'A "b" [c]' })), '@A "b" [c]\n', "only its text"],
  [details("a", node("codeBlock", {}, ":::")), "a\n\n```\n:::\n```\n", "dropped"],
])("what an extension cannot read back is written without it: %#", (content, text, message) => {
  const editor = open(doc(content))
  expect(editor.getMarkdown()).toBe(text)
  expect(editor.losses[0]).toContain(message)
})

test("a highlight's colour is reported", () => {
  const red = { type: "text", text: "a", marks: [{ type: "highlight", attrs: { color: "red" } }] }
  const editor = open(doc(p(red)), { more: [Highlight.configure({ multicolor: true })] })
  expect([editor.getMarkdown(), editor.losses.length]).toEqual(["==a==\n", 1])
})

test("an app's own node and mark bring their Markdown", () => {
  const spec = createInlineMarkdownSpec({ nodeName: "tag", selfClosing: true })
  const Tag = Node.create({ name: "tag", inline: true, group: "inline", addAttributes: () => ({ id: {} }), ...spec })
  const Colour = Mark.create({
    name: "colour",
    addAttributes: () => ({ name: {} }),
    renderMarkdown: (mark, { renderChildren }) => `{${mark.attrs.name}|${renderChildren(mark)}}`,
    parseMarkdown: (token, { applyMark, parseInline }) => applyMark("colour", parseInline(token.tokens), token),
    markdownTokenizer: {
      tokenize(text, _tokens, { inlineTokens }) {
        const [raw, name, inner] = /^\{(\w+)\|(.+?)\}/.exec(text) ?? []
        return raw && { type: "colour", raw, name, tokens: inlineTokens(inner) }
      },
    },
  })
  const source = '[tag id="1"] _{red|a **b** c}_ oak \\{red|d}\n'
  const editor = open(source, { more: [Tag, Colour] })
  expect(editor.getMarkdown()).toBe(source.replaceAll("_", "*"))
  const { serialize } = editor.storage.liveMarkdown.markdown
  expect(serialize(replaceText(editor.state.doc, "oak", "elm"), { source })).toBe(source.replace("oak", "elm"))
})

test("a save keeps the spelling around an extension's syntax", () => {
  const source = `__oak__ [@ label='A' id='1'] ==b== 🚀\n\n:::youtube {src="a"}   :::\n`
  const editor = open(source)
  editor.commands.insertContentAt(2, marked("!", "bold"))
  expect(editor.getMarkdown({ source })).toBe(source.replace("oak", "o!ak"))
})

test("tasks among other items are a list of their own, and a save keeps their bullet", () => {
  const source = "- a\n- [ ] oak\n- c\n"
  const { parse, serialize } = open("").storage.liveMarkdown.markdown
  expect(parse(source).children.map(({ type }) => type.name)).toEqual(["bulletList", "taskList", "bulletList"])
  expect(serialize(replaceText(parse(source), "oak", "elm"), { source })).toBe(source.replace("oak", "elm"))
})

test("a block image stands in a cell", () => {
  const text = "| ![a](/b) |\n| --- |\n"
  expect(open(text, { more: [TableKit, Image] }).getMarkdown()).toBe(text)
})

test("an app's own spelling of a mention is written", () => {
  const more = [Mention.extend({ renderMarkdown: ({ attrs }) => `<@${attrs.id}>` })]
  expect(open(doc(p("Hi ", ann)), { more }).getMarkdown()).toBe("Hi <@7>\n")
})

test("extensionSyntax: false reads none of it", () => {
  const editor = open("==a== $b$", { options: { extensionSyntax: false } })
  expect(blocks(editor.state.doc)).toBe('paragraph("==a== $b$")')
})

describe("the kit", () => {
  const withKit = (content, options, more = GFM) =>
    open(content, { extension: LiveMarkdownKit, kit: StarterKit.configure({ code: false }), options, more })

  test("holds what Tiptap lacks", () => {
    const text =
      "---\na: 1\n---\n\n> [!TIP]\n> [**`b`**](/c) <kbd>d</kbd>[^1]\n\n- e\n\n- f\n\n<div>g</div>\n\n[^1]: h\n"
    const editor = withKit(text)
    expect([editor.getMarkdown(), editor.losses]).toEqual([text, []])
    expect(withKit("a").can().toggleCode()).toBe(true)
  })

  test("has the types of a preset", () => {
    const text = "> [!tip]- A\n> [[b]] $c$\n> ==d==\n"
    const editor = withKit(text, obsidian)
    expect(blocks(editor.state.doc)).toMatch(/callout.*title.*wikilink.*mathInline.*softBreak.*highlight/)
    expect(editor.getMarkdown()).toBe(text)
  })

  test("gives way to the app's own types", () => {
    const text = "<details>\n<summary>A</summary>\n\n$b$\n\n</details>\n"
    const editor = withKit(text, { ...github, without: ["details"] }, MORE)
    expect(blocks(editor.state.doc)).toMatch(/detailsSummary.*inlineMath/)
    expect(withKit(editor.getMarkdown(), { ...github, without: ["details"] }, MORE).getJSON()).toEqual(editor.getJSON())
  })

  test("takes its own raw HTML for Markdown", () => {
    expect(withKit("<p>a</p>\n").getMarkdown()).toBe("<p>a</p>\n")
  })
})

describe("moving from another extension", () => {
  test("our own output is no HTML", () => {
    const text = "<u>Agenda</u>\n\n<u>Monday</u>\n"
    expect(open(text).getMarkdown()).toBe(text)
  })

  test("contentType holds for the editor and for a call", () => {
    const editor = open("<p>*a*</p>", { contentType: "markdown" })
    expect(editor.state.doc.textContent).toBe("<p>*a*</p>")
    editor.commands.setContent("<b>c</b>", { contentType: "markdown" })
    expect(editor.state.doc.textContent).toBe("<b>c</b>")
  })

  test("Markdown is inserted inline or as blocks", () => {
    const editor = open("a")
    editor.chain().setTextSelection(2).insertContent(" **b**", { contentType: "markdown" }).run()
    editor.commands.insertContentAt(0, "# c\n\n- d", { contentType: "markdown" })
    expect(editor.getMarkdown()).toBe("# c\n\n- d\n\na **b**\n")
  })

  test("editor.markdown works on JSON, and the storage gives Markdown", () => {
    const editor = open("*a*")
    expect(editor.markdown.serialize(editor.markdown.parse("_b_"))).toBe("*b*\n")
    expect(editor.markdown.serialize(marked("c", "bold"))).toBe("**c**\n")
    expect(editor.storage.markdown.getMarkdown()).toBe("*a*\n")
  })

  test("Markdown takes the options and the underline of @tiptap/markdown", () => {
    const options = { indentation: { style: "space", size: 4 }, markedOptions: { breaks: true } }
    const editor = open("++a++\nC++ and C++\n\n- b\n  - c", { extension: Markdown, options })
    expect(blocks(editor.state.doc)).toMatch(/^paragraph\(underline\("a"\), hardBreak, "C\+\+ and C\+\+"\)/)
    expect(editor.getMarkdown()).toContain("- b\n    - c")
  })
})

describe("the editor's configuration", () => {
  test("a heading gets the nearest level, and a save keeps its own", () => {
    const editor = open("#### a\n", { kit: StarterKit.configure({ heading: { levels: [1, 2] } }) })
    expect([editor.getMarkdown(), editor.getMarkdown({ source: "#### a\n" })]).toEqual(["## a\n", "#### a\n"])
  })

  test("a link that the app refuses stays text, and one of another scheme stays a link", () => {
    const isAllowedUri = (url, { defaultValidate }) => defaultValidate(url) && !url.includes("evil")
    const { state } = open("[a](https://evil.com)", { kit: StarterKit.configure({ link: { isAllowedUri } }) })
    expect(blocks(state.doc)).toBe('paragraph("[a](https://evil.com)")')
    expect(open("[a](obsidian://b)").getMarkdown()).toBe("[a](obsidian://b)\n")
  })
})

describe("other writers", () => {
  test.each([
    ["Markdown", "a __b__ c\n"],
    ["JSON", doc(p("a ", marked("b", "bold"), " c"))],
  ])("a changed text is merged with the edits to content given as %s", (_name, content) => {
    for (const editor of [open(content), open("other")]) {
      if (editor.getText() === "other") editor.commands.setContent(content)
      editor.commands.insertContentAt(1, { type: "text", text: "my " })
      expect(editor.can().receiveMarkdown("a __b__ d\n")).toBe(true)
      editor.commands.receiveMarkdown("a __b__ d\n")
      expect(editor.storage.liveMarkdown.file.save(editor.state.doc)).toBe("my a __b__ d\n")
    }
  })

  test("an update takes the text as it is", () => {
    const editor = open("a b")
    editor.commands.updateMarkdown("a *c*")
    expect(editor.getMarkdown()).toBe("a *c*\n")
  })
})

describe("what an app has added to Tiptap's extensions", () => {
  const SizedImage = Image.extend({
    parseMarkdown({ text, href }, { createNode }) {
      const [alt, width] = text.split("|")
      return createNode("image", { src: href, alt, width: width && Number(width) })
    },
    renderMarkdown: ({ attrs }) => `![${attrs.alt}${attrs.width ? `|${attrs.width}` : ""}](${attrs.src})`,
  })

  test.each([true, false])("its Markdown for an image is used, with inline: %s", (inline) => {
    const editor = open("a ![oak|120](/i.png) b", { more: [SizedImage.configure({ inline })] })
    expect(JSON.stringify(editor.getJSON())).toContain('"alt":"oak","title":null,"width":120')
    expect(editor.getMarkdown()).toContain("![oak|120](/i.png)")
  })

  test("and comes before HTML", () => {
    const editor = open("![oak|120](/i.png)", { more: [SizedImage], options: { html: { document } } })
    expect(editor.getMarkdown()).toBe("![oak|120](/i.png)\n")
  })

  test.each([
    ["code", "```own\na\n```\n", ({ lang, text }) => lang === "own" && text, (text) => `\`\`\`own\n${text}\n\`\`\``],
    ["html", "<!--a-->\n", ({ raw }) => /^<!--(.*)-->/.exec(raw)?.[1], (text) => `<!--${text}-->`],
  ])("a node of its own may claim the token %s", (markdownTokenName, source, read, write) => {
    const own = Node.create({
      name: "own",
      group: "block",
      addAttributes: () => ({ text: { default: "" } }),
      markdownTokenName,
      parseMarkdown: (token) => (read(token) ? { type: "own", attrs: { text: read(token) } } : []),
      renderMarkdown: ({ attrs }) => write(attrs.text),
    })
    const text = `${source}\n\`\`\`js\nb\n\`\`\`\n`
    const editor = open(text, { more: [own] })
    expect(String(editor.state.doc)).toBe('doc(own, codeBlock("b"))')
    expect([editor.getMarkdown(), editor.losses]).toEqual([text, []])
  })

  test("an attribute that starts like an event handler is none", () => {
    const own = Node.create({
      name: "own",
      group: "block",
      addAttributes: () => ({ online: { default: null } }),
      parseHTML: () => [{ tag: "figure" }],
      renderHTML: ({ HTMLAttributes }) => ["figure", HTMLAttributes],
    })
    const editor = open(doc(node("own", { online: "a" })), { more: [own], options: { html: { document } } })
    expect(editor.getMarkdown()).toBe('<figure online="a"></figure>\n')
  })

  test("its plugins and input rules stay", () => {
    const plugin = new Plugin({ props: { handlePaste: () => false } })
    const rule = new InputRule({ find: /^;;$/, handler() {} })
    const own = CodeBlock.extend({
      addProseMirrorPlugins() {
        return [...this.parent(), plugin]
      },
      addInputRules() {
        return [...this.parent(), rule]
      },
    })
    const editor = open("a", { kit: StarterKit.configure({ codeBlock: false }), more: [own] })
    const adapted = editor.extensionManager.extensions.find(({ name }) => name === "codeBlock")
    expect(fieldOf(editor, adapted, "addProseMirrorPlugins")()).toEqual([plugin])
    expect(fieldOf(editor, adapted, "addInputRules")()).toEqual([rule])
  })
})

test("MarkdownManager needs no editor and no DOM", () => {
  const manager = new MarkdownManager({ extensions: [StarterKit, Mention], indentation: { style: "tab" } })
  const text = '- ++a++\n\t- [@ id="7" label="Ann Lee"]\n'
  expect(JSON.stringify(manager.parse(text))).toMatch(/"underline".*"mention"/)
  expect(manager.serialize(manager.parse(text))).toBe(text)
})
