import { diffLines } from "diff"
import { visit } from "prosemirror-live-markdown"
import { matchUpstream, type Policy } from "prosemirror-live-markdown/matcher"
import type { Node as DocNode } from "prosemirror-model"
import { type EditorState, Selection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { byId, element, hint } from "./dom.ts"

const fill = (id: string, ...children: Node[]): void => byId(id, HTMLElement).replaceChildren(...children)
const clip = (text: string): string => (text.length > 36 ? `…${text.slice(-36)}` : text)

/** Shows the text upstream of the caret, and each closer that would finish a pair there. */
export function showMatcher({ selection: { $head } }: EditorState, policy: Policy): void {
  if (!$head.parent.inlineContent || $head.parent.type.spec.code) {
    fill("matcher", hint("Nothing converts here."))
    return
  }
  const pieces = $head.parent.cut(0, $head.parentOffset).children
  const text = pieces.map((node) => (node.marks.some(({ type }) => type.spec.code) ? "■" : (node.text ?? "■"))).join("")
  const outcomes = Object.keys(policy.markers).flatMap((closer) => {
    const typed = text + closer
    const match = matchUpstream(typed, typed.length, { policy })
    if (match?.closer.from !== text.length || match.closer.to !== typed.length) return []
    const content = clip(typed.slice(match.content.from, match.content.to))
    return element("p", {}, element("kbd", {}, closer), ` would make “${content}” ${match.marks.join(" and ")}.`)
  })
  const upstream = element("p", { className: "upstream" }, clip(text), element("span", { className: "caret" }))
  fill(
    "matcher",
    upstream,
    ...(outcomes.length ? outcomes : [hint("No open marker upstream. Type **oak to start one.")]),
  )
}

const MAX_LINES = 40

export function showChanges(opened: string, text: string): void {
  const changes = diffLines(opened, text, { maxEditLength: 1000 })
  const rows: HTMLElement[] = []
  const count = { old: 0, new: 0, added: 0, removed: 0 }
  for (const { added, removed, value, count: size } of changes ?? []) {
    for (const [index, line] of added || removed
      ? value.split("\n", Math.min(size, MAX_LINES - rows.length)).entries()
      : []) {
      const number = element("span", {}, `${(added ? count.new : count.old) + index + 1} ${added ? "+" : "−"}`)
      rows.push(element("li", { className: added ? "added" : "removed" }, number, line))
    }
    if (!added) count.old += size
    if (!removed) count.new += size
    if (added || removed) count[added ? "added" : "removed"] += size
  }
  if (!changes) fill("changes", hint("Over 1,000 lines change."))
  else if (rows.length === 0) fill("changes", hint("Nothing. The file is saved byte for byte."))
  else
    fill(
      "changes",
      hint(`Lines: ${count.added} added, ${count.removed} removed.`),
      element("ul", { className: "diff" }, ...rows),
    )
}

interface Entry {
  text: string
  pos: number
  attrs: DocNode["attrs"]
}

const MAX_ENTRIES = 200

/** The first nodes or spans of one type, with their text. */
function collect(doc: DocNode, wanted: string): Entry[] {
  const entries: Entry[] = []
  visit(doc, {
    enter({ type, attrs, from, to }) {
      if (type === wanted && entries.length < MAX_ENTRIES)
        entries.push({ text: doc.textBetween(from, to).trim(), pos: from, attrs })
    },
  })
  return entries
}

export function showStructure(view: EditorView): void {
  function item({ text, pos }: Entry, fallback: string, ...more: Node[]): HTMLElement {
    function onclick(): void {
      view.focus()
      view.dispatch(view.state.tr.setSelection(Selection.near(view.state.doc.resolve(pos + 1))).scrollIntoView())
    }
    return element("li", {}, element("button", { type: "button", onclick }, text || fallback), ...more)
  }
  const { doc } = view.state
  const headings = collect(doc, "heading").map((entry) => {
    const row = item(entry, "Untitled")
    row.style.paddingInlineStart = `${(entry.attrs.level - 1) * 0.8}em`
    return row
  })
  const links = collect(doc, "link").map((entry) => item(entry, "Image", element("small", {}, entry.attrs.href)))
  fill("outline", headings.length ? element("ul", {}, ...headings) : hint("Start a line with # for a heading."))
  fill("links", links.length ? element("ul", {}, ...links) : hint("Type [text](url) for a link."))
}
