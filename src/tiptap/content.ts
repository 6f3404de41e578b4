// Markdown as the content of Tiptap's options and commands.

import { Extension, type JSONContent } from "@tiptap/core"
import type { Node } from "prosemirror-model"
import type { MarkdownFile } from "../file/file.ts"
import { findRoles } from "../host/roles.ts"
import type { Markdown } from "../markdown.ts"
import { frontMatterOf } from "./caret.ts"
import { OVERRIDING, stockCommands } from "./fields.ts"
import { setFile } from "./writers.ts"

export type ContentType = "markdown" | "html" | "json"

const looksLikeHtml = (text: string): boolean =>
  /^\s*<[a-z][a-z\d-]*[\s/>]/i.test(text) &&
  text.trimEnd().endsWith(">") &&
  !/\n[ \t]*\r?\n[^\S\n]*[^\s<]/.test(text.replace(/<pre[\s>][\s\S]*?(?:<\/pre>|$)/gi, ""))

/**
 * What we write can look like HTML: `<u>Agenda</u>`. It is told by having no tag that the schema cannot hold and, where
 * that holds raw HTML, by its last line end, which `getHTML()` never gives.
 */
function isHtml(markdown: Markdown, text: string): boolean {
  if (!looksLikeHtml(text)) return false
  if (/^\s/.test(text)) return true
  const losses: string[] = []
  const doc = markdown.parse(text, { strict: false, onLoss: ({ kind }) => losses.push(kind) })
  const { htmlBlock, htmlInline } = findRoles(doc.type.schema).nodes
  const hasRaw = ({ type, children }: Node): boolean =>
    type === htmlBlock || type === htmlInline || children.some(hasRaw)
  return losses.includes("html") || (!text.endsWith("\n") && hasRaw(doc))
}

/** The file of a string that is Markdown. */
export function openContent(
  markdown: Markdown,
  content: unknown,
  type: ContentType | undefined,
): MarkdownFile | undefined {
  const isMarkdown = typeof content === "string" && (type ? type === "markdown" : !isHtml(markdown, content))
  return isMarkdown ? markdown.open(content) : undefined
}

/** Front matter with nothing after it gets an empty paragraph for the caret. */
export function contentOf(markdown: Markdown, { doc }: MarkdownFile): Node {
  const isBare = doc.childCount === 1 && frontMatterOf(markdown).includes(doc.child(0).type)
  const paragraph = isBare && doc.contentMatchAt(1).defaultType?.createAndFill()
  return paragraph ? doc.copy(doc.content.addToEnd(paragraph)) : doc
}

export const openDocument = (markdown: Markdown, doc: Node): MarkdownFile =>
  markdown.open(markdown.serialize(doc, { strict: false, onLoss() {} }))

/** One paragraph goes into the text that is there, with the spaces at its edges. */
function toInsertion(markdown: Markdown, text: string): JSONContent[] {
  const doc = markdown.parse(text)
  const { schema, contentMatch } = doc.type
  const only = doc.childCount === 1 && doc.child(0).type === contentMatch.defaultType ? doc.child(0) : undefined
  const spaces = (edge: RegExp): Node[] => edge.exec(text)?.map((own) => schema.text(own)) ?? []
  const nodes = only ? [...spaces(/^ +(?=\S)/), ...only.children, ...spaces(/ $/)] : doc.children
  return nodes.map((node) => node.toJSON())
}

/** `insertContent` goes through `insertContentAt`. Other extensions call both, so these never guess. */
export const contentCommands = (usual: ContentType | undefined): Extension =>
  Extension.create({
    name: "liveMarkdownContent",
    priority: OVERRIDING,
    addCommands() {
      const { editor } = this
      const { setContent, insertContentAt } = stockCommands(editor)
      const markdown = (): Markdown => editor.storage.liveMarkdown.markdown
      return {
        setContent:
          (content, ...rest) =>
          (props) => {
            const file = openContent(markdown(), content, rest[0]?.contentType ?? usual)
            const isSet = setContent(file ? contentOf(markdown(), file).toJSON() : content, ...rest)(props)
            const { doc } = props.tr
            if (isSet && props.dispatch)
              setFile(editor.storage.liveMarkdown, () => file ?? openDocument(markdown(), doc))
            return isSet
          },
        insertContentAt(position, content, options) {
          const isMarkdown = options?.contentType === "markdown" && typeof content === "string"
          return insertContentAt(position, isMarkdown ? toInsertion(markdown(), content) : content, options)
        },
      }
    },
  })
