import { Fragment, NodeRange, type NodeType, Slice } from "prosemirror-model"
import { liftTarget, ReplaceAroundStep } from "prosemirror-transform"
import type { AttrValues } from "../../host/roles.ts"
import { joinLists } from "../../host/steps.ts"
import { isInItem, isTask } from "../../host/structure.ts"
import { setAttrs, type Target, wrap } from "./target.ts"

const TIGHT: AttrValues = { tight: true, spread: false }

/** A bullet or a number. */
export function makeItem(typed: Target, kind: "bullet" | "ordered", values: AttrValues = {}): boolean {
  const { tr, roles, rules } = typed
  if (roles.nodes.flatList)
    return makeFlatItem(typed, { kind, start: values.start === 1 ? null : (values.start ?? null) })
  const type = roles.nodes[`${kind}List`]
  const $typed = tr.doc.resolve(typed.pos)
  if (!type || rules.itemMarker === false || !isInItem(roles, $typed)) return wrapInList(typed, type, values)
  // Tasks are bullets to Markdown, even where the schema has a list for them.
  const isOwnKind = (type === roles.nodes.orderedList) === ($typed.node(-2).type === roles.nodes.orderedList)
  const target = isOwnKind ? startItemAfterBreak(typed) : typed
  if (tr.doc.resolve(target.pos).index(-1) > 0) return wrapInList(target, type, values)
  const $item = tr.doc.resolve(target.pos)
  // After a break, the list's own marker only goes on with the list.
  if (kind === "bullet" && isOwnKind && target === typed && isTask(roles, $item.node(-1)))
    return $item.node(-1).type === roles.nodes.taskItem
      ? moveToList(target, type, values)
      : setAttrs(target, $item.before(-1), { checked: null })
  return isOwnKind || moveToList(target, type, { ...values, checked: roles.read($typed.node(-1), "checked") })
}

export function makeTask(typed: Target, checked: boolean): boolean {
  const { tr, roles } = typed
  if (roles.nodes.flatList) return makeFlatItem(typed, { kind: "task", checked })
  const { listItem, taskList, bulletList } = roles.nodes
  const type = listItem && roles.attrName(listItem, "checked") ? bulletList : taskList
  if (!isInItem(roles, tr.doc.resolve(typed.pos))) return wrapInList(typed, type, { checked })
  const target = startItemAfterBreak(typed)
  const $pos = tr.doc.resolve(target.pos)
  if ($pos.index(-1) > 0) return wrapInList(target, type, { checked })
  return setAttrs(target, $pos.before(-1), { checked }) || moveToList(target, type, { checked })
}

/** Makes the item, at whose start the target is, the last child of the item above. */
export function nestItem(typed: Target): Target | null {
  const { tr, roles } = typed
  if (!isInItem(roles, tr.doc.resolve(typed.pos))) return null
  const { pos } = startItemAfterBreak(typed)
  const $pos = tr.doc.resolve(pos)
  if ($pos.index(-1) > 0 || $pos.index(-2) === 0) return null
  const [from, to, list] = [$pos.before(-1), $pos.after(-1), $pos.node(-2)]
  const above = list.child($pos.index(-2) - 1)
  const nested = list.type.create(roles.attrs(list.type, TIGHT))
  const slice = new Slice(Fragment.from(above.copy(Fragment.from(nested))), 1, 0)
  if (tr.maybeStep(new ReplaceAroundStep(from - 1, to, from, to, slice, 1, true)).failed) return null
  return { ...typed, afterBreak: false, pos: joinLists(roles, tr, from - 1) ? pos - 2 : pos }
}

/** In prosemirror-flat-list an item is its own list, so a marker at its start only changes its kind. */
function makeFlatItem(typed: Target, values: AttrValues): boolean {
  const { tr, roles } = typed
  const isInFlatItem = tr.doc.resolve(typed.pos).node(-1).type === roles.nodes.flatList
  const target = isInFlatItem ? startItemAfterBreak(typed) : typed
  if (target !== typed) return setAttrs(target, typed.pos, { ...values, start: null })
  const $pos = tr.doc.resolve(target.pos)
  const item = $pos.node(-1)
  if (!isInFlatItem || $pos.index(-1) > 0) return wrap(target, roles.nodes.flatList, values)
  // A number out of habit does not start the count again.
  return roles.read(item, "kind") === values.kind && !values.checked ? true : setAttrs(target, $pos.before(-1), values)
}

/** Where Enter sends a message, Shift+Enter and a marker are the only way to the next item. */
function startItemAfterBreak(target: Target): Target {
  if (!target.afterBreak) return target
  const { tr, pos, roles } = target
  const item = tr.doc.resolve(pos).node(-1)
  tr.split(pos - 1)
  if (isTask(roles, item)) setAttrs(target, pos, { checked: false })
  return { ...target, pos: pos + 2 }
}

/** Takes an item out of its list, into one of another type. Blocks that the new item cannot hold follow it. */
function moveToList(target: Target, type: NodeType | undefined, values: AttrValues): boolean {
  const { tr, pos } = target
  const $pos = tr.doc.resolve(pos)
  const content = new NodeRange($pos, tr.doc.resolve($pos.end(-1)), $pos.depth - 1)
  const depth = liftTarget(content)
  if (depth === null) return false
  const steps = tr.steps.length
  const lifted = { ...target, pos: tr.lift(content, depth).mapping.slice(steps).map(pos) }
  const $first = tr.doc.resolve(lifted.pos)
  for (let count = content.parent.childCount; count > 0; count--) {
    const $end = tr.doc.resolve($first.posAtIndex($first.index(depth) + count, depth))
    if (wrapInList(lifted, type, values, new NodeRange($first, $end, depth))) return true
  }
  return false
}

function wrapInList(target: Target, type: NodeType | undefined, values: AttrValues, range?: NodeRange): boolean {
  if (!wrap(target, type, { ...values, ...TIGHT }, range)) return false
  if (target.rules.joinLists === false) return true
  const { tr, roles } = target
  const before = target.pos - 1
  const after = before + (tr.doc.nodeAt(before)?.nodeSize ?? 0)
  const below = tr.doc.nodeAt(after)
  // A joined list has the attributes of its first part, and the one that was there decides the spacing.
  if (below && joinLists(roles, tr, after))
    setAttrs(target, before, { tight: roles.read(below, "tight"), spread: roles.read(below, "spread") })
  joinLists(roles, tr, before)
  return true
}
