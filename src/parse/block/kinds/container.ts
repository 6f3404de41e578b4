// Custom containers: blocks between a head and a closer, or under a head and behind a margin.

import type { Node } from "prosemirror-model"
import { blanksStart } from "../../../grammar/characters.ts"
import type { Roles } from "../../../host/roles.ts"
import { obtain } from "../../../memo.ts"
import type { ContainerSyntax, Head } from "../../../syntax/containers.ts"
import {
  closerOf,
  containerNode,
  definitionsFor,
  headAt,
  isAlert,
  isFence,
  titleTypeOf,
} from "../../../syntax/containers.ts"
import { readTitle } from "../../../syntax/titles.ts"
import type { Block } from "../../block.ts"
import { headOf } from "../../block.ts"
import { spendWork } from "../../budget.ts"
import { addLine } from "../../lines.ts"
import type { Reader } from "../../reader.ts"
import type { Ahead } from "../ahead.ts"
import { lookAhead, sourceLineEnd } from "../ahead.ts"
import { CODE_INDENT, isBlank, skipIndent } from "../cursor.ts"
import { checkName, fit, nodesOf } from "../fit.ts"
import { buildBlocks } from "../nodes.ts"
import {
  type BlockKind,
  blockKind,
  finishLine,
  isIndented,
  type Open,
  openBlock,
  type Pass,
  setCustom,
} from "../pass.ts"
import { withDefinitions } from "../surroundings.ts"
import { quote } from "./quote.ts"

const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"

/** Whether a closer belongs to a block inside the container. A fence of more than three sets its own closer apart. */
function isInner(pass: Pass, { marker }: Open, closer: string): boolean {
  const inside = pass.stack.slice(pass.matched + 1)
  if (inside.at(-1)?.kind.name === "raw") return true
  const items = inside.filter(({ kind }) => kind.holds === "blocks")
  const reachesFence =
    inside.at(-1)?.kind.name === "fence" &&
    items.every(({ kind }) => kind.name === "listItem" || kind.name === "container") &&
    items.reduce((columns, { indent }) => columns + indent, 0) <= pass.indent
  if ((marker.length === 3 || !isFence(marker)) && reachesFence) return true
  const isAlike = (open: Open | undefined): boolean => open?.kind.name === "container" && open.marker[0] === marker[0]
  const inner = pass.indent > 0 ? inside.find(isAlike) : inside[0]
  return isAlike(inner) && Boolean(inner?.marker.startsWith(marker) && closer.startsWith(inner.marker))
}

function closes(pass: Pass, open: Open): boolean {
  const { text, start, end } = pass
  const { marker } = open
  if (isIndented(pass, open) || !text.startsWith(marker, start)) return false
  const line = text.slice(start, blanksStart(text, end))
  return (isFence(marker) ? isFence(line) : line.trimEnd() === marker) && !isInner(pass, open, line)
}

function continues(pass: Pass, open: Open): boolean | "ended" {
  const margin = headOf(open.block)?.syntax.margin
  if (margin === "> ") return quote.continues(pass, open)
  // With no prefix of its own, any line goes through all that are open.
  spendWork(pass.budget, 1, pass.at)
  if (!margin) {
    if (pass.end > open.headEnd) return closes(pass, open) ? "ended" : true
    takeHeadLine(pass, open)
    return finishLine(pass)
  }
  if (pass.indent < CODE_INDENT && !isBlank(pass)) return false
  skipIndent(pass, open.indent)
  return true
}

/** The block's only line is its title. */
function takeHeadLine({ outline, start, end }: Pass, { block }: Open): void {
  const { text, titleAt, values } = headOf(block) as Head
  // Its `info` counts the lines of the head.
  const line = Number(block.info)
  block.info = String(line + 1)
  block.to = end
  if (text.slice(0, titleAt).split("\n").length - 1 !== line) return
  const lineEnd = `${text}\n`.indexOf("\n", titleAt)
  const from = Math.max(start, end - (lineEnd - titleAt))
  addLine(outline.lines, block, from, from + (values.title?.length ?? 0))
}

