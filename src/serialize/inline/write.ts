import type { Node } from "prosemirror-model"
import { FILLER, htmlBlockKind } from "../../grammar/html.ts"
import { normalizeLabel } from "../../grammar/labels.ts"
import { isBreak } from "../../host/structure.ts"
import { foreignWriter } from "../../syntax/foreign.ts"
import { rawBlockAt, rawsFor } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { footnoteMarker, labelOf } from "../attributes.ts"
import { nodeAsHtml } from "../block/html.ts"
import { writeForeign } from "../foreign.ts"
import { breakTag, standIn, type Writer } from "../writer.ts"
import { respellAutolinks, restoreBareUrls } from "./bare-links.ts"
import { chooseMarkers } from "./choose-markers.ts"
import { addToken, separateTokens } from "./custom-tokens.ts"
import { createDraft, type Draft } from "./draft.ts"
import { isPlain, joinEscaped } from "./escape.ts"
import type { LooseOpeners } from "./escape-runs.ts"
import { addAsText, addHtml, addImage } from "./links-and-html.ts"
import { addMarked } from "./marks.ts"
import type { Part, Setting } from "./parts.ts"
import { isLineEnd } from "./parts.ts"
import { addRaw, keepVerbatim, settleRaws } from "./raw.ts"
import { add, addText, dropLeadingSpace, finishLine } from "./white-space.ts"

export interface Inline {
  text: string
  parts: Part[]
}

export function writeInline(writer: Writer, content: readonly Node[], setting: Setting, loose: LooseOpeners): Inline {
  const words = content.length === 1 && content[0]?.marks.length === 0 && content[0].text
  if (words && !writer.table.hasCustom && isPlain(words)) return { text: words, parts: [] }
  const draft = createDraft(writer, setting)
  if (content.every(({ marks }) => marks.length === 0)) for (const node of content) addNode(draft, node)
  else addMarked(draft, content, addNode)
  return finishDraft(draft, content, loose)
}

export function finishDraft(draft: Draft, content: readonly Node[], loose: LooseOpeners): Inline {
  const { writer, setting, multiline, source } = draft
  if (setting !== "anywhere" && setting !== "inline") dropLeadingSpace(draft, content)
  let parts = finishLine(draft, multiline, breakTag(writer))
  const { table } = writer
  if (table.raws.length > 0 && setting !== "anywhere") parts = settleRaws(draft, keepVerbatim(table, parts))
  if (table.tokens.length > 0) parts = separateTokens(parts)
  chooseMarkers(table, parts)
  const escaped = joinEscaped(writer, parts, setting, loose)
  const line = parts.some(({ bare }) => bare) ? restoreBareUrls(writer, escaped, parts) : escaped
  const text = writer.bareLinks || table.hasCustom ? respellAutolinks(writer, line, source?.texts) : line
  const needsFiller = multiline && (!source || source.mayChange) && startsRawBlock(table, parts, text)
  return { parts, text: needsFiller ? FILLER + text : text }
}

/** Whether a paragraph would be read as HTML or raw text. One that is nothing but a construct is as good as its block. */
function startsRawBlock(table: SyntaxTable, parts: readonly Part[], text: string): boolean {
  const [first] = parts
  const block = first?.raw && rawBlockAt(table, text)
  const isSource = (part: Part): boolean =>
    part.kind === "text" || isLineEnd(part) || (part.raw !== null && !part.raw.node)
  const isItself = (): boolean => parts.every(isSource) && parts.map((part) => part.text).join("") === text
  if (block) return block.to < text.length || (parts.length > 1 && !isItself())
  // An element that is all of a paragraph is read back as that paragraph.
  if (parts.length === 1 && text.startsWith("<") && table.html?.readBlock(text)?.isTextblock) return false
  return first?.text[0] === "<" && text !== "<br>" && Boolean(htmlBlockKind(text))
}

export function addNode(draft: Draft, node: Node): void {
  if (node.text) addText(draft, node.text)
  else addInlineNode(draft, node)
}

function lineEndOf({ roles: { nodes }, options }: Writer, { type }: Node): string {
  const isPlain = nodes.softBreak ? type === nodes.softBreak : options.softBreaks === "keep"
  return isPlain ? "\n" : `${options.hardBreak ?? "\\"}\n`
}

function addInlineNode(draft: Draft, node: Node): void {
  const { writer, multiline } = draft
  const { roles, table, options } = writer
  const write = options.write?.[node.type.name]
  const token = table.tokens.find((token) => token.node === node.type)
  const role = roles.roleOf(node.type)
  const raws = role ? [] : rawsFor(table.raws, node)

  const addElement = (): boolean => {
    const html = nodeAsHtml(writer, node, false)
    return html !== null && Boolean(add(draft, "html", html))
  }
  const syntax = foreignWriter(table.foreign, node.type)
  const render = (nodes: readonly Node[]): string => writeInline(writer, nodes, "inline", "unknown").text
  const foreign = syntax && !write && !token && raws.length === 0 && writeForeign(writer, syntax, node, render)

  if (write) add(draft, "syntax", write(node, render(node.children)))
  else if (foreign) add(draft, "syntax", foreign)
  else if (table.html?.hasOwnAttrs(node) && addElement()) return
  else if (token) addToken(draft, node, token)
  else if (raws.length > 0) addRaw(draft, node, raws)
  else if (isBreak(roles, node.type)) add(draft, "break", multiline ? lineEndOf(writer, node) : breakTag(writer))
  else if (role === "image") addImage(draft, node)
  else if (role === "htmlInline") addHtml(draft, node)
  else if (role === "footnoteReference") {
    const marker = footnoteMarker(writer, node)
    if (writer.labels.footnotes.has(normalizeLabel(labelOf(roles, node)))) add(draft, "syntax", marker)
    else if (!addElement()) addAsText(draft, node, "footnote", marker, "footnote without a definition")
  } else if (!addElement()) addText(draft, standIn(writer, node))
}
