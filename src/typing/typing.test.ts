import fc from "fast-check"
import { Plugin } from "prosemirror-state"
import { describe, expect, test } from "vitest"
import { blocks, markdown } from "../../test/documents.ts"
import { createEditor, openEditor, typed } from "../../test/editor.ts"
import { runs } from "../../test/generators.ts"
import { commonmark, slack } from "../matcher/index.ts"
import { editingPlugins, schema } from "../schema/index.ts"
import { typingPlugins } from "./index.ts"

test.each([
  ["# a ‸ b", "*c*", "# a *c* b\n"],
  ["- > ‸", "`c`", "- > `c`\n"],
  ["|‸|\n|-|", "**c**", "| **c** |\n| --- |\n"],
  ["|‸|\n|-|", "- c", "| - c |\n| --- |\n"],
  ["\\*a ![i](/i) b‸", "*", "*a ![i](/i) b*\n"],
  ["‸title", "## ", "## title\n"],
  ["‸b *a*", "``` ", "\\`\\`\\` b *a*\n"],
  ["- a\n\n‸", "- b", "- a\n- b\n"],
  ["1. a\n\n‸", "2. b", "1. a\n2. b\n"],
  ["1. a\n\n‸", "5. b", "1. a\n\n5) b\n"],
  ["`a ‸`", "*b*", "`a *b*`\n"],
  ["‸", "[![a](/i)](/u)", "[![a](/i)](/u)\n"],
  ["‸", "见https://a.org，好 ", "见<https://a.org>，好\n"],
  ["‸", "(https://a.org/x). ", "(<https://a.org/x>).\n"],
  ["‸", "<https://a.org>/*b*", "<https://a.org>/*b*\n"],
  ["‸", "www.a.org{Enter}b", "[www.a.org](http://www.a.org)\n\nb\n"],
  ["‸", "___{Enter}a", "---\n\na\n"],
  ["‸", "_a_b_", "*a_b*\n"],
])("in %j, typing %j", (source, keys, expected) => {
  expect(`${openEditor(source).type(keys).save()}\n`).toBe(expected)
})

test.each([
  ["```{Enter}{Backspace}{Enter}a", 'paragraph("```"), paragraph("a")'],
  ["```{Enter}{Mod+Z}{Enter}a", 'paragraph("```"), paragraph("a")'],
  ["www.a.org {Backspace}{Backspace} ", 'paragraph("www.a.org ")'],
  ["www.a.org{Enter}{Backspace}", 'paragraph("www.a.org"), paragraph'],
  ["*a* b{Mod+Z}{Mod+Z} 5*", 'paragraph("*a* 5*")'],
  ["[a](www.b.org){Backspace} ", 'paragraph("[a](www.b.org) ")'],
  ["*ab*{Left}{Right}{Backspace}", 'paragraph(em("a"))'],
])("taking back: %s", (keys, expected) => {
  expect(typed(keys)).toBe(expected)
})

test("a programmatic edit does not convert, nor does a space after it", () => {
  const view = createEditor()
  view.dispatch(view.state.tr.insertText("*a*"))
  expect(blocks(view.type(" ").state.doc)).toBe('paragraph("*a* ")')
})

test.each([
  ["*a*{Backspace}", 'paragraph("*a*")'],
  ["*a*.", 'paragraph(em("a"), ".")'],
  ["*a*{Mod+Z}", 'paragraph("*a*")'],
])("an appended transaction does not count: %s", (keys, expected) => {
  const trailing = new Plugin({
    appendTransaction: (_all, _before, { doc, tr }) =>
      doc.childCount === 1 && doc.rangeHasMark(0, 3, schema.marks.em)
        ? tr.insert(doc.content.size, schema.node("paragraph"))
        : null,
  })
  expect(typed(keys, { plugins: [...typingPlugins(schema), trailing, ...editingPlugins(schema)] })).toContain(expected)
})

