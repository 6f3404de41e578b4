// Typing raw text. Nothing converts between its markers, and its closer makes it a node.

import type { Fragment, Mark, Node, NodeType } from "prosemirror-model"
import { canSplit, insertPoint } from "prosemirror-transform"
import { isEscaped, OPAQUE } from "../../grammar/characters.ts"
import { urlOf } from "../../host/urls.ts"
import type { Marker } from "../../matcher/policy.ts"
import type { Range } from "../../matcher/scope.ts"
import { findShields } from "../../matcher/shields.ts"
import { isAlert, titleTypeOf } from "../../syntax/containers.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import {
  awaitsCloser,
  blockParts,
  inlineParts,
  isOpen,
  nextOpener,
  openersAt,
  rawBlockAt,
  rawNode,
  rawReader,
  rawsFor,
} from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { BlockRule } from "../block/convert.ts"
import { setType } from "../block/target.ts"
import { type Conversion, markNamed, type Site } from "../setup.ts"
import { insertBefore, markersAround, replaceWithInline, withMasks } from "../site.ts"
import { isFirstInQuote } from "./containers.ts"

/** Whether the caret's line is the start of a head, or of a raw block that has no inline form. */
function isInBlockMarker({ containers, rawBlocks, raws }: SyntaxTable, site: Site, line: string): boolean {
  const text = `> ${line}`
  const asRead = isFirstInQuote(site) && !isAlert(site.setup.roles.nodes.alert, { text }) ? [line, text] : [line]
  if (containers.some(({ node, fixed, start }) => node && !fixed && asRead.some((one) => start.test(one)))) return true
  return (
    openersAt(raws, line, 0).length === 0 &&
    openersAt(rawBlocks, line, 0).some(
      (syntax) => syntax.whole && (isOpen(syntax, line, 0) || syntax.search(line)(0) > 0),
    )
  )
}

/** A number whose only markers are at its very end. They close what was opened before it, as in `**$55**`. */
const PRICE = /^\$\d[^\s*_~=\\^{]*(?:[*_~=]+|\]\(.*|\[\^[^\]]*\])$/

/** Whether unfinished raw text keeps the markers after its opener from converting. */
function holdsBack(syntax: RawSyntax, text: string, at: number): boolean {
  const typed = text.slice(at)
  return !PRICE.test(typed) && !(syntax.inProse && /\s/.test(typed)) && isOpen(syntax, text, at)
}

/** The source of inline content, with markers again for the marks that `around` lacks. It has an `OPAQUE` for what has none. */
function respelled({ setup: { roles, policy } }: Site, content: Fragment, around: readonly Mark[]): string {
  function markersOf(mark: Mark): [opener: string, closer: string] {
    if (mark.type === roles.marks.link) return ["[", `](${urlOf(roles, mark)})`]
    const isOwn = ([, { marks }]: [string, Marker]): boolean =>
      marks.length === 1 && markNamed(roles, marks[0] ?? "") === mark.type
    const [opener = OPAQUE, marker] = Object.entries(policy.markers).find(isOwn) ?? []
    return [opener, marker?.closer ?? opener]
  }
  const spelled = ({ text = OPAQUE, marks }: Node): string =>
    marks
      .filter((mark) => !mark.isInSet(around))
      .map(markersOf)
      .reduceRight((inner, [opener, closer]) => opener + inner + closer, text)
  return content.content.map(spelled).join("")
}

export function maskRaw(table: SyntaxTable, site: Site): Site {
  const { text, caret, start, unmasked, rules } = site
  const typed = text.slice(0, caret)
  const lineStart = typed.lastIndexOf("\n") + 1
  if (isInBlockMarker(table, site, typed.slice(lineStart))) {
    return { ...site, text: withMasks(text, [{ from: lineStart, to: caret }]), beforeRaw: text, raw: "open" }
  }
  const { raws } = table
  let at = nextOpener(raws, typed, start)
  if (at === caret) return site

  const read = rawReader(raws, text)
  const shields = findShields(site)
  const ranges: (Range & { syntax: RawSyntax })[] = []
  let raw: Site["raw"]
  for (; at < caret; at = nextOpener(raws, typed, Math.max(at + 1, ranges.at(-1)?.to ?? 0))) {
    const shield = shields.find(({ from, to }) => from <= at && at < to)
    const isLive = ({ name, node }: RawSyntax): boolean =>
      rules[node?.name ?? ""] !== false && (!shield || (!name && shield.kind !== "raw"))
    if (isEscaped(text, at)) continue
    const closed = read(at, ({ syntax, to }) => to <= caret && isLive(syntax))
    const isLonger = ({ opener }: RawSyntax): boolean => opener.length > (closed?.syntax.opener.length ?? 0)
    const open = openersAt(raws, typed, at).find(
      (syntax) => isLive(syntax) && isLonger(syntax) && holdsBack(syntax, typed, at),
    )
    const range = open ? { syntax: open, from: at, to: caret } : closed
    if (range) ranges.push(range)
    if (range?.to === caret) raw = open ? "open" : range
  }
  const guarded = withMasks(
    unmasked,
    ranges.filter(({ syntax }) => !syntax.name),
  )
  return { ...site, text: withMasks(text, ranges), beforeRaw: text, guarded, raw }
}

