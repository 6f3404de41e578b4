// A callout with an icon and no kind is a quote.

import { known, selectorOf } from "./apps.ts"
import { markerIn, removeMarker, textsIn } from "./elements.ts"
import { isEmoji } from "./emoji.ts"

/** Takes the markers off a callout that starts at this paragraph, and gives its blocks. */
function takeMarkers(first: Element, [opener, closer]: [RegExp, RegExp]): Element[] {
  const [start] = textsIn(first)
  const opening = markerIn(start, opener)
  const blocks: Element[] = []
  for (let block: Element | null = first; start && opening && block; block = block.nextElementSibling) {
    blocks.push(block)
    const end = textsIn(block).at(-1)
    const closing = markerIn(end, closer)
    if (!end || !closing) continue
    removeMarker(end, closing)
    removeMarker(start, opening)
    return blocks
  }
  return []
}

function quote(blocks: readonly Element[]): void {
  const element = blocks[0]?.ownerDocument.createElement("blockquote")
  if (!element) return
  blocks[0]?.before(element)
  element.append(...blocks)
  // The icon stands beside the first line.
  const [icon, line] = textsIn(element)
  const paragraph = line?.parentElement?.closest("blockquote > p, figure > div")
  if (!icon || !paragraph || paragraph.contains(icon) || !isEmoji(icon.data.trim())) return
  paragraph.prepend(`${icon.data.trim()} `)
  icon.remove()
}

export function mendCallouts(root: DocumentFragment): void {
  for (const element of root.querySelectorAll(selectorOf("callout"))) quote([element])
  for (const markers of known("calloutText")) {
    // From the end, so that a callout inside another takes its own closer.
    for (const paragraph of [...root.querySelectorAll("p")].reverse()) quote(takeMarkers(paragraph, markers))
  }
}
