// The option `html`. `write.ts` and `read.ts` go between nodes and HTML, and this checks each against the other.

import { Fragment, type Mark, Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { isVoidTag } from "../grammar/html.ts"
import type { Roles } from "../host/roles.ts"
import { obtain } from "../memo.ts"
import { foreignWriter } from "../syntax/foreign.ts"
import type { HtmlSyntax, Tags } from "../syntax/html.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { isAtDefault, unsaidAttrs, withDefaults, withoutBlanks, withoutIgnored } from "./attrs.ts"
import { createHtmlReader, type DomSource } from "./read.ts"
import { asBlock, tagsOfItem, writeHtml } from "./write.ts"

export interface HtmlOptions {
  /** The attributes that need no HTML, such as ids. They are not written. */
  ignore?: readonly string[]
  /** One of linkedom's or jsdom's, where there is no DOM. */
  document?: DomSource
}

/** It stands for the content, while tags are tried. */
const SAMPLE = "\ue000"
const MAX_REMEMBERED = 1000

/** A task that remembers its latest results by their text. */
function remembering<Result>(task: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>()
  return (text) => {
    if (results.size > MAX_REMEMBERED) results.clear()
    return obtain(results, text, task)
  }
}

/** A node less its white space and empty paragraphs, with or without its attributes. */
function outlineOf(node: Node, withAttrs: boolean): string {
  const label = ({ type, attrs }: Node | Mark): string => type.name + (withAttrs ? JSON.stringify(attrs) : "")
  const marks = node.marks.map(label).join()
  if (node.text) return node.text.replace(/\s/g, "").replace(/./gs, (char) => marks + char)
  const content = node.children.map((child) => outlineOf(child, withAttrs)).join("")
  return node.isTextblock && !content ? "" : `${marks}${label(node)}(${content})`
}

export function createHtmlSyntax(roles: Roles, table: SyntaxTable, options: HtmlOptions): HtmlSyntax {
  const { ignore = [], document: source = globalThis.document } = options
  if (typeof source?.createElement !== "function")
    throw new MarkdownError("argument", "The option html needs a DOM. Give html: { document }, from linkedom or jsdom.")
  const { schema, nodes } = roles
  const { parse, read } = createHtmlReader(roles, source)
  const paragraph = nodes.paragraph?.create(null, schema.text(SAMPLE))
  const [opener, closer] = paragraph ? tagsOfItem(paragraph) : ["", ""]
  const unsaid = new Map<unknown, string[]>()

  const only = (found: readonly Node[] | null): Node | null => (found?.length === 1 ? (found[0] as Node) : null)
  /** Text on both sides keeps the parser from taking it for a block's edge. */
  const inLine = (html: string): string => `${opener}a${html}a${closer}`

  function readInline(html: string): Node | null {
    const found = read(inLine(html))
    const line = only(found)
    if (line) return line.childCount === 3 && !line.child(1).isText ? line.child(1) : null
    // An image may be a block.
    const block = only(read(html))
    return block?.type === nodes.image ? block : null
  }

  function readMark([before, after]: Tags): Mark | null {
    const line = only(read(inLine(before + SAMPLE + after)))
    const { text, marks = [] } = (line?.childCount === 3 && line.child(1)) || {}
    return text === SAMPLE && marks.length === 1 ? (marks[0] as Mark) : null
  }

  const readOpener = remembering((tags): Mark | "node" | null => {
    const pair = tags.split("\0") as Tags
    const sample = pair[1] ? pair.join(SAMPLE) : pair[0]
    const isNode = (node: Node): boolean =>
      node.type === nodes.image || node.children.some((child) => !child.isText && child.isInline)
    return (pair[1] ? readMark(pair) : null) ?? (parse(inLine(sample)).some(isNode) ? "node" : null)
  })

  function readContainer([before, after]: Tags): Node | null {
    const node = paragraph && only(read(before + writeHtml(paragraph, false) + after))
    return node?.childCount === 1 && node.child(0).eq(paragraph as Node) ? node.copy() : null
  }

  const markTags = new WeakMap<Mark, Tags | null>()
  function tagsOfMark(mark: Mark): Tags | null {
    const tags = tagsOfItem(withDefaults(mark, ignore), true)
    // A line's tags are read one by one.
    const found = /^<[^<>]*>$/.test(tags[0]) && readOpener(tags.join("\0"))
    return found && found !== "node" && found.type === mark.type ? tags : null
  }

  function tagsOfContainer(node: Node): Tags | null {
    const own = withDefaults(node, ignore)
    const tags = tagsOfItem(own)
    const holdsAnyBlock =
      paragraph &&
      node.type.validContent(Fragment.from(paragraph)) &&
      node.children.every(({ type }) => schema.topNodeType.contentMatch.matchType(type))
    return holdsAnyBlock && readContainer(tags)?.sameMarkup(own)
      ? [asBlock(tags[0]).trimEnd(), asBlock(tags[1]).trimEnd()]
      : null
  }

  const written = new WeakMap<Node, ReturnType<HtmlSyntax["writeNode"]>>()
  function writeNode(node: Node, isBlock: boolean): ReturnType<HtmlSyntax["writeNode"]> {
    const own = withoutBlanks(withoutIgnored(node.mark([]), ignore))
    const text = isBlock ? asBlock(writeHtml(own, false)) : writeHtml(own, true)
    const again = text && (isBlock ? only(read(text)) : readInline(text))
    if (!again || outlineOf(again, false) !== outlineOf(own, false)) return null
    return { text, isExact: outlineOf(withoutIgnored(again, ignore), true) === outlineOf(own, true) }
  }

  function isSaidByForeign(item: Node | Mark, name: string): boolean {
    if (!(item instanceof Node)) return false
    const write = foreignWriter(table.foreign, item.type)?.write
    return Boolean(write && write(item, () => "") !== write(withDefaults(item, [name]), () => ""))
  }

  return {
    hasOwnAttrs(item) {
      const names = obtain(unsaid, item.type, () =>
        unsaidAttrs(roles, table, item.type).filter((name) => !ignore.includes(name)),
      )
      if (names.every((name) => isAtDefault(item, name))) return false
      const left = names.filter((name) => !isSaidByForeign(item, name))
      return tagsOfItem(item).join() !== tagsOfItem(withDefaults(item, left)).join()
    },
    writeNode: (node, isBlock) =>
      isBlock ? obtain(written, node, () => writeNode(node, true)) : writeNode(node, false),
    keyOf: (node) => writeHtml(withoutIgnored(node, ignore), false),
    tagsAround: (item) => (item instanceof Node ? tagsOfContainer(item) : obtain(markTags, item, tagsOfMark)),
    readBlock: (html) => only(read(html)),
    readInline,
    readOpener: (tag, name) => readOpener(`${tag}\0${isVoidTag(name) ? "" : `</${name}>`}`),
    readContainer,
  }
}
