import { expect, test } from "vitest"
import { PRESETS } from "../../test/dialects.ts"
import { blocks } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"
import { createMarkdown } from "../index.ts"
import { schema as bundled } from "../schema/index.ts"
import { schema } from "./index.ts"

/** Braces name keys, so `«` and `»` stand for them as text. */
function typeInto(view, keys) {
  for (const part of keys.split(/([«»])/)) view.type({ "«": "{Insert:\u007b}", "»": "}" }[part] ?? part)
  return view
}
const edit = (preset, source, keys, options) =>
  typeInto(openEditor(source, { schema, ...PRESETS[preset], ...options }), keys)

test.each([
  ["github", "$a*b*c$ d", 'paragraph(math_inline("a*b*c"), " d")'],
  ["github", "$5 and *this* or $6", 'paragraph("$5 and ", em("this"), " or $6")'],
  ["github", "Set $PATH to **this**", 'paragraph("Set $PATH to ", strong("this"))'],
  ["github", "Set $PATH **now**", 'paragraph("Set $PATH ", strong("now"))'],
  ["github", "$3-$4", 'paragraph("$3-$4")'],
  ["github", "`$a$` b", 'paragraph(code("$a$"), " b")'],
  ["github", "\\$a$", 'paragraph("\\\\$a$")'],
  ["github", "$a{Insert:$}{Backspace} b", 'paragraph("$a$ b")'],
  ["github", "a $${Left}x_1{Right} b", 'paragraph("a ", math_inline("x_1"), " b")'],
  ["github", "a $$x$$", 'paragraph("a ", math_inline{"opener":"$$","closer":"$$"}("x"))'],
  ["github", "a $`x`$", 'paragraph("a ", math_inline{"opener":"$`","closer":"`$"}("x"))'],
  ["github", "**a $x$ b**", 'paragraph(strong("a "), strong(math_inline("x")), strong(" b"))'],
  ["github", "$${Enter}*a*{Enter}$${Enter}b", 'math_block("*a*"), paragraph("b")'],
  ["github", "<kbd>Esc</kbd>", 'paragraph(kbd("Esc"))'],
  ["chat", "\\(a*b*\\) 3~5~ c", 'paragraph(math_inline{"opener":"\\\\(","closer":"\\\\)"}("a*b*"), " 3~5~ c")'],
  ["obsidian", "[[_a_]] ![[b]]", 'paragraph(wikilink("_a_"), " ", wiki_embed("b"))'],
  ["obsidian", "[[]]{Left}{Left}a{End}", 'paragraph(wikilink("a"))'],
  ["obsidian", "[[1]](/u)", 'paragraph(link{"href":"/u"}("[1]"))'],
  ["obsidian", "> [!NOTE]{Enter}a", 'alert(paragraph("a"))'],
])("%s: %s", (preset, keys, expected) => {
  expect(blocks(edit(preset, "", keys).state.doc)).toBe(expected)
})

