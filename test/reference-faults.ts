// Where micromark departs from the CommonMark specification, as its own tree shows. We follow the specification.

import { fromMarkdown } from "mdast-util-from-markdown"
import { gfmFromMarkdown } from "mdast-util-gfm"
import { gfm } from "micromark-extension-gfm"

const isNextLine = (above, node) => above?.position.end.line === node.position.start.line - 1

/** Each gets a node, its source, and the sibling before it. */
const FAULTS = {
  "an item is refused as if it interrupted a paragraph": (node, source, above) =>
    /^(paragraph|heading|table)$/.test(node.type) &&
    /^([-+*]|\d+[.)])(\s|$)/.test(source) &&
    !(above?.type === "definition" && isNextLine(above, node)),
  "a tag alone on a lazy line starts a block": (node, source, above) =>
    node.type === "html" &&
    /^\s*<\/?(a|pre)>/.test(source) &&
    /paragraph|definition/.test(above?.type) &&
    isNextLine(above, node),
  "indented code is cut in two after a container": (node, _source, above) => node.isIndented && above?.isIndented,
  "indented code keeps a blank last line": (node, source) => node.isIndented && /\n[ \t>]*$/.test(source),
  "a code span or a tag keeps the indentation of its later lines": (node, source) =>
    /^(paragraph|heading)$/.test(node.type) &&
    node.children.some(({ type, value }) => /^(inlineCode|html)$/.test(type) && /\n[ \t]/.test(value + source)),
  "two spaces are no break after a tab": (node, source) =>
    /^(paragraph|heading)$/.test(node.type) && /\t {2,}\n/.test(source),
  "an unclosed fence loses a blank last line": (node, source) =>
    node.type === "code" && !node.isIndented && /\n[ \t>]*$/.test(source),
  "a blank line in a footnote keeps the footnote's indentation": (node, source) =>
    node.type === "footnoteDefinition" && /```|~~~|<[!p]/.test(source) && /\n[ \t>]*[ \t](\n|$)/.test(source),
  "an item that is empty, or holds a footnote, counts as parted by a blank line": (node) =>
    node.type === "list" &&
    (node.spread || node.children.some(({ spread }) => spread)) &&
    node.children.some(
      ({ children }) => children.length === 0 || children.some(({ type }) => type === "footnoteDefinition"),
    ),
  "a footnote in a footnote shares its indentation": (node) =>
    node.type === "footnoteDefinition" && node.children.some(({ type }) => type === "footnoteDefinition"),
}

export function referenceFault(text) {
  function search({ children = [], type }) {
    if (type === "paragraph") return undefined
    for (const [index, node] of children.entries()) {
      const source = text.slice(node.position.start.offset, node.position.end.offset)
      node.isIndented = node.type === "code" && !/^(```|~~~)/.test(source)
      const found = Object.keys(FAULTS).find((name) => FAULTS[name](node, source, children[index - 1])) ?? search(node)
      if (found) return found
    }
  }
  return search(
    fromMarkdown(text, {
      extensions: [gfm()],
      mdastExtensions: gfmFromMarkdown().map((one) => ({ ...one, transforms: [] })),
    }),
  )
}
