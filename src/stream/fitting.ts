// Fitting a stream's text to the place that it goes to. It is read there as a paste is, by `insert/reading.ts`.

import { Fragment, type Mark, type Node, type ResolvedPos } from "prosemirror-model"
import type { Internals } from "../codec.ts"
import type { Roles } from "../host/roles.ts"
import { isInCell, underMarks } from "../host/structure.ts"
import { type Destination, holdsBlocks, isOneLine, linesSlice, takesLineInline } from "../insert/destination.ts"
import { footnotesIn, withFreeFootnotes } from "../insert/footnotes.ts"
import { quietly, type Read, readerAt, readLine } from "../insert/reading.ts"
import { obtain } from "../memo.ts"
import type { ReadOptions } from "../parse/options.ts"
import { cleanText } from "../parse/source.ts"
import { depthOfText } from "./extent.ts"
import { type Frames, inShape } from "./frames.ts"
import { preview } from "./preview/preview.ts"
import { createGrowingReader } from "./window.ts"

export interface StreamDestination extends Destination {
  /** Whether the marks are those of a selection, and so hold for all that replaces it. */
  marksAll: boolean
}

export interface FittingReader {
  frameAfter: Frames
  /** The document for a finished text. */
  readAll(text: string, options: ReadOptions): Node
}

interface Fitting {
  codec: Internals
  at: StreamDestination
  /** The document of no text. */
  empty: Node
}

/** The document of no text, with inline content in it. */
const holding = (empty: Node, content: Fragment): Node =>
  empty.copy(empty.inlineContent ? content : Fragment.from(holding(empty.child(0), content)))

/** The document with other content in its first or its last text block, if that is a paragraph at its top level. */
function withEdge(
  { empty }: Fitting,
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

const startsParagraph = (text: string, { $from }: Destination): boolean =>
  /^[ \t]*\n[ \t]*\n/.test(text) && Boolean($from.nodeBefore)

/** The parser drops the blanks at a text's edges. Beside the host's text they count, and so does a blank line before it. */
function withEdges(fitting: Fitting, doc: Node, text: string, isComplete: boolean): Node {
  const { at, empty } = fitting
  const { nodeBefore, nodeAfter } = at.$from
  const blanks = (own: string): Fragment => Fragment.from(own ? doc.type.schema.text(own) : null)
  if (doc.eq(empty) || !(nodeBefore || nodeAfter)) return doc
  const kept = text.trimEnd().length
  const trailing = isComplete && !text.includes("\n", kept) ? text.slice(kept) : ""
  const ended = withEdge(fitting, doc, "lastChild", (content) => content.append(blanks(trailing)))
  if (startsParagraph(text, at) && !doc.inlineContent && !isInCell(fitting.codec.roles, at.$from))
    return ended.copy(empty.content.append(ended.content))
  const leading = text.slice(0, text.length - text.trimStart().length)
  // A line end is a space in Markdown.
  const space = leading.includes("\n") ? (/\s$/.test(nodeBefore?.text ?? "") ? "" : " ") : leading
  return nodeBefore ? withEdge(fitting, ended, "firstChild", (content) => blanks(space).append(content)) : ended
}

/** Each line of a text as inline content. It is `null` if a line has a block, and that can stand there. */
function readLines({ codec, at, empty }: Fitting, text: string, read: Read, isArriving: boolean): Node | null {
  const { roles } = codec
  const lines: (readonly Node[])[] = []
  for (const { 0: own, index } of text.matchAll(/[^\n]+/g)) {
    const line = own.trim()
    if (!line) continue
    const isOpen = isArriving && index + own.length === text.length
    const show: Read = isOpen ? (padded) => preview(padded, read) : read
    const inline = at.isLiteral ? null : readLine(codec, show, line, isOpen)
    if (!inline && !at.isLiteral && holdsBlocks(roles, at.$from)) return null
    lines.push(inline?.content.content ?? [roles.schema.text(line)])
  }
  const docs = linesSlice(roles, { ...at, marks: [] }, lines).content.content.map(({ content }) =>
    holding(empty, content),
  )
  return docs.length > 1 ? empty.copy(Fragment.from(docs.flatMap(({ children }) => children))) : (docs[0] ?? empty)
}

function isInline({ codec: { roles }, at }: Fitting, text: string): boolean {
  const { $from } = at
  if (isInCell(roles, $from)) return true
  const isEmpty = $from.parent.childCount === 0
  // An answer that rewrites a whole heading may bring the heading's marker, and an empty document takes all.
  if (isEmpty && ($from.depth === 0 || /^\s*#{1,6}(?:\s|$)/.test(text))) return false
  return isOneLine(text) && takesLineInline(roles, at) && !startsParagraph(text, at)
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

/** Most nodes of a frame are those of the one before, so each is marked only once. */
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

export function createFittingReader(
  codec: Internals,
  at: StreamDestination,
  empty: Node,
  options: ReadOptions,
): FittingReader {
  const { roles, shape } = codec
  const { $from, marks, marksAll } = at
  const fitting: Fitting = { codec, at, empty }
  const hasNotes = footnotesIn(roles, $from.doc.content).size > 0
  const marked = createMarker(marks)

  function fitted(own: Node, text: string, isComplete: boolean): Node {
    const relabelled = hasNotes ? own.copy(withFreeFootnotes(roles, own.content, $from, $from)) : own
    const doc = withEdges(fitting, withoutOwnQuotes(roles, $from, relabelled), text, isComplete)
    return marksAll
      ? marked(doc)
      : withEdge(fitting, doc, "firstChild", (content) => marked($from.parent.copy(content)).content)
  }

  /** The document for a text that is not read as blocks. */
  function readInline(text: string, read: Read, isArriving: boolean): Node | null {
    if ($from.parent.type.spec.code) return holding(empty, Fragment.from(text ? roles.schema.text(text) : null))
    const doc = at.isLiteral || isInline(fitting, text) ? readLines(fitting, text, read, isArriving) : null
    return doc && fitted(doc, text, true)
  }

  const readFrame = readerAt(codec, at, quietly(options))
  const blocksAfter = inShape(shape, createGrowingReader(readFrame))
  // The ends of frames are compared as they were parsed, so they hold only where fitting leaves them alone.
  const keepsEnds = !hasNotes && !(marksAll && marks.length > 0) && $from.depth <= depthOfText(empty)
  let [all, unread] = ["", ""]
  return {
    frameAfter(piece) {
      all += piece
      unread += piece
      const text = all
      const inline = readInline(text, readFrame, true)
      if (inline) return { whole: () => inline }
      const { whole, ends } = blocksAfter(unread)
      unread = ""
      return { whole: () => fitted(whole(), text, false), ends: keepsEnds ? ends : undefined }
    },
    readAll(given, ownOptions) {
      const read = readerAt(codec, at, ownOptions)
      const text = cleanText(given).clean
      return readInline(text, read, false) ?? fitted(shape.hostedSiblings(read(given).doc), text, true)
    },
  }
}
