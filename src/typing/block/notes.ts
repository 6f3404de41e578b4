// Alerts and footnotes.

import type { Node } from "prosemirror-model"
import { liftTarget } from "prosemirror-transform"
import { FOOTNOTE_LABEL, normalizeLabel } from "../../grammar/labels.ts"
import type { Roles } from "../../host/roles.ts"
import type { Conversion, Site } from "../setup.ts"
import { isLive, replaceWithInline } from "../site.ts"
import { type Target, wrap } from "./target.ts"

export function makeAlert({ tr, pos, roles }: Target, kind: string): boolean {
  const { alert, blockquote } = roles.nodes
  const $pos = tr.doc.resolve(pos)
  const quote = $pos.node(-1)
  if ((quote.type !== blockquote && quote.type !== alert) || $pos.index(-1) > 0 || !alert?.validContent(quote.content))
    return false
  if (!$pos.node(-2).canReplaceWith($pos.index(-2), $pos.indexAfter(-2), alert)) return false
  tr.setNodeMarkup($pos.before(-1), alert, roles.attrs(alert, { kind: kind.toLowerCase() }))
  return true
}

export function defineFootnote(target: Target, label: string): boolean {
  const { tr, roles } = target
  const type = roles.nodes.footnoteDefinition
  let { pos } = target
  // Enter stays inside a footnote, so that is where the next one is typed.
  const range = tr.doc.resolve(pos).blockRange()
  if (range && range.parent.type === type) {
    const depth = liftTarget(range)
    if (depth === null) return false
    const steps = tr.steps.length
    pos = tr.lift(range, depth).mapping.slice(steps).map(pos)
  }
  return wrap({ ...target, pos }, type, { label })
}

function isDefined(roles: Roles, doc: Node, label: string): boolean {
  const defines = (node: Node): boolean =>
    node.type === roles.nodes.footnoteDefinition
      ? normalizeLabel(String(roles.read(node, "label"))) === normalizeLabel(label)
      : !node.isTextblock && node.children.some(defines)
  return defines(doc)
}

const REFERENCE = new RegExp(`^${FOOTNOTE_LABEL}$`)
/** A word with no range such as `a-z`, directly after a word or the end of a phrase. */
const NAMED_NOTE = /^[\p{L}\p{N}.,;:!?"”’。，] (?!.*\b\w-\w\b)[\p{L}\p{N}_-]+$/u

/** `[^1]`. With other labels it may be a regular expression's `[^a-z]`, so those have to look like a note. */
export function footnoteConversion(site: Site): Conversion | null {
  const { text, unmasked, caret, rules, setup, $caret } = site
  const type = setup.roles.nodes.footnoteReference
  if (!type || text[caret - 1] !== "]" || rules.footnoteReference === false) return null
  const range = { from: Math.max(0, text.lastIndexOf("[", caret - 1)), to: caret }
  const label = REFERENCE.exec(text.slice(range.from, caret))?.[1]
  if (!label || !unmasked.startsWith(label, range.from + 2) || !isLive(site, range.from)) return null
  const before = text[range.from - 1] ?? "\n"
  if (!/^\d+$/.test(label) && !NAMED_NOTE.test(`${before} ${label}`) && !isDefined(setup.roles, $caret.doc, label)) {
    return null
  }
  return {
    literal: [range],
    apply: (tr) => replaceWithInline(tr, site, range, type.create(setup.roles.attrs(type, { label }))),
    isRefutedBy: (typed) => before === "\n" && typed.startsWith(":"),
  }
}
