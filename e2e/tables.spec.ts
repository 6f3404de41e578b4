// The typing and editing tables, in the README's editor and in Tiptap. The unit tests run them in the README's editor
// without a browser, so here it gets only the rows that need one, unless ALL_ROWS is set.

import { expect } from "@playwright/test"
import { schema } from "../src/schema/index.ts"
import { fromHtml, meaning } from "../test/documents.ts"
import { clipboardText, documentOf, EDITING_CASES, fillClipboard, startIn, TYPING_CASES, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const NAMES = { bold: "strong", italic: "em", taskList: "bullet_list", taskItem: "list_item" }

/** Tiptap's JSON, under the bundled schema's names. */
function translate({ type: name, attrs = {}, content, marks, text }) {
  return {
    type: NAMES[name] ?? name.replace(/[A-Z]/g, "_$&").toLowerCase(),
    attrs: { ...attrs, order: attrs.start, params: attrs.language ?? "" },
    content: content?.map(translate),
    marks: marks?.map(translate),
    text,
  }
}

const HOSTS = {
  readme: { read: (json) => json, lacks: [], forced: {} },
  tiptap: {
    read: translate,
    // It has no alerts or footnotes, and keys of its own.
    lacks: ["notes", "keys"],
    // Its code mark excludes every other.
    forced: { "**run `make` now**": "<p><b>run </b><code>make</code><b> now</b></p>" },
  },
}

for (const [host, { read, lacks, forced }] of Object.entries(HOSTS)) {
  for (const [index, row] of [...TYPING_CASES, ...EDITING_CASES].entries()) {
    const { group, doc, clipboard, keys, expect: html, saved, copied } = row
    const needsBrowser = host !== "readme" || clipboard?.html || clipboard?.language || /\{(Drop|Compose)/.test(keys)
    if (lacks.includes(group) || !(needsBrowser || process.env.ALL_ROWS)) continue
    test(`${host} ${index} ${group}: ${keys.slice(0, 50)}`, async ({ sharedPage: page }) => {
      await startIn(page, host, doc)
      if (clipboard) await fillClipboard(page, clipboard)
      await type(page, keys, clipboard)
      if (copied) expect(await clipboardText(page)).toBe(copied)
      else if (saved) expect(await page.evaluate(() => window.editor.getMarkdown())).toBe(`${saved}\n`)
      else
        expect(meaning(schema.nodeFromJSON(read(await documentOf(page))))).toBe(meaning(fromHtml(forced[keys] ?? html)))
    })
  }
}
