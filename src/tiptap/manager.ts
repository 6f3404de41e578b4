// Markdown for Tiptap's JSON, with or without an editor.

import { type AnyExtension, getSchema, type JSONContent } from "@tiptap/core"
import { findRoles } from "../host/roles.ts"
import { createMarkdown, type Markdown, type MarkdownOptions, type SerializeOptions } from "../markdown.ts"
import type { ParseOptions } from "../parse/options.ts"
import { sticky } from "../syntax/definitions.ts"
import { toDefinitions } from "../syntax/shorthand.ts"
import { fitMeta } from "./code-meta.ts"
import { extensionNamed, fieldOf, type Host } from "./fields.ts"
import { withSettings } from "./settings.ts"
import { withExtensionSyntax } from "./syntax.ts"

export interface HostedOptions extends MarkdownOptions {
  /** Use the Markdown that extensions bring. Default: true. */
  extensionSyntax?: boolean
}

/** The options of `@tiptap/markdown`. Those for marked itself have no effect. */
export interface OfficialOptions {
  indentation?: { style?: "space" | "tab"; size?: number }
  markedOptions?: { breaks?: boolean; gfm?: boolean; pedantic?: boolean }
  marked?: unknown
}

export function fromOfficial<Options extends MarkdownOptions>(given: Options & OfficialOptions): Options {
  const { indentation, markedOptions, syntax = [] } = given
  return {
    indent: indentation?.style === "tab" ? "\t" : indentation?.size,
    softBreaks: markedOptions?.breaks ? "break" : undefined,
    ...given,
    syntax: [sticky("++", { mark: ["underline"] }), ...toDefinitions(syntax)],
  }
}

/** The options with all that follows from the extensions. */
export function optionsFor(host: Host, given: HostedOptions): MarkdownOptions {
  const roles = findRoles(host.schema, given)
  const configured = withSettings(host, roles, given)
  // UniqueID gives ids as a file is opened, which would turn all of it into HTML.
  const id: string | undefined = extensionNamed(host, "uniqueID")?.options.attributeName
  const html = given.html === true ? {} : given.html
  if (html && id) configured.html = { ...html, ignore: [id, ...(html.ignore ?? [])] }
  return given.extensionSyntax === false ? configured : withExtensionSyntax(host, roles, configured)
}

export interface Manager {
  parse(text: string, options?: ParseOptions): JSONContent
  serialize(content: JSONContent | JSONContent[], options?: SerializeOptions): string
}

export function managerOf({ schema }: Host, markdown: Markdown): Manager {
  return {
    parse: (text, options) => markdown.parse(text, options).toJSON(),
    serialize(content, options) {
      const top = schema.topNodeType
      const nodes = [content ?? []].flat().map((json) => schema.nodeFromJSON(fitMeta(schema, json)))
      const blocks =
        nodes[0]?.isInline && !top.inlineContent ? top.contentMatch.defaultType?.create(null, nodes) : nodes
      return markdown.serialize(nodes[0]?.type === top ? nodes[0] : top.create(null, blocks), options)
    },
  }
}

function hostOf(given: AnyExtension[]): Host {
  const extensions: AnyExtension[] = []
  const host: Host = {
    schema: getSchema(given),
    extensionManager: { extensions },
    options: { enableInputRules: true, enablePasteRules: true },
  }
  function add(extension: AnyExtension): void {
    extensions.push(extension)
    for (const child of fieldOf<() => AnyExtension[]>(host, extension, "addExtensions")?.() ?? []) add(child)
  }
  for (const extension of given) add(extension)
  extensions.sort((a, b) => (b.config.priority ?? 100) - (a.config.priority ?? 100))
  return host
}

/** In the place of `@tiptap/markdown`'s class, for a server. An extension of ours among the `extensions` gives its options. */
export class MarkdownManager implements Manager {
  readonly parse: Manager["parse"]
  readonly serialize: Manager["serialize"]

  constructor({ extensions, ...given }: HostedOptions & OfficialOptions & { extensions: AnyExtension[] }) {
    const host = hostOf(extensions)
    const options = fromOfficial({ ...extensionNamed(host, "liveMarkdown")?.options, ...given })
    const manager = managerOf(host, createMarkdown(host.schema, optionsFor(host, options)))
    this.parse = manager.parse
    this.serialize = manager.serialize
  }
}
