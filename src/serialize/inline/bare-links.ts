// `autolinks: "bare"`. Where a bare URL ends depends on all that stands around it, so each is checked by reading.

import { Fragment, type Node } from "prosemirror-model"
import { bareUrlAt, nextEmail } from "../../grammar/bare-links.ts"
import type { Writer } from "../writer.ts"

/** A stretch of a written line, and its bare spelling. */
interface Respelling {
  from: number
  to: number
  bare: string
}

/** A link in angle brackets, a link whose text is its `www.` address, or a word whose escapes keep it from being one. */
const WRITTEN = /<([^\s<>]+[:@][^\s<>]+)>|\[(www\.\S+?)\]\(http:\/\/www\.\S+?\)|(?:https?\\:|www\\\.)[^\s<]+|\\@/gi
const ESCAPE = /\\([!-/:-@[-`{-~])/g

/** How many readings one line is worth. What is still in doubt after them keeps its ordinary spelling. */
const MAX_READINGS = 64

function respellings(line: string): Respelling[] {
  const found: Respelling[] = []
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
    found.push({ from, to, bare })
  }
  return found
}

function respelled(line: string, changes: readonly Respelling[]): string {
  let text = ""
  let copied = 0
  for (const { from, to, bare } of changes) {
    text += line.slice(copied, from) + bare
    copied = to
  }
  return text + line.slice(copied)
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
function linksEachRun({ roles }: Writer, { children }: Node, changes: readonly Respelling[]): boolean {
  const linked = new Set(children.filter(({ marks }) => roles.marks.link?.isInSet(marks)).map(({ text }) => text))
  return changes.every(({ bare }) => linked.has(bare) || !/[*_~]/.test(bare))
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
  let kept: Respelling[] = []
  let readings = 0
  function keep(changes: Respelling[]): void {
    if (++readings > MAX_READINGS) return
    const tried = kept.concat(changes)
    const actual = read(respelled(line, tried))
    if (readsAlike(writer, expected, actual) && linksEachRun(writer, actual, changes)) kept = tried
    else if (changes.length > 1) {
      keep(changes.slice(0, changes.length >> 1))
      keep(changes.slice(changes.length >> 1))
    }
  }
  keep(all)
  return respelled(line, kept)
}
