// How a stream's text is read at the place that it goes to. The rules are those of a paste, from `insert/`.

import { Fragment, type Mark, type Node, type ResolvedPos } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { isInCell, underMarks } from "../host/structure.ts"
import { type Destination, isOneLine, linesSlice, PADDING, takesLineInline } from "../insert/destination.ts"
import { footnotesIn, withFreeFootnotes, withNotes } from "../insert/footnotes.ts"
import { obtain } from "../memo.ts"
import type { Parsed } from "../parse/parser.ts"
import { cleanText } from "../parse/source.ts"
import { depthOfText } from "./extent.ts"
import { type Frames, inShape } from "./frames.ts"
import { preview } from "./preview/preview.ts"
import { createGrowingReader } from "./window.ts"

export interface Place extends Destination {
  /** Whether the marks are those of a selection, and so hold for all that replaces it. */
  marksAll: boolean
}

/** Where `labels` are not given, the text's own hold. */
export type Read = (text: string, labels?: Labels) => Parsed

export interface PlacedReader {
  frameAfter: Frames
  /** The document for a finished text. */
  readAll(text: string, read: Read): Node
}

interface Reading {
  codec: Internals
  place: Place
  /** The document of no text. */
  empty: Node
}

/** The document of no text, with inline content in it. */
const holding = (empty: Node, content: Fragment): Node =>
  empty.copy(empty.inlineContent ? content : Fragment.from(holding(empty.child(0), content)))

/** The document with other content in its first or its last text block, if that is a paragraph at its top level. */
function withEdge(
  { empty }: Reading,
  doc: Node,
  side: "firstChild" | "lastChild",
  change: (content: Fragment) => Fragment,
): Node {
  function changed(node: Node, model: Node): Node {
    if (node.type !== model.type) return node
    if (node.inlineContent) return node.copy(change(node.content))
    const index = side === "firstChild" ? 0 : node.childCount - 1
    return node.copy(node.content.replaceChild(index, changed(node.child(index), model.child(0))))
  }
  return changed(doc, empty)
}

const startsParagraph = (text: string, { $from }: Place): boolean =>
  /^[ \t]*\n[ \t]*\n/.test(text) && Boolean($from.nodeBefore)

/** The parser drops the blanks at a text's edges. Beside the host's text they count, and so does a blank line before it. */
function withEdges(reading: Reading, doc: Node, text: string, isComplete: boolean): Node {
  const { place, empty } = reading
  const { nodeBefore, nodeAfter } = place.$from
  const blanks = (own: string): Fragment => Fragment.from(own ? doc.type.schema.text(own) : null)
  if (doc.eq(empty) || !(nodeBefore || nodeAfter)) return doc
  const kept = text.trimEnd().length
  const trailing = isComplete && !text.includes("\n", kept) ? text.slice(kept) : ""
  const ended = withEdge(reading, doc, "lastChild", (content) => content.append(blanks(trailing)))
  if (startsParagraph(text, place) && !doc.inlineContent && !isInCell(reading.codec.roles, place.$from))
    return ended.copy(empty.content.append(ended.content))
  const leading = text.slice(0, text.length - text.trimStart().length)
  // A line end is a space in Markdown.
  const space = leading.includes("\n") ? (/\s$/.test(nodeBefore?.text ?? "") ? "" : " ") : leading
  return nodeBefore ? withEdge(reading, ended, "firstChild", (content) => blanks(space).append(content)) : ended
}

/** Each line of a text as inline content. */
function readLines(reading: Reading, text: string, readLine: (line: string, isLast: boolean) => readonly Node[]): Node {
  const { codec, place, empty } = reading
  const lines = text
    .split("\n")
    .flatMap((line, index, all) => (line.trim() ? [readLine(line.trim(), index === all.length - 1)] : []))
  const { content } = linesSlice(codec.roles, { ...place, marks: [] }, lines, (line) => line)
  const docs = content.content.map((line) => holding(empty, line.content))
  return docs.length > 1 ? empty.copy(Fragment.from(docs.flatMap(({ children }) => children))) : (docs[0] ?? empty)
}

