import type { Node, Schema } from "prosemirror-model"
import type { Plugin } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import type { EditorView } from "prosemirror-view"
import { type Codec, type CodecOptions, createCodec } from "./codec.ts"
import { type MarkdownFile, open } from "./file/file.ts"
import { type SourceMap, sourceMap } from "./map/map.ts"
import type { ParseOptions } from "./parse/options.ts"
import { markdownPlugins, type PluginOptions } from "./plugins.ts"
import { type SaveOptions, save } from "./save/save.ts"
import type { Chunks } from "./stream/chunks.ts"
import { type Streaming, type StreamOptions, stream } from "./stream/stream.ts"
import { update } from "./update/update.ts"

/** The options of `parse` and `serialize` given here are their defaults. */
export interface MarkdownOptions extends CodecOptions, PluginOptions {}

export interface SerializeOptions extends SaveOptions {
  /** The text that the document was parsed from. The result differs from it only where the document was edited. */
  source?: string
}

export interface Markdown extends Codec {
  /** Typing, the clipboard, and undo past an outside change. They go before the host's keymaps. */
  plugins: Plugin[]
  serialize(doc: Node, options?: SerializeOptions): string
  /** Parses a file's text, and keeps track of it through saves and other writers' changes. */
  open(text: string, options?: SaveOptions): MarkdownFile
  /** Adds the steps that make the document what the text parses to. What is unchanged stays as it is. */
  update<Tr extends Transform>(tr: Tr, text: string, options?: ParseOptions): Tr
  /** Replaces the selection with a text as it arrives. */
  stream(view: EditorView, chunks: Chunks, options?: StreamOptions): Streaming
  /** `text` is the document's source, or a save of it. */
  sourceMap(doc: Node, text: string, options?: ParseOptions): SourceMap
}

/** A codec for one schema, with all of the parts as its members. */
export function createMarkdown(schema: Schema, options: MarkdownOptions = {}): Markdown {
  const codec = createCodec(schema, options)
  return {
    ...codec,
    plugins: markdownPlugins(codec),
    serialize: (doc, { source, ...given } = {}) =>
      source === undefined ? codec.serialize(doc, given) : save(codec, doc, source, given),
    open: (text, given) => open(codec, text, given),
    update: (tr, text, given) => update(codec, tr, text, given),
    stream: (view, chunks, given) => stream(codec, view, chunks, given),
    sourceMap: (doc, text, given) => sourceMap(codec, doc, text, given),
  }
}
