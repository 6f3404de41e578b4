import type { Renderer } from "./renderers.ts"

/** Shows the alias of `[[target|alias]]`, or else its target. With `onOpen`, a click goes there and not to the source. */
export const renderWikilink: Renderer = (source, { onOpen }) => {
  // In a table the pipe has a backslash.
  const [, target = "", alias = ""] = /^(.*?)(?:\\?\|(.*))?$/s.exec(source)?.map((part) => part?.trim()) ?? []
  if (!alias && !target) return null
  const link = Object.assign(document.createElement("a"), { className: "markdown-wikilink", title: target })
  link.append(alias || target)
  if (!onOpen) return link
  link.role = "link"
  link.addEventListener("mousedown", (event) => event.preventDefault())
  link.addEventListener("click", (event) => onOpen(target, event))
  return link
}