function isInline({ codec: { roles }, place }: Reading, text: string): boolean {
  const { $from } = place
  if (isInCell(roles, $from)) return true
  const isEmpty = $from.parent.childCount === 0
  // An answer that rewrites a whole heading may bring the heading's marker, and an empty document takes all.
  if (isEmpty && ($from.depth === 0 || /^\s*#{1,6}(?:\s|$)/.test(text))) return false
  return isOneLine(text) && takesLineInline(roles, place) && !startsParagraph(text, place)
}

/** A quote that goes into a quote gives that its blocks. */
function withoutOwnQuotes({ nodes }: Roles, $pos: ResolvedPos, doc: Node): Node {
  let { content } = doc
  for (let depth = 1; depth < $pos.depth; depth++) {
    const { type } = $pos.node(depth)
    const first = content.firstChild
    if (first?.type === type && (type === nodes.blockquote || type === nodes.alert))
      content = first.content.append(content.cut(first.nodeSize))
  }
  return doc.copy(content)
}

function createMarker(marks: readonly Mark[]): (node: Node) => Node {
  const known = new WeakMap<Node, Node>()
  const marked = (node: Node): Node => (marks.length === 0 || node.isLeaf ? node : obtain(known, node, markAnew))
  function markAnew(node: Node): Node {
    const allowed = node.type.allowedMarks(marks)
    return node.copy(
      Fragment.fromArray(node.children.map((child) => (child.isInline ? underMarks(child, allowed) : marked(child)))),
    )
  }
  return marked
}

export function createPlacedReader(codec: Internals, place: Place, empty: Node, quietly: Read): PlacedReader {
  const { roles, shape } = codec
  const { $from, marks, marksAll } = place
  const reading: Reading = { codec, place, empty }
  const notes = footnotesIn(roles, $from.doc.content)
  const marked = createMarker(marks)

  /** A text may refer to the footnotes that the document has. */
  function knowingNotes(read: Read): Read {
    if (notes.size === 0) return read
    return (text, given) => read(text, withNotes(given ?? quietly(text).labels, notes))
  }

  function fitted(own: Node, text: string, isComplete: boolean): Node {
    const relabelled = notes.size > 0 ? own.copy(withFreeFootnotes(roles, own.content, $from, $from)) : own
    const doc = withEdges(reading, withoutOwnQuotes(roles, $from, relabelled), text, isComplete)
    return marksAll
      ? marked(doc)
      : withEdge(reading, doc, "firstChild", (content) => marked($from.parent.copy(content)).content)
  }

  /** The document for a text that is not read as blocks. */
  function readInline(text: string, read: Read, isFinished: boolean): Node | null {
    const { schema } = roles
    if ($from.parent.type.spec.code) return holding(empty, Fragment.from(text ? schema.text(text) : null))
    if (!place.isLiteral && !isInline(reading, text)) return null
    const doc = readLines(reading, text, (line, isLast) => {
      if (place.isLiteral) return [schema.text(line)]
      const parsed =
        isLast && !isFinished ? preview(PADDING + line, knowingNotes(read)) : knowingNotes(read)(PADDING + line)
      const own = shape.hostedBlocks(parsed.doc)
      const { content } = own.inlineContent ? own : own.child(0)
      return content.cut(Math.min(PADDING.length, content.size)).content
    })
    return fitted(doc, text, true)
  }

  const blocksAfter = inShape(shape, createGrowingReader(knowingNotes(quietly)))
  // The ends of frames are compared as they were parsed, so they hold only where fitting leaves them alone.
  const keepsEnds = notes.size === 0 && !(marksAll && marks.length > 0) && $from.depth <= depthOfText(empty)
  let [all, unread] = ["", ""]
  return {
    frameAfter(piece) {
      all += piece
      unread += piece
      const text = all
      const inline = readInline(text, quietly, false)
      if (inline) return { whole: () => inline }
      const { whole, ends } = blocksAfter(unread)
      unread = ""
      return { whole: () => fitted(whole(), text, false), ends: keepsEnds ? ends : undefined }
    },
    readAll(given, read) {
      const text = cleanText(given).clean
      return readInline(text, read, true) ?? fitted(shape.hostedSiblings(knowingNotes(read)(given).doc), text, true)
    },
  }
}
