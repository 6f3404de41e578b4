import type { Roles } from "../host/roles.ts"
import { templateOf } from "../host/template.ts"
import { fenceName } from "./languages.ts"

/** What is on the clipboard beside the plain text. */
export type Flavour = { kind: "rich" | "plain" } | { kind: "code"; language: string }

const WRAPPERS = /^(?:div|span|br|p|meta|style|font|title)$/

export function flavourOf(roles: Roles, data: DataTransfer): Flavour {
  const html = data.getData("text/html")
  // VS Code and Monaco name the language of what they copy.
  const id = /"mode"\s*:\s*"([^"\s]+)"/.exec(data.getData("vscode-editor-data"))?.[1]
  const language = id && fenceName(id)
  if (language) return { kind: "code", language }
  return { kind: id || !html || wrapsPlainText(roles, html) ? "plain" : "rich" }
}

export const isFromProseMirror = (html: string): boolean => html.includes("data-pm-slice")

/** Whether it has a mention, or another node or mark of the app's. Those are often a `span` or a `div` too. */
function hasOwnNode({ schema, roleOf }: Roles, root: DocumentFragment): boolean {
  const own = [...Object.values(schema.nodes), ...Object.values(schema.marks)].filter((type) => !roleOf(type))
  return own.some((type) =>
    type.spec.parseDOM?.some((rule) => {
      // A mark for any `span`, such as a text style, would match a code editor's colours.
      if (!("tag" in rule) || !rule.tag || (type === schema.marks[type.name] && /^\w+$/.test(rule.tag))) return false
      return [...root.querySelectorAll<HTMLElement>(rule.tag)].some((element) => rule.getAttrs?.(element) !== false)
    }),
  )
}

/** Code editors copy coloured lines in one wrapper that keeps white space or has a fixed-width font. */
function wrapsPlainText(roles: Roles, html: string): boolean {
  const content = isFromProseMirror(html) ? undefined : templateOf(html)?.content
  if (!content) return false
  const elements = [...content.querySelectorAll<HTMLElement>("*")]
  if (!elements.every(({ localName }) => WRAPPERS.test(localName)) || hasOwnNode(roles, content)) return false
  const isEditorText = ({ style }: HTMLElement): boolean =>
    style.whiteSpace === "pre" || /mono|courier|consolas|menlo/i.test(style.fontFamily)
  const isFormatted = ({ localName, style }: HTMLElement): boolean =>
    localName === "p" ||
    /bold|[6-9]00|italic|line-through|underline/.test(style.fontWeight + style.fontStyle + style.textDecoration)
  const text = content.textContent?.trim()
  const isFromEditor = elements.some((element) => isEditorText(element) && element.textContent?.trim() === text)
  return isFromEditor || !elements.some(isFormatted)
}
