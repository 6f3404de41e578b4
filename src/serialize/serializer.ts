import type { Fragment, Node } from "prosemirror-model"
import { MarkdownError } from "../errors.ts"
import { blanksStart } from "../grammar/characters.ts"
import type { Labels } from "../grammar/labels.ts"
import type { Roles } from "../host/roles.ts"
import { reportLoss } from "../loss.ts"
import { obtain } from "../memo.ts"
import { entityOf } from "../syntax/reserved.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { joinBlocks } from "./block/siblings.ts"
import { writeBlock } from "./block/write.ts"
import { storedDefinitions, writeDefinition } from "./definitions.ts"
import { footnotesIn } from "./footnotes.ts"
import { writeInline } from "./inline/write.ts"
import { writeKey } from "./keys.ts"
import { type Edges, indentOf, type WriteOptions, type Writer } from "./writer.ts"

export interface Serializer {
  /** Lends `task` a writer for this document, and reports what was lost once it is done. */
  withWriter<Result>(
    doc: Node,
    options: WriteOptions,
    task: (writer: Writer) => Result,
    links?: Labels["links"],
  ): Result
  escape(text: string): string
}

/** An empty editor has one empty paragraph, which an empty text gives back. */
export const isEmptyDocument = ({ roles }: Writer, { childCount, firstChild }: Node): boolean =>
  childCount === 1 && firstChild?.type === roles.nodes.paragraph && firstChild?.childCount === 0

/** With the definitions that its nodes keep, but for those that the writer knows of already. */
export function writeDocument(given: Writer, doc: Node): string {
  if (isEmptyDocument(given, doc)) return ""
  const stored = [...storedDefinitions(given, doc.content)].filter(([label]) => !(label in given.labels.links))
  const refused = new Set([...(given.labels.refused ?? []), ...stored.map(([label]) => label)])
  const writer = stored.length > 0 ? { ...given, labels: { ...given.labels, refused } } : given
  const write = (blocks: readonly Node[], edges: Edges): string => joinBlocks(writer, blocks, "other", edges)
  const definitions = stored.map(([, definition]) => writeDefinition(writer, definition)).join("\n")
  // A last block that is left open would take in the definitions.
  const open = definitions && isLeftOpen(writer, doc.lastChild as Node) ? 1 : 0
  const blocks = doc.children.slice(0, doc.childCount - open)
  const parts = doc.inlineContent
    ? [writeInline(writer, blocks, "paragraph", new Set()).text]
    : [
        write(blocks, { atStart: true, atEnd: !definitions }),
        definitions,
        write(doc.children.slice(blocks.length), { atEnd: true }),
      ]
  const text = parts.filter(Boolean).join("\n\n")
  return text && `${text}\n`
}

const isLeftOpen = (writer: Writer, node: Node): boolean =>
  writeKey(writer, node, { atEnd: true }).text !== writeKey(writer, node, { atEnd: false }).text

export function createSerializer(
  roles: Roles,
  table: SyntaxTable,
  read: (text: string, labels: Labels) => Fragment,
): Serializer {
  const withWriter: Serializer["withWriter"] = (doc, options, task, links = Object.create(null)) => {
    if (!/^(?:\t| *)$/.test(indentOf(options))) {
      throw new MarkdownError("argument", `indent is "${options.indent}". Give spaces, their number, or "\\t".`)
    }
    const losses = new Map<Node, Map<string, string>>()
    const lose: Writer["lose"] = (node, kind, message) => obtain(losses, node, () => new Map()).set(kind, message)
    const labels = { links, footnotes: footnotesIn(roles, doc.content) }
    const result = task({
      roles,
      table,
      options,
      labels,
      forms: new Map(),
      choices: new Map(),
      bareLinks: options.autolinks === "bare" ? "all" : null,
      cautious: false,
      writeBlock,
      read: (text) => read(text, labels),
      lose,
    })

    const report = (node: Node, pos?: number): void => {
      for (const [kind, message] of losses.get(node) ?? []) reportLoss({ kind, message, pos }, options)
      losses.delete(node)
    }
    if (losses.size > 0) doc.descendants(report)
    for (const node of losses.keys()) report(node)
    return result
  }

  return {
    withWriter,
    escape(text) {
      const end = blanksStart(text, text.length)
      const content = end > 0 ? [roles.schema.text(text.slice(0, end))] : []
      const escaped = withWriter(
        roles.schema.topNodeType.create(),
        {},
        (writer) => writeInline(writer, content, "anywhere", "unknown").text,
      )
      return escaped + text.slice(end).replace(/./g, entityOf)
    },
  }
}
