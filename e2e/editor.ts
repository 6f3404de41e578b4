// Driving an editor in a page. These work with Playwright's pages and with Puppeteer's.

import { readFileSync } from "node:fs"
import { readKeys } from "../test/keys.ts"

export const TYPING_CASES = JSON.parse(readFileSync(new URL("../test/cases/typing.json", import.meta.url), "utf8"))
export const DRAFT_KEY = "prosemirror-live-markdown:draft"

export const demoUrl = (hash = "") => `${process.env.SITE}any/base/${hash}`

/** Opens the demo on a draft with this text. */
export async function openDemo(page, text = "") {
  const draft = { version: 1, name: "draft.md", opened: text, text, policy: "balanced", spans: "source" }
  if (!page.url().startsWith(process.env.SITE)) await page.goto(demoUrl("?first"))
  await page.evaluate(([key, value]) => localStorage.setItem(key, value), [DRAFT_KEY, JSON.stringify(draft)])
  await page.goto(demoUrl())
  await page.waitForSelector(".ProseMirror-focused")
}

/** Empties the demo, which is quicker than loading it again. */
export async function emptyDemo(page) {
  if (page.url() !== demoUrl()) return openDemo(page)
  await page.evaluate(() => {
    Object.assign(document.querySelector("#markdown"), { value: "" }).dispatchEvent(new Event("input"))
    document.querySelector(".ProseMirror").focus()
  })
}

export async function openHost(page, name) {
  await page.goto(`${process.env.SITE}hosts/?${name}`)
  await page.waitForSelector(".ProseMirror-focused")
}

/** The editor's document, as JSON. */
export const documentOf = async (page) =>
  JSON.parse(await page.evaluate(() => JSON.stringify(document.querySelector(".ProseMirror").pmViewDesc.node)))

/** Waits until the editor has seen a moved caret or a finished composition, which both reach it a moment later. */
export const settle = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30))))

const MOD = process.platform === "darwin" ? "Meta" : "Control"

async function press({ keyboard }, name) {
  const keys = name.split("+").map((key) => key.replace("Mod", MOD).replace(/^(Left|Right|Up|Down)$/, "Arrow$1"))
  const last = keys.pop()
  // Within 200 ms of a focus, ProseMirror takes a jump to the start for a glitch of the browser's, and undoes it.
  if (name === "Home") await new Promise((resolve) => setTimeout(resolve, 220))
  for (const key of keys) await keyboard.down(key)
  await keyboard.press(last.length === 1 && !keys.includes("Shift") ? last.toLowerCase() : last)
  for (const key of keys) await keyboard.up(key)
}

async function compose(page, text) {
  const session = await page.context().newCDPSession(page)
  await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length })
  await settle(page)
  await session.send("Input.insertText", { text })
  await session.detach()
}

/** Types the notation of the typing table with real key events. */
export async function type(page, keys) {
  const { keyboard } = page
  for (const { kind, text } of readKeys(keys)) {
    if (kind === "Char") await keyboard.type(text)
    else if (kind === "Key") await press(page, text)
    else if (kind === "Compose") await compose(page, text)
    else if (keyboard.insertText) await keyboard.insertText(text)
    else await page.evaluate((chars) => document.execCommand("insertText", false, chars), text)
    if (kind !== "Char") await settle(page)
  }
}
