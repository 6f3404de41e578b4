import { expect } from "@playwright/test"
import { openHost, settle, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())
const field = (page) => page.locator(".markdown-field :is(input, textarea)")
const changeTo = (page, text) =>
  page.evaluate(
    (own) => window.editor.view.dispatch(window.editor.markdown.update(window.editor.view.state.tr, own)),
    text,
  )

test.describe("the source field", () => {
  test.beforeEach(({ sharedPage: page }) => openHost(page, "correcting"))

  test("shows a block in its source's spelling, and keeps what others change meanwhile", async ({
    sharedPage: page,
  }) => {
    await page.evaluate(() => {
      const { view, markdown } = window.editor
      view.dispatch(markdown.open("").receive(view.state.tr, "* an __old__ [oak][1] here\n\n[1]: /o\n"))
    })
    await type(page, "{Mod+/}")
    await expect(page.getByRole("textbox", { name: "Markdown of this block" })).toHaveValue(
      "* an __old__ [oak][1] here",
    )
    await changeTo(page, "top\n\n- an **old** [oak](/o) there")
    await field(page).fill("* a __tall__ [oak][1] here")
    await type(page, "{Mod+Enter}")
    expect(await saveOf(page)).toBe("top\n\n- a **tall** [oak](/o) there\n")
  })

  test("follows its link, and says when that is gone", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "a [b‸](/m) c")
    await type(page, "{Mod+K}/n")
    await changeTo(page, "new a [b](/m) c")
    await type(page, "{Enter}{Mod+K}/o")
    expect(await saveOf(page)).toBe("new a [b](/n) c\n")
    await changeTo(page, "new a c")
    await type(page, "{Enter}")
    await expect(page.getByRole("alert")).toContainText("deleted")
  })

  test("leaves Enter to an input method", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "[b‸](/m)")
    await type(page, "{Mod+K}")
    await field(page).dispatchEvent("keydown", { key: "Enter", isComposing: true })
    await type(page, "{Compose:日本}{Enter}")
    expect(await saveOf(page)).toBe("[b](日本)\n")
  })

  test("refuses an image with an unsafe address", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "![a](/i)‸")
    await type(page, "{Mod+K}![a](javascript:x){Enter}")
    await expect(page.getByRole("alert")).toContainText("unsafe")
  })

  for (const [leaf, typed, saved] of [
    ["![p](x.png)", '![p](my pic (1).png "A b")', '![p](<my pic (1).png> "A b")'],
    ["![p](x.png)", "[![p](my pic.png)](my page.md)", "[![p](<my pic.png>)](<my page.md>)"],
    ["![p](x.png)", "a picture!", "a picture!"],
    ["![p](x.png)", "`![p](a b)`", "`![p](a b)`"],
    ["<br class=a>", "\\<3", "<3"],
  ]) {
    test(`takes ${typed} for ${leaf}`, async ({ sharedPage: page }) => {
      await startIn(page, "correcting", `a ${leaf}‸ b`)
      await type(page, `{Mod+K}${typed}{Enter}`)
      expect(await saveOf(page)).toBe(`a ${saved} b\n`)
    })
  }

  for (const [leaf, typed] of [
    ["![p](x.png)", "![p](y.png"],
    ["![p](x.png)", "see ![p] (y.png)"],
    ["![p](x.png)", "![p][unknown]"],
    ["[![p](x.png)](/m)", "[![p](x.png)](/n"],
    ["<br class=a>", '<br class="b>'],
    ["[^1]", "[^1"],
  ]) {
    test(`refuses ${typed} for ${leaf}`, async ({ sharedPage: page }) => {
      await startIn(page, "correcting", `a ${leaf}‸ b\n\n[^1]: n`)
      await type(page, `{Mod+K}${typed}{Enter}`)
      await expect(page.getByRole("alert")).toContainText("plain text")
      await expect(field(page)).toHaveValue(typed)
    })
  }

  for (const host of ["correcting", "correcting-tiptap"]) {
    test(`${host}: keeps its text, caret and focus when the plugins change`, async ({ sharedPage: page }) => {
      await startIn(page, host, "[b‸](/m)")
      await type(page, "{Mod+K}/nw{Left}")
      await page.evaluate(() => {
        const { view } = window.editor
        view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins, window.views.previews({})] }))
      })
      await type(page, "e{Enter}")
      expect(await saveOf(page)).toBe("[b](/new)\n")
    })
  }

  test("shows a tag as it is", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "a <abbr>‸ b")
    await type(page, "{Mod+K}")
    await expect(field(page)).toHaveValue("<abbr>")
  })

  test("goes with its editor", async ({ sharedPage: page }) => {
    await type(page, "{Mod+K}")
    await expect(field(page)).toHaveCount(1)
    await page.evaluate(() => window.editor.view.destroy())
    await expect(field(page)).toHaveCount(0)
  })

  test("does not open in a read-only editor", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "[b‸](/m)")
    const isHandled = await page.evaluate(() => {
      const { view } = window.editor
      view.setProps({ editable: () => false })
      const event = new KeyboardEvent("keydown", { key: "k", ctrlKey: true })
      return Boolean(view.someProp("handleKeyDown", (handle) => handle(view, event)))
    })
    expect([isHandled, await field(page).count()]).toEqual([false, 0])
  })

  test("a link's address shows with the caret, and can be edited by mouse", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", "[map](/m) and more‸")
    await expect(page.locator(".markdown-address")).toHaveCount(0)
    await page.getByText("map").click()
    await expect(page.locator(".markdown-address")).toContainText("/m")
    await page.getByRole("button", { name: "Edit" }).click()
    await type(page, "/n")
    await page.getByRole("button", { name: "Apply" }).click()
    expect(await saveOf(page)).toBe("[map](/n) and more\n")
    await expect(page.locator(".ProseMirror")).toBeFocused()
  })
})

