import fc from "fast-check"
import { history, undo } from "prosemirror-history"
import { AllSelection } from "prosemirror-state"
import { describe, expect, test, vi } from "vitest"
import cases from "../../test/cases/streaming.json"
import { PRESETS } from "../../test/dialects.ts"
import { blocks, custom, markdown } from "../../test/documents.ts"
import { createEditor, openEditor } from "../../test/editor.ts"
import { positionOf } from "../../test/edits.ts"
import { runs } from "../../test/generators.ts"
import { flat, wrapped } from "../../test/shapes.ts"
import { cut, streamed } from "../../test/streams.ts"
import { schema as dialectSchema } from "../dialects/index.ts"
import { createMarkdown } from "../index.ts"
import { schema } from "../schema/index.ts"
import { pattern } from "../syntax/index.ts"

const editorFor = (own) => createEditor({ schema: own.parse("").type.schema, plugins: [history()] })
const under = (preset) => createMarkdown(dialectSchema, PRESETS[preset])

/** The document after each chunk. */
async function framesOf(own, chunks) {
  const [view, frames] = [editorFor(own), []]
  await streamed(own, view, chunks, () => frames.push(view.state.doc))
  return frames
}

test.each([
  ["**ol", 'paragraph(strong("ol"))'],
  ["**old*", 'paragraph(strong("old"))'],
  ["**a *b ", 'paragraph(strong("a "), em(strong("b")))'],
  ["a `b *c", 'paragraph("a ", code("b *c"))'],
  ["see [the *map](https://a.", 'paragraph("see the ", em("map"))'],
  ["a ![b](/c", 'paragraph("a")'],
  ["2 * 3", 'paragraph("2 * 3")'],
  ["a_b 2*3 *.js a[0", 'paragraph("a_b 2*3 *.js a[0")'],
  ["a\n-", 'paragraph("a")'],
  ["a\n\n1", 'paragraph("a")'],
  ["```js\na\n``", 'code_block{"params":"js"}("a")'],
  ["| a | b |\n| -", "paragraph"],
])("%j shows as %s", async (text, expected) => {
  expect(blocks((await framesOf(markdown, [text]))[0])).toBe(expected)
})

const ANSWER = `---
title: a
---

# A **bold** start

Some *old **oak***, ~~gone~~, \`a *b*\` and [a **link**](https://a.com/b_(c) "d") &amp; \\*more\\* <kbd>e</kbd>.
It goes on ![here](/i.png) 🌲.

1. One
   - [x] Two

   > Three
10. Four

| a | b |
| :- | -: |
| \`c\` | **d** |

\`\`\`js
const a = \`b\` * 2
\`\`\`

***

> [!NOTE]
> End
`

/** Each character with its marks and the types around it. Looseness and a link that is not known yet do not count. */
function charactersOf(doc) {
  const all = []
  doc.descendants((node, pos) => {
    const $pos = doc.resolve(pos)
    const around = Array.from({ length: $pos.depth }, (_, depth) => $pos.node(depth + 1).type.name)
    const marks = node.marks.map(({ type }) => type.name).filter((name) => name !== "link")
    if (node.isLeaf)
      for (const char of node.text ?? [node.type.name]) all.push([char, char.trim() && marks, around].join())
  })
  return all
}

test.each([
  ["built-in syntax", markdown, ANSWER],
  ["custom syntax", custom, "An ==old **oak**== and {++more++}\n\n:::note\nText\n:::\n\nEnd"],
  [
    "chat",
    under("chat"),
    "So $a_1 *\nb_1$, $1 \\le n$ <b class='a'>x</b> and \\(c\\), for $5 or **注意：**请\n\n$$\nx\n- y\n$$\n\n\\[\nz\n\\]\n\nEnd",
  ],
  ["obsidian", under("obsidian"), "> [!tip]- Title\n> See [[a|b]] and ![[c]] ==now==\n\n%%\nnote\n%%\nEnd"],
  ["github", under("github"), "<details>\n<summary>A</summary>\n\nB <kbd>C</kbd>\n\n</details>\n\nEnd"],
  ["docusaurus", under("docusaurus"), ":::tip[A]\n\nB {c * d*} <E f={1} />\n\n:::\n\nEnd"],
])("with %s, whatever has been shown stays as it is", async (_name, own, text) => {
  const final = charactersOf(own.parse(text))
  const frames = await framesOf(own, cut(text, 1))
  let length = 0
  for (const [index, doc] of frames.entries()) {
    const shown = charactersOf(doc)
    expect(shown, JSON.stringify(text.slice(0, index + 1))).toEqual(final.slice(0, Math.max(length, shown.length)))
    length = shown.length
  }
  expect(length).toBeGreaterThanOrEqual(final.length - 1)
})

