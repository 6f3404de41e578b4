import type { NodeType } from "prosemirror-model"
import { findWrapping, liftTarget, type Transform } from "prosemirror-transform"
import type { Rules } from "../matcher/policy.ts"
import type { AttrValues } from "../schema/roles.ts"
import type { Conversion, Setup, Site } from "./setup.ts"
import { insertBefore } from "./site.ts"

/** A paragraph whose marker has just been deleted. `pos` is the start of its content. */
interface Target extends Setup {
  tr: Transform
  pos: number
}

export interface BlockRule {
  name: keyof Rules
  /** Matches the paragraph's start, through the key that converts. Enter is `\n`. */
  marker: RegExp
  apply(target: Target, detail: string): boolean
}

const RULES: readonly BlockRule[] = [
  {
    name: "heading",
    marker: /^(#{1,6}) $/,
    apply: (target, hashes) => setType(target, target.roles.nodes.heading, { level: hashes.length }),
  },
  { name: "blockquote", marker: /^> $/, apply: (target) => wrap(target, target.roles.nodes.blockquote) },
  { name: "bulletList", marker: /^[-*+] $/, apply: (target) => wrapInList(target, target.roles.nodes.bulletList) },
  {
    name: "orderedList",
    marker: /^(\d{1,3})[.)] $/,
    apply: (target, start) => wrapInList(target, target.roles.nodes.orderedList, { start: Number(start) }),
  },
  { name: "task", marker: /^\[([ xX]?)\] $/, apply: (target, tick) => makeTask(target, /x/i.test(tick)) },
  {
    name: "codeBlock",
    marker: /^(?:`{3,}|~{3,})(?: |([^\s`~\ufffc]*)\n)$/,
    apply: (target, language) => setType(target, target.roles.nodes.codeBlock, language ? { language } : {}),
  },
  {
    name: "horizontalRule",
    marker: /^(?:---|(?:\*\*\*|___)[ \n])$/,
    apply: ({ tr, pos, roles }) => insertBefore(tr, pos, roles.nodes.horizontalRule?.create()),
  },
]

/** No block marker is longer. */
export const BLOCK_MARKER_LIMIT = 40

export function blockConversion(
  { setup, $caret, text, caret }: Site,
  enter: boolean,
  rules: readonly BlockRule[] = RULES,
): Conversion | null {
  const { roles } = setup
  if ($caret.parentOffset > BLOCK_MARKER_LIMIT || $caret.depth === 0) return null
  if ($caret.parent.type !== roles.nodes.paragraph) return null
  // Markdown's table cells hold no blocks.
  if (roles.roleOf($caret.node(-1).type)?.startsWith("table")) return null
  const typed = text.slice(0, caret).replace("\u00a0", " ") + (enter ? "\n" : "")
  for (const { name, marker, apply } of rules) {
    const match = setup.rules[name] !== false && marker.exec(typed)
    if (!match) continue
    const pos = $caret.start()
    return {
      literal: [{ from: 0, to: typed.trimEnd().length }],
      apply: (tr) => apply({ ...setup, tr: tr.delete(pos, pos + caret), pos }, match[1] ?? ""),
    }
  }
  return null
}

export function setType({ tr, pos, roles }: Target, type: NodeType | undefined, values: AttrValues = {}): boolean {
  const paragraph = tr.doc.resolve(pos).parent
  // Changing the type would drop the marks and nodes that the new one cannot hold.
  if (!type?.validContent(paragraph.content)) return false
  return tr.setBlockType(pos, pos, type, roles.attrs(type, values)).doc.resolve(pos).parent.type === type
}

export function wrap({ tr, pos, roles }: Target, type: NodeType | undefined, values: AttrValues = {}): boolean {
  const range = tr.doc.resolve(pos).blockRange()
  const wrappers = range && type && findWrapping(range, type, roles.attrs(type, values))
  if (!wrappers) return false
  tr.wrap(
    range,
    wrappers.map(({ type }) => ({ type, attrs: roles.attrs(type, values) })),
  )
  return true
}

function wrapInList(target: Target, type: NodeType | undefined, values: AttrValues = {}): boolean {
  if (!wrap(target, type, { ...values, tight: true, spread: false })) return false
  const { tr, pos, roles } = target
  const previous = tr.doc.resolve(pos - 1).nodeBefore
  if (!previous || previous.type !== type) return true
  const next = Number(roles.read(previous, "start") ?? 1) + previous.childCount
  if ((values.start ?? next) === next) tr.join(pos - 1)
  return true
}

function makeTask(target: Target, checked: boolean): boolean {
  const { tr, pos, roles } = target
  const { listItem, taskItem, taskList, bulletList } = roles.nodes
  const $pos = tr.doc.resolve(pos)
  const item = $pos.node(-1).type
  if ($pos.index(-1) > 0 || (item !== listItem && item !== taskItem)) {
    const list = listItem && roles.attrName(listItem, "checked") ? bulletList : taskList
    return wrapInList(target, list, { checked })
  }
  const attr = roles.attrName(item, "checked")
  if (attr) {
    tr.setNodeAttribute($pos.before(-1), attr, checked)
    return true
  }
  // Tasks are a kind of list of their own in this schema, so the item leaves its list first.
  const range = $pos.blockRange()
  const depth = range && liftTarget(range)
  if (!range || depth === null) return false
  return wrapInList({ ...target, pos: tr.lift(range, depth).mapping.map(pos) }, taskList, { checked })
}
