import { expect } from "@playwright/test"
import { clipboardText, fillClipboard, openHost, settle, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const getMarkdown = (page, options) => page.evaluate((given) => window.editor.getMarkdown(given), options)
const seen = (page) => page.evaluate(() => window.editor.seen)

async function paste(page, text) {
  await fillClipboard(page, { text })
  await type(page, "{Mod+V}")
}

/** Opens the source, changes the word `oak`, and takes that back. */
async function expectSmallSave(page, source) {
  await page.evaluate((text) => window.editor.commands.setContent(text), source)
  expect(await getMarkdown(page, { source })).toBe(source)
  // Both histories join what happens within half a second.
  await page.waitForTimeout(600)
  await page
    .getByText("oak")
    .first()
    .dblclick({ position: { x: 8, y: 8 } })
  await settle(page)
  await type(page, "elm")
  expect(await getMarkdown(page, { source })).toBe(source.replace("oak", "elm"))
  await type(page, "{Mod+Z}")
  expect(await getMarkdown(page, { source })).toBe(source)
  expect((await seen(page)).losses).toEqual([])
}

test.describe("a full Tiptap app", () => {
  test.beforeEach(({ sharedPage: page }) => openHost(page, "full-tiptap"))

  const RICH = [
    '[@ id="7" label="Ann"]: ship ==it== 🚀 for $5 and $6, as $a_1 * b_1$ says',
    "$$\nx\n$$",
    ':::youtube {src="https://youtu.be/a" width="640" height="480" start="0"} :::',
    "- [x] a\n  - [ ] **`b`**",
    "| c | d |\n| --- | :-: |\n| e | f |\n",
  ].join("\n\n")

  test("loses nothing that is typed", async ({ sharedPage: page }) => {
    await type(page, "# Plan{Enter}Ship ==it== :rocket: for $5 and $6, $x_1$ (c) **`a`**{Enter}$$$y$$$")
    await type(page, "{Enter}[ ] b")
    expect(await getMarkdown(page)).toMatch(
      /^# Plan\n\nShip ==it== 🚀 for \$5 and \$6, \$x_1\$ © \*\*`a`\*\*\n\n\$\$\ny\n\$\$\n\n- \[ \] b\n$/,
    )
    expect((await seen(page)).losses).toEqual([])
  })

  test("leaves a pasted mention to ProseMirror, although it looks like coloured code", async ({ sharedPage: page }) => {
    const html =
      '<div style="white-space: pre"><span data-type="mention" data-id="7" data-label="Ann">@Ann</span> *a*</div>'
    await fillClipboard(page, { text: "@Ann *a*", html })
    await type(page, "{Mod+V}")
    await expect(page.locator("[data-type=mention]")).toHaveCount(1)
  })

  test("keeps its Markdown after disableCollaboration, which builds the extensions anew", async ({
    sharedPage: page,
  }) => {
    await page.evaluate(() => {
      const { constructor: Editor, options } = window.editor
      window.editor.destroy()
      window.editor = new Editor({
        element: document.body.appendChild(document.createElement("div")),
        extensions: options.extensions,
        content: "<my-note></my-note>",
        enableContentCheck: true,
        onContentError: ({ disableCollaboration }) => disableCollaboration(),
      })
      window.editor.view.focus()
    })
    await type(page, "**a** 2*3*4 **b*")
    await expect(page.locator("strong, em")).toHaveText(["a"])
    expect(await getMarkdown(page)).toMatch(/^\*\*a\*\* 2/)
  })

  test("takes content that starts with a custom element for HTML, and checks it", async ({ sharedPage: page }) => {
    await page.evaluate(() => window.editor.commands.setContent("<my-note><p>a</p></my-note>"))
    expect(await getMarkdown(page)).toBe("a\n")
    const heard = await page.evaluate(() => {
      const { constructor: Editor, options } = window.editor
      const events = []
      const onContentError = ({ error, ...rest }) => events.push([error.cause.message, ...Object.keys(rest)])
      const { extensions } = options
      new Editor({ extensions, content: "<my-note>a</my-note>", enableContentCheck: true, onContentError }).destroy()
      return events
    })
    expect(heard).toEqual([[expect.stringContaining("my-note"), "editor", "disableCollaboration"]])
  })

  test("loses nothing that is pasted", async ({ sharedPage: page }) => {
    await paste(page, RICH)
    await expect(page.locator("[data-type=mention], mark, [data-type=emoji], iframe, [data-type$=math]")).toHaveCount(6)
    expect(await getMarkdown(page)).toBe(RICH)
    expect(await seen(page)).toMatchObject({ losses: [], pastes: 1 })
    await type(page, "{Mod+Z}")
    expect(await getMarkdown(page)).toBe("")
  })

  test("opens a file, saves one word, and undoes it", async ({ sharedPage: page }) => {
    const details = ":::details :::detailsSummary More ::: :::detailsContent _g_ ::: :::".replaceAll(" ", "\n\n")
    await expectSmallSave(page, `__oak__ 🚀 [@ id='1']\n\n${details}\n\n${RICH}`)
  })

  test("one undo restores the markers, and no listener sees half a conversion", async ({ sharedPage: page }) => {
    await type(page, "a **b**")
    expect((await seen(page)).updates.slice(-2)).toEqual(["a **b**", "a b"])
    await type(page, "{Mod+Z}!")
    expect(await getMarkdown(page)).toBe("a \\*\\*b\\*\\*!\n")
  })

  test("the app hears one Enter once", async ({ sharedPage: page }) => {
    await type(page, "https://a.com{Enter}")
    expect((await seen(page)).keys.filter((key) => key === "Enter")).toHaveLength(1)
    expect(await getMarkdown(page)).toBe("<https://a.com>\n")
  })

  test("emoji keep their marks and their characters", async ({ sharedPage: page }) => {
    for (const text of ["[🚀](/a) `echo ✅` **b 😄 c**\n", "⚠️ 1️⃣ `:smile:`\n"]) {
      await type(page, "{Mod+A}")
      await paste(page, text)
      expect(await getMarkdown(page)).toBe(text)
    }
  })

  test("Typography leaves URLs and formulas alone", async ({ sharedPage: page }) => {
    await type(page, "$$a$$ -- [b](/c--d...e) $x^2 -> y$")
    expect(await getMarkdown(page)).toBe("$a$ — [b](/c--d...e) $x^2 -> y$\n")
  })

  test("a mention is copied as its text", async ({ sharedPage: page }) => {
    await page.evaluate(() => window.editor.commands.setContent('Hi [@ id="7" label="Ann"]'))
    await type(page, "{Mod+A}{Mod+C}")
    expect(await clipboardText(page)).toBe("Hi @Ann")
  })
})

test.describe("ProseKit", () => {
  test.beforeEach(({ sharedPage: page }) => openHost(page, "prosekit"))

  test("types lists, and undoes a marker", async ({ sharedPage: page }) => {
    await type(page, "+ a{Enter}{Tab}[x] b{Enter}{Enter}{Enter}3) c{Enter}2 * 3 * *d*{Mod+Z}")
    expect(await getMarkdown(page)).toBe("- a\n  - [x] b\n\n3. c\n4. 2 * 3 * \\*d\\*\n")
  })

  test("pastes lists and tables", async ({ sharedPage: page }) => {
    const text = "- a\n  1. b\n- [x] c\n\n| d |\n| --- |\n| e |\n"
    await paste(page, text)
    await expect(page.locator("th")).toHaveText("d")
    expect([await getMarkdown(page), (await seen(page)).losses]).toEqual([text, []])
  })

  test("opens a file, saves one word, and undoes it", async ({ sharedPage: page }) => {
    await expectSmallSave(page, "* __oak__\n    * [ ] b\n\n+ c\n\n1) d\n1) e\n\nf|g\n-|-\n")
  })
})

test.describe("Tiptap's configuration", () => {
  const url = "https://a.com"
  for (const [name, options, keys, expected, clipboard] of [
    ["heading levels", { kit: { heading: { levels: [2] } } }, "# a{Enter}## b", "\\# a\n\n## b"],
    ["a bare domain links", {}, "see example.com, now", "see [example.com](http://example.com), now"],
    [
      "defaultProtocol",
      { kit: { link: { defaultProtocol: "https" } } },
      "www.a.com ",
      "[www.a.com](https://www.a.com)",
    ],
    ["but not in unfinished code", {}, "`example.com a`", "`example.com a`"],
    ["text after a link stays out of it", {}, `[a](${url})b`, `[a](${url})b`],
    ["autolink", { kit: { link: { autolink: false } } }, `${url} b.com `, "https\\://a.com b.com"],
    ["a URL links the selection", {}, "a{Shift+Left}{Mod+V}", `[a](${url})`, url],
    ["so does a bare domain", {}, "a{Shift+Left}{Mod+V}", "[a](http://b.com)", "b.com"],
    ["linkOnPaste", { kit: { link: { linkOnPaste: false } } }, "a{Shift+Left}{Mod+V}", `<${url}>`, url],
    ["enableInputRules", { enableInputRules: false }, "# *a*", "\\# \\*a\\*"],
    ["a list of input rules", { enableInputRules: ["bold"] }, "**a** *b*", "**a** \\*b\\*"],
    ["enablePasteRules", { enablePasteRules: false }, "{Mod+V}", "\\# \\*a\\* b", "# *a* b"],
    ["clipboard: false", { own: { clipboard: false } }, "{Mod+V}", "\\# *a* b", "# *a* b"],
  ]) {
    test(name, async ({ sharedPage: page }) => {
      await openHost(page, "configured")
      await page.evaluate((given) => !window.configure(given), options)
      if (clipboard) await fillClipboard(page, { text: clipboard })
      await type(page, keys)
      expect(await getMarkdown(page)).toBe(`${expected}\n`)
      expect((await seen(page)).pastes).toBe(clipboard ? 1 : 0)
    })
  }

  test("a URL in pasted HTML links", async ({ sharedPage: page }) => {
    await openHost(page, "configured")
    await fillClipboard(page, { text: "a", html: `<p>${url} <b>*b*</b></p>` })
    await type(page, "{Mod+V}")
    expect(await getMarkdown(page)).toBe(`<${url}> **\\*b\\***\n`)
  })

  for (const option of ["applyInputRules", "applyPasteRules"]) {
    test(option, async ({ sharedPage: page }) => {
      await openHost(page, "configured")
      await type(page, " and more")
      await page.evaluate((name) => window.editor.commands.insertContentAt(1, "**a**", { [name]: true }), option)
      await expect(page.locator("strong")).toHaveText("a")
    })
  }

  test("isAllowedUri", async ({ sharedPage: page }) => {
    await openHost(page, "configured")
    await page.evaluate(() => !window.configure({ kit: { link: { isAllowedUri: (href) => !href.includes("evil") } } }))
    await type(page, "[a](https://evil.com) https://evil.com evil.com good.com ")
    await expect(page.locator(".ProseMirror a")).toHaveText(["good.com"])
  })

  test("holds when React sets the options again and remounts", async ({ sharedPage: page }) => {
    await openHost(page, "configured")
    await page.evaluate(() => {
      window.editor.setOptions({ enableInputRules: true, enablePasteRules: true })
      window.editor.unmount()
      window.editor.mount(document.body)
      window.editor.view.focus()
    })
    await type(page, "2 * 3 * 4 *a*")
    expect(await getMarkdown(page)).toBe("2 * 3 * 4 *a*\n")
  })

  test("Backspace after a marker leaves no spare paragraph", async ({ sharedPage: page }) => {
    await openHost(page, "configured")
    await type(page, "# {Backspace}")
    await expect(page.locator(".ProseMirror > *")).toHaveText(["# "])
  })
})

test.describe("a code block's info string in Tiptap", () => {
  for (const [attrs, info] of [
    [{ language: "sh", meta: "[npm]" }, "sh [npm]"],
    [{ language: "js", meta: "{1,3}" }, "js{1,3}"],
    [{ language: "js", meta: " {1,3}" }, "js {1,3}"],
    [{ language: null, meta: "{r}" }, "{r}"],
    [{ language: 'js title="a  b"' }, 'js title="a  b"'],
    [{ language: "js{1,3} [a]" }, "js{1,3} [a]"],
  ]) {
    test(`${JSON.stringify(attrs)} survives cut and paste`, async ({ sharedPage: page }) => {
      await openHost(page, "configured")
      const block = (type, text, own) => ({ type, attrs: own, content: [{ type: "text", text }] })
      const content = [block("paragraph", "a"), block("codeBlock", "b", attrs), block("paragraph", "c")]
      await page.evaluate((json) => window.editor.commands.setContent(json), { type: "doc", content })
      await type(page, "{Mod+A}{Mod+X}{Mod+V}")
      expect(await getMarkdown(page)).toBe(`a\n\n\`\`\`${info}\nb\n\`\`\`\n\nc\n`)
    })
  }
})

test.describe("Tiptap opens with the caret after the front matter", () => {
  for (const [name, options] of [
    ["of Markdown", { content: "---\na: 1\n---\n\nx\n" }],
    ["with autofocus", { content: "---\na: 1\n---\n\nx\n", autofocus: true }],
    ["of HTML", { content: "<pre data-front-matter>a: 1</pre><p>x</p>" }],
  ]) {
    test(name, async ({ sharedPage: page }) => {
      await openHost(page, "configured")
      await page.evaluate((given) => Boolean(window.configure(given)), { ...options, withKit: true })
      await settle(page)
      await type(page, "y")
      expect(await getMarkdown(page)).toBe("---\na: 1\n---\n\nyx\n")
    })
  }
})
