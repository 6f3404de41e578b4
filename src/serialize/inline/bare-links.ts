// `autolinks: "bare"`. Where a bare URL ends depends on all that stands around it, so each is checked by reading.

import { Fragment, type Node } from "prosemirror-model"
import { bareUrlAt, nextEmail } from "../../grammar/bare-links.ts"
import { type Replacement, replaced } from "../../grammar/replace.ts"
import { angleHref } from "../../grammar/urls.ts"
import { openersAt } from "../../syntax/raw.ts"
import type { Writer } from "../writer.ts"
import { destination, escapeString } from "./literals.ts"

/** A link in angle brackets, a link whose text is its `www.` address, or a word whose escapes keep it from being one. */
const WRITTEN = /<([^\s<>]+[:@][^\s<>]+)>|\[(www\.\S+?)\]\(http:\/\/www\.\S+?\)|(?:https?\\:|www\\\.)[^\s<]+|\\@/gi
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
    if (address && !bareUrlAt(address, 0) && !nextEmail(address, 0)) continue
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
  const content: Node[] = []
  actual.forEach((node, offset) => {
    const isNewLink = link?.isInSet(node.marks) && !expected.rangeHasMark(offset, offset + node.nodeSize, link)
    content.push(link && isNewLink ? node.mark(link.removeFromSet(node.marks)) : node)
  })
  return Fragment.from(content).eq(expected.content)
}

/** Outside a link, a run that has lost its escape could pair with one in another paragraph. */
function linksEachRun({ roles }: Writer, { children }: Node, changes: readonly Replacement[]): boolean {
  const linked = new Set(children.filter(({ marks }) => roles.marks.link?.isInSet(marks)).map(({ text }) => text))
  return changes.every(({ text }) => linked.has(text) || text[0] === "[" || !/[*_~]/.test(text))
}

/** The line with every URL and address bare that can be, but for those that are to stay as they are `spelled`. */
export function withBareLinks(writer: Writer, line: string, spelled: readonly string[] = []): string {
  const all = respellings(line).filter(({ from, to }) => {
    const written = line.slice(from, to)
    return (writer.bareLinks === "all" || /^[<[]/.test(written)) && !spelled.includes(written)
  })
  if (all.length === 0) return line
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
  keep(all)
  // Where `<` is reserved, as in MDX, a link that cannot be bare is spelled out.
  const angled = openersAt(writer.table.raws, "<", 0).some(({ reserved }) => reserved)
    ? all.filter(({ from }) => line[from] === "<")
    : []
  for (const change of angled.filter((one) => !kept.includes(one))) {
    const { text } = change
    keep([
      {
        ...change,
        text: `[${escapeString(text, /[*_~`[\]{]/g)}]${destination(writer.table, angleHref(text) ?? text, null)}`,
      },
    ])
  }
  return replaced(line, kept)
}
