import type { Mark, Node } from "prosemirror-model"
import { angleHref } from "../../grammar/urls.ts"
import { walkNested } from "../../host/nesting.ts"
import { hasUnsafeUrl, urlOf } from "../../host/urls.ts"
import { obtain } from "../../memo.ts"
import { customMarkerAt } from "../../syntax/search.ts"
import { dropped, type Writer, writtenAsText } from "../writer.ts"
import { spelledOut, staysBare } from "./bare-links.ts"
import { readsBack } from "./custom-tokens.ts"
import type { Draft } from "./draft.ts"
import { closeLink, openLink } from "./links-and-html.ts"
import { codeSpan } from "./literals.ts"
import { formOf, htmlTagsOf, isWritten } from "./mark-forms.ts"
import type { MarkerSpan, Markers } from "./parts.ts"
import { add, closeSpan, openSpan } from "./white-space.ts"

function withWritableMarks(writer: Writer, content: readonly Node[]): readonly Node[] {
  const { roles } = writer
  const isWritable = (mark: Mark): boolean => isWritten(writer, mark) && !hasUnsafeUrl(roles, mark)
  if (content.every(({ marks }) => marks.every(isWritable))) return content
  return content.map((node) => {
    if (node.marks.every(isWritable)) return node
    for (const mark of node.marks.filter((mark) => !isWritable(mark))) {
      if (hasUnsafeUrl(roles, mark)) writer.lose(node, "unsafe-url", writtenAsText("link with an unsafe URL"))
      else writer.lose(node, mark.type.name, writtenAsText(mark.type.name))
    }
    return node.mark(node.marks.filter(isWritable))
  })
}

const nothing = (): void => {}

/** Adds nodes inside the markers of their marks. */
export function addMarked(draft: Draft, content: readonly Node[], addNode: (draft: Draft, node: Node) => void): void {
  const { writer } = draft
  const nodes = withWritableMarks(writer, content)
  const { link } = writer.roles.marks
  /** What ends each open mark. */
  const endings: (() => void)[] = []
  let parent: MarkerSpan | null = null
  let written = 0

  function open(mark: Mark, from: number, to: number): () => void {
    const { spans, fixed, raw } = formOf(writer, mark.type)
    const own = draft.source?.markers.get(mark)
    const tags = htmlTagsOf(writer, mark)
    if (tags) {
      add(draft, "html", (own ?? tags)[0])
      return () => add(draft, "html", (own ?? tags)[1])
    }
    const text = !own && (raw || mark.type === link) ? plainText(nodes, from, to, endings.length + 1) : null
    if (text !== null && addVerbatim(draft, mark, text)) {
      written = to
      return nothing
    }
    if (mark.type === link && !fixed) {
      openLink(draft, "[")
      return () => closeLink(draft, mark, own?.[1])
    }
    const markers = raw ? [] : spans
    if (!fixed) {
      writer.lose(nodes[from] as Node, mark.type.name, writtenAsText(mark.type.name))
      return nothing
    }
    if (
      markers[0]?.custom &&
      Object.entries(mark.attrs).some(([name, value]) => value !== mark.type.spec.attrs?.[name]?.default)
    )
      writer.lose(nodes[from] as Node, "attributes", dropped(`${mark.type.name}'s attributes`))
    const usual = obtain(writer.choices, mark, () => [
      ...markers.map(({ opener, closer }): Markers => [opener, closer]),
      fixed(mark),
    ])
    const choices = own ? [own, ...(draft.source?.mayChange ? usual : [])] : usual
    const sticky = !own?.[0].startsWith("<") && markers.some((marker) => marker.sticky)
    const span: MarkerSpan = { type: mark.type, choices, sticky, parent, opener: -1, closer: -1 }
    openSpan(draft, span)
    parent = span
    return () => {
      closeSpan(draft, span)
      parent = span.parent
    }
  }

  walkNested(nodes, {
    open: (mark, from, to) => endings.push(open(mark, from, to)),
    close: () => endings.pop()?.(),
    node: (node, index) => index >= written && addNode(draft, node),
    staysWhole: ({ type }) => type === link,
    isInnermost: ({ type }) => formOf(writer, type).raw,
  })
}

/** The text of these nodes, if they are all text and have no marks but the `depth` that are open. */
function plainText(nodes: readonly Node[], from: number, to: number, depth: number): string | null {
  let text = ""
  for (let index = from; index < to; index++) {
    const node = nodes[index]
    if (!node?.text || node.marks.length > depth) return null
    text += node.text
  }
  return text
}

/** Writes a code span, an autolink or raw custom syntax, if the text can stand in it unescaped. */
function addVerbatim(draft: Draft, mark: Mark, text: string): boolean {
  const { roles, table } = draft.writer
  const isLink = mark.type === roles.marks.link
  // Most links have other words than their address.
  if (isLink && !urlOf(roles, mark).endsWith(text)) return false
  if (isLink && staysBare(draft.writer, mark, text)) {
    add(draft, "syntax", spelledOut(draft.writer, text, urlOf(roles, mark))).bare = text
    return true
  }
  // A cell takes the backslash of `\|` for its own, and a paragraph that starts with `[…]:` is a definition.
  if (/[\n\r]/.test(text) || (!draft.multiline && draft.setting !== "heading" && text.includes(isLink ? "|" : "\\|")))
    return false
  if (draft.linkDepth > 0 && text.includes("]:")) return false

  const span = formOf(draft.writer, mark.type).spans.at(0)
  const token = table.tokens.find((token) => token.mark === mark.type && readsBack(token, text, ""))
  let written: string | null = token ? text : null
  if (isLink) {
    const href = urlOf(roles, mark)
    const isPlain = href === angleHref(text) && !roles.read(mark, "title")
    written = isPlain && !/@[^.]{64}/.test(text) ? `<${text}>` : null
  } else if (span) {
    const closes = (text + span.closer).indexOf(span.closer, 1) === text.length
    const fits = closes && !(span.sticky && text !== text.trim())
    written =
      fits && customMarkerAt(table, span.opener + text) === span.opener ? span.opener + text + span.closer : null
  } else if (mark.type === roles.marks.code) written = codeSpan(text)

  if (written === null || (!span && !token && table.hasCustom && customMarkerAt(table, written))) return false
  add(draft, "syntax", written).token = token ?? null
  return true
}
