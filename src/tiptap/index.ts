import { type AnyExtension, type Content, commands, type EnableRules, Extension, type RawCommands } from "@tiptap/core"
import { Plugin } from "prosemirror-state"
import { findRoles } from "../host/roles.ts"
import { createMarkdown, type Markdown, type MarkdownOptions, type SerializeOptions } from "../markdown.ts"

export interface LiveMarkdownOptions extends MarkdownOptions {
  /** How a string given as content is read. By default it is Markdown, unless it looks like `getHTML()`'s output. */
  contentType?: "markdown" | "html"
}

declare module "@tiptap/core" {
  interface Editor {
    /** The document as Markdown. With `{ source }`, that text changed only where the document was edited. */
    getMarkdown(options?: SerializeOptions): string
  }
  interface Storage {
    liveMarkdown: { markdown: Markdown }
  }
}

const looksLikeHtml = (text: string): boolean =>
  /^\s*<[a-z][a-z\d]*[\s/>]/i.test(text) &&
  text.trimEnd().endsWith(">") &&
  !/\n[ \t]*\r?\n\s*[^\s<]/.test(text.replace(/<pre[\s>][\s\S]*?<\/pre>/gi, ""))

function toContent<Other>(markdown: Markdown, content: Other, { contentType }: LiveMarkdownOptions): Content | Other {
  if (typeof content !== "string" || (contentType ? contentType === "html" : looksLikeHtml(content))) return content
  return markdown.parse(content).toJSON()
}

/** Tiptap's own rules would convert what we decline, such as `2 * 3 * 4`. The host's other rules stay as they are. */
function narrow(enabled: EnableRules, all: readonly AnyExtension[], isOurs: (name: string) => boolean): string[] {
  const extensions = Array.isArray(enabled) ? enabled : enabled ? all : []
  return extensions.map((item) => (typeof item === "string" ? item : item.name)).filter((name) => !isOurs(name))
}

/** CodeBlock and OrderedList read the clipboard's text themselves, and make a block even of a word or a heading's text. */
function withoutPaste(extension: AnyExtension): AnyExtension {
  return (extension as Extension).extend({
    addProseMirrorPlugins() {
      return this.parent?.().filter(({ props }) => !props.handlePaste) ?? []
    },
  })
}

/** Typing rules, the clipboard, `editor.getMarkdown()` and Markdown as content, for Tiptap 3. */
export const LiveMarkdown: Extension<LiveMarkdownOptions, { markdown: Markdown }> = Extension.create({
  name: "liveMarkdown",
  // Ahead of every keymap, of which Paragraph's and Link's come first at 1000.
  priority: 1100,

  onBeforeCreate() {
    const { editor, options } = this
    const { schema } = editor
    const markdown = createMarkdown(schema, options)
    const roles = findRoles(schema, options.names)
    const isOurs = (name: string): boolean => {
      const type = schema.nodes[name] ?? schema.marks[name]
      return type !== undefined && roles.roleOf(type) !== undefined
    }
    const { extensions } = editor.extensionManager
    this.storage.markdown = markdown
    editor.options.enableInputRules = narrow(editor.options.enableInputRules, extensions, isOurs)
    editor.options.enablePasteRules = narrow(editor.options.enablePasteRules, extensions, isOurs)
    editor.options.content = toContent(markdown, editor.options.content, options)
    if (options.clipboard !== false && options.clipboard?.paste !== false) {
      const readers = [roles.nodes.codeBlock?.name, roles.nodes.orderedList?.name]
      editor.extensionManager.extensions = extensions.map((one) =>
        readers.includes(one.name) ? withoutPaste(one) : one,
      )
    }
    // Link is inclusive for the sake of its autolink, which is switched off below and would end it at a space.
    if (roles.marks.link && options.rules?.autolink !== false) roles.marks.link.spec.inclusive = false
    editor.getMarkdown = (given) => markdown.serialize(editor.state.doc, given)
  },

  // Of two commands with one name, the one of lower priority wins.
  addExtensions() {
    const { options } = this
    const setContent: RawCommands["setContent"] = (content, given) => (props) =>
      commands.setContent(toContent(props.editor.storage.liveMarkdown.markdown, content, options), given)(props)
    return [Extension.create({ name: "liveMarkdownContent", priority: 50, addCommands: () => ({ setContent }) })]
  },

  addProseMirrorPlugins() {
    // Link's autolink is a plugin and no rule. It would link inside unfinished code, and again after a Backspace.
    const withoutAutolink = new Plugin({ filterTransaction: (tr) => Boolean(tr.setMeta("preventAutolink", true)) })
    return [...this.storage.markdown.plugins, ...(this.options.rules?.autolink === false ? [] : [withoutAutolink])]
  },
})
