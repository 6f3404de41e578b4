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
]

const TAG_NAME = /<[a-z][a-z\d-]*/iy
const ATTRIBUTE = /[ \t\n]+[a-z_:][\w:.-]*(?:[ \t\n]*=[ \t\n]*(?:[^ \t\n"'=<>`]+|'[^']*'|"[^"]*"))?/iy
const TAG_END = /[ \t\n]*\/?>/y

/** How far an opening tag at `from` goes, and whether it is closed there. */
export function openTagEnd(text: string, from: number): { to: number; isWhole: boolean } {
  TAG_NAME.lastIndex = from
  if (!TAG_NAME.test(text)) return { to: from, isWhole: false }
  // One pattern for all attributes would keep a way back from each, and overflow on a long tag.
  let to = TAG_NAME.lastIndex
  for (ATTRIBUTE.lastIndex = to; ATTRIBUTE.test(text); ) to = ATTRIBUTE.lastIndex
  TAG_END.lastIndex = to
  return TAG_END.test(text) ? { to: TAG_END.lastIndex, isWhole: true } : { to, isWhole: false }
}

const LONE_TAG: HtmlBlockKind = { start: /^<\/[a-z][a-z\d-]*\s*>\s*$/i, interrupts: false }

/** The kind of HTML block that the first line of `text` starts. */
export function htmlBlockKind(text: string): HtmlBlockKind | undefined {
  if (text[0] !== "<") return undefined
  const [line = ""] = text.split("\n", 1)
  const kind = KINDS.find(({ start }) => start.test(line))
  if (kind) return kind
  const { to, isWhole } = openTagEnd(line, 0)
  return (isWhole ? !line.slice(to).trim() : LONE_TAG.start.test(line)) ? LONE_TAG : undefined
}

// Three stand-ins for what Markdown has no syntax for. Other parsers show them as nothing, or as a space.

/** Separates a custom token from a neighbour that would run into it. */
export const SEPARATOR = "<!---->"
/** Fills an empty task, since GFM shows no box without content, and keeps a paragraph's first tag from starting a block. */
export const FILLER = "&#x20;"
export const EMPTY_PARAGRAPH = "&nbsp;"

export const isVoidTag = (name: string): boolean =>
  /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/.test(name)

/** The tags of some HTML, in order. A comment or the like has no name. */
export function* tagsOf(html: string, from = 0): Generator<{ name: string; closes: boolean; to: number }> {
  const start = /<(?:(\/?)([a-z][a-z\d-]*)|[!?])/gi
  start.lastIndex = from
  for (let match = start.exec(html); match; match = start.exec(html)) {
    const { 1: slash, 2: name = "", index } = match
    start.lastIndex = !name
      ? start.lastIndex
      : slash
        ? html.indexOf(">", index) + 1 || html.length
        : openTagEnd(html, index).to
    yield { name: name.toLowerCase(), closes: Boolean(slash), to: start.lastIndex }
  }
}

/** The elements that some HTML closes without opening them, and those that it leaves open. Both are empty if it is whole. */
export function unbalancedTags(html: string): { closed: string[]; open: string[] } {
  const [closed, open]: [string[], string[]] = [[], []]
  for (const { name, closes } of tagsOf(html)) {
    if (!closes && !isVoidTag(name)) open.push(name)
    else if (closes && open.at(-1) === name) open.pop()
    else if (closes) closed.push(name)
  }
  return { closed, open }
}
