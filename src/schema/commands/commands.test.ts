import { undo } from "prosemirror-history"
import { Schema } from "prosemirror-model"
import { AllSelection, EditorState } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { customSchema, customSyntax } from "../../../test/custom.ts"
import { PRESETS } from "../../../test/dialects.ts"
import { openEditor } from "../../../test/editor.ts"
import { schema as dialects } from "../../dialects/index.ts"
import { container } from "../../syntax/index.ts"
import { insertFootnote, insertFormula, insertFrontMatter, nodes, schema, toggleContainer } from "../index.ts"

const boxes = new Schema({
  nodes: { ...nodes, box: { content: "block+", group: "block", attrs: { name: { default: "" } } } },
})
const OWN = {
  custom: { schema: customSchema, syntax: customSyntax },
  boxes: { schema: boxes, syntax: [container("red", { node: "box" }), container("blue", { node: "box" })] },
  bundled: {},
}
const open = (name, source) => openEditor(source, OWN[name] ?? { schema: dialects, ...PRESETS[name] })

/** The Markdown after a command and the key `Z`, or `false`. It also checks the dry run and the undo. */
function after(command, name, source) {
  const view = open(name, source)
  const { doc } = view.state
  const applies = command(view.state)
  expect(command(view.state, view.dispatch)).toBe(applies)
  const made = view.state
  made.doc.check()
  const text = view.type("Z").save()
  view.state = made
  expect(undo(view.state, view.dispatch)).toBe(applies)
  expect(view.state.doc.eq(doc)).toBe(true)
  return applies && text
}

const TABLE = "| a |\n| --- |\n| b‸ |"

describe("toggleContainer", () => {
  test.each([
    ["makes an alert", "github", "tip", "a‸", "> [!TIP]\n> aZ"],
    ["makes a callout", "obsidian", "bug", "a‸", "> [!bug]\n> aZ"],
    ["makes a directive", "docusaurus", "tip", "a‸", ":::tip\n\naZ\n\n:::"],
    ["makes VitePress's container", "vitepress", "tip", "a‸", "::: tip\naZ\n:::"],
    ["makes an admonition", "mkdocs", "tip", "a‸", "!!! tip\n\n    aZ"],
    ["makes an app's container", "custom", "note", "a‸", ":::note\naZ\n:::"],
    ["makes a container with no kind by its name", "github", "details", "a‸", "<details>\n\naZ\n\n</details>"],
    ["keeps a template's line as text", "hugo", "tip", "{{% x‸ %}}", "> [!TIP]\n>\n> {{% xZ %}}"],
    ["wraps both tags of a pair", "github", "tip", "<p>\n\na‸\n\n</p>\n\n‸b", "> [!TIP]\n>\n> <p>\n>\n> aZb"],
    ["wraps several blocks", "bundled", "note", "a\n\nb‸c\n\nd‸e\n\nf", "a\n\n> [!NOTE]\n> bZe\n\nf"],
    ["wraps a code block", "vitepress", "tip", "```\na‸\n```", "::: tip\n```\naZ\n```\n:::"],
    ["wraps the list of an item's first line", "obsidian", "tip", "- [ ] a‸\n- b", "> [!tip]\n> - [ ] aZ\n> - b"],
    ["wraps the table of a cell", "obsidian", "tip", TABLE, "> [!tip]\n> | a |\n> | --- |\n> | bZ |"],
    ["wraps inside a tab", "mkdocs", "tip", '=== "T"\n\n    a‸', '=== "T"\n\n    !!! tip\n\n        aZ'],
    ["changes an alert's kind", "github", "tip", "> [!NOTE]\n> a‸", "> [!TIP]\n> aZ"],
    ["keeps the title and the fold", "obsidian", "tip", "> [!bug]- T\n> - a‸", "> [!tip]- T\n> - aZ"],
    ["changes an alert to a callout", "obsidian", "bug", "> [!NOTE]\n> a‸", "> [!bug]\n> aZ"],
    ["changes an app's kind", "boxes", "blue", ":::red\na‸\n:::", ":::blue\naZ\n:::"],
    ["unwraps, whatever the case", "obsidian", "tip", "> [!TIP]\n> a‸\n>\n> b", "aZ\n\nb"],
    ["keeps a title as a paragraph", "docusaurus", "tip", ":::tip[A *b*]\nc‸\n:::", "A *b*\n\ncZ"],
    ["keeps a title's link", "mkdocs", "tip", '!!! tip "[a][b]"\n    c‸\n\n[b]: /u', "[a](/u)\n\ncZ"],
    ["leaves the caret in the title's text", "mkdocs", "tip", '!!! tip "1. T‸"\n\n    c', "1\\. TZ\n\nc"],
    ["refuses a kind that no alert has", "github", "bug", "a‸", false],
    ["refuses a kind that would be read as a title", "docusaurus", "a b", "a‸", false],
    ["refuses a kind that would end the head", "obsidian", "a]b", "a‸", false],
    ["refuses an empty kind", "mkdocs", "", "a‸", false],
    ["refuses front matter", "github", "tip", "---\na: ‸b\n---\n\nc", false],
  ])("%s", (_name, preset, kind, source, expected) => {
    expect(after(toggleContainer(kind), preset, source)).toBe(expected)
  })

  test("unwraps what it has wrapped while all is selected", () => {
    const view = open("github", "a\n\nb")
    view.dispatch(view.state.tr.setSelection(new AllSelection(view.state.doc)))
    const toggled = () => toggleContainer("tip")(view.state, view.dispatch) && view.save()
    expect([toggled(), toggled()]).toEqual(["> [!TIP]\n> a\n>\n> b", "a\n\nb"])
  })
})

