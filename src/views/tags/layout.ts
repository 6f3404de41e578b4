// The decorations for what tags enclose, and for what is folded. They are a function of the document and of the folds that
// the person has opened or closed. ProseMirror cannot wrap several blocks in one element, so each gets its own.

import type { Node } from "prosemirror-model"
import { Decoration, type DecorationAttrs } from "prosemirror-view"
import { sourceOf } from "../../host/source.ts"
import { type Pair, pairTags } from "../../host/tags/pairs.ts"
import { attributeOf, holdsTags } from "../../host/tags/tags.ts"
import { obtain } from "../../memo.ts"
import { isContext, isFrame, wrapperOf } from "./elements.ts"
import { type Fold, headOf, startsOpen } from "./folds.ts"

/** What a node's view has to know of its siblings. Tags are given by their offsets. */
export interface Setting {
  /** The start tags that earlier siblings have left open. */
  within: string
  /** The tags whose partners are in other nodes, and those that have none. */
  parted: number[]
  unpaired: number[]
  /** Those that start a frame. */
  frames: number[]
  /** Its source is folded away up to this offset. */
  shownFrom: number
  /** It shows the triangle of a fold. */
  isControl?: boolean
  /** Its pair has nothing in it, as an anchor has not. */
  isEmpty?: boolean
}

export const alone = (): Setting => ({ within: "", parted: [], unpaired: [], frames: [], shownFrom: 0 })

export interface LayoutOptions {
  /** Whether the folds at some positions are open, whatever their source says. */
  chosen: ReadonlyMap<number, boolean>
  /** Without it, only containers fold. */
  pairsTags: boolean
  resolveUrl(url: string): string
  /** The triangle of a container. */
  foldWidget(pos: number, isOpen: boolean): Decoration
}

export interface Layout {
  decorations: Decoration[]
  folds: Fold[]
}

/** What one child gets from the pairs among its siblings. */
interface Look {
  /** Innermost first. */
  wrappers: DecorationAttrs[]
  setting?: Setting
  isHidden?: boolean
  isOpen?: boolean
}

/** The children of one node, while they are laid out. */
interface Row {
  parent: Node
  /** The position before each child, and the one after the last. */
  positions: number[]
  looks: Look[]
}

const posOf = ({ positions }: Row, index: number): number => positions[index] as number
const lookOf = ({ looks }: Row, index: number): Look => looks[index] as Look

function settingOf(row: Row, index: number): Setting {
  const look = lookOf(row, index)
  look.setting ??= alone()
  return look.setting
}

/** What starts in the block of a `<details>` has no frame, since that would go around the summary. */
function hasFrame({ parent }: Row, { start: { tag, index } }: Pair, details: readonly Pair[]): boolean {
  const isAround = ({ start }: Pair): boolean => start.index === index && start.tag.from < tag.from
  return isFrame(tag, !parent.inlineContent) && !details.some(isAround)
}

const startsFrame = (row: Row, { start }: Pair): boolean => settingOf(row, start.index).frames.includes(start.tag.from)

function encloseInline(row: Row, pair: Pair, { resolveUrl }: LayoutOptions): Decoration[] {
  const { start, end } = pair
  const [from, to] = [posOf(row, start.index + 1), posOf(row, end.index)]
  const attrs = startsFrame(row, pair)
    ? { nodeName: "span", class: "markdown-frame" }
    : wrapperOf(start.tag, false, resolveUrl)
  settingOf(row, start.index).isEmpty = from === to
  return attrs && from < to ? [Decoration.inline(from, to, attrs, { inclusiveStart: true, inclusiveEnd: true })] : []
}

/** A frame ends before its end tag, whose node may start the next frame. Raw HTML gets the other pairs as its `within`. */
function encloseBlocks(row: Row, pair: Pair, { resolveUrl }: LayoutOptions): void {
  const { start, end } = pair
  const isFramed = startsFrame(row, pair)
  const wrapper = wrapperOf(start.tag, true, resolveUrl)
  for (let index = start.index; index <= end.index; index++) {
    const { wrappers } = lookOf(row, index)
    const edges = [index === start.index && "start", index === end.index - 1 && "end"].filter(Boolean).join(" ")
    if (isFramed && index < end.index) wrappers.push({ nodeName: "div", class: "markdown-frame", "data-edges": edges })
    if (!holdsTags(row.parent.child(index))) wrappers.push(...(wrapper ? [wrapper] : []))
    else if (index > start.index && isContext(start.tag)) {
      const setting = settingOf(row, index)
      setting.within = start.tag.text + setting.within
    }
  }
}

