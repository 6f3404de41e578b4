// Typed HTML. A tag within prose stays text, since people write about tags.

import { htmlBlockKind, openTagEnd, unbalancedTags } from "../../grammar/html.ts"
import { isInCell } from "../../host/structure.ts"
import type { Conversion, Site } from "../setup.ts"
import { insertBefore, isLive, replaceWithInline } from "../site.ts"
import type { Target } from "./target.ts"

const CLOSER_OR_COMMENT = /<\/[a-z][a-z\d-]*\s*>|<!--.*?-->/iy
const OPEN_TAG = /^(?:<[^<>]*> *)*<(?:!--(?!.*-->)|[a-z][^<>=]*=[^<>]*$)/i
const BREAK = /<br ?\/?>$/i

function hasOnlyTags(line: string): boolean {
  let at = 0
  while (at < line.length) {
    CLOSER_OR_COMMENT.lastIndex = at
    const { to, isWhole } = openTagEnd(line, at)
    if (!isWhole && !CLOSER_OR_COMMENT.test(line)) return false
    at = isWhole ? to : CLOSER_OR_COMMENT.lastIndex
    while (line[at] === " ") at++
  }
  return true
}

/** Whether a line starts with a tag or a comment that is still being typed. Markers in it are text. */
export const isInTypedTag = ({ setup, rules, unmasked, caret }: Site): boolean =>
  Boolean(setup.roles.nodes.htmlBlock) &&
  rules.htmlBlock !== false &&
  OPEN_TAG.test(unmasked.slice(unmasked.lastIndexOf("\n", caret - 1) + 1, caret))

/** A whole element, such as `<summary>More</summary>`. */
const isElement = (line: string): boolean =>
  line.endsWith(">") && Object.values(unbalancedTags(line)).flat().length === 0

/** A line of tags or comments, or an element, if Markdown reads it as an HTML block that ends there. */
export function makeHtmlBlock({ tr, pos, roles, marker }: Target): boolean {
  const line = marker.textBetween(0, marker.size).replaceAll("\u00a0", " ").trim()
  // An address in an attribute may have become a link. Any other mark has taken its markers out of the text.
  const isText = marker.content.every(
    ({ isText, marks }) => isText && marks.every(({ type }) => type === roles.marks.link),
  )
  const kind = htmlBlockKind(line)
  // A lone `<br>` is read as a paragraph.
  if (!isText || !kind || kind.end?.test(line) === false || !(hasOnlyTags(line) || isElement(line)) || line === "<br>")
    return false
  return insertBefore(tr, pos, roles.nodes.htmlBlock?.create(null, roles.schema.text(line)))
}

/** `<br>` is how Markdown breaks a line in a cell. */
export function cellBreakConversion(site: Site): Conversion | null {
  const { setup, text, caret, rules, $caret } = site
  const { hardBreak } = setup.roles.nodes
  const tag = BREAK.exec(text.slice(Math.max(0, caret - 6), caret))?.[0]
  if (!tag || !hardBreak || rules.cellBreak === false || !isInCell(setup.roles, $caret)) return null
  const range = { from: caret - tag.length, to: caret }
  if (!isLive(site, range.from)) return null
  return { literal: [range], apply: (tr) => replaceWithInline(tr, site, range, hardBreak.create()) }
}
