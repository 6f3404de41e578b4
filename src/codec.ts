// A codec is what one schema and its options know of Markdown. Everything else is a function that takes one.

import { type Node, Schema } from "prosemirror-model"
import { MarkdownError } from "./errors.ts"
import { checkNames, findRoles, type Roles } from "./host/roles.ts"
import { posInTwin, type Shape, shapeOf } from "./host/shape.ts"
import { createHtmlSyntax, type HtmlOptions } from "./html/syntax.ts"
import { type LossOptions, warnOncePerKind } from "./loss.ts"
import type { ParseOptions } from "./parse/options.ts"
import { createParser, type Parse } from "./parse/parser.ts"
import { createRecentParses, meaningOf, type RecentParses } from "./parse/recent.ts"
import { unescapeText } from "./parse/unescape.ts"
import { createSerializer, type Serializer, writeDocument } from "./serialize/serializer.ts"
import type { WriteOptions } from "./serialize/writer.ts"
import { createSyntaxTable } from "./syntax/define.ts"
import type { Syntax } from "./syntax/definitions.ts"
import type { SyntaxTable } from "./syntax/table.ts"
import type { TypingOptions } from "./typing/setup.ts"

/** The options of the other parts that are given here are their defaults. */
export interface CodecOptions extends TypingOptions, ParseOptions, WriteOptions {
  /** Custom syntax. */
  syntax?: Syntax
  /** Write what Markdown cannot say as HTML, and read the HTML that the schema can hold. */
  html?: boolean | HtmlOptions
}

/** What the parts need of a codec. It is no part of the public API. */
export interface Internals {
  defaults: CodecOptions
  /** The roles and the syntax in the host's schema. The parser and the serializer have those of its shape. */
  roles: Roles
  table: SyntaxTable
  shape: Shape
  parse: Parse
  recent: RecentParses
  serializer: Serializer
}

/** The key of a codec's internals. `Codec` leaves it out, so that an app's declarations never have to name it. */
const INTERNALS = Symbol("codec")

export interface Codec {
  parse(text: string, options?: ParseOptions): Node
  serialize(doc: Node, options?: WriteOptions): string
  /** Makes any text literal under this syntax. */
  escape(text: string): string
  /** Reverses `escape`. */
  unescape(text: string): string
}

/** Later options win, but never by being undefined. */
export function combine<Options extends object>(...layers: Options[]): Options {
  const entries = layers.flatMap((layer) => Object.entries(layer).filter(([, value]) => value !== undefined))
  return Object.fromEntries(entries) as Options
}

export function internalsOf(codec: Codec): Internals {
  const internals: Internals | undefined = Reflect.get(Object(codec), INTERNALS)
  if (internals) return internals
  throw new MarkdownError("argument", "The first argument has to be the result of createCodec or createMarkdown")
}

export function checkDocument({ roles }: Internals, caller: string, doc: Node | undefined): void {
  if (doc?.type?.schema === roles.schema) return
  throw new MarkdownError(
    "argument",
    `${caller} needs a node of the schema that createMarkdown or createCodec was given`,
  )
}

/** The options for writing the plain twin of a host's document, with each loss at its position in the host's. */
export function withHostPositions<Options extends LossOptions>(options: Options, plain: Node, hosted: Node): Options {
  if (plain === hosted) return options
  const onLoss: LossOptions["onLoss"] = (loss) =>
    options.onLoss?.({ ...loss, pos: loss.pos === undefined ? undefined : posInTwin(plain, hosted, loss.pos) })
  return { ...options, onLoss }
}

function checkSchema(schema: Schema, options: CodecOptions): void {
  if (!schema?.topNodeType) throw new MarkdownError("argument", "The first argument has to be a ProseMirror schema")
  if (!(schema instanceof Schema)) {
    throw new MarkdownError(
      "argument",
      "The schema comes from a second copy of prosemirror-model. This package is ESM, so load ProseMirror with import and not with require(), and install one version of it.",
    )
  }
  for (const name of Object.keys(options.write ?? {})) {
    if (!schema.nodes[name] && !schema.marks[name])
      throw new MarkdownError("definition", `write.${name}: the schema has no node or mark "${name}"`)
  }
}

function createInternals(schema: Schema, options: CodecOptions): Internals {
  const defaults = combine<CodecOptions>({ onLoss: warnOncePerKind() }, options)
  const roles = findRoles(schema, options)
  checkNames(roles, options.names)
  const table = createSyntaxTable(roles, options.syntax)
  const shape = shapeOf(
    roles,
    (type) => Boolean(options.write?.[type.name]) || table.containers.some(({ node }) => node === type),
  )
  const plainRoles = shape.schema === schema ? roles : findRoles(shape.schema, options)
  const plainTable = shape.schema === schema ? table : createSyntaxTable(plainRoles, options.syntax)
  if (options.html)
    plainTable.html = createHtmlSyntax(plainRoles, plainTable, options.html === true ? {} : options.html)
  const parse = createParser(plainRoles, plainTable)
  const serializer = createSerializer(
    plainRoles,
    plainTable,
    (text, labels) => parse(text, meaningOf(defaults), labels).doc.content,
  )
  return { defaults, roles, table, shape, parse, recent: createRecentParses(parse), serializer }
}

/** A parser and a serializer for one schema. */
export function createCodec(schema: Schema, options: CodecOptions = {}): Codec {
  checkSchema(schema, options)
  const internals = createInternals(schema, options)
  const { defaults, table, shape, recent, serializer } = internals
  const codec: Codec = {
    parse: (text, given = {}) => shape.hosted(recent.add(text, combine(defaults, given)).doc),
    serialize(hosted, given = {}) {
      checkDocument(internals, "serialize", hosted)
      if ("source" in given && given.source !== undefined)
        throw new MarkdownError("argument", "A codec's serialize takes no source. Call save(codec, doc, source).")
      const doc = shape.plain(hosted)
      const all = withHostPositions(combine(defaults, given), doc, hosted)
      return serializer.withWriter(doc, all, (writer) => writeDocument(writer, doc))
    },
    escape: serializer.escape,
    unescape: (text) => unescapeText(table, text),
  }
  return Object.assign(codec, { [INTERNALS]: internals })
}
