// Word has no list elements. Its items are paragraphs with a level in their style, and their marker as text.

interface Item {
  level: number
  /** Which list it belongs to. */
  id: string
  /** A bullet has none. */
  number?: number
}

const ROMAN: Record<string, number> = { i: 1, v: 5, x: 10 }

function numberOf(marker: string): number | undefined {
  const [, digits, letters = ""] = /(\d+)[.)]?$|^\(?([a-z]+)[.)]$/.exec(marker.toLowerCase()) ?? []
  if (digits || !letters) return digits ? Number(digits) : undefined
  if (!/^(?:i|[ivx]{2,})$/.test(letters)) return letters.charCodeAt(0) - "a".charCodeAt(0) + 1
  const values = [...letters].map((letter) => ROMAN[letter] as number)
  return values.reduce((sum, value, index) => sum + (value < (values[index + 1] ?? 0) ? -value : value), 0)
}

/** Takes the marker off a paragraph that is an item. */
function takeMarker(paragraph: Element): Item | undefined {
  const [, id, level] = /mso-list:\s*(l\d+)\s+level(\d+)/i.exec(paragraph.getAttribute("style") ?? "") ?? []
  if (id) {
    const marker = [...paragraph.querySelectorAll("[style]")].find((span) =>
      /mso-list:\s*ignore/i.test(span.getAttribute("style") ?? ""),
    )
    marker?.remove()
    return { id, level: Number(level), number: numberOf(marker?.textContent?.trim() ?? "") }
  }
  if (!/^\s*•\s/.test(paragraph.textContent ?? "") || paragraph.querySelector("br") || paragraph.closest("li"))
    return undefined
  let rest = /^\s*•\s+/.exec(paragraph.textContent ?? "")?.[0].length ?? 0
  const texts = paragraph.ownerDocument.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT)
  for (let text = texts.nextNode(); text && rest > 0; text = texts.nextNode()) {
    const own = text.nodeValue ?? ""
    text.nodeValue = own.slice(rest)
    rest -= own.length
  }
  return { id: "•", level: 1 }
}

/** Word on the web has a list of its own around each item, whatever its level. This leaves the item's paragraph. */
function unwrapWebItems(root: DocumentFragment): Map<Element, Item> {
  const items = new Map<Element, Item>()
  for (const wrapper of root.querySelectorAll(".ListContainerWrapper")) {
    const paragraphs = [...wrapper.querySelectorAll("li[data-aria-level]")].map((item) => {
      const paragraph = item.querySelector("p") ?? item.appendChild(root.ownerDocument.createElement("p"))
      if (!paragraph.hasChildNodes()) paragraph.append(...[...item.childNodes].slice(0, -1))
      const number =
        item.parentElement?.localName === "ol" ? Number(item.parentElement.getAttribute("start") ?? 1) : undefined
      items.set(paragraph, {
        id: item.getAttribute("data-listid") ?? "",
        level: Number(item.getAttribute("data-aria-level")),
        number,
      })
      return paragraph
    })
    if (paragraphs.length > 0) wrapper.replaceWith(...paragraphs)
  }
  return items
}

export function mendLists(root: DocumentFragment): void {
  // Google Docs puts a nested list after its item, and not in it.
  for (const list of root.querySelectorAll(":is(ul, ol) > :is(ul, ol)"))
    if (list.previousElementSibling?.localName === "li") list.previousElementSibling.append(list)
  const known = unwrapWebItems(root)
  const create = (tag: string): Element => root.ownerDocument.createElement(tag)
  /** The lists that the next item may go on with, outermost first. */
  let open: (Item & { list: Element })[] = []
  for (const paragraph of root.querySelectorAll("p")) {
    const item = known.get(paragraph) ?? takeMarker(paragraph)
    if (!item) continue
    const { level, id, number } = item
    const tag = number === undefined ? "ul" : "ol"
    const goesOn = (own: (typeof open)[number]): boolean =>
      own.level === level && own.list.localName === tag && (own.id === id || level > 1)
    open =
      paragraph.previousElementSibling === open[0]?.list ? open.filter((own) => own.level < level || goesOn(own)) : []
    if (open.at(-1)?.level !== level) {
      const list = create(tag)
      if (number !== undefined) list.setAttribute("start", String(number))
      const parent = open.at(-1)?.list.lastElementChild
      if (parent) parent.append(list)
      else paragraph.before(list)
      open.push({ ...item, list })
    }
    open.at(-1)?.list.appendChild(create("li")).append(paragraph)
  }
}
