import { readFileSync } from "node:fs"
import AxeBuilder from "@axe-core/playwright"
import { expect } from "@playwright/test"
import { DRAFT_KEY, demoUrl, expectPane, fillClipboard, openDemo, type } from "./editor.ts"

import { test as base } from "./shared-page.ts"

const test = base.extend({
  async page({ sharedPage: page }, use) {
    const messages = []
    await page.goto(demoUrl("?first"))
    await page.evaluate(() => localStorage.clear())
    // A README's badges are not fetched.
    await page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.fulfill({ status: 204 }),
    )
    page.on("console", (message) => messages.push(message.text()))
    page.on("pageerror", (error) => messages.push(error.message))
    const size = page.viewportSize()
    await use(page)
    page.removeAllListeners("console").removeAllListeners("pageerror")
    await Promise.all([page.unrouteAll(), page.setViewportSize(size)])
    expect(messages, "the console stays clean").toEqual([])
  },
})

const editor = (page) => page.locator("#editor .ProseMirror")
const pane = (page) => page.locator("#markdown")
const choose = (page, name, content) =>
  page.locator("#file").setInputFiles({ name, mimeType: "text/markdown", buffer: Buffer.from(content) })

async function download(page) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download" }).click(),
  ])
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") }
}

test("opens on a document with a span across paragraphs, ready for typing", async ({ page }) => {
  await page.goto(demoUrl())
  await expect(editor(page).locator("strong")).toHaveText(["start in this paragraph", "and end in the next."])
  await expect(page.locator("#outline li")).toHaveText(["Type some Markdown"])
  await expect(page.locator("#links li")).toContainText(["https://prosemirror.net"])
  await type(page, " **oak")
  await expect(page.locator("#matcher")).toContainText("** would make “oak” bold.")
})

test("each pane updates the other, in every span mode", async ({ page }) => {
  await openDemo(page)
  await pane(page).fill("a __one\n\ntwo__ b\n")
  await expect(editor(page).locator("strong")).toHaveText(["one", "two"])
  await page.getByRole("combobox", { name: "Spans" }).selectOption("split")
  await expectPane(expect, page, "a **one**\n\n**two** b\n")
  await page.getByRole("combobox", { name: "Spans" }).selectOption("cross")
  await expectPane(expect, page, "a **one\n\ntwo** b\n")
})

test("each side sends only its change, and shows the caret of the other", async ({ page }) => {
  await openDemo(page, "\ufeffan oak\r\n\r\n* a __b__\r\n")
  await editor(page)
    .locator("p")
    .first()
    .evaluate((node) => Object.assign(node, { isOld: true }))
  await expect(page.locator("#pane .cm-line").filter({ has: page.locator(".other-caret") })).toHaveText("* a __b__")
  await page.locator("#pane .cm-line").first().click()
  await type(page, "{End} *tree*{Enter}x")
  await expect(editor(page).locator("p:has(.other-caret)")).toHaveText("an oak tree x")
  expect(
    await editor(page)
      .locator("p")
      .first()
      .evaluate(({ isOld }) => isOld),
  ).toBe(true)
  await editor(page).focus()
  await type(page, "c")
  await expect(editor(page).locator(".other-caret")).toHaveCount(0)
  expect((await download(page)).text).toBe("\ufeffan oak *tree*\r\nx\r\n\r\n* a __bc__\r\n")
})

test("in a long file, neither side loses what the other has just typed", async ({ page }) => {
  const long = "Some words.\n\n".repeat(5000)
  await openDemo(page, `${long}end`)
  await type(page, "a")
  await pane(page).focus()
  await type(page, "b")
  await editor(page).focus()
  await type(page, "c")
  expect((await download(page)).text).toBe(`b${long}endac`)
})

test("the streaming page can be typed in while its answer arrives", async ({ page }) => {
  await page.goto(demoUrl("#/stream"))
  const own = page.locator("#stream-editor")
  await expect(own.locator("h2")).toBeVisible()
  await type(page, " **mine**")
  await expect(own.locator("table")).toBeVisible()
  await type(page, "!")
  await expect(page.getByRole("button", { name: "Stream again" })).toBeEnabled({ timeout: 20_000 })
  await expect(own.locator("p").first()).toHaveText("Type here while the answer arrives: mine!")
  await expect(own.locator("table, pre[data-params] code, .katex-display")).toHaveCount(3)
})

