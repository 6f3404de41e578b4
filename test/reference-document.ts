// The document that the independent reader sees: micromark's syntax tree, mapped to the bundled schema.

import { fromMarkdown } from "mdast-util-from-markdown"
import { gfmFromMarkdown } from "mdast-util-gfm"
import { gfm } from "micromark-extension-gfm"
import { Fragment } from "prosemirror-model"
import { schema } from "../src/schema/index.ts"
import { meaning } from "./documents.ts"

const { nodes, marks } = schema
const TAGS = { strong: marks.strong, em: marks.em, del: marks.strike, code: marks.code }
const WRAPPERS = { strong: marks.strong, emphasis: marks.em, delete: marks.strike }

// The tree builder links URLs a second time, after escapes are resolved. GitHub does not.
const extensions = gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] }))

function inline(children, text, definitions) {
  const result = []
  let active = []
  const add = (node) => result.push(node.mark(active.reduce((set, mark) => mark.addToSet(set), node.marks)))
  const within = (mark, inner) => {
    active.push(mark)
    inner.forEach(visit)
    active = active.filter((other, index) => other !== mark || index !== active.lastIndexOf(mark))
  }
  function visit(item) {
    const { value, children } = item
    const type = item.type.replace(/(link|image)Reference/, "$1")
    const { url, title } = type === item.type ? item : definitions.get(item.identifier)
    const [, slash, name] = (type === "html" && /^<(\/?)(\w+)>$/.exec(value)) || []
    if (type === "text") add(schema.text(value))
    else if (type === "inlineCode") add(schema.text(value, [marks.code.create()]))
    else if (type === "break" || name === "br") add(nodes.hard_break.create())
    else if (WRAPPERS[type]) within(WRAPPERS[type].create(), children)
    else if (type === "link") within(marks.link.create({ href: url, title: title || null }), children)
    else if (type === "image") add(nodes.image.create({ src: url, alt: item.alt || null, title: title || null }))
    else if (type === "footnoteReference") add(nodes.footnote_reference.create({ label: item.label }))
    else if (TAGS[name] && slash) active = active.filter((mark) => mark.type !== TAGS[name])
    else if (TAGS[name]) active.push(TAGS[name].create())
    else if (type === "html") add(nodes.html_inline.create({ html: value }))
    else throw new Error(`Unexpected ${type} in ${JSON.stringify(text)}`)
  }
  children.forEach(visit)
  return result
}

export function referenceDocument(markdown) {
  const [matter = "", yaml] = /^---[ \t]*\n(?![ \t]*\n)(?:([\s\S]*?)\n)??---[ \t]*\n/.exec(markdown) ?? []
  const text = markdown.slice(matter.length)
  const verbatim = (type, attrs, value) => type.create(attrs, value ? schema.text(value) : null)

  const blocks = (items) => items.filter(({ type }) => type !== "definition").map(block)

  function block(item) {
    const { children = [], value } = item
    const inside = () => blocks(children)
    switch (item.type) {
      case "paragraph":
        return nodes.paragraph.create(null, inline(children, text, definitions))
      case "heading":
        return nodes.heading.create({ level: item.depth }, inline(children, text, definitions))
      case "thematicBreak":
        return nodes.horizontal_rule.create()
      case "code":
        return verbatim(nodes.code_block, { params: [item.lang, item.meta].filter(Boolean).join(" ") }, value)
      case "html":
        return value === "<br>"
          ? nodes.paragraph.create(null, nodes.hard_break.create())
          : verbatim(nodes.html_block, null, value.trim())
      case "list":
        return (item.ordered ? nodes.ordered_list : nodes.bullet_list).create(
          { order: item.start, tight: !item.spread && !children.some(({ spread }) => spread) },
          inside(),
        )
      case "listItem":
        return nodes.list_item.create({ checked: item.checked }, inside())
      case "footnoteDefinition":
        return nodes.footnote_definition.create({ label: item.label }, inside())
      case "table":
        return nodes.table.create(
          null,
          children.map((row, index) => tableRow(row, index, item.align)),
        )
      case "blockquote": {
        // GitHub finds alerts after parsing, in a quote's first line.
        const start = children[0]?.type === "paragraph" ? text.slice(children[0].position.start.offset) : ""
        const [marker, kind] = /^\[!([A-Z]+)\]\n/.exec(start) ?? []
        if (!marker) return nodes.blockquote.create(null, inside())
        const [first, ...rest] = inside()
        const content = first.cut(Math.min(marker.length, first.content.size))
        return nodes.alert.create({ kind: kind.toLowerCase() }, [content, ...rest])
      }
      default:
        throw new Error(`Unexpected ${item.type} in ${JSON.stringify(text)}`)
    }
  }

  function tableRow({ children }, row, aligns) {
    const type = row === 0 ? nodes.table_header : nodes.table_cell
    const cell = ({ children }, column) =>
      type.create({ align: aligns[column] }, nodes.paragraph.create(null, inline(children, text, definitions)))
    return nodes.table_row.create(
      null,
      aligns.map((_, column) => cell(children[column] ?? { children: [] }, column)),
    )
  }

  const tree = fromMarkdown(text, { extensions: [gfm()], mdastExtensions: extensions })
  const definitions = new Map()
  function define(item) {
    if (item.type === "definition" && !definitions.has(item.identifier)) definitions.set(item.identifier, item)
    item.children?.forEach(define)
  }
  define(tree)
  return nodes.doc.create(null, [
    ...(matter ? [verbatim(nodes.front_matter, null, yaml)] : []),
    ...blocks(tree.children),
  ])
}

/** A document as far as the independent reader can tell: its tree has no line ends of its own, only their character. */
export function comparable(doc) {
  const flatten = (node) =>
    node.isText
      ? node.withText(node.text.replaceAll("\n", " "))
      : node.isLeaf || node.type.spec.code
        ? node
        : node.copy(Fragment.from(node.children.map(flatten)))
  return meaning(flatten(doc), [])
}
