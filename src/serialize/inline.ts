import type { Mark, Node } from "prosemirror-model"
import { walkNested } from "../schema/nesting.ts"
import { charBefore, isWord } from "../syntax/characters.ts"
import { FILLER, htmlBlockKind, SEPARATOR } from "../syntax/html.ts"
import { normalizeLabel } from "../syntax/labels.ts"
import { customMarkerAt, nextToken } from "../syntax/search.ts"
import type { TokenSyntax } from "../syntax/table.ts"
import { angleHref, isSafeUrl } from "../syntax/url.ts"
import { joinEscaped, type Setting } from "./escape.ts"
import { formOf } from "./forms.ts"
import { add, addText, closeSpan, finishLine, type Line, openSpan } from "./line.ts"
import { codeSpan, destination } from "./literals.ts"
import { chooseMarkers } from "./markers.ts"
import { createPart, type MarkerSpan, type Part, textFrom } from "./parts.ts"
import type { LooseOpeners } from "./runs.ts"
import { footnoteLabel, type Writer, writtenAsText } from "./writer.ts"

export interface Inline {
  text: string
  parts: Part[]
}

interface Draft extends Line {
  writer: Writer
  setting: Setting
  multiline: boolean
}

export function writeInline(writer: Writer, content: readonly Node[], setting: Setting, loose: LooseOpeners): Inline {
  const multiline = setting !== "heading" && setting !== "cell"
  const draft: Draft = { writer, setting, multiline, parts: [], waiting: [], linkDepth: 0 }
  if (content.every(({ marks }) => marks.length === 0)) for (const node of content) addNode(draft, node)
  else addMarked(draft, withWritableMarks(writer, content))

  let parts = finishLine(draft, multiline)
  if (writer.table.tokens.length > 0) parts = separateTokens(parts)
  chooseMarkers(writer.table, parts)
  const text = joinEscaped(writer, parts, setting, loose)
  return { parts, text: multiline && text !== "<br>" && htmlBlockKind(text) ? FILLER + text : text }
}

function withWritableMarks(writer: Writer, content: readonly Node[]): readonly Node[] {
  const { roles } = writer
  const isUnsafe = (mark: Mark): boolean =>
    mark.type === roles.marks.link && !isSafeUrl(String(roles.read(mark, "href") ?? ""), "link")
  const isWritable = (mark: Mark): boolean => formOf(writer, mark.type).known && !isUnsafe(mark)
  return content.map((node) => {
    if (node.marks.every(isWritable)) return node
    for (const mark of node.marks.filter((mark) => !isWritable(mark))) {
      if (isUnsafe(mark)) writer.lose(node, "unsafe-url", writtenAsText("link with an unsafe URL"))
      else writer.lose(node, mark.type.name, writtenAsText(mark.type.name))
    }
    return node.mark(node.marks.filter(isWritable))
  })
}

function addMarked(draft: Draft, nodes: readonly Node[]): void {
  const { writer } = draft
  const { link } = writer.roles.marks
  /** What ends each open mark. */
  const endings: (() => void)[] = []
  let parent: MarkerSpan | null = null
  let written = 0

  function open(mark: Mark, from: number, to: number): () => void {
    const { spans, fixed, raw } = formOf(writer, mark.type)
    const text = raw || mark.type === link ? plainText(nodes, from, to, endings.length + 1) : null
    if (text !== null && addVerbatim(draft, mark, text)) {
      written = to
      return () => {}
    }
    if (mark.type === link && !fixed) {
      openLink(draft, "[")
      return () => closeLink(draft, mark, "href")
    }
    const markers = raw ? [] : spans
    const choices: MarkerSpan["choices"] = markers.map(({ opener, closer }) => [opener, closer])
    if (!fixed) {
      writer.lose(nodes[from] as Node, mark.type.name, writtenAsText(mark.type.name))
      return () => {}
    }
    choices.push(fixed(mark))
    const sticky = markers.some((marker) => marker.sticky)
    const span: MarkerSpan = { type: mark.type, choices, sticky, parent, opener: -1, closer: -1 }
    openSpan(draft, span)
    parent = span
    return () => {
      closeSpan(draft, span)
      parent = span.parent
    }
  }

  walkNested(nodes, {
    open: (mark, from, to) => endings.push(open(mark, from, to)),
    close: () => endings.pop()?.(),
    node: (node, index) => index >= written && addNode(draft, node),
    staysWhole: ({ type }) => type === link,
    isInnermost: ({ type }) => formOf(writer, type).raw,
  })
}

/** The text of these nodes, if they are all text and have no marks but the `depth` that are open. */
function plainText(nodes: readonly Node[], from: number, to: number, depth: number): string | null {
  let text = ""
  for (let index = from; index < to; index++) {
    const node = nodes[index]
    if (!node?.text || node.marks.length > depth) return null
    text += node.text
  }
  return text
}

