// Driving an editor in a page. These work with Playwright's pages, with Puppeteer's, and with those of webdriver.ts.

import { readFileSync } from "node:fs"
import { readKeys } from "../test/keys.ts"

const casesOf = (name) => JSON.parse(readFileSync(new URL(`../test/cases/${name}.json`, import.meta.url), "utf8"))
export const TYPING_CASES = casesOf("typing")
export const EDITING_CASES = casesOf("editing")
export const CORRECTING_CASES = casesOf("correcting")
export const EVERYDAY_CASES = casesOf("everyday")
export const DRAFT_KEY = "prosemirror-live-markdown:draft"

export const demoUrl = (hash = "") => `${process.env.SITE}any/base/${hash}`

/** Opens the demo on a draft with this text. */
export async function openDemo(page, text = "") {
  const draft = { version: 1, name: "draft.md", opened: text, text, policy: "balanced", spans: "source" }
  // A demo that has been typed in may be about to store its own.
  if (!page.url().endsWith("?first")) await page.goto(demoUrl("?first"))
  await page.evaluate(([key, value]) => localStorage.setItem(key, value), [DRAFT_KEY, JSON.stringify(draft)])
  await page.goto(demoUrl())
  await page.waitForSelector(".ProseMirror-focused")
}

export async function openHost(page, name) {
  await page.goto(`${process.env.SITE}hosts/?${name}`)
  await page.waitForSelector(".ProseMirror-focused")
}

/** Puts Markdown, with its carets marked, into a host that may be open already. */
export async function startIn(page, host, source = "") {
  if (!page.url().endsWith(`?${host}`)) await openHost(page, host)
  await page.evaluate((text) => window.start(text), source)
}

/** Fills the system's clipboard. A copy event can set any type, as code editors do. */
export const fillClipboard = (page, { text, html, language }) =>
  page.evaluate(
    (entries) => {
      const fill = (event) => {
        for (const [mime, data] of entries) if (data) event.clipboardData.setData(mime, data)
        event.preventDefault()
        event.stopPropagation()
      }
      addEventListener("copy", fill, { once: true, capture: true })
      document.execCommand("copy")
    },
    Object.entries({
      "text/plain": text,
      "text/html": html,
      "vscode-editor-data": language && JSON.stringify({ version: 1, mode: language }),
    }),
  )

export const clipboardText = (page) => page.evaluate(() => navigator.clipboard.readText())

/** The editor's document, as JSON. */
export const documentOf = async (page) =>
  JSON.parse(await page.evaluate(() => JSON.stringify(document.querySelector(".ProseMirror").pmViewDesc.node)))

/** Waits until the demo's pane has this text. */
export const expectPane = (expect, page, text) =>
  expect.poll(() => page.locator("#markdown .cm-line").allTextContents()).toEqual(text.split("\n"))

/** Waits until the editor has seen a moved caret or a finished composition, which both reach it a moment later. */
export const settle = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 5))))

const MOD = process.platform === "darwin" ? "Meta" : "Control"

async function press({ keyboard }, name) {
  const keys = name.split("+").map((key) => key.replace("Mod", MOD).replace(/^(Left|Right|Up|Down)$/, "Arrow$1"))
  const last = keys.pop()
  // Within 200 ms of a focus, ProseMirror takes a jump to the start for a glitch of the browser's, and undoes it.
  if (/(?:Home|Up)$/.test(name)) await new Promise((resolve) => setTimeout(resolve, 220))
  for (const key of keys) await keyboard.down(key)
  await keyboard.press(last.length === 1 && !keys.includes("Shift") ? last.toLowerCase() : last)
  for (const key of keys) await keyboard.up(key)
}

async function compose(page, text) {
  const session = await sessionOf(page)
  await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length })
  await settle(page)
  await session.send("Input.insertText", { text })
}

async function drop(page, { text, html }) {
  const { left, top, bottom } = await page.evaluate(() => {
    const { view } = window.editor
    const { left, top, bottom } = view.coordsAtPos(view.state.selection.head)
    return { left, top, bottom }
  })
  const items = Object.entries({ "text/plain": text, "text/html": html }).flatMap(([mimeType, data]) =>
    data ? { mimeType, data } : [],
  )
  const session = await sessionOf(page)
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    const data = { items, dragOperationsMask: 1 }
    await session.send("Input.dispatchDragEvent", { type, x: left + 1, y: (top + bottom) / 2, data })
  }
}

const sessions = new WeakMap()

async function sessionOf(page) {
  if (!sessions.has(page)) sessions.set(page, await page.context().newCDPSession(page))
  return sessions.get(page)
}

async function typeCharacters(page, text) {
  if (!page.context) return page.keyboard.type(text)
  const session = await sessionOf(page)
  const send = (event) => session.send("Input.dispatchKeyEvent", event)
  await Promise.all(
    [...text].flatMap((key) => [send({ type: "keyDown", key, text: key }), send({ type: "keyUp", key })]),
  )
}

/** The keys whose effect the editor learns from the browser, and does not make itself. */
const MOVES = /Left|Right|Up|Down|Home|End/

/** Types the notation of the case tables with real key events. `dragged` is what a `{Drop}` drops. */
export async function type(page, keys, dragged) {
  const { keyboard } = page
  // Characters that follow each other are sent at once, which is quicker.
  for (const stroke of keys.match(/\{[A-Z][\w+/]*(?::[^}]*)?\}|(?:(?!\{[A-Z]).)+/gsu) ?? []) {
    const [{ kind, text }] = readKeys(stroke)
    if (kind === "Char") await typeCharacters(page, stroke)
    else if (kind === "Key" && text === "Blur") await page.evaluate(() => document.activeElement.blur())
    else if (kind === "Key" && text === "Drop") await drop(page, dragged)
    else if (kind === "Key") await press(page, text)
    else if (kind === "Compose") await compose(page, text)
    else if (keyboard.insertText) await keyboard.insertText(text)
    else await page.evaluate((chars) => document.execCommand("insertText", false, chars), text)
    if (kind === "Compose" || (kind === "Key" && MOVES.test(text))) await settle(page)
  }
}
