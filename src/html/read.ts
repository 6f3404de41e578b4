// HTML as nodes, where those have all of it. The schema's rules pass over what they do not know, so that has to be found
// out: a part of the HTML counts as read if the nodes give it back, or if they would be different without it.

import { DOMParser, type Mark, type Node } from "prosemirror-model"
import { unbalancedTags } from "../grammar/html.ts"
import { isSafeUrl } from "../grammar/urls.ts"
import type { Roles } from "../host/roles.ts"
import { isTakenUnchanged, templateOf } from "../host/template.ts"
import { hasUnsafeUrl } from "../host/urls.ts"
import { guardNumerals, withoutBlanks, withoutGuards } from "./attrs.ts"
import { writeHtml } from "./write.ts"

export type DomSource = Pick<Document, "createElement">

/** HTML that needs more trial readings than this stays raw, and so does HTML with elements deeper than this. */
const MAX_TRIALS = 100
const MAX_DEPTH = 100

/** These only group a table's parts. */
const GROUPS = /^(?:thead|tbody|tfoot|colgroup|col)$/
const NEVER = "script, style, template, textarea, base, meta, link"

/** A tag, one of its attributes, or one declaration of its style. */
interface Part {
  key: string
  value?: string
  /** Each makes a change to an element that has it. */
  trials: ((element: Element) => void)[]
}

const declarationsOf = (element: Element): string[] =>
  (element.getAttribute("style") ?? "")
    .split(";")
    .map((one) => one.trim().replace(/\s*:\s*/, ":"))
    .filter(Boolean)

function partsOf(element: Element): Part[] {
  const { localName: tag } = element
  const attributes = [...element.attributes]
    .filter(({ name }) => name !== "style")
    .map(
      ({ name, value }): Part => ({
        key: `${tag} ${name}=${value}`,
        value,
        trials: [(own) => own.removeAttribute(name), (own) => own.setAttribute(name, `${value}2`)],
      }),
    )
  const styles = declarationsOf(element).map(
    (declaration): Part => ({
      key: `${tag} {${declaration}}`,
      trials: [
        (own) =>
          own.setAttribute(
            "style",
            declarationsOf(own)
              .filter((one) => one !== declaration)
              .join(";"),
          ),
      ],
    }),
  )
  const itself: Part = { key: tag, trials: [(own) => own.replaceWith(...own.childNodes)] }
  return [...(GROUPS.test(tag) ? [] : [itself]), ...attributes, ...styles]
}

const elementsOf = (root: ParentNode): Element[] => [...root.querySelectorAll("*")]
const solidText = ({ childNodes }: DocumentFragment): string =>
  [...childNodes]
    .map((node) => node.textContent)
    .join("")
    .replace(/\s/g, "")

function isSafe(roles: Roles, root: DocumentFragment, doc: Node): boolean {
  const types = [...Object.values(roles.schema.nodes), ...Object.values(roles.schema.marks)]
  const isDeclared = (name: string): boolean =>
    types.some(({ spec }) => Object.keys(spec.attrs ?? {}).some((own) => own.toLowerCase() === name))
  // An app's `online` is no event handler. No DOM has a property for each handler, so those that it knows are not enough.
  const isHandler = (element: Element, name: string): boolean =>
    name.startsWith("on") && (name in element || !isDeclared(name))
  const hasSafeUrls = (element: Element): boolean =>
    [...element.attributes].every(({ name, value }) =>
      /^(?:href|src|data|action|poster)$/.test(name)
        ? isSafeUrl(value, element.localName === "img" ? "image" : "link")
        : name !== "srcdoc" && !isHandler(element, name),
    )
  const isRefused = (item: Node | Mark): boolean => hasUnsafeUrl(roles, item)
  const hasRefused = (node: Node): boolean =>
    isRefused(node) || node.marks.some(isRefused) || node.children.some(hasRefused)
  return !root.querySelector(NEVER) && elementsOf(root).every(hasSafeUrls) && !hasRefused(doc)
}

const isTooDeep = (element: Element, depth = 0): boolean =>
  depth > MAX_DEPTH || [...element.children].some((child) => isTooDeep(child, depth + 1))

export interface HtmlReader {
  /** The top-level nodes, whatever they lack of the HTML. */
  parse(html: string): readonly Node[]
  /** The same, or `null` unless they have all of it. */
  read(html: string): readonly Node[] | null
}

export function createHtmlReader(roles: Roles, source: DomSource): HtmlReader {
  const parser = DOMParser.fromSchema(roles.schema)

  function domOf(html: string): DocumentFragment {
    const { content } = templateOf(html, source) ?? source.createElement("template")
    // An image that is a block takes the place of a plain paragraph around it.
    for (const { parentElement: own } of roles.nodes.image?.isBlock
      ? content.querySelectorAll("p > img:only-child")
      : [])
      if (own?.attributes.length === 0 && !own.textContent?.trim()) own.replaceWith(...own.childNodes)
    return content
  }

  function docOf(root: DocumentFragment): Node {
    const own = root.cloneNode(true) as DocumentFragment
    for (const element of elementsOf(own)) guardNumerals(element)
    return withoutGuards(parser.parse(own))
  }

  function matters(html: string, doc: Node, { key, trials }: Part): boolean {
    return trials.some((change) => {
      const root = domOf(html)
      for (const element of elementsOf(root)) if (partsOf(element).some((part) => part.key === key)) change(element)
      return !docOf(root).eq(doc)
    })
  }

  function hasAll(html: string, root: DocumentFragment, doc: Node): boolean {
    const written = doc.children.map((node) => writeHtml(node, false)).join("")
    if (written === html) return true
    const again = domOf(written)
    const given = new Set(elementsOf(again).flatMap((element) => partsOf(element).map(({ key }) => key)))
    const missing = new Map(
      elementsOf(root)
        .flatMap(partsOf)
        .flatMap((part) => (given.has(part.key) ? [] : [[part.key, part] as const])),
    )
    const held = JSON.stringify(doc) + written
    const text = solidText(root)
    return (
      (solidText(again) === text || doc.textContent.replace(/\s/g, "") === text) &&
      missing.size <= MAX_TRIALS &&
      [...missing.values()].every((part) => held.includes(part.value ?? "") && matters(html, doc, part))
    )
  }

  return {
    parse: (html) => parser.parse(domOf(html)).children,
    read(html) {
      const { closed, open } = unbalancedTags(html)
      if (closed.length + open.length > 0 || !isTakenUnchanged(html)) return null
      const root = domOf(html)
      // It is empty on a page that forbids reading HTML.
      if (!root.hasChildNodes() || [...root.children].some((element) => isTooDeep(element))) return null
      const doc = docOf(root)
      return isSafe(roles, root, doc) && hasAll(html, root, doc) ? withoutBlanks(doc).children : null
    },
  }
}
