// Other spellings for the links in a written line, each of which is checked by reading.

import { Fragment, type Mark, type Node } from "prosemirror-model"
import { type Replacement, replaced } from "../../grammar/replace.ts"
import { withAttrs } from "../../host/rebuild.ts"
import type { Writer } from "../writer.ts"

/** How many readings one list of changes is worth. What is still in doubt after them keeps its ordinary spelling. */
const MAX_READINGS = 64

/** What a line says, whichever of its links are `bare`. */
function readLine({ roles, read }: Writer, line: string): Node {
  // A word in front keeps a heading's or a cell's text from being read as a block.
  const content = read(`a ${line.replace(/[\r\n][\s>]*/g, "\n")}`)
  const block = content.firstChild?.isTextblock ? content.firstChild : roles.schema.topNodeType.create(null, content)
  const plain = (mark: Mark): Mark =>
    roles.read(mark, "bare") == null ? mark : withAttrs(mark, roles.attrs(mark.type, { bare: undefined }))
  return block.copy(Fragment.from(block.children.map((node) => node.mark(node.marks.map(plain)))))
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

/** The line with those changes that leave it reading alike. A stretch takes the change of the first list that does. */
export function respelled(
  writer: Writer,
  line: string,
  lists: readonly (readonly Replacement[])[],
  accepts: (actual: Node, changes: readonly Replacement[]) => boolean = () => true,
): string {
  if (lists.every(({ length }) => length === 0)) return line
  const expected = readLine(writer, line)
  let kept: Replacement[] = []
  let readings = 0
  function keep(changes: readonly Replacement[]): void {
    if (changes.length === 0 || ++readings > MAX_READINGS) return
    const tried = kept.concat(changes).sort((a, b) => a.from - b.from)
    const actual = readLine(writer, replaced(line, tried))
    if (readsAlike(writer, expected, actual) && accepts(actual, changes)) kept = tried
    else if (changes.length > 1) {
      keep(changes.slice(0, changes.length >> 1))
      keep(changes.slice(changes.length >> 1))
    }
  }
  for (const changes of lists) {
    const taken = new Set(kept.map(({ from }) => from))
    readings = 0
    keep(changes.filter(({ from }) => !taken.has(from)))
  }
  return replaced(line, kept)
}
