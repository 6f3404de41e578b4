// The independent reader: micromark with its GFM extension.

import { parseHTML } from "linkedom"
import { micromark } from "micromark"
import { gfm, gfmHtml } from "micromark-extension-gfm"

export function render(text) {
  const html = gfmHtml()
  // GitHub's tag filter rewrites raw HTML on output, which is no part of reading it.
  delete html.exit.htmlFlowData
  delete html.exit.htmlTextData
  const options = {
    extensions: [gfm()],
    htmlExtensions: [html],
    allowDangerousHtml: true,
    allowDangerousProtocol: true,
  }
  // A browser reads every line end as LF.
  return micromark(text, options).replace(/\r\n?/g, "\n")
}

const MARKS = new Set(["strong", "em", "del", "code", "a"])
const BLOCKS = /^(p|h\d|ul|ol|li|blockquote|pre|hr|br|table|t(head|body|r|d|h)|div|section|details|summary)$/

/** Two texts mean the same if this is equal. */
export const referenceMeaning = (text) => lookOf(render(text))

/**
 * What a browser would show for some HTML, as one line. White space is collapsed outside `pre`, and each character has a
 * set of marks, so `<em><a>` equals `<a><em>`.
 */
export function lookOf(html) {
  const { document } = parseHTML(`<html><body>${html}</body></html>`)
  const items = []
  const describe = (element) =>
    [
      element.localName,
      ...[...element.attributes]
        .map(({ name, value }) => `${name}=${value}`)
        .filter((a) => a !== "title=")
        .sort(),
    ].join(" ")
  function walk(node, marks, inPre) {
    if (node.nodeType === 8) items.push({ text: `<!--${node.data.replace(/\s+/g, " ")}-->` })
    if (node.nodeType === 3) {
      for (const part of inPre ? [node.data] : node.data.split(/([ \t\r\n]+)/)) {
        if (part) items.push(inPre || /[^ \t\r\n]/.test(part) ? { text: part, marks } : { space: true })
      }
    }
    if (node.nodeType !== 1) return
    const name = node.localName
    const isMark = MARKS.has(name) && !inPre && node.childNodes.length > 0
    const inner = isMark ? [...new Set([...marks, describe(node)])].sort() : marks
    const edge = BLOCKS.test(name)
    if (!isMark) items.push({ text: `<${describe(node)}>`, edge, marks: edge ? [] : marks })
    for (const child of node.childNodes) walk(child, inner, inPre || name === "pre")
    if (!isMark) items.push({ text: `</${name}>`, edge })
  }
  for (const node of document.documentElement.childNodes) walk(node, [], false)

  let result = ""
  let [marks, pendingSpace, afterEdge] = ["", false, true]
  for (const item of items) {
    if (item.space) pendingSpace = true
    else {
      if (pendingSpace && !afterEdge && !item.edge) result += " "
      const own = item.marks?.join() ?? marks
      result += (own === marks ? "" : `{${own}}`) + item.text
      ;[marks, pendingSpace, afterEdge] = [own, false, item.edge]
    }
  }
  return result
}
