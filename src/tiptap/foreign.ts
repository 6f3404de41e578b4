// An extension's `markdownTokenizer`, `parseMarkdown` and `renderMarkdown`, as a reader and a writer of ours.

import type {
  JSONContent,
  MarkdownLexerConfiguration,
  MarkdownParseHelpers,
  MarkdownParseResult,
  MarkdownRendererHelpers,
  MarkdownToken,
  MarkdownTokenizer,
  RenderContext,
} from "@tiptap/core"
import type { Attrs, Mark, MarkType, Node, NodeType, Schema } from "prosemirror-model"
import type { AttrRole, NodeRole, Roles } from "../host/roles.ts"
import { hasUnsafeUrl } from "../host/urls.ts"
import type { ForeignSyntax, Inside } from "../syntax/foreign.ts"

export type ParseMarkdown = (token: MarkdownToken, helpers: MarkdownParseHelpers) => MarkdownParseResult
export type RenderMarkdown = (node: JSONContent, helpers: MarkdownRendererHelpers, context: RenderContext) => string

/** What a construct holds is kept as one token of its text, and read only when `parseMarkdown` asks for it. */
const wholeText = (raw: string): MarkdownToken[] => [{ type: "text", raw }]
const LEXER: MarkdownLexerConfiguration = { inlineTokens: wholeText, blockTokens: wholeText }

function parseHelpers({ inline, blocks }: Inside): MarkdownParseHelpers {
  const reading =
    (read: Inside["inline"]) =>
    (tokens: MarkdownToken[]): JSONContent[] =>
      read(tokens.map(({ raw, text }) => raw ?? text ?? "").join("")).map((node) => node.toJSON())
  return {
    tokenizeInline: wholeText,
    parseInline: reading(inline),
    parseChildren: reading(blocks),
    parseBlockChildren: reading(blocks),
    createTextNode: (text, marks) => ({ type: "text", text, marks }),
    createNode: (type, attrs, content) => ({ type, attrs, content }),
    applyMark: (mark, content, attrs) => ({ mark, content, attrs }),
  }
}

/** Markdown has only strings, so a video's `width="640"` becomes the number that it was. */
function typed({ spec }: NodeType | MarkType, attrs: Attrs = {}): Attrs {
  const isNumber = (name: string, value: unknown): boolean =>
    typeof spec.attrs?.[name]?.default === "number" && String(Number(value)) === value
  return Object.fromEntries(
    Object.entries(attrs).map(([name, value]) => [name, isNumber(name, value) ? Number(value) : value]),
  )
}

function marksOf(schema: Schema, marks: JSONContent["marks"] = []): Mark[] {
  return marks.flatMap(({ type, attrs }) => schema.marks[type]?.create(typed(schema.marks[type], attrs)) ?? [])
}

/** `null` stands for a node that the schema refuses. */
function toNode(schema: Schema, { type: name = "", attrs, content = [], text, marks }: JSONContent): Node | null {
  const type = schema.nodes[name]
  if (type?.isText) return text ? schema.text(text, marksOf(schema, marks)) : null
  const children = toNodes(schema, content)
  return type && children ? type.createAndFill(typed(type, attrs), children, marksOf(schema, marks)) : null
}

function toNodes(schema: Schema, content: readonly JSONContent[]): Node[] | null {
  const nodes = content.filter(({ text }) => text !== "").map((json) => toNode(schema, json))
  return nodes.every((node) => node !== null) ? nodes : null
}

function contentOf(result: MarkdownParseResult | null): JSONContent[] {
  if (!result || !("mark" in result)) return [result ?? []].flat()
  const mark = { type: result.mark, attrs: result.attrs }
  return (result.content ?? []).map((json: JSONContent) => ({ ...json, marks: [...(json.marks ?? []), mark] }))
}

export function foreignReader(
  { start, tokenize }: MarkdownTokenizer,
  parse: ParseMarkdown,
): Pick<ForeignSyntax, "start" | "read"> {
  return {
    start: typeof start === "string" ? (text) => text.indexOf(start) : start,
    read(text) {
      const token = tokenize(text, [], LEXER)
      if (!token?.raw?.trim() || !text.startsWith(token.raw)) return null
      return {
        length: token.raw.length,
        build: (inside) => toNodes(inside.schema, contentOf(parse(token, parseHelpers(inside)))) ?? [],
      }
    },
  }
}

