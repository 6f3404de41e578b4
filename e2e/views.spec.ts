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
    await expect(results(page)).toHaveText(["Logo", "<!-- note -->", "</div>"])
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
