import type { Attrs, DOMOutputSpec, Node, NodeSpec } from "prosemirror-model"
import { tableNodes } from "prosemirror-tables"
import { isSafeUrl } from "../grammar/urls.ts"

/** A block of plain text that is shown, and never rendered. */
function verbatim(name: string): NodeSpec {
  return {
    content: "text*",
    marks: "",
    group: "block",
    code: true,
    defining: true,
    parseDOM: [{ tag: `pre[data-${name}]`, preserveWhitespace: "full", priority: 60 }],
    toDOM: () => ["pre", { [`data-${name}`]: "" }, ["code", 0]],
  }
}

const readTight = (dom: HTMLElement): Attrs => ({ tight: dom.getAttribute("data-tight") !== "false" })
const showTight = (list: Node): Attrs => ({ "data-tight": String(list.attrs.tight) })

function readChecked(item: HTMLElement): boolean | null {
  if (item.hasAttribute("data-checked")) return item.getAttribute("data-checked") === "true"
  const box = item.querySelector("input[type=checkbox]")
  return box?.closest("li") === item ? box.hasAttribute("checked") : null
}

const readAlignment = (cell: HTMLElement): string | null =>
  /^(left|center|right)$/.exec(cell.style.textAlign || (cell.getAttribute("align") ?? ""))?.[0] ?? null

/** The node specs of the bundled schema: those of prosemirror-markdown, and what GFM adds. */
export const nodes: Record<string, NodeSpec> = {
  doc: { content: "block+" },

  paragraph: { content: "inline*", group: "block", parseDOM: [{ tag: "p" }], toDOM: () => ["p", 0] },

  blockquote: { content: "block+", group: "block", parseDOM: [{ tag: "blockquote" }], toDOM: () => ["blockquote", 0] },

  horizontal_rule: { group: "block", parseDOM: [{ tag: "hr" }], toDOM: () => ["hr"] },

  heading: {
    attrs: { level: { default: 1, validate: "number" } },
    content: "inline*",
    group: "block",
    defining: true,
    parseDOM: [1, 2, 3, 4, 5, 6].map((level) => ({ tag: `h${level}`, attrs: { level } })),
    toDOM: ({ attrs }) => [`h${attrs.level}`, 0],
  },

  code_block: {
    ...verbatim("params"),
    attrs: { params: { default: "" } },
    parseDOM: [
      {
        tag: "pre",
        preserveWhitespace: "full",
        getAttrs: (dom) => ({ params: dom.getAttribute("data-params") ?? "" }),
      },
    ],
    toDOM: ({ attrs }) => ["pre", { "data-params": attrs.params || null }, ["code", 0]],
  },

  ordered_list: {
    attrs: { order: { default: 1 }, tight: { default: true } },
    content: "list_item+",
    group: "block",
    parseDOM: [
      { tag: "ol", getAttrs: (dom) => ({ ...readTight(dom), order: Number(dom.getAttribute("start") ?? 1) }) },
    ],
    toDOM: (list) => ["ol", { ...showTight(list), start: list.attrs.order === 1 ? null : list.attrs.order }, 0],
  },

  bullet_list: {
    attrs: { tight: { default: true } },
    content: "list_item+",
    group: "block",
    parseDOM: [{ tag: "ul", getAttrs: readTight }],
    toDOM: (list) => ["ul", showTight(list), 0],
  },

  list_item: {
    attrs: { checked: { default: null } },
    content: "block+",
    defining: true,
    parseDOM: [{ tag: "li", getAttrs: (dom) => ({ checked: readChecked(dom) }) }],
    toDOM: ({ attrs }) => ["li", { "data-checked": attrs.checked === null ? null : String(attrs.checked) }, 0],
  },

  ...tableNodes({
    tableGroup: "block",
    cellContent: "block+",
    cellAttributes: {
      align: {
        default: null,
        getFromDOM: readAlignment,
        setDOMAttr(align, attrs) {
          if (align) attrs.style = `text-align: ${align}`
        },
      },
    },
  }),

  alert: {
    attrs: { kind: { default: "note" } },
    content: "block+",
    group: "block",
    defining: true,
    parseDOM: [
      { tag: "blockquote[data-alert]", priority: 60, getAttrs: (dom) => ({ kind: dom.getAttribute("data-alert") }) },
    ],
    toDOM: ({ attrs }) => ["blockquote", { "data-alert": attrs.kind }, 0],
  },

  footnote_definition: {
    attrs: { label: { default: "1" } },
    content: "block+",
    group: "block",
    defining: true,
    parseDOM: [{ tag: "div[data-footnote]", getAttrs: (dom) => ({ label: dom.getAttribute("data-footnote") }) }],
    toDOM: ({ attrs }) => ["div", { "data-footnote": attrs.label }, 0],
  },

  front_matter: verbatim("front-matter"),

  html_block: verbatim("html"),

  text: { group: "inline" },

  image: {
    attrs: { src: {}, alt: { default: null }, title: { default: null } },
    inline: true,
    group: "inline",
    draggable: true,
    parseDOM: [
      {
        tag: "img[src]",
        getAttrs(dom) {
          const [src, alt, title] = ["src", "alt", "title"].map((name) => dom.getAttribute(name))
          return isSafeUrl(src ?? "", "image") && { src, alt, title }
        },
      },
    ],
    toDOM: ({ attrs }) => ["img", { ...attrs, src: isSafeUrl(attrs.src ?? "", "image") ? attrs.src : null }],
  },

  hard_break: {
    inline: true,
    group: "inline",
    selectable: false,
    leafText: () => "\n",
    parseDOM: [{ tag: "br" }],
    toDOM: () => ["br"],
  },

  footnote_reference: inlineAtom("sup", "footnote", "label", "1"),

  html_inline: inlineAtom("span", "html", "html", ""),
}

/** An inline leaf that shows its one attribute as text. */
function inlineAtom(tag: string, name: string, attr: string, fallback: string): NodeSpec {
  return {
    attrs: { [attr]: { default: fallback, validate: "string" } },
    inline: true,
    group: "inline",
    leafText: ({ attrs }) => attrs[attr],
    parseDOM: [
      { tag: `${tag}[data-${name}]`, priority: 60, getAttrs: (dom) => ({ [attr]: dom.getAttribute(`data-${name}`) }) },
    ],
    toDOM: ({ attrs }): DOMOutputSpec => [tag, { [`data-${name}`]: attrs[attr] }, attrs[attr]],
  }
}
