// Apps show a task's box as an input, an image, an attribute or text.

import type { Roles } from "../../host/roles.ts"
import { known, selectorOf } from "./apps.ts"
import { removeTickedStyle } from "./decorations.ts"
import { markerIn, recast, removeMarker, textsIn } from "./elements.ts"

/** Takes the box off an item, and says whether it was ticked. An item that is no task gives `undefined`. */
function takeBox(item: Element): boolean | undefined {
  const box = item.querySelector(`:scope > ${selectorOf("box")}, :scope > p > ${selectorOf("box")}`)
  box?.remove()
  if (box || item.matches(selectorOf("task"))) return [item, box].some((own) => own?.matches(selectorOf("ticked")))
  const [text] = textsIn(item)
  const marker = known("boxText")
    .map((pattern) => markerIn(text, pattern))
    .find(Boolean)
  if (!text || !marker || text.parentElement?.closest("li") !== item) return undefined
  removeMarker(text, marker)
  return Boolean(marker[1])
}

/** A schema whose items have a tick reads it from an input. In a schema with no tasks, the box is text. */
function addBox(roles: Roles, item: Element, isTicked: boolean): void {
  const { listItem, flatList } = roles.nodes
  if (flatList || (listItem && roles.attrName(listItem, "checked")))
    item.prepend(
      Object.assign(item.ownerDocument.createElement("input"), { type: "checkbox", defaultChecked: isTicked }),
    )
  else textsIn(item)[0]?.replaceData(0, 0, isTicked ? "[x] " : "[ ] ")
}

/** Splits a list where tasks and other items meet. */
function splitList(list: Element, isTask: (item: Element | null) => boolean): Element[] {
  const parts: Element[] = []
  for (const item of [...list.children]) {
    const last = parts.at(-1)?.lastElementChild
    if (!last || isTask(last) !== isTask(item)) parts.push(list.cloneNode() as Element)
    parts.at(-1)?.append(item)
  }
  list.replaceWith(...parts)
  return parts
}

export function mendTasks(roles: Roles, root: DocumentFragment): void {
  const { taskList, taskItem } = roles.nodes
  const ticks = new Map<Element | null, boolean>()
  for (const item of root.querySelectorAll("li")) {
    const isTicked = takeBox(item)
    if (isTicked !== undefined) ticks.set(item, isTicked)
    if (isTicked) removeTickedStyle(item)
  }
  const isTask = (item: Element | null): boolean => ticks.has(item)
  // An app may put each task in a list of its own.
  for (const list of root.querySelectorAll("ul + ul")) {
    const previous = list.previousElementSibling as Element
    const touches = previous.nextSibling === list || !previous.nextSibling?.textContent?.trim()
    if (!touches || !isTask(list.firstElementChild) || !isTask(previous.lastElementChild)) continue
    previous.append(...list.children)
    list.remove()
  }
  for (const list of root.querySelectorAll("ul")) {
    if (!taskList || !taskItem || ![...list.children].some(isTask)) continue
    for (const part of splitList(list, isTask).filter((own) => isTask(own.firstElementChild))) {
      for (const item of [...part.children]) recast(roles, item, taskItem, { checked: ticks.get(item) })
      recast(roles, part, taskList, {})
    }
  }
  for (const [item, isTicked] of ticks) if (item && root.contains(item)) addBox(roles, item, isTicked)
}
