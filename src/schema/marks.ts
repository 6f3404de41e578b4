import type { MarkSpec } from "prosemirror-model"
import { isSafeUrl } from "../grammar/urls.ts"

const isHeavy = (weight: string): boolean => weight.startsWith("bold") || Number(weight) >= 500

/** The mark specs of the bundled schema: those of prosemirror-markdown, and `strike`. */
export const marks: Record<string, MarkSpec> = {
  em: {
    parseDOM: [{ tag: "em" }, { tag: "i" }, { style: "font-style=italic" }],
    toDOM: () => ["em", 0],
  },

  strong: {
    parseDOM: [
      { tag: "strong" },
      // Google Docs wraps everything it copies in a `b` of normal weight.
      { tag: "b", getAttrs: ({ style }) => (!style.fontWeight || isHeavy(style.fontWeight)) && null },
      { style: "font-weight", getAttrs: (weight) => isHeavy(weight) && null },
    ],
    toDOM: () => ["strong", 0],
  },

  strike: {
    parseDOM: [{ tag: "s" }, { tag: "del" }, { tag: "strike" }, { style: "text-decoration=line-through" }],
    toDOM: () => ["s", 0],
  },

  link: {
    attrs: { href: {}, title: { default: null } },
    inclusive: false,
    parseDOM: [
      {
        tag: "a[href]",
        getAttrs(dom) {
          const href = dom.getAttribute("href") ?? ""
          return isSafeUrl(href, "link") && { href, title: dom.getAttribute("title") }
        },
      },
    ],
    toDOM: ({ attrs }) => ["a", { ...attrs, href: isSafeUrl(attrs.href ?? "", "link") ? attrs.href : null }, 0],
  },

  code: { code: true, parseDOM: [{ tag: "code" }], toDOM: () => ["code", 0] },
}
