// Web pages put much more than code in and around a `pre`.

import type { Roles } from "../../host/roles.ts"
import { fenceName } from "../languages.ts"
import { elementOf } from "./elements.ts"

const CONTROLS = "button, [role=button], clipboard-copy, svg, style, script"
const LANGUAGE = /(?:^|\s)(?:language|lang|highlight-source)-([^\s`]+)/

/** The nearest language class: on the code, the `pre`, or a wrapper of its own. */
function languageOf(code: Element, wrappers: readonly Element[]): string | undefined {
  const named = ({ className }: Element): string | undefined => LANGUAGE.exec(className)?.[1]
  const id = [code, ...wrappers].map(named).find(Boolean)
  return id && (fenceName(id) ?? id)
}

/** Highlighters end lines with newlines, with `br`, or with an element for each. */
function textOf(node: Node, before: string): string {
  if (node.nodeType === node.TEXT_NODE) return before + node.nodeValue
  if (node.nodeName === "BR") return `${before}\n`
  const endLine = (text: string): string =>
    /^(?:DIV|P|LI|TR)$/.test(node.nodeName) && text && !text.endsWith("\n") ? `${text}\n` : text
  return endLine([...node.childNodes].reduce((text, child) => textOf(child, text), endLine(before)))
}

/** The `div` elements that hold this `pre` and no other block, innermost first. */
function wrappersOf(pre: Element): Element[] {
  const parent = pre.parentElement
  const isWrapper = parent?.localName === "div" && parent.querySelectorAll("pre, p, ul, ol, table, img").length === 1
  return isWrapper ? [parent, ...wrappersOf(parent)] : []
}

/** Removes the buttons beside a `pre`, and a header that only names its language. */
function removeHeader(pre: Element, wrappers: readonly Element[], language: string | undefined): void {
  for (const wrapper of wrappers) {
    for (const child of [...wrapper.children].filter((child) => !child.contains(pre))) {
      const hasButton = child.querySelector("button") !== null
      for (const control of child.querySelectorAll(CONTROLS)) control.remove()
      const label = child.textContent?.trim().toLowerCase() ?? ""
      if (child.matches(CONTROLS) || label === language?.toLowerCase() || (hasButton && !/\s/.test(label)))
        child.remove()
    }
  }
}

/** Makes each `pre` the schema's own code block. */
export function mendCodeBlocks(roles: Roles, root: DocumentFragment): void {
  const { codeBlock } = roles.nodes
  if (!codeBlock) return
  for (const pre of root.querySelectorAll("pre")) {
    const wrappers = wrappersOf(pre)
    for (const control of pre.querySelectorAll(CONTROLS)) control.remove()
    // Beside the code there may be a header. Code that is only a part of the text has none.
    const [only, second] = pre.querySelectorAll("code")
    const isText = (node: Node): boolean =>
      node !== only && node.nodeName !== "DIV" && Boolean(node.textContent?.trim())
    const code = only && !second && ![...pre.childNodes].some(isText) ? only : pre
    const language = languageOf(only ?? pre, [pre, ...wrappers])
    const text = textOf(code, "").replace(/\n$/, "")
    removeHeader(pre, wrappers, language)
    const block = codeBlock.create(roles.attrs(codeBlock, { language }), text ? roles.schema.text(text) : null)
    const plain = elementOf(block, root)
    // The schema's own rules may know them, such as the bundled one's `data-params`.
    for (const { name, value } of pre.attributes) {
      if (/^data-[\w-]+$/.test(name) && !plain.hasAttribute(name)) plain.setAttribute(name, value)
    }
    pre.replaceWith(plain)
  }
}
