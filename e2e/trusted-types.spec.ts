import { expect, test } from "@playwright/test"
import { fillClipboard, openDemo, openHost, type } from "./editor.ts"

/** Serves every page with the policy, and gives the errors that it causes. */
async function requireTrustedTypes(page) {
  const errors = []
  page.on("pageerror", ({ message }) => errors.push(message))
  await page.route(`${process.env.SITE}**`, async (route) => {
    const response = await route.fetch()
    const headers = { ...response.headers(), "content-security-policy": "require-trusted-types-for 'script'" }
    await route.fulfill({ response, headers })
  })
  return errors
}

for (const host of ["readme", "tiptap-trusted"]) {
  test(`under Trusted Types, ${host} takes a rich paste, and copies`, async ({ page }) => {
    const errors = await requireTrustedTypes(page)
    await openHost(page, host)
    await expect(page.evaluate(() => Object.assign(document.createElement("p"), { innerHTML: "a" }))).rejects.toThrow()
    await fillClipboard(page, { text: "a b\nc", html: "<p>a <b>b</b></p><pre><code>c</code></pre>" })
    await type(page, "{Mod+V}{Mod+A}{Mod+C}")
    expect(await page.evaluate(() => window.editor.getMarkdown())).toMatch(/^a \*\*b\*\*\n\n```\nc\n```\s*$/)
    expect(errors).toEqual([])
  })
}

test("under Trusted Types, the demo runs", async ({ page }) => {
  const errors = await requireTrustedTypes(page)
  await openDemo(page, "a")
  await type(page, "**b** ")
  await expect(page.locator(".ProseMirror strong")).toHaveText("b")
  expect(errors).toEqual([])
})
