// Reading a growing text in linear time. Only a window at its end is parsed, and its nodes replace those after a cut.
//
// A cut can lie deep inside a list, a table or code. The window then starts with the lines that open those, and what they
// are read as is skipped.

import type { Node, ResolvedPos } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { type Labels, normalizeLabel } from "../grammar/labels.ts"
import { isList, isTight } from "../host/structure.ts"
import type { Block } from "../parse/block.ts"
import { isListName } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import type { Frames } from "./frames.ts"
import { preview } from "./preview/preview.ts"
import { lastBlocks } from "./preview/unfinished-line.ts"

/** A shorter window is not worth cutting. */
const SHORT = 400

interface Window {
  text: string
  /** Its own document, as it was last shown. */
  doc: Node
  /** The whole document at the time of the cut. */
  base: Node
  /** The cut's position in each of the two. */
  skip: number
  cut: number
}

/** Where a window may be cut: the start of a line, and how far its position is from the document's end. */
interface CutPoint {
  offset: number
  tail: number
  /** The blocks that it is in. */
  around: Block[]
}

const lineStart = (text: string, at: number): number => (at > 0 ? text.lastIndexOf("\n", at - 1) + 1 : 0)

/** Deepest first. The last two of any siblings stay, since the last may yet change the one before it. */
function cutPointsIn(parsed: Parsed): CutPoint[] {
  const { clean } = parsed.source
  const spine = lastBlocks(parsed)
  const points = [parsed.blocks, ...spine.map(({ children }) => children)].flatMap((siblings, depth) => {
    const [first, second] = siblings.slice(-2)
    if (siblings.length < 3 || !first?.node || !second?.node) return []
    return {
      offset: lineStart(clean, first.from),
      tail: first.node.nodeSize + second.node.nodeSize + depth,
      around: spine.slice(0, depth),
    }
  })
  const code = spine.at(-1)
  const text = code?.name === "fence" ? (code.node?.textContent ?? "") : ""
  const twoLinesBack = (own: string, end: number): number => lineStart(own, lineStart(own, end) - 1)
  if (code && twoLinesBack(text, text.length) > 0)
    points.push({
      offset: twoLinesBack(clean, code.to),
      tail: text.length - twoLinesBack(text, text.length) + spine.length,
      around: spine,
    })
  return points.reverse()
}

/** The lines that open the blocks around a cut point. A list or a quote has its marker on each of its own. */
function openingLines(text: string, { around, offset }: CutPoint): string {
  let [lines, taken] = ["", 0]
  for (const { name, from, children } of around) {
    if (isListName(name) || name === "blockquote") continue
    const to =
      name === "table"
        ? (children[0] as Block).to
        : name === "container"
          ? lineStart(text, (children[0] as Block).from) - 1
          : from
    const end = Math.min(offset, text.indexOf("\n", to) + 1)
    lines += text.slice(Math.max(taken, lineStart(text, from)), end)
    taken = Math.max(taken, end)
  }
  return lines
}

/** Whether what follows one position can go on from the other. */
function canJoin($a: ResolvedPos, $b: ResolvedPos): boolean {
  let depth = $a.depth
  if (depth !== $b.depth) return false
  while (depth > 0 && $a.node(depth).type.compatibleContent($b.node(depth).type)) depth--
  return depth === 0
}

function endsAlike(a: Node, b: Node, tail: number): boolean {
  if (tail > b.content.size) return false
  const [$a, $b] = [a.resolve(a.content.size - tail), b.resolve(b.content.size - tail)]
  return canJoin($a, $b) && $a.parent.content.cut($a.parentOffset).eq($b.parent.content.cut($b.parentOffset))
}

/** Whether the window's new document still has the blocks that the cut is in. */
const fits = ({ base, cut, skip }: Window, next: Node): boolean =>
  cut === 0 || (skip <= next.content.size && canJoin(base.resolve(cut), next.resolve(skip)))

/** The document with the window's nodes after the cut. A list that the window shows to be loose is loose. */
function grafted({ base, cut, skip }: Window, { doc: own, roles }: Parsed): Node {
  if (cut === 0) return own
  const [$cut, $skip] = [base.resolve(cut), own.resolve(skip)]
  const tr = new Transform(base.replace(cut, base.content.size, own.slice(skip, own.content.size, true)))
  for (let depth = 1; depth <= $cut.depth; depth++) {
    const [list, part] = [$cut.node(depth), $skip.node(depth)]
    if (!isList(roles, part.type) || isTight(roles, part)) continue
    for (const [name, value] of Object.entries(roles.attrs(list.type, { tight: false, spread: true })))
      if (list.attrs[name] !== value) tr.setNodeAttribute($cut.before(depth), name, value)
  }
  return tr.doc
}

export function createGrowingReader(parse: (text: string, labels: Labels) => Parsed): Frames {
  const labels = { links: Object.create(null) as Record<string, Labels["links"][string]>, footnotes: new Set<string>() }
  /** What has stood in brackets before the window. */
  const mentioned = new Set<string>()
  const show = (text: string): Parsed => preview(text, (own) => parse(own, labels))
  let all = ""
  const { doc: empty } = show("")
  const uncut = (text: string): Window => ({ text, doc: empty, base: empty, skip: 0, cut: 0 })
  let window = uncut("")

  /** Notes the new definitions, and gives their labels. */
  function learn({ definitions, footnotes }: Parsed): string[] {
    const links = definitions.filter(({ label }) => !labels.links[label])
    const notes = [...footnotes].filter((label) => !labels.footnotes.has(label))
    for (const link of links) labels.links[link.label] ??= link
    for (const label of notes) labels.footnotes.add(label)
    return [...links.map(({ label }) => label), ...notes.map((label) => `^${label}`)]
  }

  function advance(parsed: Parsed, whole: () => Node): void {
    const { size } = parsed.doc.content
    for (const point of cutPointsIn(parsed).filter(({ tail }) => size - tail > window.skip)) {
      // A blank first line keeps the window from starting with front matter.
      const text = `\n${openingLines(window.text, point)}${window.text.slice(point.offset)}`
      const { doc: own } = show(text)
      if (!endsAlike(parsed.doc, own, point.tail)) continue
      for (const [, label = ""] of window.text.slice(0, point.offset).matchAll(/\[([^[\]]+)\]/g))
        mentioned.add(normalizeLabel(label))
      const base = whole()
      window = { text, doc: own, base, skip: own.content.size - point.tail, cut: base.content.size - point.tail }
      return
    }
  }

  return (piece) => {
    all += piece
    window.text += piece
    let parsed = show(window.text)
    const defined = learn(parsed)
    if (defined.length > 0) parsed = show(window.text)
    if (defined.some((label) => mentioned.has(label)) || !fits(window, parsed.doc)) {
      window = uncut(all)
      parsed = show(all)
    }
    const own = window
    const { doc: before, skip } = own
    const whole = (): Node => grafted(own, parsed)
    const isSameUpToCut = skip > 0 && before.cut(0, skip).eq(parsed.doc.cut(0, skip))
    own.doc = parsed.doc
    if (own.text.length > SHORT && !parsed.joined) advance(parsed, whole)
    return { whole, ends: isSameUpToCut ? { before, after: parsed.doc, floor: skip } : undefined }
  }
}
