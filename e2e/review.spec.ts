import { expect } from "@playwright/test"
import { openHost, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const BEFORE = "An oak by the gate\n\n- one\n- two\n\n# End\n"
const AFTER = "An elm by the gate\n\n- one\n\n## End\n"

async function openReview(page, host) {
  await openHost(page, host)
  await page.evaluate(
    ([before, after]) => {
      const { view, storage, sync } = window.editor
      const { markdown } = storage?.liveMarkdown ?? window.editor
      view.dispatch(markdown.update(view.state.tr, before).setMeta("addToHistory", false))
      sync?.()
      if (storage) window.editor.chain().updateMarkdown(after).propose().run()
      else view.dispatch(window.views.propose(markdown.update(view.state.tr, after)))
      sync?.()
      window.save = () => sync?.() ?? markdown.serialize((window.editor.views?.[1] ?? view).state.doc)
    },
    [BEFORE, AFTER],
  )
}

const changes = (page) => page.locator(".markdown-change")
const saveOf = (page) => page.evaluate(() => window.save())

async function clickAtEnd(page, index, text) {
  await page
    .locator(".ProseMirror")
    .nth(index)
    .getByText(text)
    .click({ position: { x: 3, y: 5 } })
  await type(page, "{End}")
}

for (const host of ["correcting", "correcting-tiptap", "yjs"]) {
  test(`${host}: a review by mouse while typing`, async ({ sharedPage: page }) => {
    await openReview(page, host)
    await expect(page.locator("del")).toHaveText(["oak", "two"])
    await clickAtEnd(page, 0, "by the gate")
    await type(page, " and **me**")
    await page.getByRole("group", { name: "removed “two”" }).getByRole("button", { name: "Reject" }).click()
    await page.getByRole("group", { name: "level: 1 → 2" }).getByRole("button", { name: "Accept" }).click()
    await type(page, "!")
    await expect(changes(page)).toHaveCount(1)
    expect(await saveOf(page)).toBe("An elm by the gate and **me**!\n\n- one\n- two\n\n## End\n")
  })

  test(`${host}: a review by keys, and an undo of a rejection`, async ({ sharedPage: page }) => {
    await openReview(page, host)
    await type(page, "{Mod+Home}{F8}")
    await expect(page.getByRole("status").first()).toHaveText("removed “oak”, added “elm”")
    await type(page, "{Mod+Shift+Backspace}")
    await expect(changes(page)).toHaveCount(2)
    await type(page, "{Mod+Z}")
    await expect(changes(page)).toHaveCount(3)
    await type(page, "{Mod+Home}{F8}{Mod+Shift+Enter}{F8}{Mod+Shift+Backspace}{F8}{Mod+Shift+Backspace}")
    expect(await saveOf(page)).toBe(BEFORE.replace("oak", "elm"))
  })

  test(`${host}: a key goes on to the next change, and does nothing after the last`, async ({ sharedPage: page }) => {
    await openReview(page, host)
    await type(page, "{Mod+Home}{F8}{Mod+Shift+Enter}")
    await expect(page.locator("del.markdown-current")).toHaveText(["two"])
    await type(page, "{Mod+Z}")
    await expect(changes(page)).toHaveCount(3)
    await type(page, "{Mod+Home}{F8}")
    await type(page, "{Mod+Shift+Backspace}".repeat(5))
    expect(await saveOf(page)).toBe(BEFORE)
  })

  test(`${host}: typing in a change is not painted, and outlasts its rejection`, async ({ sharedPage: page }) => {
    await openReview(page, host)
    await type(page, "{Mod+Home}{F8}{Right}{Right}{Right} tree")
    await expect(page.locator("ins")).toHaveText(["elm"])
    await changes(page).first().getByRole("button", { name: "Reject" }).click()
    expect(await saveOf(page)).toBe(AFTER.replace("elm", "oak tree"))
  })
}

test("yjs: the review is local, and survives a peer's edits, also between a rejection and its undo", async ({
  sharedPage: page,
}) => {
  await openReview(page, "yjs")
  await changes(page).first().getByRole("button", { name: "Reject" }).click()
  await saveOf(page)
  await clickAtEnd(page, 1, "by the gate")
  await type(page, "!{Enter}peer{Down}{End}?")
  await saveOf(page)
  await clickAtEnd(page, 0, "peer")
  await type(page, "{Mod+Z}")
  await expect(page.locator(".ProseMirror").first().locator(".markdown-change")).toHaveCount(3)
  await expect(changes(page)).toHaveCount(3)
  await page.evaluate(() => window.views.rejectAll(window.editor.view.state, window.editor.view.dispatch))
  expect(await saveOf(page)).toBe("An oak by the gate!\n\npeer\n\n- one?\n- two\n\n# End\n")
})

test("a proposed word that is edited stops being a change once the caret leaves it", async ({ sharedPage: page }) => {
  await openReview(page, "correcting")
  await type(page, "{Mod+Home}{F8}{Right}{Right}{Right}{Backspace}k")
  await expect(changes(page)).toHaveCount(3)
  await type(page, " ")
  await expect(changes(page)).toHaveCount(2)
})

test("a click on removed text puts the caret at its change", async ({ sharedPage: page }) => {
  await openReview(page, "correcting")
  await page.locator("del").first().click()
  await type(page, "old {Mod+Shift+Backspace}")
  expect(await saveOf(page)).toBe(AFTER.replace("elm", "old oak"))
})

test("the buttons name their keys, and a read-only editor has none", async ({ sharedPage: page }) => {
  await openReview(page, "correcting")
  const buttons = changes(page).locator("button")
  await expect(buttons.first()).toHaveAttribute("title", /^Accept \((Ctrl|Cmd)\+Shift\+Enter\)$/)
  for (const isEditable of [false, true]) {
    await page.evaluate((editable) => window.editor.view.setProps({ editable: () => editable }), isEditable)
    await expect(buttons).toHaveCount(isEditable ? 6 : 0)
  }
})

test("a removed image is shown at the address that the previews resolve", async ({ sharedPage: page }) => {
  await openHost(page, "correcting")
  await page.evaluate(() => {
    const { view, markdown } = window.editor
    const previews = window.views.previews({}, { resolveUrl: (url) => `/files/${url}` })
    view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins, previews] }))
    view.dispatch(markdown.update(view.state.tr, "a ![b](c.png)"))
    view.dispatch(window.views.propose(markdown.update(view.state.tr, "a")))
  })
  await expect(page.locator("del img")).toHaveAttribute("src", "/files/c.png")
})

test("the decisions of one Tiptap chain see each other, and are one undo step", async ({ sharedPage: page }) => {
  await openReview(page, "correcting-tiptap")
  await page.evaluate(() => {
    const [word, item] = window.views.changesIn(window.editor.state)
    window.editor.chain().rejectChange(word).acceptChange(item).rejectAll().run()
  })
  expect(await saveOf(page)).toBe(BEFORE.replace("- two\n", ""))
  await page.evaluate(() => window.editor.commands.undo())
  await expect(changes(page)).toHaveCount(3)
  await page.evaluate(() => window.editor.chain().undo().run())
  await expect(changes(page)).toHaveCount(0)
  expect(await saveOf(page)).toBe(BEFORE)
})