test.describe("previews", () => {
  test.beforeEach(({ sharedPage: page }) => openHost(page, "correcting"))
  const results = (page) => page.locator(".markdown-preview-result")

  test("HTML shows as it looks, and as its source after a click", async ({ sharedPage: page }) => {
    await startIn(page, "correcting", '<h1 align="center">Logo</h1>\n\n<!-- note -->\n\n</div>\n\nend')
    await expect(results(page)).toHaveText(["Logo", "", "</div>"])
    await page.getByRole("heading").click()
    await expect(page.getByText("<h1 align")).toBeVisible()
    await expect(page.getByRole("heading")).toBeHidden()
  })

  test("nothing that acts gets through", async ({ sharedPage: page }) => {
    const html = `<p id="a" name="b" class="c" style="position:fixed" onclick="x()" align="center">a</p><script>x()</script><style>p{}</style><iframe></iframe><form><input></form><svg onload="x()"></svg><a href="javascript:x()" target="_top">b</a><picture><source srcset="javascript:x() 1x"></picture>`
    const shown = await page.evaluate(
      (own) => [...window.views.renderHtml(own).children].map(({ outerHTML }) => outerHTML),
      html,
    )
    expect(shown).toEqual(['<p align="center">a</p>', "<a>b</a>", "<picture><source></picture>"])
  })

  test("addresses are resolved for display alone", async ({ sharedPage: page }) => {
    const source = '<img src="a.png">\n\n![b](b.png)\n'
    await page.evaluate(
      (own) => window.preview(own, { html_block: window.views.renderHtml }, { resolveUrl: (url) => `#${url}` }),
      source,
    )
    expect(await page.locator("img[src]").evaluateAll((all) => all.map((one) => one.getAttribute("src")))).toEqual([
      "#a.png",
      "#b.png",
    ])
    expect(await saveOf(page)).toBe(source)
  })

  for (const [srcset, shown] of [
    ["/a.png 1x,/b.png 2x", "#/a.png 1x, #/b.png 2x"],
    [" /a,b.png,, /c.png\n2x ,", "#/a,b.png, #/c.png 2x"],
    ["/a.png (x, y) 1x,/b.png", "#/a.png (x, y) 1x, #/b.png"],
    ["/a.png 1x,javascript:x 2x", null],
    ["/a_b.png 2x", "#/a%20b.png 2x"],
  ]) {
    test(`each address of the srcset ${JSON.stringify(srcset)} is resolved`, async ({ sharedPage: page }) => {
      const resolved = await page.evaluate((own) => {
        const resolveUrl = (url) => `#${url.replace("_", " ")}`
        return window.views.renderHtml(`<img srcset="${own}">`, { resolveUrl }).firstChild.getAttribute("srcset")
      }, srcset)
      expect(resolved).toBe(shown)
    })
  }

  test("code is rendered by its language, late or not at all, and again only once it has changed", async ({
    sharedPage: page,
  }) => {
    await page.evaluate(() => {
      window.calls = []
      const shout = async (text) => window.calls.push(text) && text.toUpperCase()
      const source = "```loud\na\n```\n\n```loud\nb\n```\n\n```bad\nc\n```\n\n```js\nd\n```\n\nend"
      window.preview(source, { "```loud": shout, "```bad": () => JSON.parse("") })
    })
    await expect(page.locator("pre:visible")).toHaveText(["c", "d"])
    await type(page, " more")
    await results(page).nth(1).click()
    await type(page, "xy{Down}")
    await expect(results(page).filter({ visible: true })).toHaveText(["A", "BXY"])
    expect(await page.evaluate(() => window.calls)).toEqual(["a", "b", "bxy"])
  })
})

