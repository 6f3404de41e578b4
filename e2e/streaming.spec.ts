import { expect } from "@playwright/test"
import { openHost, settle, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const ANSWER =
  "# Plan 🚀\n\n- **one** 🚀\n- [two](/a)\n\n| b | c |\n| --- | --- |\n| d | e |\n\n```js\nf\n```\n\nDone\n"

/** Streams into a new paragraph after `top`. The test hands over each chunk, and `null` at the end. */
async function startStream(page, host) {
  await openHost(page, host)
  await type(page, "top{Enter}")
  await page.evaluate(() => {
    const { view, views = [] } = window.editor
    const { markdown } = window.editor.storage?.liveMarkdown ?? window.editor
    const chunks = new ReadableStream({ start: (controller) => Object.assign(window, { controller }) })
    const streaming = markdown.stream(view, chunks)
    window.send = async (chunk) => {
      chunk === null ? window.controller.close() : window.controller.enqueue(chunk)
      await (chunk === null ? streaming : new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve))))
      window.editor.sync?.()
    }
    window.saves = () => [...new Set([view, ...views].map(({ state }) => markdown.serialize(state.doc)))]
    window.editor.sync?.()
  })
}

const send = (page, chunk) => page.evaluate((own) => window.send(own), chunk)
const saves = (page) => page.evaluate(() => window.saves())

async function clickInto(page, index, text) {
  await page.locator(".ProseMirror").nth(index).getByText(text).click()
  await type(page, "{End}")
}

for (const host of ["readme", "tiptap", "full-tiptap", "yjs", "collab", "prosekit"]) {
  test(`${host}: the person types while a text streams in`, async ({ sharedPage: page }) => {
    await startStream(page, host)
    await clickInto(page, 0, "top")
    const keys = [..." and **more** words"]
    for (const chunk of ANSWER.match(/.{1,4}/gs)) {
      await send(page, chunk)
      await type(page, keys.shift() ?? "")
    }
    await send(page, null)
    expect(await saves(page)).toEqual([`top and **more** words\n\n${ANSWER}`])
  })

  test(`${host}: one undo takes a slow stream back`, async ({ sharedPage: page }) => {
    await startStream(page, host)
    for (const chunk of [ANSWER.slice(0, 20), ANSWER.slice(20), null]) {
      await send(page, chunk)
      await page.waitForTimeout(550)
    }
    await type(page, "{Mod+Z}")
    await page.evaluate(() => window.editor.sync?.())
    expect(await saves(page)).toEqual(["top\n"])
  })
}

test("a collaborator types before the stream and inside it", async ({ sharedPage: page }) => {
  await startStream(page, "yjs")
  await send(page, "# Plan\n\n- one\n- tw")
  await clickInto(page, 1, "top")
  await type(page, "!")
  await clickInto(page, 1, "one")
  for (const chunk of ["o", "\n- three", "\n\nDone", null]) {
    await type(page, "x")
    await send(page, chunk)
    await settle(page)
  }
  expect(await saves(page)).toEqual(["top!\n\n# Plan\n\n- onexxxx\n- two\n- three\n\nDone\n"])
})

test("an update leaves a collaborator's caret in its place", async ({ sharedPage: page }) => {
  await startStream(page, "yjs")
  await send(page, "an oak\n\nend")
  await send(page, null)
  await clickInto(page, 1, "an oak")
  await type(page, "{Left}")
  await page.evaluate(() => {
    const { view, markdown, sync } = window.editor
    view.dispatch(markdown.update(view.state.tr, "# New top\n\nan old oak\n\nthe end"))
    sync()
  })
  await type(page, "!")
  await page.evaluate(() => window.editor.sync())
  expect(await saves(page)).toEqual(["# New top\n\nan old oa!k\n\nthe end\n"])
})
