/** Whether a URL may become a link or an image. SVG runs scripts when opened as a page, but not as an image. */
export function isSafeUrl(url: string, use: "link" | "image"): boolean {
  if (!/^[^!-~]*[jvd]/i.test(url)) return true
  // Browsers ignore control characters and spaces around and inside a scheme.
  const bare = url.replace(/[\p{Cc}\s]/gu, "")
  if (!/^(javascript|vbscript|data):/i.test(bare)) return true
  return /^data:image\//i.test(bare) && (use === "image" || !/^[^,]*(svg|xml)/i.test(bare))
}

/** The destination of `<address>`, or `null` if that is no autolink. */
export function angleHref(address: string): string | null {
  if (/^[a-z][a-z\d+.-]{1,31}:[^\p{Cc} <>]*$/iu.test(address)) return address
  return /^[\w.+-]+@[a-z\d]+(?:[.-][a-z\d]+)*$/i.test(address) ? `mailto:${address}` : null
}
