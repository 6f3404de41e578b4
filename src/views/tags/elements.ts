// What a pair of tags does to the Markdown between them.

import type { DecorationAttrs } from "prosemirror-view"
import { isSafeUrl } from "../../grammar/urls.ts"
import { OPTIONAL_ENDS } from "../../host/tags/pairs.ts"
import { attributeOf, type Tag } from "../../host/tags/tags.ts"

const STYLES =
  "a abbr b bdo cite code del dfn em i ins kbd mark q s samp small span strike strong sub sup time tt u var".split(" ")

/** These only give a structure, which needs no frame. */
const PARTS = [...OPTIONAL_ENDS, ..."center dl ol picture ruby summary ul".split(" ")]

const OTHERS = "blockquote br details div figcaption figure h1 h2 h3 h4 h5 h6 hr img pre source table wbr".split(" ")

export const GITHUB_TAGS: readonly string[] = [...STYLES, ...PARTS, ...OTHERS]

function alignmentOf(tag: Tag): string | undefined {
  const align = tag.name === "center" ? "center" : attributeOf(tag, "align")?.toLowerCase()
  const isAligned = GITHUB_TAGS.includes(tag.name) && tag.name !== "table"
  return isAligned ? ["left", "center", "right", "justify"].find((known) => known === align) : undefined
}

/** A pair with no look of its own, such as a component, is a frame with a label. */
export const isFrame = (tag: Tag, isBlock: boolean): boolean =>
  !STYLES.includes(tag.name) &&
  !PARTS.includes(tag.name) &&
  !(isBlock && (tag.name === "details" || alignmentOf(tag) !== undefined))

/** Whether HTML inside a pair is rendered within its start tag. A sanitizer may drop an unknown element with its content. */
export const isContext = ({ name }: Tag): boolean => GITHUB_TAGS.includes(name) && name !== "details"

function styleOf(tag: Tag, resolveUrl: (url: string) => string): DecorationAttrs {
  const href = tag.name === "a" ? attributeOf(tag, "href") : undefined
  return {
    nodeName: tag.name,
    href: href !== undefined && isSafeUrl(href, "link") ? resolveUrl(href) : undefined,
    ...Object.fromEntries(["title", "lang", "dir"].map((name) => [name, attributeOf(tag, name)])),
  }
}

/** The element that goes around each thing in a pair which is no frame, if it needs one. */
export function wrapperOf(
  tag: Tag,
  isBlock: boolean,
  resolveUrl: (url: string) => string,
): DecorationAttrs | undefined {
  if (STYLES.includes(tag.name)) return styleOf(tag, resolveUrl)
  const align = alignmentOf(tag)
  if (isBlock && align) return { nodeName: "div", align }
  return isBlock && tag.name === "dd" ? { nodeName: "div", class: "markdown-description" } : undefined
}