test.each([
  ["follows the selection", "‸a‸ b\n\nc", "a[^1] b\n\nc\n\n[^1]: Z"],
  ["takes a free label, after the last note", "a[^1]‸\n\n[^1]: b\n\nc", "a[^1][^2]\n\n[^1]: b\n\n[^2]: Z\n\nc"],
  ["stays inside a span", "**a‸ b**", "**a[^1] b**\n\n[^1]: Z"],
  ["is refused in a code block", "```\na‸\n```", false],
  ["is refused in a code span", "`a‸b`", false],
  ["is refused in a formula", "$a‸b$", false],
])("a new footnote %s", (_name, source, expected) => {
  expect(after(insertFootnote, "github", source)).toBe(expected)
})

test.each([
  ["starts at the caret", "github", "a ‸ b", "a $Z$ b"],
  ["is a block in an empty line", "chat", "a\n\n‸", "a\n\n$$\nZ\n$$"],
  ["is inline in an empty cell", "github", "| a |\n| --- |\n| ‸ |", "| a |\n| --- |\n| $Z$ |"],
  ["leaves out selected spaces", "obsidian", "a‸ b ‸c", "a $Z$ c"],
  ["is refused over a link's edge", "github", "‸a [b‸](c)", false],
  ["is refused over two lines", "github", "‸a\n\nb‸", false],
  ["is refused in code", "github", "`‸a‸`", false],
  ["is refused where dollars are text", "vitepress", "a‸", false],
  ["is refused where dollars are a template", "jekyll", "‸", false],
])("a new formula %s", (_name, preset, source, expected) => {
  expect(after(insertFormula, preset, source)).toBe(expected)
})

test("the selected text becomes the formula", () => {
  const view = open("github", "so ‸a^2‸.")
  insertFormula(view.state, view.dispatch)
  expect(view.save()).toBe("so $a^2$.")
})

test.each([
  ["goes first", "github", "a\n\nb‸", "---\nZ\n---\n\na\n\nb"],
  ["is refused where there is some", "github", "---\na: b\n---\n\nc‸", false],
  ["is refused where there is TOML", "hugo", "+++\na = 1\n+++\n\nc‸", false],
])("new front matter %s", (_name, preset, source, expected) => {
  expect(after(insertFrontMatter, preset, source)).toBe(expected)
})

test("no command applies without the plugins", () => {
  const commands = [toggleContainer("tip"), insertFootnote, insertFormula, insertFrontMatter]
  expect(commands.filter((command) => command(EditorState.create({ schema })))).toEqual([])
})
