// What other programs would act on in a text, whatever our parser refuses or the schema cannot hold. The text is read
// once more, as plain GFM and with no types, and each find is named: "link", "image javascript:run()", "<img src>".

import { isEscaped } from "../grammar/characters.ts"
import { FOOTNOTE_LABEL, type Labels, normalizeLabel } from "../grammar/labels.ts"
import { isSafeUrl } from "../grammar/urls.ts"
import type { Roles } from "../host/roles.ts"
import { obtain } from "../memo.ts"
import { createSyntaxTable } from "../syntax/define.ts"
import type { TextPlace } from "../syntax/definitions.ts"
import { reservedIn } from "../syntax/reserved.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { type BlockKinds, createBlockKinds } from "./block/kinds/index.ts"
import { cellsOfRow } from "./block/kinds/table.ts"
import { readOutline } from "./block/outline.ts"
import type { Outline } from "./block/pass.ts"
import type { Block } from "./block.ts"
import { scanInline } from "./inline/read.ts"
import { contentOf, lineFrom, lineTo, moveLine } from "./lines.ts"
import { type Reader, rereader } from "./reader.ts"
import { cleanText } from "./source.ts"

const plainKinds = new WeakMap<Roles, BlockKinds>()

/** A reader for a text as plain GFM, and the text's blocks. */
function readPlainly(model: Reader, text: string): { reader: Reader; outline: Outline } {
  const roles = { ...model.roles, nodes: {}, marks: {} }
  const kinds = obtain(plainKinds, model.roles, () => createBlockKinds(roles, createSyntaxTable(roles)))
  // A blank first line keeps it from starting with front matter, which CommonMark does not have.
  const source = cleanText(`\n${text}`)
  const quiet = rereader(model)
  const budget = { ...quiet.budget, source, depth: Number.POSITIVE_INFINITY }
  const outline = readOutline(kinds, budget)
  const reader = { ...quiet, roles, table: kinds.table, budget, source, lines: outline.lines }
  return { reader: { ...reader, refused: new Set() }, outline }
}

/** The labels that CommonMark defines in a source, and our parser does not. */
export function refusedLabels(reader: Reader): Set<string> {
  if (reader.refused.size === 0 || !reader.source.clean.includes("]:")) return new Set()
  const { links, unsafeDefinitions, footnotes } = readPlainly(reader, reader.source.clean).outline
  const labels = [...Object.keys(links), ...unsafeDefinitions.map(({ label }) => label)]
  const notes = reader.roles.nodes.footnoteDefinition ? [] : [...footnotes].map((label) => `^${label}`)
  return new Set([...labels, ...notes].filter((label) => !(label in reader.labels.links)))
}

/** The start of a comment or the like, or a tag as a browser reads it. */
const TAG = /<[!?]|<\/?[a-z](?:[^<>"']|"[^"]*"|'[^']*')*/gi

/** Tags are named with their attributes, and without the values of those. */
const tagsIn = (html: string): string[] =>
  (html.match(TAG) ?? []).map((tag) => `${tag.replace(/\s+/g, " ").replace(/ ?= ?(?:"[^"]*"|'[^']*'|\S*)/g, "")}>`)

const nameUrl = (url: string, use: "link" | "image"): string => (isSafeUrl(url, use) ? use : `${use} ${url}`)

const NOTE_REFERENCE = new RegExp(`!?${FOOTNOTE_LABEL}`, "y")

/** Whether a refused footnote's label starts here. Unlike a link's label, it counts whatever follows it, as in `[^n][a]`. */
function refersToNote({ refused }: Labels, text: string, at: number): boolean {
  NOTE_REFERENCE.lastIndex = at
  const [, label] = NOTE_REFERENCE.exec(text) ?? []
  return label !== undefined && Boolean(refused?.has(`^${normalizeLabel(label)}`))
}

/** What the dialect reserves, such as a `{{` that would stop its build. */
function reservedCharacters(table: SyntaxTable, text: string, place: TextPlace): string[] {
  const isLive = (at: number): boolean => !isEscaped(text, at) || table.entities.includes(text.charAt(at))
  const openers = table.raws.flatMap(({ reserved }) => (reserved ? [...text.matchAll(new RegExp(reserved, "g"))] : []))
  return [...reservedIn(table, text, place), ...openers.map(({ index }) => index)]
    .filter(isLive)
    .map((at) => text.charAt(at))
}

/** The names of the links, images, tags, comments and reserved text in a part of the document that `model` has read. */
export function markupIn(model: Reader, text: string): string[] {
  const { reader: plain, outline } = readPlainly(model, text)
  // A definition is named with its label, since under another label it makes other text a link.
  const found = outline.unsafeDefinitions.map(({ label, href }) => `definition ${label} ${href}`)
  // Here it is left as text, where its own label would count as a link. So its first bracket is skipped.
  for (const { line } of outline.unsafeDefinitions)
    moveLine(outline.lines, line, lineFrom(outline.lines, line) + 1, lineTo(outline.lines, line))
  const refused = [...(model.labels.refused ?? [])].map((label) => [label, { href: `data:${label}`, title: "" }])
  const links: Labels["links"] = Object.assign(Object.create(model.labels.links), Object.fromEntries(refused))
  const reader: Reader = {
    ...plain,
    labels: { ...plain.labels, links },
    onUrl: (...url) => found.push(nameUrl(...url)),
  }

  function readText(block: Block, place: TextPlace): void {
    const scan = scanInline(reader, block, reader.paragraph)
    for (const { isHtml, text } of scan.pieces) if (isHtml) found.push(...tagsIn(text))
    for (const { from } of scan.pieces)
      if (refersToNote(model.labels, scan.text, from)) found.push("footnote reference")
    for (const char of reservedCharacters(model.table, scan.text, place)) found.push(char)
  }

  function readBlock(block: Block, index: number, parent?: Block): void {
    const { name, children } = block
    if (name === "html") for (const tag of tagsIn(contentOf(reader.lines, block))) found.push(tag)
    if (name === "heading") readText(block, name)
    if (name === "paragraph") readText(block, parent && index === 0 ? "item" : name)
    if (name === "footnote") found.push(`footnote ${normalizeLabel(block.info)}`)
    const columns = name === "tableRow" ? (parent?.info.split(",").length ?? 0) : 0
    if (columns > 0) for (const cell of cellsOfRow(reader, block, columns)) readText(cell, "cell")
    for (const [at, child] of children.entries()) readBlock(child, at, block)
  }

  for (const block of outline.blocks) readBlock(block, 0)
  return found
}