test("a real README is opened, edited with keys and the clipboard, and downloaded", async ({ page }) => {
  const readme = readFileSync(new URL("../node_modules/micromark/readme.md", import.meta.url), "utf8")
  const heading = (name) => editor(page).getByRole("heading", { name, exact: true })
  await openDemo(page)
  await choose(page, "readme.md", readme)
  await heading("micromark").click()
  await type(page, "{End}!")
  await fillClipboard(page, { text: "https://example.com/a_b" })
  await heading("Install").click()
  await type(page, "{End}{Enter}See [the map]({Mod+V}), ``{Left}npm{Right} and **tpyo**{Backspace}{Backspace}*.")
  await fillClipboard(page, { text: "- one\n- *two*" })
  await type(page, "{Enter}{Mod+V}")
  await heading("License").click()
  await type(page, "{Home}### ")

  const added = "See [the map](https://example.com/a_b), `npm` and **tpyo**.\n\n* one\n* *two*\n\n"
  const edited = readme
    .replace("\n", "!\n")
    .replace("## Install\n\n", `$&${added}`)
    .replace(/#+ License/, "### License")
  expect((await download(page)).text).toBe(edited)
})

test("a README's logo, badge, table and code are corrected by keys alone", async ({ page }) => {
  const readme = `<p align="center"><img src="#i" alt="lgoo"></p>\n\n[![biuld](#i)](/ci)\n\nName | Size\n-----|----:\na    | 1\n\n~~~jss\nrun()\n~~~\n`
  await openDemo(page, readme)
  await type(page, "{Mod+K}js{Enter}{Mod+Home}{End}")
  await type(page, `${"{Left}".repeat(7)}{Backspace}{Backspace}og{Down}{End}{Mod+K}[![build](#i)](/ci){Enter}`)
  await type(page, "{Down}{Down}{Mod+/}{Mod+End}2{Mod+Enter}")
  const corrected = readme.replace("lgoo", "logo").replace("biuld", "build").replace("| 1", "| 12").replace("jss", "js")
  expect((await download(page)).text).toBe(corrected)
})

test("the policy changes what typing does, and survives a reload with the draft", async ({ page }) => {
  await openDemo(page)
  await page.getByRole("combobox", { name: "Typing policy" }).selectOption("slack")
  await editor(page).click()
  await type(page, "*a*")
  await page.reload()
  await expect(editor(page).locator("strong")).toHaveText("a")
  await expect(page.getByRole("combobox", { name: "Typing policy" })).toHaveValue("slack")
})

test("a damaged draft is set aside, not overwritten", async ({ page }) => {
  await page.goto(demoUrl())
  await page.evaluate((key) => localStorage.setItem(key, '{"text": "precious'), DRAFT_KEY)
  await page.reload()
  await expect(page.getByRole("alert")).toContainText("could not be opened")
  expect(await page.evaluate((key) => localStorage.getItem(`${key}:unreadable`), DRAFT_KEY)).toContain("precious")
})

test("opens a file, shows the line that a save changes, and downloads it", async ({ page }) => {
  await openDemo(page)
  await choose(page, "list.md", "\ufeffPlan\r\n====\r\n\r\n* [ ] salt\r\n")
  await page.getByRole("checkbox", { name: "Done" }).click()
  await expect(page.getByRole("checkbox", { name: "Done" })).toBeChecked()
  await expect(page.locator("#changes li")).toHaveText(["4 −* [ ] salt", "4 +* [x] salt"])
  expect(await download(page)).toEqual({ name: "list.md", text: "\ufeffPlan\r\n====\r\n\r\n* [x] salt\r\n" })
})

/** Opens a real file with these bytes. */
async function openRealFile(page, bytes) {
  await openDemo(page)
  await page.evaluate(
    async (own) => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle("real.md", { create: true })
      window.write = async (data) => new Blob([data]).stream().pipeTo(await handle.createWritable())
      window.read = async () => [...new Uint8Array(await (await handle.getFile()).arrayBuffer())]
      window.showOpenFilePicker = async () => [handle]
      await window.write(new Uint8Array(own))
    },
    [...bytes],
  )
  await page.getByRole("button", { name: "Open file" }).click()
}

