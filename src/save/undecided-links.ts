// A link to itself may not say whether it stood bare, as in JSON from releases that had no `bare`. The source then decides.

import type { Node } from "prosemirror-model"
import { bareHref } from "../grammar/bare-links.ts"
import { urlOf } from "../host/urls.ts"
import { obtain } from "../memo.ts"
import type { Writer } from "../serialize/writer.ts"
import { leavesUrls } from "../syntax/autolinks.ts"

const urlsByNode = new WeakMap<Node, string[]>()

/** The URLs of such links. There are none to decide where the site links every URL. */
export function undecidedUrls({ roles, table }: Writer, nodes: readonly Node[]): Set<string> {
  const { link } = roles.marks
  if (!link || !roles.attrName(link, "bare") || !leavesUrls(table)) return new Set()
  function urlsIn(node: Node): string[] {
    const mark = link?.isInSet(node.marks)
    if (!mark || !node.text) return node.children.flatMap(urlsIn)
    const url = urlOf(roles, mark)
    return roles.read(mark, "bare") == null && bareHref(node.text) === url ? [url] : []
  }
  return new Set(nodes.flatMap((node) => obtain(urlsByNode, node, urlsIn)))
}