describe("long blocks", () => {
  const lines = (line) => Array.from({ length: 200 }, (_, index) => line(`w${index}`)).join("\n")
  const TEXTS = {
    paragraphs: lines((word) => `${word} **a**\n`),
    list: lines((word) => `- ${word} **a**`),
    "loose list": lines((word) => `3. ${word}${word === "w150" ? "\n" : ""}`),
    "nested list": `- a\n${lines((word) => `  - ${word}`)}`,
    code: `\`\`\`\n${lines((word) => word)}\n\`\`\``,
    "code in an item": `1. a\n   \`\`\`\n${lines((word) => `   ${word}`)}\n   \`\`\``,
    table: `a|b\n-|-:\n${lines((word) => `${word}|c`)}`,
    quote: lines((word) => `> ${word}\n>`),
  }

  test.each(Object.entries(TEXTS))(
    "%s: what is finished is shown rightly, and is not read or touched again",
    async (_name, body) => {
      const text = `${body}\n\nEnd`
      // This counts how often an early word is parsed.
      let reads = 0
      const own = createMarkdown(schema, {
        syntax: [pattern(/w9\b/, { mark: "em", attrs: () => ({ count: reads++ }) })],
      })
      const view = editorFor(own)
      const [dispatch, starts] = [view.dispatch, []]
      view.dispatch = (tr) =>
        starts.push(...tr.steps.flatMap(({ from }) => (from ? tr.before.content.size - from : []))) + dispatch(tr)
      let last = null
      await streamed(own, view, cut(text, 7), () => (last = view.state.doc))
      expect(reads).toBeLessThan(150)
      expect(last.toJSON()).toEqual(own.parse(text).toJSON())
      expect(Math.max(...starts)).toBeLessThan(20)
    },
  )

  test("a block that is cut is never replaced by its end", async () => {
    const text = `:::a\n\`\`\`\n${"\n".repeat(500)}b c d e\n\`\`\`\n:::f[b]\n:::`
    const own = under("docusaurus")
    expect(blocks(await streamed(own, editorFor(own), cut(text, 510)))).toBe(blocks(own.parse(text)))
  })

  test("a later definition changes what was shown", async () => {
    const text = `[a][b] c[^d]\n\n${TEXTS.paragraphs}\n[b]: /e\n\n[^d]: f\n\nEnd`
    expect(blocks((await framesOf(markdown, cut(text, 20))).at(-1))).toBe(blocks(markdown.parse(text)))
  })
})

