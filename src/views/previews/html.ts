// Raw HTML as it looks, with nothing in it that acts.

import createPurifier, { type DOMPurify } from "dompurify"
import { isSafeUrl } from "../../grammar/urls.ts"

const TAGS = `a abbr b bdo blockquote br caption center cite code dd del details dfn div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p picture pre q rp rt ruby s samp small source span strike strong sub summary sup table tbody td tfoot th thead time tr tt u ul var wbr`
const ATTRIBUTES = "align alt colspan dir height href lang media open rowspan src srcset start title valign width"

let purifier: DOMPurify | undefined

function resolveAll(root: DocumentFragment, resolveUrl: (url: string) => string): void {
  for (const element of root.querySelectorAll("[href], [src], [srcset]")) {
    for (const name of ["href", "src", "srcset"]) {
      const value = element.getAttribute(name)
      if (value === null) continue
      // A `srcset` is a list of addresses, each with a size after it.
      const parts = name === "srcset" ? value.split(/,\s+/).map((part) => part.trim().split(/\s+/)) : [[value]]
      const isSafe = parts.every(([url = ""]) => isSafeUrl(url, name === "href" ? "link" : "image"))
      if (isSafe)
        element.setAttribute(name, parts.map(([url = "", ...size]) => [resolveUrl(url), ...size].join(" ")).join(", "))
      else element.removeAttribute(name)
    }
  }
}

/** It lets through what GitHub does, less ids and names. What shows nothing, such as a comment, gives an empty fragment. */
export function renderHtml(
  html: string,
  { resolveUrl = String }: { resolveUrl?(url: string): string } = {},
): DocumentFragment {
  // An instance of our own has none of the hooks and settings that the app may have given the shared one.
  purifier ??= createPurifier(window)
  const root =
    purifier.sanitize(html, {
      ALLOWED_TAGS: TAGS.split(" "),
      ALLOWED_ATTR: ATTRIBUTES.split(" "),
      ALLOW_DATA_ATTR: false,
      ALLOW_ARIA_ATTR: false,
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment()
  if (!root.textContent?.trim() && !root.querySelector("img, hr")) root.replaceChildren()
  resolveAll(root, resolveUrl)
  return root
}
