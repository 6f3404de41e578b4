import { expect, test } from "@playwright/test"
import { openHost, settle, type } from "./editor.ts"

const stored = (page, index = 0) => expect.poll(() => page.evaluate((own) => window.disks[own].text, index))
const put = (page, text) => page.evaluate((own) => window.disks[0].put(own), text)
const shown = (page) => expect.poll(() => page.evaluate(() => window.editor.getMarkdown()))

async function start(page, host) {
  await openHost(page, host)
  await page.getByText("An oak").click()
  await type(page, "{End}")
  // UniqueID's first ids are an undo step.
  await page.evaluate(() => window.undoManagerOf(window.editor.state)?.clear())
}

/** Starts a stream at the end of the document, which `window.writer` feeds. */
const startStream = (page) =>
  page.evaluate(() => {
    const { readable, writable } = new TransformStream()
    window.writer = writable.getWriter()
    const { editor } = window
    editor.commands.setTextSelection(editor.state.doc.content.size - 1)
    editor.commands.streamMarkdown(readable, { onStart: (run) => Object.assign(window, { run }) })
    window.writer.write(" by")
  })

for (const host of ["example-autosave", "example-tiptap-autosave"])
  test(`${host}: a reload that comes before the delay is over keeps the text`, async ({ page }) => {
    await openHost(page, host)
    await type(page, "An **oak** tree")
    await page.reload()
    await expect(page.locator(".ProseMirror")).toHaveText("An oak tree")
  })

for (const host of ["saving-tiptap", "saving-tiptap-yjs", "saving-tiptap-yjs-ids"]) {
  test(`${host}: an undo leaves an outside change that Tiptap has appended to`, async ({ page }) => {
    await start(page, host)
    await put(page, "An oak\n\nAn elm\n\n# End\n")
    await expect(page.locator("h1")).toHaveText("End")
    expect(await page.evaluate(() => window.editor.can().undo())).toBe(false)
    await type(page, " tree")
    await stored(page).toBe("An oak tree\n\nAn elm\n\n# End\n")
    while (await page.evaluate(() => window.editor.can().undo())) await type(page, "{Mod+Z}")
    await page.evaluate(() => window.saveNow(window.editor.view))
    await stored(page).toBe("An oak\n\nAn elm\n\n# End\n")
  })

  test(`${host}: an outside change waits for an input method`, async ({ page }) => {
    await start(page, host)
    await type(page, " ")
    const session = await page.context().newCDPSession(page)
    for (const text of ["n", "に", "にh", "にほ", "にほん"]) {
      await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length })
      if (text === "に")
        await page.evaluate(() => window.disks[0].put(window.disks[0].text.replace("An oak", "An **old** oak")))
      await settle(page)
    }
    await session.send("Input.insertText", { text: "日本" })
    await stored(page).toBe("An **old** oak 日本\n\nAn elm\n")
  })

  test(`${host}: a stream and the autosave go on when a plugin is registered`, async ({ page }) => {
    await start(page, host)
    await startStream(page)
    await shown(page).toBe("An oak\n\nAn elm by\n")
    await page.evaluate(() => {
      window.editor.commands.insertContentAt(1, "So ")
      window.editor.registerPlugin(new window.Plugin({}))
      window.writer.write(" the gate")
      window.writer.close()
    })
    await stored(page).toBe("So An oak\n\nAn elm by the gate\n")
    expect(await page.evaluate(() => window.disks[0].writes())).toBe(1)
  })

  test(`${host}: openMarkdown leaves the edits, the history, the review and a stream with the old file`, async ({
    page,
  }) => {
    await start(page, host)
    await type(page, " tree")
    await page.evaluate(() => window.editor.chain().insertContentAt(1, "So ").propose().run())
    await startStream(page)
    await shown(page).toBe("So An oak tree\n\nAn elm by\n")
    const left = await page.evaluate(() => {
      const { editor, disks, writer, changesIn } = window
      editor
        .chain()
        .insertContentAt(1, "And ")
        .openMarkdown(disks[1].text, { store: disks[1].store() })
        .focus("end")
        .run()
      writer.write(" the gate").catch(() => {})
      return [editor.can().undo(), changesIn(editor.state)]
    })
    expect(left).toEqual([false, []])
    await page.evaluate(() => window.run)
    await settle(page)
    await type(page, "{Mod+Z} x")
    await stored(page, 1).toBe("__Other__ file x\n")
    await stored(page).toBe("And So An oak tree\n\nAn elm by\n")
    while (await page.evaluate(() => window.editor.can().undo())) await type(page, "{Mod+Z}")
    await stored(page, 1).toBe("__Other__ file\n")
    await expect
      .poll(() => page.evaluate(() => [window.statuses.at(-1), window.disks[0].watchers.size]))
      .toEqual(["saved", 0])
  })

  test(`${host}: an openMarkdown from before an edit is refused, and the file stays`, async ({ page }) => {
    await start(page, host)
    const [error, isSame] = await page.evaluate(() => {
      const { editor } = window
      const [{ commands }, { file }] = [editor, editor.storage.liveMarkdown]
      editor.commands.insertContent(" tree")
      try {
        commands.openMarkdown("Other\n")
      } catch ({ message }) {
        return [message, editor.storage.liveMarkdown.file === file]
      }
    })
    expect([error, isSame]).toEqual([expect.stringContaining("Await the text first"), true])
    await stored(page).toBe("An oak tree\n\nAn elm\n")
  })

  test(`${host}: setContent is an edit, and a file that is opened with no store is saved nowhere`, async ({ page }) => {
    await start(page, host)
    const refusal = await page.evaluate(async () => {
      const { editor, saveNow } = window
      editor.commands.setContent("* set\n")
      await saveNow(editor.view)
      editor.commands.openMarkdown("Scratch\n")
      editor.commands.insertContent("x")
      const error = await saveNow(editor.view).catch(String)
      editor.destroy()
      return error
    })
    expect(refusal).toContain("store")
    await settle(page)
    await stored(page).toBe("* set\n")
  })
}
