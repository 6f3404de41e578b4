// A line that an app draws by itself, under a link or through a ticked task, is no mark of the writer's.

import { textsIn } from "./elements.ts"

type Line = "underline" | "line-through"

const hasLine = ({ style }: HTMLElement, line: Line): boolean => style.textDecoration.includes(line)

function removeLine(element: HTMLElement, line: Line): void {
  if (hasLine(element, line)) element.style.textDecoration = element.style.textDecorationLine.replace(line, "")
}

/** An element, and those around it that have no other text. */
function withWrappers(element: HTMLElement): HTMLElement[] {
  const parent = element.parentElement
  const isAlone = ({ childNodes }: Node): boolean =>
    [...childNodes].every((child) => child === element || !child.textContent?.trim())
  return parent && isAlone(parent) ? [element, ...withWrappers(parent)] : [element]
}

export function mendLinks(root: DocumentFragment): void {
  for (const link of root.querySelectorAll<HTMLElement>("a[href]")) {
    for (const element of [...withWrappers(link), ...link.querySelectorAll<HTMLElement>("[style], u")]) {
      if (element.localName === "u") element.replaceWith(...element.childNodes)
      else removeLine(element, "underline")
    }
  }
}

/** A line through only some of the words is the writer's. */
export function removeTickedStyle(item: HTMLElement): void {
  const isOwn = (element: Element | null): boolean => element?.closest("li") === item
  const struck = [item, ...item.querySelectorAll<HTMLElement>("[style]")].filter(
    (element) => isOwn(element) && hasLine(element, "line-through"),
  )
  const isStruck = (text: Text): boolean => !isOwn(text.parentElement) || struck.some((own) => own.contains(text))
  if (textsIn(item).every(isStruck)) for (const element of struck) removeLine(element, "line-through")
}
