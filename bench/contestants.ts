import { Window } from "happy-dom"
import { defaultMarkdownParser, defaultMarkdownSerializer } from "prosemirror-markdown"
import type { Node } from "prosemirror-model"
import { createMarkdown } from "../dist/index.js"
import { schema } from "../dist/schema/index.js"

/** Markdown to a ProseMirror document, and back. */
export interface Contestant {
  parse(text: string): Node
  serialize(doc: Node): string
}

// Milkdown starts only with a DOM, and Tiptap reads raw HTML with one.
const window = new Window({
  settings: { disableJavaScriptFileLoading: true, disableCSSFileLoading: true, disableIframePageLoading: true },
})
for (const name of [
  "window",
  "document",
  "navigator",
  "DOMParser",
  "Node",
  "HTMLElement",
  "MutationObserver",
  "CustomEvent",
]) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true })
}
for (const name of ["addEventListener", "removeEventListener", "dispatchEvent", "getComputedStyle"])
  globalThis[name] = window[name].bind(window)

async function tiptap(): Promise<Contestant> {
  const { getSchema } = await import("@tiptap/core")
  const { MarkdownManager } = await import("@tiptap/markdown")
  const { TaskItem, TaskList } = await import("@tiptap/extension-list")
  const { TableKit } = await import("@tiptap/extension-table")
  const { Image } = await import("@tiptap/extension-image")
  const { StarterKit } = await import("@tiptap/starter-kit")
  const extensions = [StarterKit, TableKit, TaskList, TaskItem, Image]
  const [manager, own] = [new MarkdownManager({ extensions }), getSchema(extensions)]
  // As `editor.getMarkdown()` does, this goes through the document's JSON.
  return { parse: (text) => own.nodeFromJSON(manager.parse(text)), serialize: (doc) => manager.serialize(doc.toJSON()) }
}

async function milkdown(): Promise<Contestant> {
  const { Editor, parserCtx, serializerCtx } = await import("@milkdown/core")
  const { commonmark } = await import("@milkdown/preset-commonmark")
  const { gfm } = await import("@milkdown/preset-gfm")
  const { ctx } = await Editor.make().use(commonmark).use(gfm).create()
  return { parse: ctx.get(parserCtx), serialize: ctx.get(serializerCtx) }
}

export const ours = createMarkdown(schema, { onLoss() {} })

export const CONTESTANTS: Record<string, Contestant> = {
  ours,
  "prosemirror-markdown": {
    parse: (text) => defaultMarkdownParser.parse(text),
    serialize: (doc) => defaultMarkdownSerializer.serialize(doc),
  },
  Tiptap: await tiptap(),
  Milkdown: await milkdown(),
}
