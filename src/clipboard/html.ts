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

/** Code editors copy coloured lines that keep their white space, in a fixed-width font or a bare `pre`. */
function wrapsPlainText(html: string): boolean {
  if (html.includes("data-pm-slice")) return false
  const elements = [...new DOMParser().parseFromString(html, "text/html").body.querySelectorAll<HTMLElement>("*")]
  if (!elements.every(({ localName }) => WRAPPERS.test(localName))) return false
  const isEditorText = ({ style }: HTMLElement): boolean =>
    style.whiteSpace === "pre" || /mono|courier|consolas|menlo/i.test(style.fontFamily)
  const isFormatted = ({ localName, style }: HTMLElement): boolean =>
    localName === "p" ||
    localName === "pre" ||
    /bold|[6-9]00|italic|line-through|underline/.test(style.fontWeight + style.fontStyle + style.textDecoration)
  const [root] = elements.filter(({ localName }) => localName !== "meta" && localName !== "style")
  const coversAll = root?.textContent?.trim() === root?.parentElement?.textContent?.trim()
  return (root !== undefined && coversAll && isEditorText(root)) || !elements.some(isFormatted)
}