/** The token that marked would have for a node or mark with a role. */
function tokenOf(roles: Roles, item: Node | Mark, text: string): MarkdownToken | undefined {
  const read = (attr: AttrRole): unknown => roles.read(item, attr) ?? null
  const content = { text, raw: text, tokens: [{ type: "text", raw: text, text }] }
  const tokens: Partial<Record<string, MarkdownToken>> = {
    paragraph: { type: "paragraph", ...content },
    heading: { type: "heading", depth: Number(read("level")), ...content },
    codeBlock: {
      type: "code",
      lang: read("language") ?? "",
      text,
      raw: `\`\`\`${read("language") ?? ""}\n${text}\n\`\`\``,
    },
    horizontalRule: { type: "hr", raw: "---" },
    image: { type: "image", href: read("src"), title: read("title"), ...content },
    link: { type: "link", href: read("href"), title: read("title"), ...content },
  }
  return tokens[roles.roleOf(item.type) ?? ""]
}

/** Calls a `parseMarkdown` that is meant for one of marked's own tokens. What has an unsafe URL afterwards is not taken. */
export function foreignReviser(roles: Roles, parse: ParseMarkdown): ForeignSyntax["revise"] {
  return (item, text, inside) => {
    const token = tokenOf(roles, item, text)
    const helpers = parseHelpers(inside)
    // What has been changed in a token is its `text`.
    const parseInline: typeof helpers.parseInline = (tokens) =>
      helpers.parseInline(tokens.map(({ text, raw }) => ({ raw: text ?? raw })))
    const [node] = (token && toNodes(inside.schema, contentOf(parse(token, { ...helpers, parseInline })))) ?? []
    const result = "content" in item ? node?.isBlock === item.isBlock && node : item.type.isInSet(node?.marks ?? [])
    return result && !hasUnsafeUrl(roles, result) ? result : undefined
  }
}

const TOKEN_ROLES: Partial<Record<string, NodeRole>> = {
  paragraph: "paragraph",
  heading: "heading",
  code: "codeBlock",
  hr: "horizontalRule",
  image: "image",
}

/** The syntax for an extension that has claimed one of marked's own tokens, as a diagram claims `code`. */
export function claimOf(roles: Roles, tokenName: string, parse: ParseMarkdown): ForeignSyntax | undefined {
  const type = roles.nodes[TOKEN_ROLES[tokenName] as NodeRole]
  if (type) return { name: type.name, inline: type.isInline, revise: foreignReviser(roles, parse) }
  if (tokenName !== "html") return undefined
  function readHtml(html: string, inside: Inside): Node | undefined {
    const token = { type: "html", raw: html, text: html, block: true }
    const [node, ...more] = toNodes(inside.schema, contentOf(parse(token, parseHelpers(inside)))) ?? []
    return node?.isBlock && more.length === 0 && !hasUnsafeUrl(roles, node) ? node : undefined
  }
  return { name: tokenName, inline: false, readHtml }
}

/** Calls `renderMarkdown`. `children` gives the Markdown of some of what the node holds. */
export function renderWith(
  render: RenderMarkdown,
  json: JSONContent,
  children: (nodes: JSONContent[]) => string,
): string {
  const helpers: MarkdownRendererHelpers = {
    renderChildren(given, separator) {
      const nodes = Array.isArray(given) ? given : (given.content ?? (given === json ? [] : [given]))
      return !separator || separator === "\n\n"
        ? children(nodes)
        : nodes.map((node) => children([node])).join(separator)
    },
    renderChild: (node) => children([node]),
    wrapInBlock: (prefix, text) => text.replace(/^/gm, () => prefix),
    indent: (text) => `  ${text}`,
  }
  return render(json, helpers, { index: 0, level: 0, meta: {} }) ?? ""
}

export function foreignWriter(render: RenderMarkdown): ForeignSyntax["write"] {
  return (node, write) => {
    const json: JSONContent = node.toJSON()
    // A loss has a position only if it is about a node of the document itself.
    const own = new Map(json.content?.map((child, index) => [child, node.child(index)]))
    return renderWith(render, json, (nodes) =>
      write(nodes.map((child) => own.get(child) ?? node.type.schema.nodeFromJSON(child))),
    )
  }
}
