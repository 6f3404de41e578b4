const BLOCK_TAGS =
  "address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|" +
  "fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|" +
  "menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|" +
  "track|ul"

/** One of CommonMark's ways to start an HTML block. Without an `end`, a blank line ends the block. */
export interface HtmlBlockKind {
  start: RegExp
  end?: RegExp
  closer?: string
  interrupts: boolean
}

const KINDS: readonly HtmlBlockKind[] = [
  {
    start: /^<(script|pre|style|textarea)(?=[\s>]|$)/i,
    end: /<\/(?:script|pre|style|textarea)>/i,
    closer: "</$1>",
    interrupts: true,
  },
  { start: /^<!--/, end: /-->/, closer: "-->", interrupts: true },
  { start: /^<\?/, end: /\?>/, closer: "?>", interrupts: true },
  { start: /^<!\[CDATA\[/, end: /\]\]>/, closer: "]]>", interrupts: true },
  { start: /^<![a-z]/i, end: />/, closer: ">", interrupts: true },
  { start: new RegExp(`^</?(?:${BLOCK_TAGS})(?=\\s|/?>|$)`, "i"), interrupts: true },
  {
    start:
      /^<(?:[a-z][a-z\d-]*(?:\s+[a-z_:][\w:.-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^']*'|"[^"]*"))?)*\s*\/?|\/[a-z][a-z\d-]*\s*)>\s*$/i,
    interrupts: false,
  },
]

/** The kind of HTML block that the first line of `text` starts. */
export function htmlBlockKind(text: string): HtmlBlockKind | undefined {
  if (text[0] !== "<") return undefined
  const [line = ""] = text.split("\n", 1)
  return KINDS.find(({ start }) => start.test(line))
}

// Three stand-ins for what Markdown has no syntax for. Other parsers show them as nothing, or as a space.

/** Separates a custom token from a neighbour that would run into it. */
export const SEPARATOR = "<!---->"
/** Fills an empty task, since GFM shows no box without content, and keeps a paragraph's first tag from starting a block. */
export const FILLER = "&#x20;"
export const EMPTY_PARAGRAPH = "&nbsp;"
