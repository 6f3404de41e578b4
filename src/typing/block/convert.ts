import { canSplit, type Transform } from "prosemirror-transform"
import { ALERT_KINDS, FOOTNOTE_LABEL } from "../../grammar/labels.ts"
import { isInCell } from "../../host/structure.ts"
import type { Rules } from "../../matcher/policy.ts"
import type { Conversion, Site } from "../setup.ts"
import { insertBefore } from "../site.ts"
import { openFence } from "./fences.ts"
import { makeHtmlBlock } from "./html.ts"
import { makeItem, makeTask, nestItem } from "./lists.ts"
import { defineFootnote, makeAlert } from "./notes.ts"
import { continueTable, startTable } from "./tables.ts"
import { setAttrs, setType, type Target, wrap } from "./target.ts"

/** What the line is that a marker is typed in. */
type LineKind = "paragraph" | "heading" | "cell"

export interface BlockRule {
  name: keyof Rules
  /** Matches the line's start, through the key that converts. Enter is `\n`. */
  marker: { exec(typed: string): readonly (string | undefined)[] | null }
  /** Default: `"paragraph"`. */
  typedIn?: LineKind
  apply(target: Target, detail: string): boolean
}

const HASHES = /^(#{1,6}) $/
const ROW = /^(\|[^|].*\|) *\n$/

const hasLevel = ({ roles }: Target, hashes: string): boolean => roles.headingLevels?.includes(hashes.length) ?? true

const RULES: readonly BlockRule[] = [
  {
    name: "heading",
    marker: HASHES,
    apply: (target, hashes) =>
      hasLevel(target, hashes) && setType(target, target.roles.nodes.heading, { level: hashes.length }),
  },
  {
    name: "headingLevel",
    marker: HASHES,
    typedIn: "heading",
    apply: (target, hashes) => hasLevel(target, hashes) && setAttrs(target, target.pos - 1, { level: hashes.length }),
  },
  { name: "blockquote", marker: /^> $/, apply: (target) => wrap(target, target.roles.nodes.blockquote) },
  { name: "bulletList", marker: /^[-*+] $/, apply: (target) => makeItem(target, "bullet") },
  {
    name: "orderedList",
    marker: /^(\d{1,3})[.)] $/,
    apply: (target, start) => makeItem(target, "ordered", { start: Number(start) }),
  },
  { name: "task", marker: /^\[([ xX]?)\] $/, apply: (target, tick) => makeTask(target, /x/i.test(tick)) },
  { name: "nestItem", marker: /^ +((?:[-*+]|\d{1,3}[.)]|\[[ xX]?\]) )$/, apply: nestWithMarker },
  { name: "codeBlock", marker: /^(?:`{3,}|~{3,})(?: |([^\s`~\ufffc][^`]*)?\n)$/, apply: openFence },
  { name: "htmlBlock", marker: /^<.*\n$/, apply: makeHtmlBlock },
  {
    name: "horizontalRule",
    // Keyboards and hosts make a dash of the first two hyphens.
    marker: /^(?:(?:--|[–—])-|(?:\*\*\*|___)[ \n])$/,
    apply: ({ tr, pos, roles }) => insertBefore(tr, pos, roles.nodes.horizontalRule?.create()),
  },
  { name: "table", marker: ROW, apply: startTable },
  { name: "table", marker: ROW, typedIn: "cell", apply: continueTable },
  { name: "alert", marker: new RegExp(`^\\[!(${ALERT_KINDS})\\] *\n$`, "i"), apply: makeAlert },
  { name: "footnoteDefinition", marker: new RegExp(`^(?!.*\ufffc)${FOOTNOTE_LABEL}: $`), apply: defineFootnote },
]

/** The marker then acts on the nested item, as it does without the spaces. */
function nestWithMarker(target: Target, marker: string): boolean {
  const nested = nestItem(target)
  const rule = RULES.find((own) => own.marker.exec(marker))
  return Boolean(
    nested &&
      rule?.apply({ ...nested, rules: { ...nested.rules, itemMarker: true } }, rule.marker.exec(marker)?.[1] ?? ""),
  )
}

function lineKindOf({ setup: { roles }, $caret, rules }: Site, afterBreak: boolean): LineKind | null {
  const { type } = $caret.parent
  // Markdown's table cells hold no blocks.
  if (isInCell(roles, $caret)) return afterBreak ? null : "cell"
  if ($caret.depth === 0 || (afterBreak && rules.afterBreak === false)) return null
  if (type === roles.nodes.heading) return afterBreak ? "paragraph" : "heading"
  return type === roles.nodes.paragraph ? "paragraph" : null
}

/** A marker that stands between the start of its line and the caret. */
export function blockConversion(site: Site, enter: boolean, rules: readonly BlockRule[] = RULES): Conversion | null {
  const { setup, $caret, text, caret, base } = site
  const line = { from: text.slice(0, caret).lastIndexOf("\n") + 1, to: caret }
  const afterBreak = line.from > 0
  const lineKind = afterBreak || base === $caret.start() ? lineKindOf(site, afterBreak) : null
  const typed = text.slice(line.from, caret).replaceAll("\u00a0", " ") + (enter ? "\n" : "")

  for (const rule of rules) {
    const match =
      (rule.typedIn ?? "paragraph") === lineKind && setup.rules[rule.name] !== false && rule.marker.exec(typed)
    if (!match) continue
    const from = base + line.from
    const marker = $caret.doc.slice(from, $caret.pos).content
    const apply = (tr: Transform): boolean => {
      tr.delete(from, $caret.pos)
      if (afterBreak && !splitAtBreak(tr, site, from - 1)) return false
      return rule.apply({ ...setup, tr, pos: from + Number(afterBreak), marker, afterBreak }, match[1] ?? "")
    }
    return { literal: [line], apply }
  }
  return null
}

/** Makes a paragraph of what follows the break at `pos`. */
function splitAtBreak(tr: Transform, { setup }: Site, pos: number): boolean {
  const type = setup.roles.nodes.paragraph
  if (!type || !canSplit(tr.delete(pos, pos + 1).doc, pos, 1, [{ type }])) return false
  return tr.split(pos, 1, [{ type }]).docChanged
}
