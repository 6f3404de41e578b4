// The Markdown that an editor's extensions bring, for the types that have no role of ours.

import type { AnyExtension, MarkdownTokenizer } from "@tiptap/core"
import { type Attrs, MarkType, type Node, NodeType } from "prosemirror-model"
import { math } from "../dialects/math.ts"
import type { Roles } from "../host/roles.ts"
import { leafText } from "../host/structure.ts"
import type { MarkdownOptions } from "../markdown.ts"
import type { Write } from "../serialize/writer.ts"
import { createSyntaxTable } from "../syntax/define.ts"
import { type Definition, split, sticky, verbatim } from "../syntax/definitions.ts"
import { toDefinitions } from "../syntax/shorthand.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { withWholeInfo } from "./code-meta.ts"
import { extensionNamed, fieldOf, type Host, rootOf, typeOf } from "./fields.ts"
import {
  claimOf,
  foreignReader,
  foreignReviser,
  foreignWriter,
  type ParseMarkdown,
  type RenderMarkdown,
  renderWith,
} from "./foreign.ts"

/** The names of the types that definitions are for. */
export function typesIn({ spans, tags, tokens, raws, rawBlocks, containers, fences }: SyntaxTable): Set<string> {
  const all: { node?: NodeType; mark?: MarkType }[] = [
    ...spans.values(),
    ...tags.values(),
    ...tokens,
    ...raws,
    ...rawBlocks,
    ...containers,
    ...fences.values(),
  ]
  return new Set(all.flatMap(({ node, mark }) => (node ?? mark)?.name ?? []))
}

/** Tiptap's own tokenizer takes `$5 and $6` for a formula. `$$$` is left to the input rule that makes a block of it. */
const MATH: readonly Definition[] = [...math, verbatim("$$$", "$$$")]

const CHILDREN = "\ufffc"

const renderMark = (render: RenderMarkdown, type: string, attrs: Attrs, children: string): string =>
  renderWith(render, { type, attrs, content: [{ type: "text", text: children }] }, () => children)

