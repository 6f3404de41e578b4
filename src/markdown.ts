import type { Node, Schema } from "prosemirror-model"
import type { Plugin } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import type { Codec } from "./clipboard/codec.ts"
import { type ClipboardOptions, clipboardPlugin } from "./clipboard/plugin.ts"
import { MarkdownError } from "./errors.ts"
import { checkNames, findRoles } from "./host/roles.ts"
import { posInTwin, shapeOf } from "./host/shape.ts"
import { warnOncePerKind } from "./loss.ts"
import { createSourceMap, type SourceMap } from "./map/map.ts"
import type { ParseOptions } from "./parse/options.ts"
import { createParser, type Parsed } from "./parse/parser.ts"
import { unescapeText } from "./parse/unescape.ts"
import { habitsOf } from "./save/habits.ts"
import { saveAgainst } from "./save/save.ts"
import { createSerializer } from "./serialize/serializer.ts"
import type { WriteOptions } from "./serialize/writer.ts"
import type { Chunks } from "./stream/chunks.ts"
import { type StreamOptions, streamInto } from "./stream/stream.ts"
import { createSyntaxTable } from "./syntax/define.ts"
import type { Syntax } from "./syntax/definitions.ts"
import { inPlacePlugin } from "./typing/custom/in-place.ts"
import { setupWithSyntax } from "./typing/custom/setup.ts"
import { typingPlugin } from "./typing/plugin/plugin.ts"
import { createTypist } from "./typing/plugin/state.ts"
import type { TypingOptions } from "./typing/setup.ts"
import { markdownEquivalence } from "./update/equivalence.ts"
import { changeInto } from "./update/update.ts"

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
  /** Adds the steps that make the document what the text parses to. What is unchanged stays as it is. */
  update<Tr extends Transform>(tr: Tr, text: string, options?: ParseOptions): Tr
  /** Replaces the selection with a text as it arrives. */
  stream(view: EditorView, chunks: Chunks, options?: StreamOptions): Promise<void>
  /** `text` is the document's source, or a save of it. */
  sourceMap(doc: Node, text: string, options?: ParseOptions): SourceMap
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

  const isOpen = (text: string, meaning: ParseOptions): boolean =>
    last?.parsed.text === text && last.meaning === JSON.stringify(meaning)

  function check(member: string, doc: Node | undefined): void {
    if (doc?.type?.schema === schema) return
    throw new MarkdownError("argument", `${member} needs a node of the schema that createMarkdown was given`)
  }

  function serialize(hosted: Node, given: SerializeOptions = {}): string {
    check("serialize", hosted)
    const doc = shape.plain(hosted)
    const hear = given.onLoss ?? defaults.onLoss
    const onLoss: SerializeOptions["onLoss"] =
      doc === hosted
        ? hear
        : (loss) => hear?.({ ...loss, pos: loss.pos === undefined ? undefined : posInTwin(doc, hosted, loss.pos) })
    const { source, ...all } = combine<SerializeOptions>(defaults, given, { onLoss })
    if (source === undefined) return serializer.serialize(doc, all)
    const meaning = meaningOf(all)
    const parsed = last && isOpen(source, meaning) ? last.parsed : open(source, meaning)
    const styled = combine<WriteOptions>(defaults, habitsOf(parsed).style, given, { onLoss })
    return serializer.withWriter(
      doc,
      styled,
      (writer) => saveAgainst(parsed, doc, writer, read, meaning),
      parsed.labels.links,
    )
  }

  const parse: Markdown["parse"] = (text, given = {}) =>
    shape.hosted(open(text, combine<ParseOptions>(defaults, given)).doc)

  const update: Markdown["update"] = (tr, text, given = {}) => {
    check("update", tr?.doc)
    const next = parse(text, given)
    serializer.withWriter(shape.plain(tr.doc), combine<WriteOptions>(defaults, given), (writer) =>
      changeInto(tr, markdownEquivalence(hostRoles, shape, writer), next),
    )
    return tr
  }

  const stream: Markdown["stream"] = async (view, chunks, given = {}) => {
    check("stream", view?.state?.doc)
    await streamInto(view, chunks, read, shape, combine<StreamOptions>(defaults, given))
  }

  const sourceMap: Markdown["sourceMap"] = (doc, text, given = {}) => {
    check("sourceMap", doc)
    const meaning = meaningOf(combine<ParseOptions>(defaults, given))
    // A save of the document must not push out the source that the next save needs.
    return createSourceMap(doc, last && isOpen(text, meaning) ? last.parsed : read(text, meaning))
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
    parse,
    serialize,
    update,
    stream,
    sourceMap,
    escape: serializer.escape,
    unescape: (text) => unescapeText(table, text),
  }
}
