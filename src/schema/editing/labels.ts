// What a style sheet cannot pick out by itself: a code block's language and title, and a heading's id. They are decorations,
// since an attribute from `toDOM` would also be copied and written as HTML.

import type { Node } from "prosemirror-model"
import { Decoration } from "prosemirror-view"
import { splitInfo } from "../../host/info.ts"
import type { Roles } from "../../host/roles.ts"

/** `title="a.js"`, or VitePress's `[a.js]`. */
const TITLE = /\b(?:title|file|filename)=(?:"([^"]*)"|'([^']*)'|([^\s"'{}]+))|(?:^|\s)\[([^[\]]*)\]/
/** `{#id}`, with any other attributes, or MDX's comment in its place. */
const HEADING_ID = /\{(?::? ?#[^{}]+|\/\*[^{}]+\*\/)\}\s*$/

function codeLabel(info: string): string {
  const { language, meta } = splitInfo(info)
  return [language, TITLE.exec(meta)?.slice(1).join("")].filter(Boolean).join(" · ")
}

function idStart({ lastChild, content }: Node): number | undefined {
  const found = HEADING_ID.exec(lastChild?.textContent ?? "")
  if (!lastChild || !found || lastChild.marks.some(({ type }) => type.spec.code)) return undefined
  return content.size - (lastChild.isText ? found[0].length : lastChild.nodeSize)
}

/** Those of one text block. */
export function labelsOf(roles: Roles, node: Node, pos: number): Decoration[] {
  const label = node.type === roles.nodes.codeBlock && codeLabel(String(roles.read(node, "language") ?? ""))
  // Each decoration costs a little at every key, and the style sheet shows `params` by itself.
  if (label && label !== node.attrs.params) return [Decoration.node(pos, pos + node.nodeSize, { "data-label": label })]
  const start = node.type === roles.nodes.heading ? idStart(node) : undefined
  if (start === undefined) return []
  return [Decoration.inline(pos + 1 + start, pos + node.nodeSize - 1, { class: "markdown-heading-id" })]
}
