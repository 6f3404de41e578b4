// Drags within the editor. Chromium's own drag cannot be started from a set selection, so these are synthetic events.

import { expect } from "@playwright/test"
import { startIn } from "./editor.ts"
import { test } from "./shared-page.ts"

/** Drags an element, or else the selection, to the document's start. */
const dragToStart = (page, selector) =>
  page.evaluate((own) => {
    const { view } = window.editor
    const dataTransfer = new DataTransfer()
    const element = own && view.dom.querySelector(own)
    function fire(target, type, pos) {
      const { left: clientX, top, bottom } = view.coordsAtPos(pos)
      const init = { dataTransfer, clientX, clientY: (top + bottom) / 2, bubbles: true, cancelable: true }
      target.dispatchEvent(new DragEvent(type, init))
    }
    fire(element || view.dom, "dragstart", element ? view.posAtDOM(element, 0) : view.state.selection.from)
    fire(view.dom, "drop", 1)
    view.state.doc.check()
    return window.editor.getMarkdown()
  }, selector)

for (const host of ["correcting", "correcting-tiptap"]) {
  test(`${host}: a dragged note keeps its label`, async ({ sharedPage: page }) => {
    await startIn(page, host, "a[^1]\n\n‸b\n\n[^1]: c‸")
    expect(await dragToStart(page)).toBe("b\n\n[^1]: c\n\na[^1]\n")
  })

  test(`${host}: a note that a drag cuts open is whole`, async ({ sharedPage: page }) => {
    await startIn(
      page,
      `${host}=github`,
      "a\n\n‸b\n\n[^1]: <details>\n    <summary>c‸d</summary>\n\n    e\n\n    </details>",
    )
    expect(await dragToStart(page)).toMatch(/^b.*<summary>c<\/summary>.*<summary>d<\/summary>\s+e/s)
  })

  test(`${host}: a dragged image leaves the selected text alone`, async ({ sharedPage: page }) => {
    await startIn(page, host, "a\n\nb‸c\n\nd‸e\n\nf ![g](data:image/png;base64,AA==)")
    expect(await dragToStart(page, "img[alt=g]")).toBe("![g](data:image/png;base64,AA==)a\n\nbc\n\nde\n\nf\n")
  })
}
