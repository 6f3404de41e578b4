import AxeBuilder from "@axe-core/playwright"
import { expect } from "@playwright/test"
import { openHost, settle, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())
const errorsOf = (page) => page.evaluate(() => window.errors.splice(0))
const placeholders = (page) => page.locator(".markdown-upload")
const finish = (page, name, address = `/${name}`) =>
  page.evaluate(([name, address]) => window.uploads[`${name}.png`].resolve(address), [name, address])

/** Pastes files and other flavours, or drops them at a position. */
const give = (page, names, flavours = {}, pos = undefined) =>
  page.evaluate(
    ([names, flavours, pos]) => {
      const { view } = window.editor
      const data = new DataTransfer()
      for (const name of names) data.items.add(new File([""], name, { type: name.endsWith(".png") ? "image/png" : "" }))
      for (const entry of Object.entries(flavours)) data.setData(...entry)
      const { left, top } = view.coordsAtPos(pos ?? 1)
      const event = pos
        ? new DragEvent("drop", { dataTransfer: data, clientX: left, clientY: top + 4, cancelable: true })
        : new ClipboardEvent("paste", { clipboardData: data, cancelable: true })
      view.dom.dispatchEvent(event)
    },
    [names, flavours, pos],
  )

const table = (cell) => `| h |\n| --- |\n| ${cell} |\n`

for (const [name, host, source, expected] of [
  ["in a line", "toolbars", "x‸y", "x![a](/a)![b](/b)![c](/c)Zy\n"],
  ["over selected text", "toolbars", "x‸old‸y", "x![a](/a)![b](/b)![c](/c)Zy\n"],
  ["over selected lines", "toolbars", "x‸o\n\n- l‸y", "x![a](/a)![b](/b)![c](/c)Zy\n"],
  ["in a cell", "toolbars", table("x‸"), table("x![a](/a)![b](/b)![c](/c)Z")],
  ["in a formula", "toolbars", "$x‸$ y", "$xZ$![a](/a)![b](/b)![c](/c) y\n"],
  ["in code", "toolbars", "```\n‸x‸y\n```", "```\nZy\n```\n\n![a](/a)\n\n![b](/b)\n\n![c](/c)\n"],
  ["in a title", "toolbars", "> [!tip] T‸\n> x", "> [!tip] TZ\n> ![a](/a)\n>\n> ![b](/b)\n>\n> ![c](/c)\n>\n> x\n"],
  ["as blocks in a line", "toolbars-tiptap", "x‸y", "x\n\n![a](/a)\n\n![b](/b)\n\n![c](/c)\n\nZy\n"],
  ["as blocks in an empty line", "toolbars-tiptap", "‸", "![a](/a)\n\n![b](/b)\n\n![c](/c)\n\nZ\n"],
  ["as blocks after a line", "toolbars-tiptap", "x‸", "xZ\n\n![a](/a)\n\n![b](/b)\n\n![c](/c)\n"],
]) {
  test(`files that are pasted ${name} keep their order`, async ({ sharedPage: page }) => {
    await startIn(page, host, source)
    const before = await saveOf(page)
    await give(page, ["a.png", "b.png", "notes.pdf", "c.png"])
    await expect(placeholders(page)).toHaveText([/a\.png/, /b\.png/, /c\.png/])
    expect(await saveOf(page)).toBe(before)
    for (const name of "bca") await finish(page, name)
    await type(page, "Z")
    expect(await saveOf(page)).toBe(expected)
    await expect(placeholders(page)).toHaveCount(0)
  })
}

test("the place follows typing, an undo and an update, and the image is one undo", async ({ sharedPage: page }) => {
  await startIn(page, "toolbars", "an o‸ak")
  await give(page, ["a.png"])
  await type(page, "no{Mod+Z}b")
  await page.evaluate(() => {
    const { view, markdown } = window.editor
    view.dispatch(markdown.update(view.state.tr, "top\n\nsee an obak"))
  })
  await type(page, "{End} ")
  await finish(page, "a")
  await type(page, "here")
  expect(await saveOf(page)).toBe("top\n\nsee an o![a](/a)bak here\n")
  await type(page, "{Mod+Z}{Mod+Z}!")
  expect(await saveOf(page)).toMatch(/^top\n\nsee an obak ?! ?\n$/)
})

test("the place follows a peer's changes on both sides, under Yjs", async ({ sharedPage: page }) => {
  await openHost(page, "toolbars-yjs")
  await type(page, "an oak")
  await give(page, ["a.png"])
  await page.evaluate(() => {
    const { views, markdown, sync } = window.editor
    sync()
    views[1].dispatch(markdown.update(views[1].state.tr, "top\n\nan oak\n\nend"))
    sync()
  })
  await finish(page, "a")
  expect(await saveOf(page)).toBe("top\n\nan oak![a](/a)\n\nend\n")
})

