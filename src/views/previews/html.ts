// Raw HTML as it looks, with nothing in it that acts.

import shared, { type Config, type DOMPurify } from "dompurify"
import { isSafeUrl } from "../../grammar/urls.ts"
import { trustedHtml } from "../../host/template.ts"
import { GITHUB_TAGS } from "../tags/elements.ts"

const ATTRIBUTES = "align alt colspan dir height href lang media open rowspan src srcset start title valign width"

/** As the HTML standard reads a `srcset`: an address runs to white space, less its last commas, and its size to a comma. */
const CANDIDATE = /([^\t\n\f\r ,](?:[^\t\n\f\r ]*[^\t\n\f\r ,])?)((?:[^,(]|\([^)]*\)?)*)/g

/**
 * A page allows a policy's name once, so `dompurify` is left to the app's instance. Where our own policy is refused, that
 * instance passes the HTML on, and ours still has the last word.
 */
const POLICY = {
  createHTML: (html: string) => trustedHtml(html) ?? shared.sanitize(html, { RETURN_TRUSTED_TYPE: true }),
  createScriptURL: () => "",
} as unknown as Config["TRUSTED_TYPES_POLICY"]

let purifier: DOMPurify | undefined

type Resolve = (url: string) => string

function resolvedSrcset(srcset: string, resolveUrl: Resolve): string | null {
  const candidates = [...srcset.matchAll(CANDIDATE)]
  if (!candidates.every(([, url = ""]) => isSafeUrl(url, "image"))) return null
  const asOneAddress = (url: string): string => url.replace(/\s|^,|,$/g, encodeURIComponent)
  return candidates
    .map(([, url = "", size = ""]) => `${asOneAddress(resolveUrl(url))} ${size.trim()}`.trim())
    .join(", ")
}

/** The value to show for an attribute, or `null` if an address in it is unsafe. */
function resolved(name: string, value: string, resolveUrl: Resolve): string | null {
  if (name === "srcset") return resolvedSrcset(value, resolveUrl)
  return isSafeUrl(value, name === "href" ? "link" : "image") ? resolveUrl(value) : null
}

function resolveAll(root: DocumentFragment, resolveUrl: Resolve): void {
  for (const name of ["href", "src", "srcset"]) {
    for (const element of root.querySelectorAll(`[${name}]`)) {
      const value = resolved(name, element.getAttribute(name) ?? "", resolveUrl)
      if (value === null) element.removeAttribute(name)
      else element.setAttribute(name, value)
    }
  }
}

/** It lets through what GitHub does, less ids and names. What shows nothing, such as a comment, gives an empty fragment. */
export function renderHtml(
  html: string,
  { resolveUrl = String, within = "" }: { resolveUrl?(url: string): string; within?: string } = {},
): DocumentFragment {
  // An instance of our own has none of the hooks and settings that the app may have given the shared one.
  purifier ??= shared(window)
  const root =
    purifier.sanitize(within + html, {
      ALLOWED_TAGS: [...GITHUB_TAGS],
      ALLOWED_ATTR: ATTRIBUTES.split(" "),
      ALLOW_DATA_ATTR: false,
      ALLOW_ARIA_ATTR: false,
      RETURN_DOM_FRAGMENT: true,
      TRUSTED_TYPES_POLICY: POLICY,
    }) ?? new DocumentFragment()
  if (!root.textContent?.trim() && !root.querySelector("img, hr, br")) root.replaceChildren()
  resolveAll(root, resolveUrl)
  return root
}