/** What the person sees of the document, and what they would see of it in a new editor. */
const shownAndFresh = (page) =>
  page.evaluate(() => {
    const { view } = window.editor
    const fresh = new view.constructor(document.body, { state: view.state })
    // biome-ignore lint/performance/useDomNodeTextContent: hidden text must not count
    const both = [view, fresh].map(({ dom }) => [dom.innerText, dom.querySelectorAll(".markdown-preview > *").length])
    fresh.destroy()
    return both
  })

const DELETIONS = [
  ["$x^2$‸", "{Left}{Backspace}3{Right}", "$x^3$"],
  ["a $x^2$‸ b", "{Left}{Backspace}3{Right}", "a $x^3$ b"],
  ["a ‸$x^2$ b", "{Right}{Delete}y{Left}{Left}", "a $y^2$ b"],
  ["$a$ $x$‸ b", "{Left}{Backspace}y", "$a$ y b"],
  ["a $x+yz$‸", "{Left}{Mod+Backspace}w{Right}", "a $x+w$"],
  ["a $x^2$‸", "{Left}{Shift+Left}{Backspace}3{Right}", "a $x^3$"],
  ["a $x^2$‸", "{Left}{Shift+Left}{Mod+X}3{Right}", "a $x^3$"],
  ["a $x^2$‸", "{Left}{Shift+Left}{Compose:日}{Right}", "a $x^日$"],
  ["a $x^2$ b‸", "{Backspace}{Backspace}c", "a $x^2$c"],
  ["‸a $x^2$", "{Delete}{Delete}c", "c$x^2$"],
  ["$$\nx^2\n$$\n\n‸b", "{Left}{Backspace}3{Right}", "$$\nx^3\n$$\n\nb"],
  ["$$\nx\n$$\n\n‸b", "{Left}{Backspace}y{Right}", "$$\ny\n$$\n\nb"],
  ["$$\nxy\n$$\n\n‸b", "{Left}{Mod+Backspace}z{Right}", "$$\nz\n$$\n\nb"],
  ["$$\nxy\n$$\n\n‸b", "{Left}{Shift+Home}z{Right}", "$$\nz\n$$\n\nb"],
  ["$$\nxy\n$$\n\n‸b", "{Left}{Shift+Home}{Compose:日}{Right}", "$$\n日\n$$\n\nb"],
]

for (const host of ["correcting=chat", "correcting-tiptap=chat"]) {
  for (const [doc, keys, saved] of DELETIONS) {
    test(`${host}: a preview outlives ${keys} in ${JSON.stringify(doc)}`, async ({ sharedPage: page }) => {
      await startIn(page, host, doc)
      await type(page, keys)
      const [shown, fresh] = await shownAndFresh(page)
      expect([await saveOf(page), shown]).toEqual([`${saved}\n`, fresh])
      await expect(page.locator(".markdown-preview-result")).toBeVisible()
    })
  }
}

for (const host of ["correcting", "correcting-tiptap"]) {
  test(`${host}: blocks take their direction from their text`, async ({ sharedPage: page }) => {
    await openHost(page, host)
    await startIn(page, host, "- שלום\n- a\n\n> مرحبا\n\nb\n\n1‸")
    await type(page, "{Insert: עץ}")
    const directions = await page
      .locator(".ProseMirror :is(ul, blockquote, p)")
      .evaluateAll((all) => all.map((one) => getComputedStyle(one).direction))
    expect(directions).toEqual(["rtl", "rtl", "ltr", "rtl", "rtl", "ltr", "rtl"])
  })
}

test("what is dragged into code arrives as its Markdown", async ({ sharedPage: page }) => {
  await startIn(page, "correcting", "‸**a** [b](/c)‸\n\n```\nx\n```")
  await settle(page)
  const dataTransfer = await page.evaluateHandle(() => new DataTransfer())
  for (const [name, target] of [
    ["dragstart", "strong"],
    ["drop", "pre"],
  ]) {
    const { x, y, width, height } = await page.locator(target).boundingBox()
    await page.locator(target).dispatchEvent(name, { dataTransfer, clientX: x + width / 2, clientY: y + height / 2 })
  }
  expect(await saveOf(page)).toBe("```\nx**a** [b](/c)\n```\n")
})

test("composed markers convert where our handlers are never offered the event", async ({ sharedPage: page }) => {
  await openHost(page, "readme")
  await page.evaluate(() => {
    const own = window.editor.view.state.plugins[0].props.handleDOMEvents
    Object.assign(own, { compositionstart: undefined, compositionend: undefined })
  })
  await type(page, "{Compose:**日本**}")
  await expect(page.locator("strong")).toHaveText("日本")
})
