// Where in a source a click on its preview belongs.

import type { Node } from "prosemirror-model"
import { sourceOf } from "../../host/source.ts"
import { tagsIn } from "../../host/tags/tags.ts"

const WORD = /[\p{L}\p{N}]+/gu

/** Browsers have one of the two methods. */
function caretAt({ clientX, clientY }: MouseEvent, page: Document): { node?: globalThis.Node; offset: number } {
  const position = page.caretPositionFromPoint?.(clientX, clientY)
  if (position) return { node: position.offsetNode, offset: position.offset }
  const range = page.caretRangeFromPoint?.(clientX, clientY)
  return { node: range?.startContainer, offset: range?.startOffset ?? 0 }
}

/** The source with blanks for its tags, in which a word may stand that is not shown. */
function withoutTags(node: Node): string {
  const source = sourceOf(node)
  const tags = tagsIn(node)
  const parts = tags.map(({ from, to }, index) => source.slice(tags[index - 1]?.to, from) + " ".repeat(to - from))
  return parts.join("") + source.slice(tags.at(-1)?.to)
}

/** The words of the preview are looked for in the source, in order, up to the clicked one. Any other click goes to the end. */
export function clickedOffset(node: Node, preview: HTMLElement, event: MouseEvent): number {
  if (tagsIn(node).length === 0) return node.content.size
  const page = preview.ownerDocument
  const caret = caretAt(event, page)
  const isInLabel = (text: globalThis.Node | undefined): boolean =>
    Boolean(text?.parentElement?.closest("small[class]"))
  const source = isInLabel(caret.node) ? sourceOf(node) : withoutTags(node)
  const texts = page.createTreeWalker(preview, NodeFilter.SHOW_TEXT)
  let searched = 0
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    if (isInLabel(text) && !isInLabel(caret.node)) continue
    const isClicked = text === caret.node
    for (const { 0: word, index } of (text.nodeValue ?? "").matchAll(WORD)) {
      const found = source.indexOf(word, searched)
      if (found < 0) continue
      if (isClicked && caret.offset <= index + word.length) return found + Math.max(0, caret.offset - index)
      searched = found + word.length
    }
    if (isClicked) return searched + source.slice(searched).search(/\s|$/)
  }
  return source.length
}