/** A mark whose markers are always the same punctuation is a span of ours, and so can be typed, and nests with any other. */
function asSpan(render: RenderMarkdown, { name, spec }: MarkType): Definition | undefined {
  const withAll = (value: string | null): string =>
    renderMark(render, name, Object.fromEntries(Object.keys(spec.attrs ?? {}).map((attr) => [attr, value])), CHILDREN)
  const [, opener, closer = ""] = /^([^\w\s\\[<]+)\ufffc([^\w\s\\]+)$/.exec(withAll(null)) ?? []
  if (!opener || withAll("a") !== withAll(null)) return undefined
  return opener === closer ? sticky(opener, { mark: name }) : split(opener, closer, { mark: name })
}

const ownAttributes = (editor: Host, extension: AnyExtension): object =>
  fieldOf<() => object>(editor, extension, "addAttributes")?.() ?? {}

/** UniqueID gives ids as a file is opened, which would change a file that nobody has edited. */
function withoutIds(editor: Host, extension: AnyExtension, render: RenderMarkdown): RenderMarkdown {
  const name: string | undefined = extensionNamed(editor, "uniqueID")?.options.attributeName
  if (!name || name in ownAttributes(editor, extension)) return render
  return (json, ...rest) => render(Object.assign(json, { attrs: { ...json.attrs, [name]: null } }), ...rest)
}

/** Tiptap's own image writes no more than we do. One that the app has made from nothing may write a size. */
function showsOtherAttrs(roles: Roles, type: NodeType, render: RenderMarkdown): boolean {
  const usual = roles.attrs(type, { src: "a", alt: "b", title: "c" })
  const all = { ...Object.fromEntries(Object.keys(type.spec.attrs ?? {}).map((name) => [name, 1])), ...usual }
  const written = (attrs: Attrs): string => renderWith(render, { type: type.name, attrs }, () => "")
  return written(all) !== written(usual)
}

/** The options, with the syntax of the extensions. What the app has defined itself comes first. */
export function withExtensionSyntax(editor: Host, roles: Roles, options: MarkdownOptions): MarkdownOptions {
  const { schema, extensionManager } = editor
  const syntax = [...toDefinitions(options.syntax ?? [])]
  const write: Record<string, Write> = {}
  const own = typesIn(createSyntaxTable(roles, syntax))
  const formulas = ["inlineMath", "blockMath"].filter((name) => schema.nodes[name])
  if (formulas.some((name) => !own.has(name) && !options.write?.[name])) syntax.push(...MATH)

  function add(extension: AnyExtension, type: NodeType | MarkType | undefined): void {
    const { name } = extension
    const tokenizer = fieldOf<MarkdownTokenizer>(editor, extension, "markdownTokenizer")
    const parse = fieldOf<ParseMarkdown>(editor, extension, "parseMarkdown")
    const render = own.has(name) ? undefined : fieldOf<RenderMarkdown>(editor, extension, "renderMarkdown")
    const reader = tokenizer && parse && foreignReader(tokenizer, parse)
    const tokenName = !tokenizer && fieldOf<string>(editor, extension, "markdownTokenName")
    const claim = tokenName && parse && claimOf(roles, tokenName, parse)
    if (claim) syntax.push({ kind: "foreign", ...claim })
    const span = type instanceof MarkType && reader && render && asSpan(render, type)
    if (span) {
      syntax.push(span)
      return
    }
    if (type instanceof MarkType && render)
      write[name] = ({ attrs }, children) => renderMark(render, name, attrs, children)
    const isNode = type instanceof NodeType
    const inline = (isNode && type.isInline) || tokenizer?.level !== "block"
    if (reader || (isNode && render))
      syntax.push({
        kind: "foreign",
        name,
        inline,
        ...reader,
        write: isNode && render ? foreignWriter(withoutIds(editor, extension, render)) : undefined,
      })
  }

  /** Our Markdown takes the place of Tiptap's own for a type with a role, and not of what the app has given it. */
  function addOwnHooks(extension: AnyExtension, type: NodeType | MarkType): void {
    const { name, config } = extension
    const usual = fieldOf<RenderMarkdown>(editor, extension, "renderMarkdown")
    const isOwnImage = type === roles.nodes.image && usual && showsOtherAttrs(roles, type, usual)
    const ownField = <Field>(field: "markdownTokenizer" | "parseMarkdown" | "renderMarkdown"): Field | undefined =>
      isOwnImage || config[field] !== rootOf(extension).config[field]
        ? fieldOf<Field>(editor, extension, field)
        : undefined
    const [tokenizer, render] = [
      ownField<MarkdownTokenizer>("markdownTokenizer"),
      ownField<RenderMarkdown>("renderMarkdown"),
    ]
    const parse = tokenizer
      ? fieldOf<ParseMarkdown>(editor, extension, "parseMarkdown")
      : ownField<ParseMarkdown>("parseMarkdown")
    if (type instanceof MarkType && render)
      write[name] = ({ attrs }, children) => renderMark(render, name, attrs, children)
    if (!parse && !(render && type instanceof NodeType)) return
    const isStockCode = type === roles.nodes.codeBlock && !("meta" in ownAttributes(editor, extension))
    const renderNode = render && withoutIds(editor, extension, isStockCode ? withWholeInfo(render) : render)
    syntax.push({
      kind: "foreign",
      name,
      inline: tokenizer?.level !== "block",
      ...(tokenizer && parse && foreignReader(tokenizer, parse)),
      revise: parse && !tokenizer ? foreignReviser(roles, parse) : undefined,
      write: renderNode && type instanceof NodeType ? foreignWriter(renderNode) : undefined,
    })
  }

  for (const extension of extensionManager.extensions) {
    const type = typeOf(editor, extension)
    const isKnown =
      type &&
      (roles.roleOf(type) || type === schema.topNodeType || type.name === "text" || formulas.includes(type.name))
    // Emoji writes `:rocket:`, which nothing reads back. Its characters are the same everywhere.
    if (type?.name === "emoji" && !own.has("emoji"))
      write.emoji = (node) => leafText(node as Node).replace(/^[*#]/, "\\$&")
    else if (!isKnown) add(extension, type)
    else if (type && roles.roleOf(type)) addOwnHooks(extension, type)
  }
  return { ...options, syntax, write: { ...write, ...options.write } }
}