const realBytes = async (page) => Buffer.from(await page.evaluate(() => window.read()))

test("a real file is saved to, and merged when it changes on disk", async ({ page }) => {
  await openRealFile(page, Buffer.from("An oak.\n\nMonday\n"))
  await editor(page).getByText("Monday").click()
  await type(page, "{End}s{Mod+S}")
  await expect(page.locator("#save-status")).toHaveText("Saved")
  await page.evaluate(() => window.write("An __old__ oak.\n\nFriday\n"))
  await expect(page.locator("#conflicts pre")).toHaveText(["Mondays", "Friday"])
  await type(page, "!")
  await expect(page.locator("#save-status")).toHaveText("Saved")
  await expect(page.locator("#changes")).toContainText("Nothing.")
  expect(String(await realBytes(page))).toBe("An __old__ oak.\n\nMondays!\n\nFriday\n")
})

test("words that another program takes out of a real file can be put back, also once it is opened again", async ({
  page,
}) => {
  await openRealFile(page, Buffer.from("An oak.\n\nMonday\n"))
  await editor(page).getByText("Monday").click()
  await type(page, "{End} at **noon**{Mod+S}")
  await expect(page.locator("#save-status")).toHaveText("Saved")
  await page.locator("#file").setInputFiles({ name: "other.md", mimeType: "text/markdown", buffer: Buffer.from("Elm") })
  await expect(page.locator("#file-name")).toHaveText("other.md")
  await page.getByRole("button", { name: "Open file" }).click()
  await expect(page.locator("#file-name")).toHaveText("real.md")
  await page.evaluate(() => window.write("An oak.\n\nMonday\n"))
  await expect(page.locator("#conflicts pre")).toHaveText("Monday at **noon**")
  await expect(editor(page)).not.toContainText("noon")
  await editor(page).getByText("Monday").click()
  await type(page, "{Mod+Z}")
  await expect.poll(async () => String(await realBytes(page))).toBe("An oak.\n\nMonday at **noon**\n")
  await expectPane(expect, page, "An oak.\n\nMonday at **noon**\n")
})

for (const [name, encode] of Object.entries({
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
}))
  test(`a real file stays in ${name}, and gets a bullet from the source field`, async ({ page }) => {
    await openRealFile(page, encode("Café 🌲\r\n\r\n* oak\r\n"))
    await editor(page).getByText("oak").click()
    await type(page, "{End}{Mod+/}{Mod+A}+ oak{Mod+Enter}")
    await expectPane(expect, page, "Café 🌲\n\n+ oak\n")
    await expect(page.locator("#save-status")).toHaveText("Saved")
    expect(await realBytes(page)).toEqual(encode("Café 🌲\r\n\r\n+ oak\r\n"))
  })

test("the agent's edits and the person's both reach the file", async ({ page }) => {
  await page.goto(demoUrl("#/agent"))
  await type(page, " Bring **tea**")
  await expect(page.locator("#agent-file")).toContainText(/before the frost.*Monday\. Bring \*\*tea\*\*/s)
})

test("a streamed rewrite and a conflict arrive for review", async ({ page }) => {
  await page.goto(demoUrl("#/agent"))
  await page.getByRole("button", { name: "Pause the agent" }).click()
  await page.getByRole("button", { name: "Rewrite the selection" }).click()
  await expect(page.locator("#agent-editor")).toHaveAttribute("aria-busy", "false")
  const paragraph = page.locator("#agent-editor p").last()
  await expect(paragraph.locator("ins")).toHaveText("convene")
  await expect(paragraph).toHaveText("We meetconvene on Monday.")
  await page.getByRole("button", { name: "Accept all" }).click()
  await page.getByRole("button", { name: "Make a conflict" }).click()
  await expect(page.locator("#agent-count")).toHaveText("1 change to review")
  await page.getByRole("button", { name: "Reject", exact: true }).click()
  await expect(page.locator("#agent-file")).toContainText("We convene on Tuesday.")
})