/** Writes a code span, an autolink or raw custom syntax, if the text can stand in it unescaped. */
function addVerbatim(draft: Draft, mark: Mark, text: string): boolean {
  const { roles, table } = draft.writer
  const isLink = mark.type === roles.marks.link
  // A cell takes the backslash of `\|` for its own, and a paragraph that starts with `[…]:` is a definition.
  if (/[\n\r]/.test(text) || (draft.setting === "cell" && text.includes(isLink ? "|" : "\\|"))) return false
  if (draft.linkDepth > 0 && text.includes("]:")) return false

  const [span] = formOf(draft.writer, mark.type).spans
  const token = table.tokens.find((token) => token.mark === mark.type && readsBack(token, text, ""))
  let written: string | null = token ? text : null
  if (isLink) {
    const isPlain = !roles.read(mark, "title") && roles.read(mark, "href") === angleHref(text)
    written = isPlain && !/@[^.]*[^.]{64}/.test(text) ? `<${text}>` : null
  } else if (span) {
    const closes = (text + span.closer).indexOf(span.closer, 1) === text.length
    const fits = closes && !(span.sticky && text !== text.trim())
    written =
      fits && customMarkerAt(table, span.opener + text) === span.opener ? span.opener + text + span.closer : null
  } else if (mark.type === roles.marks.code) written = codeSpan(text)

  if (written === null || (!span && !token && table.hasCustom && customMarkerAt(table, written))) return false
  add(draft, "syntax", written).token = token ?? null
  return true
}

function openLink(draft: Draft, opener: string): void {
  add(draft, "syntax", opener)
  draft.linkDepth++
}

function closeLink(draft: Draft, owner: Mark | Node, urlAttr: "href" | "src"): void {
  const { roles } = draft.writer
  draft.linkDepth--
  add(draft, "syntax", `]${destination(String(roles.read(owner, urlAttr) ?? ""), roles.read(owner, "title"))}`)
}

function addNode(draft: Draft, node: Node): void {
  if (node.text) return addText(draft, node.text)
  const { writer, multiline } = draft
  const { roles, table, options } = writer
  const write = options.write?.[node.type.name]
  const token = table.tokens.find((token) => token.node === node.type)
  const role = roles.roleOf(node.type)

  if (write) add(draft, "syntax", write(node, writeInline(writer, node.children, "cell", "unknown").text))
  else if (token) addToken(draft, node, token)
  else if (role === "hardBreak") add(draft, "break", multiline ? "\\\n" : "<br>")
  else if (role === "image") addImage(draft, node)
  else if (role === "htmlInline") addHtml(draft, String(roles.read(node, "html") ?? ""))
  else if (role === "footnoteReference") {
    const label = footnoteLabel(roles, node)
    if (writer.labels.footnotes.has(normalizeLabel(label))) add(draft, "syntax", `[^${label}]`)
    else addAsText(draft, node, "footnote", `[^${label}]`, "footnote without a definition")
  } else addAsText(draft, node, node.type.name, node.textContent)
}

function addAsText(draft: Draft, node: Node, kind: string, text: string, what: string = kind): void {
  draft.writer.lose(node, kind, writtenAsText(what))
  addText(draft, text)
}

function addImage(draft: Draft, image: Node): void {
  const { roles } = draft.writer
  const alt = String(roles.read(image, "alt") ?? "")
  if (!isSafeUrl(String(roles.read(image, "src") ?? ""), "image")) {
    addAsText(draft, image, "unsafe-url", alt, "image with an unsafe URL")
    return
  }
  openLink(draft, "![")
  addText(draft, alt)
  closeLink(draft, image, "src")
}

/** Four spaces keep a line inside its paragraph, whatever it starts with. */
function addHtml(draft: Draft, html: string): void {
  const startsBlock =
    draft.parts.at(-1)?.text.endsWith("\n") && !draft.waiting.length && htmlBlockKind(html)?.interrupts
  const text = draft.multiline
    ? html.replace(/\n\s*([^a-z])?/gi, (_, first) => (first ? `\n    ${first}` : "\n"))
    : html.replaceAll("\n", " ")
  if (text) add(draft, "html", startsBlock ? `    ${text}` : text)
}

function addToken(draft: Draft, node: Node, first: TokenSyntax): void {
  // Several fixed tokens may stand for one type, with different attributes.
  const standsFor = ({ node: type, fixed, pattern, attrs }: TokenSyntax): boolean => {
    pattern.lastIndex = 0
    const match = type === node.type && fixed && pattern.exec(fixed)
    return Boolean(match && node.type.create(attrs(match), null, node.marks).eq(node))
  }
  const token = draft.writer.table.tokens.find(standsFor) ?? first
  const text = token.fixed ?? token.write?.(node) ?? ""
  if (readsBack(token, text, "")) add(draft, "syntax", text).token = token
  else addAsText(draft, node, node.type.name, text, `${node.type.name}, which its pattern does not match`)
}

function readsBack(token: TokenSyntax, text: string, following: string): boolean {
  const match = nextToken(token, text + following, 0)
  return match?.index === 0 && match[0] === text
}

/** Keeps a token apart from a word before it, and from whatever its pattern would go on to match. */
function separateTokens(parts: readonly Part[]): Part[] {
  const separator = createPart("syntax", SEPARATOR)
  return parts.flatMap((part, index) => {
    const { token, text } = part
    if (!token) return part
    const previous = parts[index - 1]?.text ?? ""
    const before = !token.fixed && isWord(charBefore(previous, previous.length)) ? [separator] : []
    return [...before, part, ...(readsBack(token, text, textFrom(parts, index + 1)) ? [] : [separator])]
  })
}
