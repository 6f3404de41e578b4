// What real files show in Chromium, under GitHub's preset and with previews.

import { openHost } from "../e2e/editor.ts"
import { withSitePage } from "../e2e/site-page.ts"

/** It runs in the page. What is folded counts too, and what the author wrote as code or as an entity does not. */
function rawTagsShown(source: string): string[] {
  window.start(`start‸\n\n${source}`)
  const places = [...document.querySelectorAll("[data-html], [data-type=title], .markdown-preview-label")]
  const shown = places.filter(
    (place) => place.closest<HTMLElement>(".markdown-preview-source")?.style.display !== "none",
  )
  return [...new Set(shown.flatMap(({ textContent }) => textContent.match(/<[/!]?[\w-]+>?/g) ?? []))]
}

/** For each text, the tags that show as source. */
export const rawTagsIn = (texts: readonly string[]): Promise<string[][]> =>
  withSitePage(async (page) => {
    await openHost(page, "correcting=github")
    const found: string[][] = []
    for (const text of texts) found.push(await page.evaluate(rawTagsShown, text))
    return found
  })
