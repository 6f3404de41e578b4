import { createDocument, type Editor, Extension } from "@tiptap/core"
import { Plugin } from "prosemirror-state"
import { isUndoOrRedo } from "../host/history.ts"
import { findRoles } from "../host/roles.ts"
import { createMarkdown, type Markdown as Instance, type SerializeOptions } from "../markdown.ts"
import { correctingPlugins } from "../schema/editing/correcting.ts"
import { createSyntaxTable } from "../syntax/define.ts"
import { setupWithSyntax } from "../typing/custom/setup.ts"
import { blockCommands } from "./blocks.ts"
import { caretCommands, startAfterFrontMatter } from "./caret.ts"
import { codeMeta } from "./code-meta.ts"
import { type ContentType, contentCommands, contentOf, openContent, openDocument } from "./content.ts"
import { extensionNamed } from "./fields.ts"
import {
  fromOfficial,
  type HostedOptions,
  type Manager,
  managerOf,
  type OfficialOptions,
  optionsFor,
} from "./manager.ts"
import { finishOpening, openCommands } from "./open.ts"
import { adaptRules, askedForRules } from "./rules.ts"
import { typesIn } from "./syntax.ts"
import { toolbarCommands } from "./toolbar.ts"
import { type LiveMarkdownStorage, setFile, writerCommands } from "./writers.ts"

export interface LiveMarkdownOptions extends HostedOptions {
  /** How a string given as content is read. By default it is Markdown, unless it looks like `getHTML()`'s output. */
  contentType?: "markdown" | "html"
  /** Add the keys for correcting links, tables and the edges of code. Default: true. */
  keys?: boolean
}

interface MovingOptions extends LiveMarkdownOptions, OfficialOptions {}

interface HasContentType {
  contentType?: ContentType
}

declare module "@tiptap/core" {
  interface Editor {
    /** The document as Markdown. With `{ source }`, that text changed only where the document was edited. */
    getMarkdown(options?: SerializeOptions): string
    markdown: Manager
  }
  interface Storage {
    liveMarkdown: LiveMarkdownStorage
    markdown: { getMarkdown: Editor["getMarkdown"]; manager: Editor["markdown"] }
  }
  interface EditorOptions extends HasContentType {}
  interface SetContentOptions extends HasContentType {}
  interface InsertContentOptions extends HasContentType {}
  interface InsertContentAtOptions extends HasContentType {}
}

/** What apps know from `@tiptap/markdown` and from tiptap-markdown. */
function addMembers(editor: Editor, markdown: Instance): void {
  const { storage } = editor
  // Tiptap 2 shares an extension's own storage between editors.
  storage.liveMarkdown = { markdown } as LiveMarkdownStorage
  editor.getMarkdown = (options) => markdown.serialize(editor.state.doc, options)
  if (extensionNamed(editor, "markdown")) return
  editor.markdown = managerOf(editor, markdown)
  storage.markdown = { getMarkdown: editor.getMarkdown, manager: editor.markdown }
}

function setUp(editor: Editor, given: LiveMarkdownOptions): void {
  const roles = findRoles(editor.schema, given)
  const options = optionsFor(editor, given)
  const markdown = createMarkdown(editor.schema, options)
  addMembers(editor, markdown)
  editor.on("contentError", (event) => {
    const { disableCollaboration } = event
    // It builds the extensions and their storage anew.
    event.disableCollaboration = () => {
      const { extensionManager } = editor
      disableCollaboration()
      if (editor.extensionManager !== extensionManager) setUp(editor, given)
    }
  })
  const file = openContent(markdown, editor.options.content, editor.options.contentType ?? given.contentType)
  const doc = file && contentOf(markdown, file)
  const content = doc?.toJSON() ?? editor.options.content
  editor.options.content = content
  if (doc) startAfterFrontMatter(editor, doc)
  setFile(
    editor.storage.liveMarkdown,
    () => file ?? openDocument(markdown, createDocument(content, editor.schema, editor.options.parseOptions)),
  )

  const table = createSyntaxTable(roles, options.syntax)
  const pastes = options.clipboard !== false && options.clipboard?.paste !== false
  adaptRules(editor, setupWithSyntax(roles, table, options), typesIn(table), pastes)
  // Link is inclusive for the sake of its autolink, which gives way to ours and would end it at a space.
  if (roles.marks.link && given.rules?.autolink !== false) roles.marks.link.spec.inclusive = false
}

/** Typing rules, the clipboard, `editor.getMarkdown()` and Markdown as content, for Tiptap 2 and 3. */
export const LiveMarkdown: Extension<LiveMarkdownOptions, LiveMarkdownStorage> = Extension.create({
  name: "liveMarkdown",
  // Ahead of every keymap, of which Paragraph's and Link's come first at 1000.
  priority: 1100,
  addOptions: (): LiveMarkdownOptions => ({}),

  onBeforeCreate() {
    setUp(this.editor, this.options)
  },

  onTransaction({ transaction }) {
    finishOpening(this.editor, transaction)
  },

  addCommands: () => ({ ...writerCommands, ...openCommands, ...toolbarCommands }),

  addExtensions() {
    return [contentCommands(this.options.contentType), blockCommands, caretCommands, codeMeta(this.options.names)]
  },

  addProseMirrorPlugins() {
    // Link's autolink is a plugin and no rule. It would link inside unfinished code, and again after a Backspace.
    const withoutAutolink = new Plugin({ filterTransaction: (tr) => Boolean(tr.setMeta("preventAutolink", true)) })
    // Tiptap makes a paragraph of a document that has been emptied. After an undo, the next one would then lose a heading.
    const exactUndo = new Plugin({
      filterTransaction: (tr, state) => !isUndoOrRedo(tr, state) || Boolean(tr.setMeta("preventClearDocument", true)),
    })
    const { plugins } = this.editor.storage.liveMarkdown.markdown
    return [
      ...plugins,
      ...(this.options.keys === false ? [] : correctingPlugins(findRoles(this.editor.schema, this.options))),
      exactUndo,
      askedForRules(this.editor, plugins[0] as Plugin),
      ...(this.options.rules?.autolink === false ? [] : [withoutAutolink]),
    ]
  },
})

/** `LiveMarkdown` in the place of `@tiptap/markdown`'s extension. It takes that one's options, and reads its `++underline++`. */
export const Markdown: Extension<MovingOptions, LiveMarkdownStorage> = LiveMarkdown.extend<MovingOptions>({
  onBeforeCreate() {
    setUp(this.editor, fromOfficial(this.options))
  },
})
