import { type Attrs, type MarkSpec, type NodeSpec, Schema, type TagParseRule } from "prosemirror-model"
import { marks as bundledMarks, nodes as bundledNodes } from "../schema/index.ts"

type Defaults = Record<string, string | null>

/** A type that is an element with `data-type`, and a `data-` attribute for each of its own. */
function element(tag: string, name: string, defaults: Defaults, spec: NodeSpec): NodeSpec {
  const names = Object.keys(defaults)
  const each = (entry: (attr: string) => [string, unknown]): Attrs => Object.fromEntries(names.map(entry))
  // HTML drops a line end that stands directly after `<pre>`.
  const content = tag === "pre" ? ["code", 0] : 0
  return {
    ...spec,
    attrs: each((attr) => [attr, { default: defaults[attr], validate: "string|null" }]),
    parseDOM: [
      {
        tag: `${tag}[data-type="${name}"]`,
        priority: 60,
        preserveWhitespace: spec.code ? "full" : undefined,
        getAttrs: (dom) => each((attr) => [attr, dom.getAttribute(`data-${attr}`) ?? defaults[attr]]),
      },
    ],
    toDOM: ({ attrs }) => [tag, { "data-type": name, ...each((attr) => [`data-${attr}`, attrs[attr]]) }, content],
  }
}

const TEXT: NodeSpec = { content: "text*", marks: "", code: true }

/** As an atom it takes the marks of the text around it. The caret still goes in, since it cannot be selected. */
const rawInline = (name: string, markers: Defaults = {}): NodeSpec =>
  element("span", name, markers, {
    ...TEXT,
    inline: true,
    group: "inline",
    atom: true,
    selectable: false,
    isolating: true,
  })

const rawBlock = (name: string, markers: Defaults = {}): NodeSpec =>
  element("pre", name, markers, { ...TEXT, group: "block", defining: true })

const titled = (name: string, attrs: Defaults): NodeSpec =>
  element("div", name, { ...attrs, blanks: null }, { content: "title block+", group: "block", defining: true })

/** Text that is kept as written keeps the definitions of its references. */
const REFERS: Defaults = { definitions: null }

const OPTIONAL_TEXT = { default: null, validate: "string|null" }

const htmlBlock: NodeSpec = {
  ...bundledNodes.html_block,
  attrs: { definitions: OPTIONAL_TEXT, blanks: OPTIONAL_TEXT },
  parseDOM: bundledNodes.html_block?.parseDOM?.map((rule) => ({
    ...rule,
    getAttrs: (dom) => ({ definitions: dom.getAttribute("data-definitions"), blanks: dom.getAttribute("data-blanks") }),
  })),
  toDOM(node) {
    const shown = bundledNodes.html_block?.toDOM?.(node)
    const [tag, attrs, content] = shown as [string, Attrs, unknown]
    return [tag, { ...attrs, "data-definitions": node.attrs.definitions, "data-blanks": node.attrs.blanks }, content]
  },
}

/** The node specs of the bundled schema, and those of the features. */
export const nodes: Record<string, NodeSpec> = {
  ...bundledNodes,
  html_block: htmlBlock,

  soft_break: {
    inline: true,
    group: "inline",
    selectable: false,
    leafText: () => "\n",
    parseDOM: [{ tag: "br[data-soft]", priority: 60 }],
    toDOM: () => ["br", { "data-soft": "" }],
  },

  math_inline: rawInline("math_inline", { opener: "$", closer: "$" }),
  wikilink: rawInline("wikilink"),
  wiki_embed: rawInline("wiki_embed"),
  comment_inline: rawInline("comment_inline"),
  mdx_inline: rawInline("mdx_inline"),

  math_block: rawBlock("math_block", { opener: "$$\n", closer: "\n$$", blanks: null }),
  comment_block: rawBlock("comment_block", { opener: "%%\n", closer: "\n%%", blanks: null }),
  toml_front_matter: rawBlock("toml_front_matter", { opener: "+++\n", closer: "\n+++" }),
  template: rawBlock("template", { ...REFERS, blanks: null }),
  mdx_block: rawBlock("mdx_block", REFERS),

  title: element("div", "title", REFERS, { ...TEXT, defining: true }),
  details: titled("details", { attributes: null, space: "\n" }),
  callout: titled("callout", { kind: "note", fold: "" }),
  directive: titled("directive", { kind: "note", fence: null, space: "", bracket: null, attributes: null }),
  admonition: titled("admonition", { marker: "!!!", kind: "note", quote: null }),
}

const tagged = (tag: string): MarkSpec => ({ parseDOM: [{ tag }], toDOM: () => [tag, 0] })

export const bareIn = (link: Element): boolean | null =>
  link.hasAttribute("data-bare") ? link.getAttribute("data-bare") !== "false" : null

/** `bare` says whether a URL stood without `<>` where the site leaves it as text. It is `null` if that is not known. */
const link: MarkSpec = {
  ...bundledMarks.link,
  attrs: { ...bundledMarks.link?.attrs, bare: { default: null } },
  parseDOM: (bundledMarks.link as { parseDOM: TagParseRule[] }).parseDOM.map((rule) => ({
    ...rule,
    getAttrs(dom: HTMLElement) {
      const attrs = rule.getAttrs?.(dom)
      return attrs ? { ...attrs, bare: bareIn(dom) } : false
    },
  })),
  toDOM(mark, inline) {
    const shown = bundledMarks.link?.toDOM?.(mark, inline)
    const [tag, { bare, ...attrs }] = shown as [string, Attrs]
    return [tag, { ...attrs, "data-bare": bare }, 0]
  },
}

/** The mark specs of the bundled schema, and those of the features. */
export const marks: Record<string, MarkSpec> = {
  ...bundledMarks,
  link,
  highlight: tagged("mark"),
  kbd: tagged("kbd"),
  sub: tagged("sub"),
  sup: tagged("sup"),
}

/** A schema for every preset. It opens the JSON of the bundled one. */
export const schema: Schema = new Schema({ nodes, marks })
