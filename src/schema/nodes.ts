import type { Attrs, DOMOutputSpec, Node, NodeSpec } from "prosemirror-model"
import { tableNodes } from "prosemirror-tables"
import { isAlignment } from "../grammar/tables.ts"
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

function readAlignment(cell: HTMLElement): string | null {
  const shown = cell.style.textAlign || cell.getAttribute("align")
  return isAlignment(shown) ? shown : cell.getAttribute("data-align")
}

/** Any other value could go on to set more styles, so it is only carried along. */
function showAlignment(align: unknown, attrs: Record<string, unknown>): void {
  if (isAlignment(align)) attrs.style = `text-align: ${align}`
  else attrs["data-align"] = align
}

/** As in a browser, `3rd` is 3. */
function readStart(list: HTMLElement): number {
  const start = Number.parseInt(list.getAttribute("start") ?? "", 10)
  return Number.isNaN(start) ? 1 : start
}

const LEVELS = [1, 2, 3, 4, 5, 6]

/** Any other level could name any element, so it is only carried along. */
const showHeading = ({ attrs: { level } }: Node): DOMOutputSpec =>
  LEVELS.includes(level) ? [`h${level}`, 0] : [level > 6 ? "h6" : "h1", { "data-other-level": level }, 0]

const readLevel = (heading: HTMLElement, level: number): Attrs => ({
  level: Number(heading.getAttribute("data-other-level") ?? level),
})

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
    parseDOM: LEVELS.map((level) => ({ tag: `h${level}`, getAttrs: (dom) => readLevel(dom, level) })),
    toDOM: showHeading,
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
    parseDOM: [{ tag: "ol", getAttrs: (dom) => ({ ...readTight(dom), order: readStart(dom) }) }],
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
        setDOMAttr: showAlignment,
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
    toDOM: ({ attrs }): DOMOutputSpec => [tag, { [`data-${name}`]: attrs[attr] }, String(attrs[attr])],
  }
}
