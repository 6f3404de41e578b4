import { expect, test } from "@playwright/test"
import { fillClipboard, openDemo, openHost, type } from "./editor.ts"

/** Serves every page with the policy, and gives the errors that it causes. */
async function requireTrustedTypes(page, names = "*") {
  const errors = []
  page.on("pageerror", ({ message }) => errors.push(message))
  await page.route(`${process.env.SITE}**`, async (route) => {
    const response = await route.fetch()
    const policy = `require-trusted-types-for 'script'; trusted-types ${names}`
    const headers = { ...response.headers(), "content-security-policy": policy }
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

const FRAME = '<p>a <iframe src="/v"></iframe></p>'
const MERGED = '<table><tr><th colspan="2">a</th></tr><tr><td>b</td><td>c</td></tr></table>'

for (const [names, types] of [
  ["default prosemirror-live-markdown", ["html_block", "table"]],
  ["default", ["html_block", "table"]],
  ["prosemirror-live-markdown", ["html_block", "table"]],
  ["other", ["html_block", "html_block"]],
]) {
  test(`with the policies "${names}", HTML is read exactly or stays raw`, async ({ page }) => {
    await requireTrustedTypes(page, names)
    await openHost(page, "html")
    if (names.includes("default"))
      await page.evaluate(() => {
        trustedTypes.createPolicy("default", { createHTML: (html) => html.replace(/<\/?iframe[^>]*>/g, "") })
      })
    const read = await page.evaluate(
      (text) => window.editor.markdown.parse(text).children.map(({ type }) => type.name),
      `${FRAME}\n\n${MERGED}`,
    )
    expect(read).toEqual(types)
  })
}

for (const names of ["dompurify prosemirror-live-markdown", "dompurify"]) {
  for (const order of [
    ["app", "preview"],
    ["preview", "app"],
  ]) {
    test(`with the policies "${names}", DOMPurify serves the ${order.join(" and then the ")}`, async ({ page }) => {
      await requireTrustedTypes(page, names)
      await openHost(page, "readme")
      const shown = await page.evaluate((users) => {
        const { DOMPurify, views } = window
        const html = '<b class="c">a</b>'
        DOMPurify.addHook("afterSanitizeAttributes", (element) => element.setAttribute?.("style", "color: red"))
        const uses = {
          app: () => DOMPurify.sanitize(html),
          preview: () => views.renderHtml(html).firstChild?.outerHTML,
        }
        return Object.fromEntries(users.map((user) => [user, uses[user]()]))
      }, order)
      expect(shown).toEqual({ app: '<b class="c" style="color: red">a</b>', preview: "<b>a</b>" })
    })
  }
}