describe("the selection", () => {
  test.each([
    ["a ‸old‸ c", "**new** one", "a **new** one c"],
    ["# ‸Old‸", "New", "# New"],
    ["a ‸c", "b\n\n- d", "a b\n\n- d\n\nc"],
    ["a ‸c", "b\n\nd ", "a b\n\nd c"],
    ["a‸c", "# b", "a# bc"],
    ["a‸c", "# b\n- d", "a\n\n# b\n\n- d\n\nc"],
    ["# ‸a‸", "## b", "## b"],
    ["x\n\n- ‸a\n- b‸\n\ny", "c", "x\n\nc\n\ny"],
    ["x\n\n- ‸a\n- b‸\n\ny", "1. c\n2. d", "x\n\n1. c\n2. d\n\ny"],
    ["3. a\n4. ‸b‸\n5. e", "1. c\n2. d", "3. a\n4. c\n5. d\n6. e"],
    ["- ‸a‸\n  - e\n- f", "- c\n- d", "- c\n- d\n  - e\n- f"],
    ["- a\n  - ‸b‸\n- f", "- c\n- d", "- a\n  - c\n  - d\n- f"],
    ["- a‸\n- f", "- c\n- d\n\ne", "- a\n- c\n- d\n\ne\n\n- f"],
    ["- [ ] ‸a‸\n- [ ] b", "- [x] c", "- [x] c\n- [ ] b"],
    ["> - ‸a‸\n> - b", "> - c", "> - c\n> - b"],
    ["> ‸a\n>\n> b‸", "c\n\nd", "> c\n>\n> d"],
    ["x\n\n| ‸a |\n| - |\n| b‸ |\n\ny", "| c |\n| - |\n| d |", "x\n\n| c |\n| --- |\n| d |\n\ny"],
    ["| a | b‸c |\n| - | - |\n| d‸e | f |", "x", "| a | bx |\n| --- | --- |\n| e | f |"],
    ["[‸a‸](/b) c", "d", "[d](/b) c"],
    ["| a |\n| - |\n| ‸b‸ |", "- *c*\n- d", "| a |\n| --- |\n| - *c*<br>- d |"],
    ["# ‸a\n\n- b‸", "c\n\nd", "c\n\nd"],
    ["> a\n>\n> b‸", " c\n\n1. d", "> a\n>\n> b c\n>\n> 1. d"],
    ["a ‸b‸", "", "a b"],
    ["# a‸", "- b\n\nc", "# a\n\n- b\n\nc"],
    ["```\n‸\n```", "__a__\n\n# b", "```\n__a__\n\n# b\n```"],
  ])("of %j is replaced by %j", async (source, text, expected) => {
    for (const size of [2, 99]) {
      const view = openEditor(source)
      const { doc } = view.state
      let run: unknown
      await streamed({ stream: (...args) => (run = markdown.stream(...args)) }, view, cut(text, size))
      expect(view.save()).toBe(expected)
      run.revert()
      expect(blocks(view.state.doc)).toBe(blocks(doc))
    }
  })

  test.each(cases)("$doc takes $chunks", async ({ doc, chunks, saved }) => {
    for (const own of [chunks, cut(chunks.join(""), 1)]) {
      const view = openEditor(doc)
      await streamed(markdown, view, own)
      expect(view.save()).toBe(saved)
    }
  })

  test("of everything is replaced", async () => {
    const view = openEditor("# a\n\n---")
    view.dispatch(view.state.tr.setSelection(new AllSelection(view.state.doc)))
    expect(blocks(await streamed(markdown, view, ["b"]))).toBe('paragraph("b")')
  })
})

test.each([flat, wrapped])("a schema of another shape is streamed into: %#", async (target) => {
  const own = createMarkdown(target, { onLoss() {} })
  const text = "# a\n\n- b\n  1. c\n- d\n\ne **f**"
  expect(blocks(await streamed(own, editorFor(own), cut(text, 2)))).toBe(blocks(own.parse(text)))
})

test("the person types before, inside and after it, and the caret stays", async () => {
  const view = openEditor("top\n\n‸x‸\n\nend")
  const keys = { 4: ["top", "a "], 12: ["one", "b"], 14: ["end", "c"], 15: [null, "d"] }
  await streamed(markdown, view, cut("- one\n- two\n\n- [three][r]\n\nfour\n\n[r]: /s", 2), (index) => {
    const [word, typed] = keys[index] ?? []
    if (word) view.select(positionOf(view.state.doc, word))
    if (typed) view.type(typed)
  })
  expect(view.save()).toBe("a top\n\n- bone\n\n- two\n\n- [three](/s)\n\nfour\n\ncdend")
})

test.each([
  ["a ‸old‸ b", "", "mine", "new", /^a (newmine|minenew) b$/],
  ["", "- one\n- two", "{Tab}", " more words", "- one\n  - two more words"],
  ["", "One two", "{Home}> ", " three\n\nfour", "> One two three\n>\n> four"],
  ["", "- tw", "{Enter}mine", "o\n- three", "- two\n- three\n- mine"],
  ["", "An oa", " mine", "k tree", "An oak tree mine"],
])("in %j, after %j and the keys %j, %j goes on in its place", async (source, first, keys, rest, expected) => {
  const view = openEditor(source)
  await streamed(markdown, view, [first, ...cut(rest, 3)], (index) => index === 0 && view.type(keys))
  expect(view.save()).toEqual(typeof expected === "string" ? expected : expect.stringMatching(expected))
})