test.each([
  ["github", "<details>{Enter}**a**{Up}", "<details>\n\n**a**\n\n</details>"],
  ["chat", "\\[{Enter}a_1{Enter}\\]{Enter}b", "\\[\na_1\n\\]\n\nb"],
  ["obsidian", "> [!tip]- *A*{Enter}b{Enter}{Enter}c", "> [!tip]- *A*\n> b\n\nc"],
  ["obsidian", "%%{Enter}# a{Enter}%%{Enter}==b==", "%%\n# a\n%%\n\n==b=="],
  ["docusaurus", ":::tip[*A*]«.b»{Enter}c{Enter}:::{Enter}d", ":::tip[*A*]{.b}\n\nc\n\n:::\n\nd"],
  [
    "docusaurus",
    "import « a_, b_ » from 'c'{Enter}«a * b*» <A b=\"*c*\" d=«1» />",
    "import { a_, b_ } from 'c'\n\n{a * b*} <A b=\"*c*\" d={1} />",
  ],
  ["docusaurus", "<A{Enter}  b{Enter}/>{Enter}c", "<A\n  b\n/>\n\nc"],
  ["vitepress", "::: tip A{Enter}«« a * b *c* d »»", "::: tip A\n{{ a * b *c* d }}\n:::"],
  ["hugo", '+++{Enter}# a{Enter}+++{Enter}[b](««< ref "c d" >»»)', '+++\n# a\n+++\n\n[b]({{< ref "c d" >}})'],
  [
    "jekyll",
    "«% highlight c %»{Enter}# *a*{Enter}«% endhighlight %»{Enter}b",
    "{% highlight c %}\n# *a*\n{% endhighlight %}\n\nb",
  ],
  ["docusaurus", ":::tip{Enter}a{Enter}{Enter}:::{Enter}b", ":::tip\n\na\n\n:::\n\nb"],
  ["docusaurus", ":::tip{Enter}- a{Enter}:::{Enter}b", ":::tip\n\n- a\n\n:::\n\nb"],
  ["mkdocs", "!!! tip{Enter}    b", "!!! tip\n\n    b"],
  ["mkdocs", '!!! tip "A"{Enter}b', '!!! tip "A"\n\n    b'],
])("%s: %s is saved as it was typed", (preset, keys, saved) => {
  expect(edit(preset, "", keys).save()).toBe(saved)
})

test.each(["[docs](/docs)", "[www.a.org](http://www.a.org)", "<https://a.org>"])(
  "the link %s is the same typed as parsed",
  (text) => {
    const linkIn = (doc) => doc.firstChild.firstChild.marks[0].attrs
    const parsed = createMarkdown(schema, PRESETS.mkdocs).parse(text)
    expect(linkIn(edit("mkdocs", "", text).state.doc)).toEqual(linkIn(parsed))
  },
)

test("a URL that is typed with markers over a bare one is saved with them", () => {
  const view = edit("mkdocs", "a www.a.org‸", `${"{Backspace}".repeat(9)}[www.a.org](http://www.a.org)`)
  expect(createMarkdown(schema, PRESETS.mkdocs).serialize(view.state.doc, { source: "a www.a.org" })).toBe(
    "a [www.a.org](http://www.a.org)",
  )
})

test.each([
  ["a $x$‸ b", "{Left}*y*{Right}!", "a $x*y*$! b"],
  ["a ‸$x$ b", "{Right}_{Left}{Left}c", "a c$_x$ b"],
  ["a $x$‸ b", "{Left}y$!", "a $xy$! b"],
  ["[[a]]‸", "{Left}b]]c", "[[ab]]c"],
  ["a $x$‸ b", "{Left}{Enter}c", "a $x$\n\nc b"],
  ["a $x$‸", "{Backspace}y$", "a $xy$"],
  ["a ‸$x$", "{Delete}", "a x$"],
  ["> [!tip] A‸\n> b", "{Enter}c", "> [!tip] A\n> cb"],
  ["> [!tip] ‸\n> b", "[!bug]+ A{Enter}", "> [!bug]+ A\n> b"],
  ["> [!tip] ‸A\n> b", "{Backspace}", "A\n\nb"],
])("in %j, %s edits in place", (source, keys, saved) => {
  expect(edit("obsidian", source, keys).save()).toBe(saved)
})

test("without a type, nothing converts between the markers, and nothing is escaped", () => {
  expect(edit("obsidian", "", "$a*b*c$ [[_d_]] *e*", { schema: bundled }).save()).toBe("$a*b*c$ [[_d_]] *e*")
})

test.each([
  ["So $x_1$ holds", 'paragraph("So ", math_inline("x_1"), " holds")'],
  ["[[a]]", 'paragraph(wikilink("a"))'],
  ["$HOME/$USER", 'paragraph("$HOME/$USER")'],
  ["$$\na\n$$", 'math_block("a")'],
])("pasting %j", (clipboard, expected) => {
  expect(blocks(edit("obsidian", "", "{Mod+V}", { clipboard }).state.doc)).toBe(expected)
})
