// A spreadsheet gives every cell a width and a font. A schema that reads those would need HTML to save a plain range.

import { removeAll } from "./elements.ts"

/** The attributes and styles that Markdown can say, and those of merged cells. Excel's styles go by class. */
const ATTRIBUTES = /^(?:colspan|rowspan|align|href|src|alt|style|class)$/
const STYLES = /^\s*(?:font-weight|font-style|text-decoration(?:-line)?|text-align)\s*:/i

const saidStyles = (declarations: string): string =>
  declarations
    .split(";")
    .filter((declaration) => STYLES.test(declaration))
    .join(";")

/** In Tiptap any `span` with a style is a mark of its own. A `font` only passes its styles on. */
function replaceWithFont(span: Element): void {
  const font = span.ownerDocument.createElement("font")
  for (const { name, value } of span.attributes) font.setAttribute(name, value)
  font.append(...span.childNodes)
  span.replaceWith(font)
}

export function mendSheets(root: DocumentFragment): void {
  removeAll(root, "table > colgroup")
  // ProseMirror copies the rules of a style sheet onto their elements.
  for (const sheet of root.querySelectorAll("style"))
    sheet.textContent = sheet.textContent.replace(/\{([^{}]*)\}/g, (_, rule: string) => `{${saidStyles(rule)}}`)
  for (const element of root.querySelectorAll("table, table *")) {
    for (const name of element.getAttributeNames()) if (!ATTRIBUTES.test(name)) element.removeAttribute(name)
    if (element.localName === "a") element.removeAttribute("class")
    element.setAttribute("style", saidStyles(element.getAttribute("style") ?? ""))
    if (element.localName === "span") replaceWithFont(element)
  }
}
