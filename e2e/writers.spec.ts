import { expect } from "@playwright/test"
import { openHost, settle, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const TEXT = "# Plan\n\n* one\n* two\n\nAn oak by the gate\n"

/** A file whose every change the editor hears of only when `deliver` is called. */
async function openFile(page, host) {
  await openHost(page, host)
  await page.evaluate((text) => {
    const { view, commands, storage, sync } = window.editor
    const { markdown } = storage?.liveMarkdown ?? window.editor
    if (commands) commands.setContent(text)
    else view.dispatch(markdown.update(view.state.tr, text))
    const file = storage?.liveMarkdown.file ?? markdown.open(text)
    const events = []
    let onDisk = text
    function write(own) {
      onDisk = own
      events.push(own)
      return own
    }
    Object.assign(window, {
      save: () => write(file.save(view.state.doc)),
      change: (old, next) => write(onDisk.replaceAll(old, next)),
      deliver(keep = 0, addToHistory = true) {
        for (const own of events.splice(0, events.length - keep)) {
          if (commands) window.editor.chain().setMeta("addToHistory", addToHistory).receiveMarkdown(own).run()
          else view.dispatch(file.receive(view.state.tr, own).setMeta("addToHistory", addToHistory))
        }
        sync?.()
      },
    })
    sync?.()
  }, TEXT)
}

async function clickAtEnd(page, index, text) {
  await page.locator(".ProseMirror").nth(index).getByText(text).click()
  await type(page, "{End}")
}

for (const host of ["readme", "tiptap", "yjs"]) {
  test(`${host}: the person types while saves come back late and another writer changes the file`, async ({
    sharedPage: page,
  }) => {
    await openFile(page, host)
    await clickAtEnd(page, 0, "An oak")
    const changes = {
      2: ["oak", "old oak"],
      5: ["* ", "- "],
      8: ["# Plan\n", "# Plan\n\nIntro\n"],
      11: ["- two", "- two\n- three"],
    }
    for (const [index, keys] of " and a **tall** elm that we planted".match(/.{1,2}/g).entries()) {
      await type(page, keys)
      await page.evaluate((change) => {
        window.save()
        if (change) window.change(...change)
        // An app hears of another's change before it saves again, and of its own saves at any time.
        window.deliver(change ? 0 : 2)
      }, changes[index])
    }
    const expected =
      "# Plan\n\nIntro\n\n- one\n- two\n- three\n\nAn old oak by the gate and a **tall** elm that we planted\n"
    expect(await page.evaluate(() => window.deliver() ?? window.save())).toBe(expected)
    const texts = await page.locator(".ProseMirror").allTextContents()
    expect(new Set(texts).size).toBe(1)
  })

  test(`${host}: an undo keeps the item that another writer has put among the new ones`, async ({
    sharedPage: page,
  }) => {
    await openFile(page, host)
    await clickAtEnd(page, 0, "two")
    await page.evaluate(() => {
      const { view, storage } = window.editor
      const { markdown } = storage?.liveMarkdown ?? window.editor
      const tr = markdown.update(view.state.tr, window.save().replace("* two", "* two\n* three\n* five"))
      // A later time starts an event in prosemirror-history, and Yjs is told to.
      view.state["y-undo$"]?.undoManager.stopCapturing()
      view.dispatch(tr.setTime(Date.now() + 1000))
      window.save()
      window.change("* five", "* four\n* five")
      window.deliver(0, false)
    })
    const save = () => page.evaluate(() => window.save())
    await type(page, "{Mod+Z}")
    expect(await save()).toBe(TEXT.replace("* two", "* two\n* four"))
    await type(page, "{Mod+Shift+Z}")
    expect(await save()).toBe(TEXT.replace("* two", "* two\n* three\n* four\n* five"))
  })

  test(`${host}: a stream waits for an input method`, async ({ sharedPage: page }) => {
    await openHost(page, host)
    await type(page, "a b")
    await page.evaluate(() => {
      const { view, commands, markdown } = window.editor
      const chunks = new ReadableStream({ start: (controller) => Object.assign(window, { controller }) })
      const onStart = (run) => Object.assign(window, { run })
      commands ? commands.streamMarkdown(chunks, { onStart }) : onStart(markdown.stream(view, chunks))
    })
    await type(page, "{Left}")
    const session = await page.context().newCDPSession(page)
    for (const text of ["n", "に", "にh", "にほ", "にほん"]) {
      await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length })
      await page.evaluate(() => window.controller.enqueue(" x"))
      await settle(page)
    }
    await session.send("Input.insertText", { text: "日本" })
    await page.evaluate(() => window.controller.close() ?? window.run)
    await expect(page.locator(".ProseMirror").first()).toHaveText("a 日本b x x x x x")
  })
}

test("yjs: an update that adds blocks keeps a peer's typing in its block", async ({ sharedPage: page }) => {
  await openFile(page, "yjs")
  await page.evaluate(() => window.change("* one\n* two", "one\n\ntwo") && window.deliver())
  await clickAtEnd(page, 1, "two")
  await type(page, " mine")
  await page.evaluate(
    () =>
      window.editor.view.dispatch(
        window.editor.markdown.update(window.editor.view.state.tr, "new\n\n# Plan\n\nnew\n\none\n\ntwo\n\nend"),
      ) ?? window.editor.sync(),
  )
  await expect(page.locator(".ProseMirror").first().locator("p")).toHaveText(["new", "new", "one", "two mine", "end"])
})

test("yjs: after an undo of a heading, the caret is after its marker", async ({ sharedPage: page }) => {
  await openHost(page, "yjs")
  await type(page, "# {Mod+Z}x")
  await expect(page.locator(".ProseMirror").first()).toHaveText("# x")
})
