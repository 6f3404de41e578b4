// `autolinks: "bare"`. Where a bare URL ends depends on all that stands around it, so each is checked by reading.

import { Fragment, type Node } from "prosemirror-model"
import { bareUrlAt, nextEmail } from "../../grammar/bare-links.ts"
import { charBefore } from "../../grammar/characters.ts"
import { type Replacement, replaced } from "../../grammar/replace.ts"
import { angleHref } from "../../grammar/urls.ts"
import type { Autolinks } from "../../syntax/definitions.ts"
import { openersAt } from "../../syntax/raw.ts"
import { reservedIn } from "../../syntax/reserved.ts"
import type { Writer } from "../writer.ts"
import { joinEscaped } from "./escape.ts"
import { destination } from "./literals.ts"
import { createPart } from "./parts.ts"

/** A link in angle brackets, a link whose text is its `www.` address, or a word whose escapes keep it from being one. */
const WRITTEN =
  /<([^\s<>][^\s<>:@]*[:@][^\s<>]+)>|\[(www\.(?:[^\s[\]\\]|\\\S)+)\]\(http:\/\/www\.\S{1,2000}?\)|(?:https?\\:|www\\\.)[^\s<]{1,2000}|\\@/gi
const ESCAPE = /\\([!-/:-@[-`{-~])/g

/** How many readings one line is worth. What is still in doubt after them keeps its ordinary spelling. */
const MAX_READINGS = 64

/** The stretches of a written line that have a bare spelling. */
function respellings(line: string): Replacement[] {
  const found: Replacement[] = []
  WRITTEN.lastIndex = 0
  for (let match = WRITTEN.exec(line); match; match = WRITTEN.exec(line)) {
    const { 0: written, 1: address, 2: label, index: from } = match
    let bare = address ?? (label ?? written).replace(ESCAPE, "$1")
    let to = from + written.length
    if (!address && !label && bare !== "@") {
      // What trails the URL keeps its escapes.
      bare = bare.slice(0, bareUrlAt(bare, 0)?.to ?? bare.search(/[:.]/) + 1)
      to = from
      for (const char of bare.split("")) to += line.startsWith(`\\${char}`, to) ? 2 : 1
      WRITTEN.lastIndex = to
    }
    found.push({ from, to, text: bare })
  }
  return found
}

/** Whether two readings are the same, but for text that has become a link to itself. */
function readsAlike({ roles }: Writer, expected: Node, actual: Node): boolean {
  const { link } = roles.marks
  if (expected.content.size !== actual.content.size) return false
  const wasLinked = new Uint8Array(expected.content.size)
  expected.forEach((node, offset) => {
    if (link?.isInSet(node.marks)) wasLinked.fill(1, offset, offset + node.nodeSize)
  })
  const content: Node[] = []
  actual.forEach((node, offset) => {
    const isNewLink = link?.isInSet(node.marks) && !wasLinked.subarray(offset, offset + node.nodeSize).includes(1)
    content.push(link && isNewLink ? node.mark(link.removeFromSet(node.marks)) : node)
  })
  return Fragment.from(content).eq(expected.content)
}

/** Outside a link, a run that has lost its escape could pair with one in another paragraph. */
function linksEachRun({ roles }: Writer, { children }: Node, changes: readonly Replacement[]): boolean {
  const linked = new Set(children.filter(({ marks }) => roles.marks.link?.isInSet(marks)).map(({ text }) => text))
  return changes.every(({ text }) => linked.has(text) || text[0] === "[" || !/[*_~]/.test(text))
}

const isReserved = ({ table }: Writer, url: string): boolean => reservedIn(table, url, "link").length > 0

/** Whether GFM and the dialect's own reader both link a URL that stands bare. */
function canBeBare(writer: Writer, line: string, { from, to, text }: Replacement): boolean {
  if (line[from] === "<" && !bareUrlAt(text, 0) && !nextEmail(text, 0)) return false
  const after = /^\S*/.exec(line.slice(to))?.[0] ?? ""
  const allows = ({ bare }: Autolinks): boolean => bare?.(text, charBefore(line, from), after) ?? true
  return writer.table.autolinks.every(allows) && !isReserved(writer, text)
}

/** Whether the dialect's reader links `<url>`. It cannot where `<` is reserved, as in MDX. */
const canBeAngled = (writer: Writer, url: string): boolean =>
  writer.table.autolinks.every(({ angle }) => angle?.(url) ?? true) &&
  !isReserved(writer, url) &&
  !openersAt(writer.table.raws, "<", 0).some(({ reserved }) => reserved)

/** A link to itself as `[url](url)`. */
function spelledOut(writer: Writer, change: Replacement): Replacement {
  const { table } = writer
  const label = joinEscaped(writer, [createPart("text", change.text, true)], "anywhere", "unknown")
  return { ...change, text: `[${label}]${destination(table, angleHref(change.text) ?? change.text, null)}` }
}

/** The line with each link to itself in the shortest spelling that works, but for those that stay as they are `spelled`. */
export function respellAutolinks(writer: Writer, line: string, spelled: readonly string[] = []): string {
  const copied = new Set(spelled)
  const all = respellings(line).filter(({ from, to }) => !copied.has(line.slice(from, to)))
  const isLink = ({ from }: Replacement): boolean => line[from] === "<" || line[from] === "["
  // Text need not be a link to the dialect's reader, and the text of an `<a>` must not be one.
  const isInAnchor = ({ from }: Replacement): boolean => /<a\s[^<>]*>$/i.test(line.slice(Math.max(0, from - 999), from))
  const bare = all.filter((one) =>
    isLink(one)
      ? (writer.bareLinks && canBeBare(writer, line, one)) || (writer.table.hasCustom && isInAnchor(one))
      : writer.bareLinks === "all" && !isReserved(writer, one.text),
  )
  const unangled = all.filter(({ from, text }) => line[from] === "<" && !canBeAngled(writer, text))
  if (bare.length + unangled.length === 0) return line
  // A word in front keeps a heading's or a cell's text from being read as a block.
  const read = (text: string): Node => {
    const content = writer.read(`a ${text.replace(/[\r\n][\s>]*/g, "\n")}`)
    return content.firstChild?.isTextblock ? content.firstChild : writer.roles.schema.topNodeType.create(null, content)
  }
  const expected = read(line)
  let kept: Replacement[] = []
  let readings = 0
  function keep(changes: Replacement[]): void {
    if (++readings > MAX_READINGS) return
    const tried = kept.concat(changes).sort((a, b) => a.from - b.from)
    const actual = read(replaced(line, tried))
    if (readsAlike(writer, expected, actual) && linksEachRun(writer, actual, changes)) kept = tried
    else if (changes.length > 1) {
      keep(changes.slice(0, changes.length >> 1))
      keep(changes.slice(changes.length >> 1))
    }
  }
  if (bare.length > 0) keep(bare)
  const respelled = new Set(kept)
  const left = unangled.filter((one) => !respelled.has(one))
  readings = 0
  if (left.length > 0) keep(left.map((one) => spelledOut(writer, one)))
  return replaced(line, kept)
}
