// HTML in the shapes that other apps put on the clipboard.

import { expect } from "@playwright/test"
import { documentOf, fillClipboard, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

async function paste(page, host, html) {
  await startIn(page, host)
  await fillClipboard(page, { text: "unused", html })
  await type(page, "{Mod+V}")
  return (await page.evaluate(() => window.editor.getMarkdown())).trimEnd()
}

const styled = (decoration, text) => `<span style="font-size:11pt;text-decoration:${decoration}">${text}</span>`
const docs = (html) => `<meta charset="utf-8"><b style="font-weight:normal" id="docs-internal-guid-1">${html}</b>`
const task = (isTicked, content, decoration = "none") =>
  `<li role="checkbox" aria-checked="${isTicked}" style="text-decoration:${decoration}"><img src="data:image/png;base64,iVBORw0KGgo=" alt="checked" aria-roledescription="checkbox"><p>${content}</p></li>`
const done = (text) => task(true, styled("line-through", text), "line-through")
const exported = (state, text) =>
  `<ul class="to-do-list"><li><div class="checkbox checkbox-${state}"></div> <span>${text}</span></li></ul>`
const emoji = (attributes) => `<p>a <img src="/e.png" ${attributes}> b</p>`

const PASTES = {
  "nested tasks of Google Docs": [
    docs(`<ul>${done("a")}<ul>${task(false, "b")}${done("c")}</ul>${task(false, "d")}</ul>`),
    "- [x] a\n  - [ ] b\n  - [x] c\n- [ ] d",
  ],
  "a link in a ticked task": [
    docs(`<ul>${task(true, `<a href="/m">${styled("underline line-through", "a")}</a>`)}</ul>`),
    "- [x] [a](/m)",
  ],
  "words that the writer struck in tasks": [
    docs(`<ul>${task(true, `a ${styled("line-through", "b")}`)}${task(false, styled("line-through", "c"))}</ul>`),
    "- [x] a ~~b~~\n- [ ] ~~c~~",
  ],
  "nested tasks of Notion": [
    "<ul>\n<li>\n<p>[x]  <strong>a</strong></p>\n<ul>\n<li>[ ]  b</li>\n</ul>\n</li>\n</ul>",
    "- [x] **a**\n  - [ ] b",
  ],
  "tasks of a page that Notion exported": [exported("on", "a") + exported("off", "b"), "- [x] a\n- [ ] b"],
  "a box in code as code": ["<ul><li><code>[x] a</code></li></ul>", "- `[x] a`"],
  "a callout of several blocks": [
    "<p>a</p><p>&lt;aside&gt;<br>\n💡</p>\n<p><b>b</b></p>\n<ul><li>c</li></ul>\n<p>&lt;/aside&gt;</p><p>d</p>",
    "a\n\n> 💡 **b**\n>\n> - c\n\nd",
  ],
  "a callout in a callout": [
    "<p>x</p><p>&lt;aside&gt; a</p><p>&lt;aside&gt; b\n&lt;/aside&gt;</p><p>&lt;/aside&gt;</p>",
    "x\n\n> a\n>\n> > b",
  ],
  "a callout without the tag of its icon": [
    '<p>x</p><p>&lt;aside&gt;\n&lt;img src="/icons/a.svg" width="40px" /&gt; a</p><p>&lt;/aside&gt;</p>',
    "x\n\n> a",
  ],
  "a callout of a page that Notion exported": [
    '<p>x</p><figure class="callout"><div><span class="icon">💡</span></div><div>a</div></figure>',
    "x\n\n> 💡 a",
  ],
  "words about the tag aside": ["<p>&lt;aside&gt; ends with &lt;/aside&gt;</p>", "\\<aside> ends with \\</aside>"],
  "Slack's emoji": [emoji('data-stringify-emoji=":tada:" alt="tada"'), "a :tada: b"],
  Twemoji: [emoji('class="emoji" alt="👩🏽‍🌾"'), "a 👩🏽‍🌾 b"],
  "Gmail's emoji": [emoji('data-emoji="🇳🇴" class="an1" alt="🇳🇴"'), "a 🇳🇴 b"],
  "GitHub's emoji": [emoji('class="emoji" alt=":shipit:"'), "a :shipit: b"],
  "Discord's emoji": [emoji('data-type="emoji" data-name=":one:" alt="1️⃣"'), "a 1️⃣ b"],
  "a picture of emoji as a picture": [emoji('class="emoji-chart" alt="12"'), "a ![12](/e.png) b"],
  "links without their underline": [
    '<p><a href="/a"><u>a</u></a> <u><font><a href="/b">b</a></font></u></p>',
    "[a](/a) [b](/b)",
  ],
  "breaks inside a paragraph, and none at its ends": ["<p><br>a<br>b<span><br></span><br></p><p>c</p>", "a\\\nb\n\nc"],
  "blank lines in code": ["<p>a</p><pre>b<br><br>c</pre>", "a\n\n```\nb\n\nc\n```"],
  "a paragraph with only an image": ['<p>a</p><p><img src="/i.png"></p>', "a\n\n![](/i.png)"],
}

const SPACED = {
  Word: "<p>a</p><p><o:p>&nbsp;</o:p></p><p>b</p>",
  "Google Docs": `${docs("<br><p>a</p><br><br><h2><span></span></h2><p>b</p><br>")}<br>`,
  Gmail: "<div><b>a</b><div><br></div><div>b</div></div>",
  "bare lines": "<div><b>a</b><div><br></div>b</div>",
  "a page": "<p></p><p>a</p>\n<p><br></p>\n<div><div>&nbsp;</div></div><p>b</p>",
}

for (const host of ["correcting", "correcting-tiptap"]) {
  for (const [name, [html, saved]] of Object.entries(PASTES)) {
    test(`${host} pastes ${name}`, async ({ sharedPage: page }) => {
      expect(await paste(page, host, html)).toBe(saved)
    })
  }

  for (const [app, html] of Object.entries(SPACED)) {
    test(`${host} drops the spacing of ${app}`, async ({ sharedPage: page }) => {
      await paste(page, host, html)
      const { content } = await documentOf(page)
      expect(content.map((block) => block.content?.map(({ text }) => text))).toEqual([["a"], ["b"]])
    })
  }
}

test("an underline that is more than a link's stays", async ({ sharedPage: page }) => {
  expect(await paste(page, "correcting-tiptap", '<p><u>a <a href="/b">b</a> c</u></p>')).toMatch(/^<u>a .*c<\/u>$/)
})

test("where the schema has no tasks, a box is text", async ({ sharedPage: page }) => {
  expect(await paste(page, "example-setup", docs(`<ul>${done("a")}</ul>`))).toMatch(/^- \\\[x\] a$/)
})

test("a flat list takes the ticks", async ({ sharedPage: page }) => {
  expect(await paste(page, "prosekit", docs(`<p>x</p><ul>${done("a")}${task(false, "b")}</ul>`))).toBe(
    "x\n\n- [x] a\n- [ ] b",
  )
})

const SHEETS = {
  "Google Sheets": (rows) =>
    `<google-sheets-html-origin><style><!--td {border: 1px solid #ccc;}--></style><table style="font-size:10pt;width:0px" data-sheets-root="1"><colgroup><col width="100"><col width="80"></colgroup>${rows}</table>`,
  Excel: (rows) =>
    `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><style><!--td {color:black;} span {font-family:Calibri;}--></style></head><body><table width=128><col width=64 span=2 style='width:48pt'>${rows}</table></body></html>`,
}

for (const host of ["html", "html-tiptap"]) {
  for (const [app, sheet] of Object.entries(SHEETS)) {
    test(`${host}: the widths and fonts of ${app} call for no HTML`, async ({ sharedPage: page }) => {
      const cells = `<td width=64><span style="font-family:Arial;color:red">c </span><span style="font-size:9pt;font-weight:bold">d</span></td><td><a class="in-cell-link" href="/e" target="_blank">e</a></td>`
      const saved = await paste(page, host, sheet(`<tr style="height:21px"><td>a</td><td>b</td></tr><tr>${cells}</tr>`))
      expect(saved).toBe("| a | b |\n| --- | --- |\n| c **d** | [e](/e) |")
    })

    test(`${host}: the merged cells of ${app} stay`, async ({ sharedPage: page }) => {
      const saved = await paste(page, host, sheet("<tr><td colspan=2>a</td></tr><tr><td>b</td><td>c</td></tr>"))
      expect(saved).toContain('<td colspan="2">')
    })
  }
}

test("with html, a list that is pasted in a cell's item gives it siblings", async ({ sharedPage: page }) => {
  await startIn(page, "html", "<table><tr><td><ul><li><p>a‸b</p></li></ul></td></tr></table>")
  await fillClipboard(page, { text: "unused", html: "<ul><li>c</li><li>d</li></ul>" })
  await type(page, "{Mod+V}")
  const lines = await page.locator(".ProseMirror td > ul > li").allTextContents()
  expect(lines).toEqual(["a", "c", "d", "b"])
})

test("with html, several plain tables are pipe tables", async ({ sharedPage: page }) => {
  const saved = await paste(page, "html", "<table><tr><td>a<td>b</table><table><tr><td>c<td>d</table>")
  expect(saved).toBe("| a | b |\n| --- | --- |\n\n| c | d |\n| --- | --- |")
})
