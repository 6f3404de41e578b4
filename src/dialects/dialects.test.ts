import { readdirSync, readFileSync } from "node:fs"
import { Schema } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import cases from "../../test/cases/dialects.json"
import { PRESETS } from "../../test/dialects.ts"
import { blocks } from "../../test/documents.ts"
import { replaceText } from "../../test/edits.ts"
import { createMarkdown } from "../index.ts"
import { schema as bundled, nodes as bundledNodes } from "../schema/index.ts"
import { schema } from "./index.ts"

const open = (preset, target = schema) => createMarkdown(target, { ...PRESETS[preset], onLoss() {} })

describe.each(cases)(
  "$dialect: $markdown",
  ({ dialect, markdown, output, shows = [], hides = [], has = [], lacks = [], text }) => {
    const source = `${markdown}\n`

    test("is read", () => {
      const doc = open(dialect).parse(source)
      const [held, types] = [[], []]
      doc.descendants((node) => {
        for (const { type, attrs } of [node, ...node.marks]) {
          types.push(type.name)
          held.push(...Object.values(attrs).map(String))
        }
        if (node.isTextblock) held.push(node.textContent)
      })
      doc.check()
      expect(shows.filter((wanted) => !held.some((one) => one.includes(wanted)))).toEqual([])
      expect(hides.filter((hidden) => doc.textContent.includes(hidden))).toEqual([])
      expect(types).toEqual(expect.arrayContaining(has))
      expect(lacks.filter((name) => types.includes(name))).toEqual([])
      if (text) expect(doc.textContent).toBe(text)
    })

    test.each([
      ["with the features' types", schema],
      ["without them", bundled],
    ])("is written back %s", (_name, target) => {
      const { parse, serialize } = open(dialect, target)
      const written = serialize(parse(source))
      if (output === null) expect(parse(written).toJSON()).toEqual(parse(source).toJSON())
      else expect(written).toBe(source)
    })
  },
)

const resaved = (preset, text, target) => {
  const { parse, serialize } = open(preset, target)
  return serialize(parse(text))
}

test.each([
  ["github", "Costs $5, so use `$HOME` or [$A](a) and [$B](b)."],
  ["github", "$x$<!---->5 and \\$a\\$"],
  ["github", "<details>\n\nNever closed"],
  ["github", "- <details open>\n  <summary>A</summary>\n\n  ```\n  </details>\n  ```\n\n  </details>"],
  ["chat", "- Then\n  $$\n  x\n  $$\n- So\n  \\[x\\]"],
  ["chat", "> \\[\n> a > b\n> \\]"],
  ["chat", "[&#91;1\\]](a)"],
  ["obsidian", "> [!a] A\n> > [!b]+\n> > c"],
  ["obsidian", "| a |\n| --- |\n| [[b\\|c]] |"],
  ["obsidian", "Wrapped\nheading\n==="],
  ["docusaurus", "Literal \\{a} and \\<A> and 1 < 2"],
  ["docusaurus", "<Tabs>\n  <TabItem>\n\n    text\n\n  </TabItem>\n</Tabs>"],
  ["docusaurus", "&#105;mport duties are high\n\n- import them"],
  ["docusaurus", "| a |\n| --- |\n| b<br />c |\n\nd[https://a.b](https://a.b)e"],
  ["hugo", "https://a.b/{{ .c_d }}/e_ and ![{{ a[0] }}]({{ b }})"],
  ["hugo", "{{< toml >}}\n[a]\n  b = '*'\n{{< /toml >}}"],
  ["jekyll", '<a href="{{ "/b" }}" {% if c %}d{% endif %}>e</a> &#123;{ f }}'],
  ["jekyll", "| a | b |\n| --- | --- |\n| {{ c | upcase }} | d \\| e |"],
  ["jekyll", "Write \\{\\{ a }} or {&#37; b %}\n\n$$\n\\{a\\} \\\\\n+ b_{1} * c_{2}\n$$"],
  ["hugo", "a {{< hl go >}}__init__{{< /hl >}} b"],
  ["vitepress", '<template #foot>\n\n<A @click="() => n++" /> b'],
  ["obsidian", "Thus $$\na \\\\\n+ b\n$$\n\nprose\n\n$$\nc\n$$ ^label"],
  ["github", "2<sup>2<sup>n</sup></sup> <kbd>A</kbd><kbd>B</kbd>"],
  ["github", "- a \\$\\$\n  $$\n  b\n  $$"],
  ["mkdocs", "::: a.b\n    options:\n      members: [__init__]\n\nTerm\n\n:   a\n\n    b"],
  ["mkdocs", '- a\n\n    ???+ note ""\n        b'],
])("%s keeps %j", (preset, text) => {
  expect(resaved(preset, `${text}\n`)).toBe(`${text}\n`)
})

