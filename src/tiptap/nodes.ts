// The kit's nodes, for an app to extend. The kit's `without` makes room for the app's version.

import type { Node } from "@tiptap/core"
import { nodeFrom } from "./kit.ts"

export const Admonition: Node = nodeFrom("admonition")
export const Alert: Node = nodeFrom("alert")
export const Callout: Node = nodeFrom("callout")
export const CommentBlock: Node = nodeFrom("comment_block")
export const CommentInline: Node = nodeFrom("comment_inline")
export const Details: Node = nodeFrom("details")
export const Directive: Node = nodeFrom("directive")
export const FootnoteDefinition: Node = nodeFrom("footnote_definition")
export const FootnoteReference: Node = nodeFrom("footnote_reference")
export const FrontMatter: Node = nodeFrom("front_matter")
export const HtmlBlock: Node = nodeFrom("html_block")
export const HtmlInline: Node = nodeFrom("html_inline")
export const MathBlock: Node = nodeFrom("math_block")
export const MathInline: Node = nodeFrom("math_inline")
export const MdxBlock: Node = nodeFrom("mdx_block")
export const MdxInline: Node = nodeFrom("mdx_inline")
export const SoftBreak: Node = nodeFrom("soft_break")
export const Template: Node = nodeFrom("template")
export const Title: Node = nodeFrom("title")
export const TomlFrontMatter: Node = nodeFrom("toml_front_matter")
export const WikiEmbed: Node = nodeFrom("wiki_embed")
export const Wikilink: Node = nodeFrom("wikilink")