// A clock cannot be taken off a page again, so this test has a page of its own.
base("no decision is offered before the last chunk of a rewrite", async ({ page }) => {
  await page.clock.install({ time: 0 })
  await page.clock.pauseAt(60_000)
  await page.goto(demoUrl("#/agent"))
  await page.getByRole("button", { name: "Rewrite the selection" }).click()
  await page.clock.runFor(200)
  await expect(page.locator("#agent-editor del")).toHaveText(["meet", "."])
  const acceptAll = page.getByRole("button", { name: "Accept all" })
  await expect(acceptAll).toBeDisabled()
  await expect(page.getByRole("button", { name: "Accept", exact: true })).toHaveCount(0)
  await page.clock.runFor(200)
  await acceptAll.click()
  await expect(page.locator("#agent-editor p").last()).toHaveText("We convene on Monday.")
})

test("the panes scroll together", async ({ page }) => {
  await openDemo(page, Array.from({ length: 200 }, (_, index) => `## Part ${index}\n\ntext\n`).join("\n"))
  const middleOf = (box) =>
    page.locator(box).evaluate((own) => {
      const { top, height } = own.getBoundingClientRect()
      const parts = [...own.querySelectorAll("h2, .cm-line")].filter(({ textContent }) => textContent.includes("Part"))
      return Number(/\d+/.exec(parts.find((part) => part.getBoundingClientRect().top > top + height / 2)?.textContent))
    })
  const boxes = ["#editor .ProseMirror", "#pane .cm-scroller"]
  for (const [index, box] of boxes.entries()) {
    await page.locator(box).evaluate((own, share) => own.scrollTo(0, own.scrollHeight * share), 0.6 - 0.2 * index)
    await expect.poll(async () => Math.abs((await middleOf(boxes[0])) - (await middleOf(boxes[1])))).toBeLessThan(3)
  }
})

test("opens a dropped file", async ({ page }) => {
  await openDemo(page)
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer()
    data.items.add(new File(["# Dropped"], "dropped.md"))
    return data
  })
  await editor(page).dispatchEvent("drop", { dataTransfer })
  await expect(editor(page).locator("h1")).toHaveText("Dropped")
})

for (const [content, message] of [
  [[0x63, 0x61, 0x66, 0xe9], "not valid UTF-8"],
  [">".repeat(200), "nested over 100 deep"],
]) {
  test(`a file that is ${message} leaves the draft alone`, async ({ page }) => {
    await openDemo(page, "mine\n")
    await choose(page, "bad.md", content)
    await expect(page.getByRole("alert")).toContainText(message)
    await page.reload()
    await expectPane(expect, page, "mine\n")
  })
}

for (const [name, close] of [
  ["Escape", (page) => page.keyboard.press("Escape")],
  ["Back", (page) => page.goBack()],
]) {
  test(`${name} closes a dialog, and the editor keeps its text, selection and history`, async ({ page }) => {
    await openDemo(page, "a\n")
    await type(page, "bc{Shift+Left}")
    await page.getByRole("link", { name: "Shortcuts" }).click()
    await expect(page.getByRole("dialog", { name: "Shortcuts" })).toBeVisible()
    await close(page)
    await expect(page).toHaveURL(demoUrl())
    await expect(editor(page)).toBeFocused()
    await type(page, "{Mod+B}")
    await expectPane(expect, page, "ab**c**\n")
    await type(page, "{Mod+Z}{Mod+Z}")
    await expectPane(expect, page, "a\n")
  })
}

test("a direct link opens a dialog, which closes to the editor", async ({ page }) => {
  await page.goto(demoUrl("#/shortcuts"))
  await page.getByRole("button", { name: "Close" }).click()
  await expect(page).toHaveURL(demoUrl("#/"))
  await expect(editor(page)).toBeFocused()
})

test("a page route replaces the view", async ({ page }) => {
  await page.goto(demoUrl("#/compare"))
  await expect(editor(page)).toBeHidden()
  await page.getByLabel("Your own keys").fill("**a* *b*")
  await expect(page.locator("#comparison tr").first().locator("td")).toHaveText(["**a* b", "*a b", "**a* b"])
})

test("an unknown route says so", async ({ page }) => {
  await page.goto(demoUrl("#/nowhere"))
  await expect(page.getByText("There is no page at #/nowhere")).toBeVisible()
})

