// Blocks whose text is written as it is.

import type { Node } from "prosemirror-model"
import { htmlBlockKind } from "../../grammar/html.ts"
import { entityOf } from "../../syntax/reserved.ts"
import { escapeString, fenceFor } from "../inline/literals.ts"
import { writeInline } from "../inline/write.ts"
import { type Writer, writtenAsText } from "../writer.ts"

function textOf(node: Node): string {
  const text = node.childCount === 1 && node.firstChild?.text
  const whole = text || node.textContent
  return whole.includes("\r") ? whole.replace(/\r\n?/g, "\n") : whole
}

export function writeCode(writer: Writer, node: Node, language: unknown): string {
  if (node.children.some(({ marks }) => marks.length > 0))
    writer.lose(node, "code-marks", writtenAsText("formatted code"))
  const text = textOf(node)
  let info = language ? escapeString(String(language).trim()) : ""
  // Some sites put the language's name into an attribute as it is.
  if (writer.table.hasCustom) info = info.replace(/^[^\s{[=]+/, (name) => name.replace(/["<>]/g, entityOf))
  // A block that only shares its language with a custom fence must not be read as one.
  if (node.type === writer.roles.nodes.codeBlock && writer.table.fences.has(info)) info = entityOf(info) + info.slice(1)
  const fence = fenceFor(text, info.includes("`") ? "~" : (writer.options.fence ?? "`"))
  return `${fence}${info[0] === "~" ? " " : ""}${info}\n${text && `${text}\n`}${fence}`
}

export function writeFrontMatter(writer: Writer, node: Node, startsDocument: boolean): string {
  const text = textOf(node).replace(/^(?:[ \t]*(?:\n|$))+/, "")
  if (startsDocument && !/(?:^|\n)---[ \t]*(?:\n|$)/.test(text)) return `---\n${text && `${text}\n`}---`
  writer.lose(node, "frontMatter", "Front matter must come first and have no --- line, so this is written as code")
  return writeCode(writer, node, "yaml")
}

/** Raw HTML may have been edited into something else. What is no HTML block is escaped, so that it stays text. */
export function writeHtml(writer: Writer, node: Node, endsParent: boolean): string {
  const blocks: string[] = []
  for (let rest = textOf(node).trim(); rest; ) {
    const kind = htmlBlockKind(rest)
    const end = (kind?.end ?? /\n[ \t]*\n/).exec(rest)
    const to = end && kind?.end ? rest.indexOf("\n", end.index) : (end?.index ?? -1)
    let block = to < 0 ? rest : rest.slice(0, to)
    rest = rest.slice(block.length).trimStart()
    if (!kind) {
      writer.lose(node, "html", "This part of an HTML block is not HTML, so it is written as text")
      block = writeInline(writer, [node.type.schema.text(block)], "anywhere", "unknown").text
    } else if (kind.closer && !end && !endsParent) {
      writer.lose(node, "html", "This HTML block is not closed, and would swallow what follows, so it is closed")
      block += kind.start.exec(block)?.[0].replace(kind.start, kind.closer)
    }
    blocks.push(block)
  }
  return blocks.join("\n\n")
}
