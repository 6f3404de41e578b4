import { NodeRange, type NodeType } from "prosemirror-model"
import { canJoin, findWrapping, liftTarget, type Transform } from "prosemirror-transform"
import type { RuleName } from "../matcher/policy.ts"
import type { AttrValues } from "../schema/roles.ts"
import type { Conversion, Site } from "./conversion.ts"
import type { Setup } from "./setup.ts"

/** A paragraph whose marker has just been deleted. `pos` is the start of its content. */
interface Target extends Setup {
  tr: Transform
  pos: number
}

interface BlockRule {
  name: RuleName | "container"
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
    apply: (target, language) =>
      setType(target, target.table.fences.get(language) ?? target.roles.nodes.codeBlock, language ? { language } : {}),
  },
  { name: "horizontalRule", marker: /^(?:---|(?:\*\*\*|___)[ \n])$/, apply: insertRule },
  {
    name: "container",
    marker: /^:{3,}(\S+)[ \n]$/,
    apply(target, name) {
      const type = target.table.containers.get(name)
      return target.rules[type?.name ?? ""] !== false && wrap(target, type)
    },
  },
]

/** No block marker is longer. */
export const BLOCK_MARKER_LIMIT = 40

export function blockConversion({ setup, $caret, text, caret }: Site, enter: boolean): Conversion | null {
  const { roles } = setup
  if ($caret.parentOffset > BLOCK_MARKER_LIMIT || $caret.depth === 0) return null
  if ($caret.parent.type !== roles.nodes.paragraph) return null
  // Markdown's table cells hold no blocks.
  if (roles.roleOf($caret.node(-1).type)?.startsWith("table")) return null
  const typed = text.slice(0, caret).replaceAll("\u00a0", " ") + (enter ? "\n" : "")
  for (const { name, marker, apply } of RULES) {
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

function setType({ tr, pos, roles }: Target, type: NodeType | undefined, values: AttrValues): boolean {
  const paragraph = tr.doc.resolve(pos).parent
  // Changing the type would drop the marks and nodes that the new one cannot hold.
  if (!type?.validContent(paragraph.content)) return false
  return tr.setBlockType(pos, pos, type, roles.attrs(type, values)).doc.resolve(pos).parent.type === type
}

function wrap({ tr, pos, roles }: Target, type: NodeType | undefined, values: AttrValues = {}): boolean {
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
  if (!previous || previous.type !== type || !canJoin(tr.doc, pos - 1)) return true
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
    tr.setNodeMarkup($pos.before(-1), null, { ...$pos.node(-1).attrs, [attr]: checked })
    return true
  }
  // Tasks are a kind of list of their own in this schema, so the item leaves its list first.
  const range = new NodeRange($pos, tr.doc.resolve($pos.end(-1)), $pos.depth - 1)
  const depth = liftTarget(range)
  if (depth === null) return false
  const steps = tr.steps.length
  return wrapInList({ ...target, pos: tr.lift(range, depth).mapping.slice(steps).map(pos) }, taskList, { checked })
}

function insertRule({ tr, pos, roles }: Target): boolean {
  const type = roles.nodes.horizontalRule
  const $before = tr.doc.resolve(pos - 1)
  if (!type || !$before.parent.canReplaceWith($before.index(), $before.index(), type)) return false
  tr.insert(pos - 1, type.create())
  return true
}