test.each([
  ["docusaurus", "<A>\n\n    :::tip\n    - a\n    - b\n    :::\n\n</A>", "<A>\n\n:::tip\n- a\n- b\n:::\n\n</A>"],
  ["docusaurus", "    > a\n    > b\n\n    ```\n    c\n    ```\n\n    # d", "> a\n> b\n\n```\nc\n```\n\n# d"],
  ["docusaurus", "<A>\n\n- a\n</A>", "<A>\n\n- a\n\n</A>"],
  ["jekyll", "- a\n{% endfor %}", "- a\n{% endfor %}"],
])("%s writes %j as %j", (preset, text, expected) => {
  expect(resaved(preset, text)).toBe(`${expected}\n`)
})

test("a save keeps the pipe of a template in an edited row", () => {
  const { parse, serialize } = open("jekyll")
  const source = "a|b\n-|-\n{{ c | d }} oak|e\n"
  const doc = replaceText(parse(source), "oak", "elm")
  expect(serialize(doc, { source })).toBe(source.replace("oak", "elm"))
})

test("without a preset, nothing is read differently", () => {
  const text = "$*a*$ [[b]] ==c== {{ *d* }} <kbd>e</kbd>\nf\n\n:::tip\n\n> [!tip] g\n"
  expect(createMarkdown(schema).parse(text).toJSON()).toEqual(createMarkdown(bundled).parse(text).toJSON())
})

test("a destination with a template in it is still checked", () => {
  expect(blocks(open("jekyll").parse("[a](javascript:{{ b }})"))).toBe('paragraph("[a](javascript:{{ b }})")')
})

describe.each([
  ["Tiptap", "inlineMath", "blockMath", { attrs: { latex: { default: "" } } }],
  ["prosemirror-math", "math_inline", "math_display", { content: "text*", atom: true }],
  ["ProseKit", "mathInline", "mathBlock", { content: "text*", code: true }],
])("the math types of %s", (_host, inline, block, spec) => {
  const host = new Schema({
    nodes: {
      ...bundledNodes,
      [inline]: { ...spec, inline: true, group: "inline" },
      [block]: { ...spec, group: "block" },
    },
  })
  const { parse, serialize } = open("chat", host)
  const source = "One \\(a_1\\)\n\n\\[b\\]\n"

  test("are found", () => {
    const doc = parse(source)
    expect([doc.firstChild.lastChild.type.name, doc.lastChild.type.name]).toEqual([inline, block])
    expect(serialize(doc)).toBe("One $a_1$\n\n$$\nb\n$$\n")
  })

  test("keep their spelling in a save", () => {
    expect(serialize(replaceText(parse(source), "One", "Two"), { source })).toBe(source.replace("One", "Two"))
  })
})

test.each([
  ["jekyll", "_a_ {{ b_c * old *d }} __e__\n", "*new*"],
  ["chat", "* \\[\n    old\n  \\]\n", "new"],
  ["obsidian", ">[!tip]-  A\n>__b__ old\n", "new"],
  ["mkdocs", '!!! tip "old"\n    __a__\n', "new"],
  ["docusaurus", "::::a[old]\r\n__b__\r\n::::\r\n", "new"],
  ["github", "__a__ $old$\nb\n", "n*e*w"],
])("%s saves an edit in %j and nothing else", (preset, source, word) => {
  const { parse, serialize } = open(preset)
  const tr = new Transform(parse(source))
  tr.before.descendants(({ text = "" }, pos) => {
    const at = pos + text.indexOf("old")
    if (at >= pos) tr.replaceWith(at, at + 3, schema.text(word))
  })
  expect(serialize(tr.doc, { source })).toBe(source.replace("old", word))
})

test("an opener that was text does not take the closer of a new block", () => {
  const { parse, serialize } = open("github")
  const source = "$$\n\na\n\nb\n\nc\n"
  const doc = parse(source)
  const edited = doc.copy(doc.content.addToEnd(parse("$$\nx\n$$").firstChild))
  expect(serialize(edited, { source })).toBe(`\\${source}\n$$\nx\n$$\n`)
})

test("a first rule that touches a raw block opens no front matter", () => {
  const { parse, serialize } = open("hugo")
  expect(serialize(parse("***\n{{ a }}\n\n---\n"))).toBe("___\n{{ a }}\n\n---\n")
})

test("each feature is built on the public syntax entry alone", () => {
  const folder = new URL(".", import.meta.url)
  const features = readdirSync(folder, { recursive: true }).filter((name) =>
    /^(?!index|presets|schema).*(?<!\.test)\.ts$/.test(name),
  )
  const imports = features.flatMap((name) => {
    const file = new URL(name, folder)
    return [...readFileSync(file, "utf8").matchAll(/from "([^"]+)"/g)].map(([, path]) => new URL(path, file).href)
  })
  const outside = imports.filter((href) => !href.startsWith(folder.href))
  expect(new Set(outside)).toEqual(new Set([new URL("../syntax/index.ts", folder).href]))
})