/** Raw text whose closer ends at the caret. */
export function rawConversion(table: SyntaxTable, given: Site): Conversion | null {
  // A closer may have been entered together with what follows it.
  const site = given.beforeRaw ? maskRaw(table, { ...given, text: given.beforeRaw }) : given
  const { raw, beforeRaw: text = "", base, $caret } = site
  if (typeof raw !== "object" || !raw.syntax.node) return null
  const { syntax, from, to } = raw
  const { content } = $caret.doc.slice(base + from, base + to)
  // Markers in between have converted only if the opener did not hold them back. Other formatting would be lost.
  const source = respelled(site, content, content.firstChild?.marks ?? [])
  if (source.includes(OPAQUE) || (content.childCount > 1 && !syntax.inProse)) return null
  const node = rawNode(raw.syntax.node, syntax, inlineParts(syntax, source))
  // A leaf cannot be typed into as a block, so this is the only way to one.
  const block = source.length === $caret.parent.content.size ? rawBlockAt(table, source)?.syntax : undefined
  const leaf =
    block?.node?.isLeaf && site.rules[block.node.name] !== false
      ? rawNode(block.node, block, blockParts(block, source))
      : undefined
  return {
    literal: markersAround(raw, { from: from + syntax.opener.length, to: to - syntax.closer.length }),
    apply: (tr) =>
      leaf && insertPoint(tr.doc, base - 1, leaf.type) === base - 1
        ? insertBefore(tr.delete(base, base + to), base, leaf)
        : replaceWithInline(tr, site, raw, node),
    isRefutedBy: (typed) => rawReader(table.raws, text.slice(0, to) + typed)(from)?.to !== to,
  }
}

/** Enter after the first line of a raw block, or after its only one. A template's tag on a line of its own is a block too. */
export function rawBlockRules(table: SyntaxTable, { $caret }: Site): BlockRule[] {
  const lineIf = ({ opener }: RawSyntax, test: (line: string) => boolean): BlockRule["marker"] => ({
    exec(typed) {
      const line = typed.slice(0, -1).trimEnd()
      return typed.endsWith("\n") && line.startsWith(opener) && !line.includes(OPAQUE) && test(line)
        ? [typed, line]
        : null
    },
  })
  const finished = (syntax: RawSyntax, node: NodeType): BlockRule => ({
    name: node.name,
    marker: lineIf(syntax, (line) => syntax.search(line)(0) === line.length),
    apply: ({ tr, pos }, line) => insertBefore(tr, pos, rawNode(node, syntax, blockParts(syntax, line))),
  })
  const blocks = table.rawBlocks.flatMap((syntax): BlockRule[] => {
    const { node, opener, closer, whole, atStart, oneLine } = syntax
    if (!node || (atStart && $caret.start() > 1)) return []
    const started: BlockRule = {
      name: node.name,
      marker: lineIf(syntax, (line) => !node.isLeaf && (whole ? awaitsCloser(syntax, line) : line === opener)),
      apply(target, line) {
        const { tr, pos } = target
        const steps = tr.steps.length
        if (!setType(target, node, {}, { opener: `${opener}\n`, closer: `\n${closer}` })) return false
        if (whole) tr.insert(tr.mapping.slice(steps).map(pos), node.schema.text(`${line}\n`))
        return true
      },
    }
    return oneLine ? [finished(syntax, node), started] : [started]
  })
  return [...blocks, ...table.touching.flatMap((syntax) => (syntax.node ? finished(syntax, syntax.node) : []))]
}

/** Enter after a raw block's closer goes on in a paragraph. */
export function rawClosing(table: SyntaxTable, { $caret, setup, caret }: Site): Conversion | null | undefined {
  const { parent, parentOffset, pos } = $caret
  const [syntax] = rawsFor(table.rawBlocks, parent)
  if (!syntax)
    return parent.isInline || table.containers.some((one) => titleTypeOf(one) === parent.type) ? null : undefined
  const { paragraph } = setup.roles.nodes
  const text = parent.textContent
  if (!paragraph || parentOffset < text.length) return null
  const source = syntax.whole ? text : `${syntax.opener}\n${text}`
  if (rawBlockAt(table, source)?.to !== source.length) return null
  const length = blockParts(syntax, source).closer.length
  const end = Math.max($caret.start(), pos - length)
  const after = [{ type: paragraph }]
  return {
    literal: [{ from: caret - (pos - end), to: caret }],
    apply: (tr) => canSplit(tr.delete(end, pos).doc, end, 1, after) && tr.split(end, 1, after).docChanged,
  }
}