/** Which ends of a container have a blank line inside. */
function blanksOf(text: string, block: Block): string {
  const { children, from, to, info } = block
  const lineEnds = (start: number, end: number): number => text.slice(start, end).split("\n").length - 1
  const [first, last] = [children[0], children.at(-1)]
  const start = lineEnds(from, first?.from ?? to) > Number(info)
  return [start && "start", last && lineEnds(last.to, to) > 1 && "end"].filter(Boolean).join(" ")
}

/** Where the heads start that a closer answers. Each closer goes with the nearest head above it. */
function closedHeads(syntaxes: readonly ContainerSyntax[], text: string): Set<number> {
  const closed = new Set<number>()
  const open: { at: number; closer: string }[] = []
  for (const { 1: line = "", 0: all, index } of text.matchAll(/^[ \t]*([^\w\s].*)/gm)) {
    const at = index + all.length - line.length
    const closer = headAt(syntaxes, text, at)?.syntax.closer
    if (closer) open.push({ at, closer })
    const last = open.at(-1)
    if (closer || !last || !line.startsWith(last.closer)) continue
    // A closer with more on its line ends the HTML, but no container.
    if (line.trimEnd() === last.closer) closed.add(last.at)
    open.pop()
  }
  return closed
}

export function customContainer(roles: Roles, syntaxes: readonly ContainerSyntax[]): BlockKind {
  // An unclosed fence runs to the end, as that of code does. Any other closer has to be there.
  const needsCloser = syntaxes.filter(({ closer }) => closer && !isFence(closer))
  const others = syntaxes.filter((syntax) => !needsCloser.includes(syntax))
  const closed = new WeakMap<Ahead, Set<number>>()

  function closedHead(pass: Pass): { head: Head; end: number } | null {
    if (!needsCloser.some(({ closer }) => closer[0] === pass.text[pass.start])) return null
    const { ahead, at } = lookAhead(pass)
    const head = headAt(needsCloser, ahead.text, at)
    if (!head) return null
    const isClosed = obtain(closed, ahead, ({ text }) => closedHeads(needsCloser, text)).has(at)
    return isClosed ? { head, end: sourceLineEnd(ahead, at + head.text.length) } : null
  }

  const container: BlockKind = blockKind({
    name: "container",
    holds: "blocks",
    firsts: PUNCTUATION,
    start(pass) {
      const { head = headAt(others, pass.text, pass.start), end = pass.end } = closedHead(pass) ?? {}
      if (!head || isAlert(roles.nodes.alert, head)) return false
      const open = openBlock(pass, container)
      setCustom(pass, open, head)
      open.marker = closerOf(head)
      open.indent = head.syntax.margin ? pass.indent + head.syntax.margin.length : 0
      open.headEnd = end
      takeHeadLine(pass, open)
      return finishLine(pass)
    },
    continues,
    build(reader, block) {
      const head = headOf(block) as Head
      const { node, fixed, attrs } = head.syntax
      if (fixed) return node ? buildNamed(reader, block, node.create(attrs), syntaxes, fixed) : null
      if (!containerNode(head, [])) return null
      buildBlocks(reader, block.children)
      const values = { ...head.values, title: readTitle(reader.table, head.syntax, head.values.title ?? "") }
      const blanks = blanksOf(reader.lines.text, block)
      const built = containerNode(head.values.title ? { ...head, values } : head, nodesOf(block.children), blanks)
      if (!built || !titleTypeOf(head.syntax)) return built
      return built.copy(built.content.replaceChild(0, withDefinitions(reader, built.child(0))))
    },
  })
  return container
}

function buildNamed(
  reader: Reader,
  block: Block,
  empty: Node,
  all: readonly ContainerSyntax[],
  name: string,
): Node | null {
  checkName(reader, block, definitionsFor(all, empty)[0]?.fixed, name)
  buildBlocks(reader, block.children)
  return fit(reader, empty, block.children)
}