test("whatever the person does meanwhile, no word of theirs and none that arrives later is lost", async () => {
  const words = Array.from({ length: 12 }, (_, index) => `w${index}x`)
  const joints = fc.array(fc.constantFrom(" ", "\n\n", "\n- ", "\n  - ", "\n\n> ", "\n\n# ", "\n```\n"), {
    minLength: 12,
    maxLength: 12,
  })
  const keys = fc.constantFrom(
    "{Enter}",
    "{Tab}",
    "{Home}> ",
    "{Home}- ",
    "{Home}{Backspace}",
    "{Shift+Enter}",
    "{End} Q ",
  )
  const acts = fc.array(fc.record({ after: fc.nat(11), word: fc.nat(11), keys }), { maxLength: 4 })
  const property = fc.asyncProperty(joints, acts, async (gaps, list) => {
    const view = openEditor()
    let typed = 0
    const doc = await streamed(
      markdown,
      view,
      words.map((word, index) => gaps[index] + word),
      (index) => {
        for (const act of list.filter(({ after }) => after === index)) {
          view
            .select(
              positionOf(view.state.doc, words[Math.min(act.word, index)]) + words[Math.min(act.word, index)].length,
            )
            .type(act.keys)
          typed += Number(act.keys.includes("Q"))
        }
      },
    )
    doc.check()
    expect([doc.textContent.match(/w\d+x/g), doc.textContent.split("Q").length - 1]).toEqual([words, typed])
  })
  await fc.assert(property, runs(300))
})

test("one undo takes back a stream that took its time", async () => {
  const view = openEditor("a ‸b‸").type("c{Shift+Left}")
  const now = vi.spyOn(Date, "now")
  await streamed(markdown, view, cut("d\n\n# e\n\n- f", 2), (index) => now.mockReturnValue(2e12 + index * 9000))
  view.type("g{Mod+Z}")
  now.mockRestore()
  expect(view.save()).toBe("a d\n\n# e\n\n- f")
  undo(view.state, view.dispatch)
  expect(view.save()).toBe("a c")
})

describe("the end", () => {
  /** A stream that gives its chunks and then hangs. */
  function hanging(...chunks) {
    const cancel = vi.fn()
    return [
      new ReadableStream({ start: (controller) => chunks.map((chunk) => controller.enqueue(chunk)), cancel }),
      cancel,
    ]
  }

  test("an abort keeps what has arrived, as finished text", async () => {
    const [view, [chunks, cancel], controller] = [openEditor(), hanging("a **b"), new AbortController()]
    setTimeout(() => controller.abort("enough"), 5)
    await expect(markdown.stream(view, chunks, { signal: controller.signal })).rejects.toBe("enough")
    expect([blocks(view.state.doc), cancel.mock.calls]).toEqual(['paragraph("a **b")', [["enough"]]])
  })

  test("under strict, a loss does not hide why it was cut short", async () => {
    const text = "[a](javascript:x)"
    const [view, [chunks], controller] = [openEditor(), hanging(text), new AbortController()]
    setTimeout(() => controller.abort("enough"), 5)
    await expect(markdown.stream(view, chunks, { strict: true, signal: controller.signal })).rejects.toBe("enough")
    expect(view.state.doc.textContent).toBe(text)
    await expect(markdown.stream(openEditor(), ReadableStream.from([text]), { strict: true })).rejects.toThrow(
      "unsafe URL",
    )
  })

  test("an error before any text leaves the selection", async () => {
    const view = openEditor("‸a‸")
    const chunks = new ReadableStream({ start: (controller) => controller.error(new Error("offline")) })
    await expect(markdown.stream(view, chunks)).rejects.toThrow("offline")
    expect(view.save()).toBe("a")
  })

  test.each([
    [{ limits: { size: 5 } }, "cdefg", "limits.size"],
    [{ limits: { depth: 2 } }, "> > > c\n", "limits.depth"],
    [{}, new Uint8Array(1), "TextDecoderStream"],
  ])("a chunk that is refused ends it: %j", async (options, chunk, message) => {
    const [view, [chunks, cancel]] = [openEditor(), hanging("a", "b\n", chunk)]
    await expect(markdown.stream(view, chunks, options)).rejects.toThrow(message)
    expect([view.save(), cancel.mock.calls.length]).toEqual(["ab", 1])
  })

  test("a destroyed view cancels the source", async () => {
    const [view, [chunks, cancel]] = [openEditor(), hanging("a")]
    setTimeout(() => Object.assign(view, { isDestroyed: true }), 5)
    await markdown.stream(view, chunks)
    expect(cancel).toHaveBeenCalled()
  })
})
