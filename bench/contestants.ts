import { editorViewCtx, Editor as Milkdown, parserCtx, serializerCtx } from "@milkdown/core"
import { commonmark } from "@milkdown/preset-commonmark"
import { gfm } from "@milkdown/preset-gfm"
import { Editor as Tiptap } from "@tiptap/core"
import { Image } from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { TableKit } from "@tiptap/extension-table"
import { MarkdownManager } from "@tiptap/markdown"
import { StarterKit } from "@tiptap/starter-kit"
import { exampleSetup } from "prosemirror-example-setup"
import { defaultMarkdownParser, defaultMarkdownSerializer } from "prosemirror-markdown"
import type { Node, Schema } from "prosemirror-model"
import { EditorState, type Plugin } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { createMarkdown } from "../dist/index.js"
import { editingPlugins, schema } from "../dist/schema/index.js"

/** Markdown to a ProseMirror document and back, and an editor with Markdown's shortcuts. */
export interface Contestant {
  parse(text: string): Node
  serialize(doc: Node): string
  view: EditorView
}

const viewOf = (own: Schema, plugins: Plugin[]): EditorView =>
  new EditorView(document.body, { state: EditorState.create({ schema: own, plugins }) })

function tiptap(): Contestant {
  const extensions = [StarterKit, TableKit, TaskList, TaskItem, Image]
  const manager = new MarkdownManager({ extensions })
  const editor = new Tiptap({ element: document.body, extensions })
  return {
    // As `editor.getMarkdown()` does, this goes through the document's JSON.
    parse: (text) => editor.schema.nodeFromJSON(manager.parse(text)),
    serialize: (doc) => manager.serialize(doc.toJSON()),
    view: editor.view,
  }
}

async function milkdown(): Promise<Contestant> {
  const { ctx } = await Milkdown.make().use(commonmark).use(gfm).create()
  return { parse: ctx.get(parserCtx), serialize: ctx.get(serializerCtx), view: ctx.get(editorViewCtx) }
}

const markdown = createMarkdown(schema, { onLoss() {} })
export const ours = { ...markdown, view: viewOf(schema, [...markdown.plugins, ...editingPlugins(schema)]) }
const { schema: theirs } = defaultMarkdownParser

export const CONTESTANTS: Record<string, Contestant> = {
  ours,
  "prosemirror-markdown": {
    parse: (text) => defaultMarkdownParser.parse(text),
    serialize: (doc) => defaultMarkdownSerializer.serialize(doc),
    view: viewOf(theirs, exampleSetup({ schema: theirs, menuBar: false })),
  },
  Tiptap: tiptap(),
  Milkdown: await milkdown(),
}
