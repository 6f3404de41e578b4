import type { Node, Schema } from "prosemirror-model"
import type { Plugin } from "prosemirror-state"
import type { Codec } from "./clipboard/codec.ts"
import { type ClipboardOptions, clipboardPlugin } from "./clipboard/plugin.ts"
import { MarkdownError } from "./errors.ts"
import { checkNames, findRoles } from "./host/roles.ts"
import { posInTwin, shapeOf } from "./host/shape.ts"
import { warnOncePerKind } from "./loss.ts"
import type { ParseOptions } from "./parse/options.ts"
import { createParser, type Parsed } from "./parse/parser.ts"
import { unescapeText } from "./parse/unescape.ts"
import { habitsOf } from "./save/habits.ts"
import { saveAgainst } from "./save/save.ts"
import { createSerializer } from "./serialize/serializer.ts"
import type { WriteOptions } from "./serialize/writer.ts"
import { createSyntaxTable } from "./syntax/define.ts"
import type { Syntax } from "./syntax/definitions.ts"
import { setupWithSyntax } from "./typing/custom.ts"
import { inPlacePlugin } from "./typing/in-place.ts"
import { typingPlugin } from "./typing/plugin.ts"
import type { TypingOptions } from "./typing/setup.ts"
import { createTypist } from "./typing/state.ts"

/** The options of `parse` and `serialize` given here are their defaults. */
export interface MarkdownOptions extends TypingOptions, ParseOptions, WriteOptions {
  /** Custom syntax. */
  syntax?: Syntax
  clipboard?: ClipboardOptions | false
}

export interface SerializeOptions extends WriteOptions, ParseOptions {
  /** The text that the document was parsed from. The result differs from it only where the document was edited. */
  source?: string
}

export interface Markdown {
  /** Typing and the clipboard. They go before the host's keymaps. */
  plugins: Plugin[]
  parse(text: string, options?: ParseOptions): Node
  serialize(doc: Node, options?: SerializeOptions): string
  /** Makes any text literal under this instance's syntax. */
  escape(text: string): string
  /** Reverses `escape`. */
  unescape(text: string): string
}

/** Later options win, but never by being undefined. */
function combine<Options extends object>(...layers: Options[]): Options {
  const entries = layers.flatMap((layer) => Object.entries(layer).filter(([, value]) => value !== undefined))
  return Object.fromEntries(entries) as Options
}

/** The options that decide which document a text gives. */
function meaningOf({ crossParagraphs, softBreaks, emptyParagraphs, limits }: ParseOptions): ParseOptions {
  return { crossParagraphs, softBreaks, emptyParagraphs, limits }
}

/** Markdown for one schema: typing, the clipboard, parsing and serializing. */
export function createMarkdown(schema: Schema, options: MarkdownOptions = {}): Markdown {
  if (!schema?.topNodeType) throw new MarkdownError("argument", "createMarkdown needs a ProseMirror schema")
  const defaults = combine<MarkdownOptions>({ onLoss: warnOncePerKind() }, options)
  const hostRoles = findRoles(schema, options)
  checkNames(hostRoles, options.names)
  const hostTable = createSyntaxTable(hostRoles, options.syntax)
  const shape = shapeOf(
    hostRoles,
    (type) => Boolean(options.write?.[type.name]) || hostTable.containers.some(({ node }) => node === type),
  )
  const roles = shape.schema === schema ? hostRoles : findRoles(shape.schema, options)
  const table = roles === hostRoles ? hostTable : createSyntaxTable(roles, options.syntax)
  for (const name of Object.keys(options.write ?? {})) {
    if (!schema.nodes[name] && !schema.marks[name]) {
      throw new MarkdownError("definition", `write.${name}: the schema has no node or mark "${name}"`)
    }
  }
  const read = createParser(roles, table)
  const serializer = createSerializer(
    roles,
    table,
    (text, labels) => read(text, meaningOf(defaults), labels).doc.content,
  )

  // The last text that was parsed, so that saving against it needs no second parse.
  let last: { parsed: Parsed; meaning: string } | undefined
  function open(text: string, given: ParseOptions): Parsed {
    last = undefined
    last = { parsed: read(text, given), meaning: JSON.stringify(meaningOf(given)) }
    return last.parsed
  }

  function serialize(hosted: Node, given: SerializeOptions = {}): string {
    if (hosted?.type?.schema !== schema) {
      throw new MarkdownError("argument", "serialize needs a node of the schema that createMarkdown was given")
    }
    const doc = shape.plain(hosted)
    const hear = given.onLoss ?? defaults.onLoss
    const onLoss: SerializeOptions["onLoss"] =
      doc === hosted
        ? hear
        : (loss) => hear?.({ ...loss, pos: loss.pos === undefined ? undefined : posInTwin(doc, hosted, loss.pos) })
    const { source, ...all } = combine<SerializeOptions>(defaults, given, { onLoss })
    if (source === undefined) return serializer.serialize(doc, all)
    const meaning = meaningOf(all)
    const parsed =
      last?.parsed.text === source && last.meaning === JSON.stringify(meaning) ? last.parsed : open(source, meaning)
    const styled = combine<WriteOptions>(defaults, habitsOf(parsed).style, given, { onLoss })
    return serializer.withWriter(
      doc,
      styled,
      (writer) => saveAgainst(parsed, doc, writer, read, meaning),
      parsed.labels.links,
    )
  }

  const typist = createTypist(setupWithSyntax(hostRoles, hostTable, options))
  const codec: Codec = {
    options: defaults,
    parse(text, given) {
      const parsed = read(text, { ...defaults, ...given })
      return { ...parsed, doc: shape.hostedBlocks(parsed.doc) }
    },
    // A part of a document lacks footnotes and table headers, which is no loss to the document.
    serialize: (doc) =>
      serializer.serialize(shape.plain(doc), { ...defaults, autolinks: "bare", strict: false, onLoss: undefined }),
  }
  const clipboard = options.clipboard === false ? { paste: false, copy: false } : (options.clipboard ?? {})

  const inPlace = table.raws.length + table.containers.length > 0 ? [inPlacePlugin(hostRoles, hostTable)] : []

  return {
    plugins: [typingPlugin(typist), clipboardPlugin(typist, codec, clipboard), ...inPlace],
    parse: (text, given = {}) => shape.hosted(open(text, combine<ParseOptions>(defaults, given)).doc),
    serialize,
    escape: serializer.escape,
    unescape: (text) => unescapeText(table, text),
  }
}