test("a dropped file goes where it is dropped, and leaves the selection", async ({ sharedPage: page }) => {
  await startIn(page, "toolbars", "one two ‸three‸")
  await give(page, ["a.png"], {}, 4)
  await finish(page, "a")
  await type(page, "Z")
  expect(await saveOf(page)).toBe("one![a](/a) two Z\n")
})

for (const [name, source, keys, expected] of [
  ["selected text that is replaced meanwhile stays", "x‸old‸", "new", "x![a](/a)new\n"],
  ["a place that is deleted gets no image", "x‸y", "{Mod+A}{Backspace}z", "z\n"],
]) {
  test(name, async ({ sharedPage: page }) => {
    await startIn(page, "toolbars", source)
    await give(page, ["a.png"])
    await type(page, keys)
    await finish(page, "a")
    expect([await saveOf(page), await errorsOf(page)]).toEqual([expected, []])
  })
}

test("each failure is reported, and leaves the selected text", async ({ sharedPage: page }) => {
  await startIn(page, "toolbars", "x‸old‸")
  await give(page, ["throws.png", "a.png", "b.png", "c.png", "d.png"])
  await page.evaluate(() => window.uploads["a.png"].reject(new Error("offline")))
  await finish(page, "b", "javascript:void 0")
  await finish(page, "c", { url: "/c" })
  await page.evaluate(() => window.editor.view.setProps({ editable: () => false }))
  await finish(page, "d")
  await page.evaluate(() => window.editor.view.setProps({ editable: () => true }))
  const reasons = ["throws.png: thrown", "a.png: offline", "b.png: argument", "c.png: argument", "d.png: refused"]
  expect([await saveOf(page), await errorsOf(page)]).toEqual(["xold\n", reasons])
  await expect(placeholders(page)).toHaveCount(0)
})

test("an image waits for an input method", async ({ page }) => {
  await startIn(page, "toolbars", "x")
  await give(page, ["a.png"])
  const session = await page.context().newCDPSession(page)
  await session.send("Input.imeSetComposition", { text: "に", selectionStart: 1, selectionEnd: 1 })
  await finish(page, "a")
  await expect(placeholders(page)).toHaveCount(1)
  await session.send("Input.insertText", { text: "日" })
  await expect.poll(() => saveOf(page)).toBe("x![a](/a)日\n")
})

test("an upload may outlast its editor", async ({ page }) => {
  await startIn(page, "toolbars", "x")
  await give(page, ["a.png"])
  await page.evaluate(() => window.editor.view.destroy())
  await finish(page, "a")
  expect([await saveOf(page), await errorsOf(page)]).toEqual(["x\n", []])
})

for (const [name, flavours, expected] of [
  ["Word's text", { "text/html": "<p><b>oak</b></p>", "text/plain": "oak" }, "**oak**\n"],
  ["plain text", { "text/plain": "oak" }, "oak\n"],
  ["a browser's image", { "text/html": '<img src="/old" alt="old">', "text/plain": "/old" }, "![a](/a)\n"],
  ["a file manager's path", { "text/plain": "/photos/a.png" }, "![a](/a)\n"],
]) {
  for (const host of ["toolbars", "toolbars-tiptap"]) {
    test(`${host}: a picture with ${name}`, async ({ sharedPage: page }) => {
      await startIn(page, host)
      await give(page, ["a.png"], flavours)
      if (await placeholders(page).count()) await finish(page, "a")
      expect(await saveOf(page)).toBe(expected)
    })
  }
}

test("a picture from the system's clipboard shows the app's words", async ({ sharedPage: page }) => {
  await startIn(page, "toolbars-tiptap")
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d").canvas
    await navigator.clipboard.write([new ClipboardItem({ "image/png": await canvas.convertToBlob() })])
  })
  await type(page, "{Mod+V}")
  await expect(page.getByRole("status")).toHaveText("image.png lädt")
})

test("axe finds no violation in a placeholder", async ({ page }) => {
  await startIn(page, "toolbars", "x‸")
  await give(page, ["a.png"])
  await settle(page)
  await expect(page.getByRole("status")).toHaveText("Uploading a.png…")
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(".ProseMirror").analyze()
  expect(violations).toEqual([])
})

test("an upload goes along when its block is moved", async ({ sharedPage: page }) => {
  await startIn(page, "toolbars", "one\n\ntw‸o")
  await give(page, ["a.png"])
  await type(page, "{Alt+Up}")
  await finish(page, "a")
  expect(await saveOf(page)).toBe("tw![a](/a)o\n\none\n")
})
