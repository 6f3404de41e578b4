/** What is on the clipboard beside the plain text. */
export type Flavour = { kind: "rich" } | { kind: "plain" } | { kind: "code"; language: string }

const WRAPPERS = /^(?:div|span|br|p|meta|style|font|pre)$/
const NOT_CODE = /^(?:markdown|md|mdx|plaintext)$/

export function flavourOf(data: DataTransfer): Flavour {
  const html = data.getData("text/html")
  const language = editorLanguage(data)
  if (language) return NOT_CODE.test(language) ? { kind: "plain" } : { kind: "code", language }
  return { kind: !html || wrapsPlainText(html) ? "plain" : "rich" }
}

/** VS Code and Monaco name the language of what they copy. */
function editorLanguage(data: DataTransfer): string | undefined {
  return /"mode"\s*:\s*"([^"\s]+)"/.exec(data.getData("vscode-editor-data"))?.[1]
}

/** Code editors copy coloured lines in one wrapper that keeps white space or has a fixed-width font. */
function wrapsPlainText(html: string): boolean {
  if (html.includes("data-pm-slice")) return false
  const { body } = new DOMParser().parseFromString(html, "text/html")
  const elements = [...body.querySelectorAll<HTMLElement>("*")]
  if (!elements.every(({ localName }) => WRAPPERS.test(localName))) return false
  const isEditorText = ({ style }: HTMLElement): boolean =>
    style.whiteSpace === "pre" || /mono|courier|consolas|menlo/i.test(style.fontFamily)
  const isFormatted = ({ localName, style }: HTMLElement): boolean =>
    localName === "p" ||
    localName === "pre" ||
    /bold|[6-9]00|italic|line-through|underline/.test(style.fontWeight + style.fontStyle + style.textDecoration)
  const text = body.textContent?.trim()
  const isFromEditor = elements.some((element) => isEditorText(element) && element.textContent?.trim() === text)
  return isFromEditor || !elements.some(isFormatted)
}