test("works by keyboard alone", async ({ page }) => {
  await openDemo(page, "- [ ] map\n")
  await type(page, "{Mod+Enter}{Shift+Home}{Mod+K}")
  await expect(page.getByRole("textbox", { name: "Link address" })).toBeFocused()
  await type(page, "javascript:x{Enter}")
  await expect(page.getByText("not allowed")).toBeVisible()
  await type(page, "{Mod+A}/m{Enter}")
  await expectPane(expect, page, "- [x] [map](/m)\n")
  await expect(editor(page)).toBeFocused()

  const reached = new Set()
  for (let count = 0; count < 20; count++) {
    // In a list, Tab alone stays in the editor.
    await type(page, "{Escape}{Tab}")
    reached.add(await page.evaluate(() => document.activeElement.id || document.activeElement.hash))
  }
  expect([...reached]).toEqual(
    expect.arrayContaining(["markdown", "#/compare", "#/shortcuts", "policy", "spans", "open", "download"]),
  )
})

for (const colorScheme of ["light", "dark"]) {
  for (const width of [1280, 375]) {
    test(`axe finds no violation, and nothing overflows: ${colorScheme}, ${width} wide`, async ({ page }) => {
      await page.emulateMedia({ colorScheme })
      await page.setViewportSize({ width, height: 800 })
      for (const hash of ["#/", "#/compare", "#/shortcuts", "#/link", "#/stream", "#/agent", "#/nowhere"]) {
        await page.goto(demoUrl(hash))
        if (hash === "#/") await type(page, " **oak")
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze()
        expect(violations.map(({ id, nodes }) => `${hash} ${id} ${nodes[0].html}`)).toEqual([])
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width)
      }
    })
  }
}

test("with HTML on, a merged cell is shown, edited, and there after a reload", async ({ page }) => {
  await page.goto(demoUrl())
  await page.getByLabel("HTML", { exact: true }).check()
  const merged = page.locator(".ProseMirror th[colspan='2']")
  await merged.click()
  await page.keyboard.press("End")
  await page.keyboard.type(" *sunny*")
  await expect(page.locator("#pane")).toContainText("North side <em>sunny</em>")
  await expect(page.locator("#pane")).toContainText("| South | May |")
  await page.reload()
  await expect(merged).toHaveText("North side sunny")
})

const CONSTRUCTS = `<Intro level={2}>

Some <Key>words</Key> and </Lost>

</Intro>

{/* a remark */}

## Title {/*id*/}

<details>
<summary>More</summary>

folded

</details>

:::details Own
folded
:::

${["note", "tip", "important", "warning", "danger", "own"].map((kind) => `:::${kind}\ntext\n:::`).join("\n\n")}

\`\`\`js title="a.js"
const long = "${"word ".repeat(40)}" // remark
\`\`\`

|${" unbreakable |".repeat(12)}
|${" - |".repeat(12)}
`

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no violation in a preset's constructs, and only they scroll: ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme })
    await page.setViewportSize({ width: 390, height: 800 })
    await openDemo(page, CONSTRUCTS)
    await page.getByLabel("Preset").selectOption("docusaurus")
    await expect(page.locator("#editor .hljs-keyword")).toHaveText("const")
    // Contrast is judged only for what is not scrolled out of its box.
    await page.addStyleTag({ content: ".panes > .card { height: auto }" })
    // axe does not see that the caret scrolls what is editable. The end of this test checks that.
    const axe = new AxeBuilder({ page }).setLegacyMode().include("#editor").disableRules("scrollable-region-focusable")
    const { violations } = await axe.analyze()
    expect(violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`)).toEqual([])
    const scrolling = await page
      .locator("html, #editor .ProseMirror, #editor pre > code, #editor table")
      .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map(({ tagName }) => tagName))
    expect(scrolling).toEqual(["CODE", "TABLE"])
    await page.locator("#editor .hljs-keyword").click()
    await type(page, `{End}{Right}${"{Tab}".repeat(6)}`)
    for (const scroller of await page.locator("#editor :is(pre > code, table)").filter({ visible: true }).all())
      expect(await scroller.evaluate(({ scrollLeft }) => scrollLeft)).toBeGreaterThan(0)
  })
}

test("the buttons above the editor wrap a callout and add a footnote", async ({ page }) => {
  await openDemo(page, "Frost")
  await page.getByRole("button", { name: "Warning" }).click()
  await page.getByRole("button", { name: "Footnote" }).click()
  await type(page, "in May")
  await expectPane(expect, page, "> [!WARNING]\n> Frost[^1]\n\n[^1]: in May")
})