test("policies", () => {
  expect(typed("**a*", { policy: commonmark })).toBe('paragraph("*", em("a"))')
  expect(typed("**a**", { policy: commonmark })).toBe('paragraph(strong("a"))')
  expect(typed("*a* **b**", { policy: slack })).toBe('paragraph(strong("a"), " **b**")')
})

test.each(
  Object.entries({
    bold: "**a**",
    italic: "_a_",
    strike: "~a~",
    code: "`a`",
    link: "[a](b)",
    image: "![a](b)",
    autolink: "www.a.org ",
    heading: "# ",
    blockquote: "> ",
    bulletList: "- ",
    orderedList: "1. ",
    task: "[] ",
    codeBlock: "``` ",
    horizontalRule: "---",
  }),
)("the rule %s can be switched off", (name, keys) => {
  expect(typed(keys)).not.toBe(`paragraph("${keys}")`)
  expect(typed(keys, { rules: { [name]: false } })).toBe(`paragraph("${keys}")`)
})

describe("properties", () => {
  const KEYS = [..."ab1 *_~`[]()<>!#-.\\下🌲", "**", "* ", "](u)", "www.a.b", " ", "*a*", "```", "[x] "]
  const keys = fc.array(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 14 }).map((all) => all.join(""))
  const holds = (...args) => fc.assert(fc.property(...args), runs(1000))
  const textOf = (doc) => doc.textBetween(0, doc.content.size, "", (node) => node.attrs.alt ?? "")

  test("law 5: Backspace or undo after a conversion leaves exactly what was typed", () => {
    let conversions = 0
    holds(keys, fc.constantFrom("{Backspace}", "{Mod+Z}"), (text, back) => {
      const view = createEditor()
      for (const key of text) {
        const literal = view.state.tr.insertText(key).doc
        const refutes = /[ab1w]/.test(key)
        if (view.type(key).state.doc.eq(literal) || refutes) continue
        const converted = view.state
        conversions++
        expect(blocks(view.type(back).state.doc)).toBe(blocks(literal))
        view.state = converted
      }
    })
    expect(conversions).toBeGreaterThan(300)
  })

  test("typing never throws, and leaves a valid document", () => {
    const special = fc.constantFrom(
      "{Enter}",
      "{Backspace}",
      "{Left}",
      "{Home}",
      "{Mod+Z}",
      "{Mod+Shift+Z}",
      "{Mod+B}",
      "{Shift+Enter}",
      "{Compose:*}",
      "{Insert:a* }",
    )
    holds(
      fc.array(fc.oneof(keys, special), { maxLength: 12 }),
      fc.constantFrom(undefined, commonmark, slack),
      (all, policy) => {
        expect(() => createEditor({ policy }).type(all.join("")).state.doc.check()).not.toThrow()
      },
    )
  })

  test("typing changes no other block, and removes only markers", () => {
    const source = "\\*a \\[b \\`c\n\n‸\n\nd\\* e\\`"
    const doc = markdown.parse(source)
    holds(keys, (text) => {
      // A destination and an item's number are markers too.
      fc.pre(!/\]\(|1[.)] /.test(text))
      const after = openEditor(source).type(text).state.doc
      expect([after.firstChild, after.lastChild]).toEqual([doc.firstChild, doc.lastChild])
      const words = (chars) => chars.replace(/\[x\] |[^\p{L}\p{N}🌲\\]/gu, "").replaceAll("x", "")
      expect(words(textOf(after))).toBe(`abc${words(text)}de`)
    })
  })

  test("text with no finished pair stays as typed", () => {
    // Each marker character stands in one run at most, so nothing can pair.
    const parts = fc.shuffledSubarray(["**", "_", "~~", "`", "[", ")", "<", "oak", " ", " b", "下"])
    holds(parts, (all) => {
      expect(typed(`a${all.join("")}`)).toBe(`paragraph(${JSON.stringify(`a${all.join("")}`)})`)
    })
  })
})