function foldDetails(row: Row, pair: Pair, pairs: readonly Pair[], { chosen }: LayoutOptions): Fold {
  const { start, end } = pair
  const { control, body } = headOf(row.parent, pair, pairs)
  const from = posOf(row, start.index)
  const isOpen = chosen.get(from) ?? attributeOf(start.tag, "open") !== undefined
  const setting = Object.assign(settingOf(row, control), { isControl: true })
  if (control > start.index) setting.within += "<details>"
  lookOf(row, control).isOpen = isOpen
  // What follows the end tag in its node is outside the fold.
  const hasMore = sourceOf(row.parent.child(end.index)).slice(end.tag.to).trim() !== ""
  if (!isOpen && hasMore && body <= end.index) settingOf(row, end.index).shownFrom = end.tag.to
  if (!isOpen) for (const look of row.looks.slice(body, end.index + Number(!hasMore))) look.isHidden = true
  return { from, body: posOf(row, body), to: posOf(row, end.index + 1), isOpen }
}

function decorationsOf({ wrappers, setting, isHidden, isOpen }: Look, from: number, to: number): Decoration[] {
  const attrs = isHidden ? [...wrappers, { class: "markdown-folded" }] : wrappers
  // As a string, an equal setting makes an equal decoration, and the node is not drawn again.
  const own = setting ? [Decoration.node(from, to, {}, { setting: JSON.stringify(setting), isOpen })] : []
  return [...own, ...attrs.map((one) => Decoration.node(from, to, one))]
}

const nodesWithLayout = new WeakMap<Node, boolean>()

/** Whether a node has tags or a fold, at any depth. */
export const hasLayout = (node: Node): boolean =>
  !node.isText &&
  obtain(
    nodesWithLayout,
    node,
    () => holdsTags(node) || startsOpen(node) !== undefined || node.children.some(hasLayout),
  )

function layOut(parent: Node, start: number, options: LayoutOptions, { decorations, folds }: Layout): void {
  const row: Row = { parent, positions: [start], looks: parent.children.map(() => ({ wrappers: [] })) }
  for (const [index, child] of parent.children.entries()) row.positions.push(posOf(row, index) + child.nodeSize)

  const { pairs, unpaired } = options.pairsTags ? pairTags(parent) : { pairs: [], unpaired: [] }
  for (const { tag, index } of unpaired) settingOf(row, index).unpaired.push(tag.from)
  const details = parent.inlineContent ? [] : pairs.filter(({ start }) => start.tag.name === "details")
  for (const pair of pairs) {
    for (const { tag, index } of [pair.start, pair.end]) settingOf(row, index).parted.push(tag.from)
    if (hasFrame(row, pair, details)) settingOf(row, pair.start.index).frames.push(pair.start.tag.from)
    if (parent.inlineContent) decorations.push(...encloseInline(row, pair, options))
    else encloseBlocks(row, pair, options)
    if (details.includes(pair)) folds.push(foldDetails(row, pair, pairs, options))
  }

  const isOpenAtFirst = startsOpen(parent)
  if (isOpenAtFirst !== undefined) {
    const isOpen = options.chosen.get(start - 1) ?? isOpenAtFirst
    folds.push({ from: start - 1, body: posOf(row, 1), to: start + parent.nodeSize - 1, isOpen })
    decorations.push(options.foldWidget(start, isOpen))
    if (!isOpen) for (const look of row.looks.slice(1)) look.isHidden = true
  }

  for (const [index, child] of parent.children.entries()) {
    decorations.push(...decorationsOf(lookOf(row, index), posOf(row, index), posOf(row, index + 1)))
    if (hasLayout(child) && !holdsTags(child)) layOut(child, posOf(row, index) + 1, options, { decorations, folds })
  }
}

export function layoutOf(doc: Node, options: LayoutOptions): Layout {
  const layout: Layout = { decorations: [], folds: [] }
  if (hasLayout(doc)) layOut(doc, 0, options, layout)
  return layout
}
