import type { Mark, MarkType, Node } from "prosemirror-model"
import { type EditorState, Selection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { bareHref } from "../../grammar/bare-links.ts"
import { isSafeUrl } from "../../grammar/urls.ts"
import type { Roles } from "../../host/roles.ts"
import { allowsUrl, urlOf } from "../../host/urls.ts"
import type { Range, Target } from "./target.ts"

export interface Link extends Range {
  mark: Mark
}

/** The link that the selection is in, or that the caret touches. */
export function linkAt(type: MarkType | undefined, { selection: { $from, to, empty } }: EditorState): Link | undefined {
  const { parent } = $from
  const markAt = (index: number): Mark | undefined => type?.isInSet(parent.maybeChild(index)?.marks ?? [])
  const isAfterLink = empty && $from.textOffset === 0 && markAt($from.index() - 1)
  let first = $from.index() - (isAfterLink ? 1 : 0)
  let last = first
  const mark = parent.inlineContent ? markAt(first) : undefined
  if (!mark) return undefined
  while (markAt(first - 1)?.eq(mark)) first--
  while (markAt(last + 1)?.eq(mark)) last++
  const link = { mark, from: $from.posAtIndex(first), to: $from.posAtIndex(last + 1) }
  return to <= link.to ? link : undefined
}

/** The link at the selection, or else a new one. With nothing selected, its address is its text. */
export function addressTarget(roles: Roles, type: MarkType, state: EditorState): Target {
  const link = linkAt(type, state)
  const { from, to } = link ?? state.selection
  return {
    kind: "address",
    from,
    to,
    text: link ? urlOf(roles, link.mark) : "",
    apply(tr, typed, range) {
      const text = typed.trim()
      const href = bareHref(text) ?? text
      if (!allowsUrl(roles, href, "link")) return "refused"
      if (from < to && range.from >= range.to) return "gone"
      const mark = type.create({ ...link?.mark.attrs, ...roles.attrs(type, { href }) })
      if (!text) tr.removeMark(range.from, range.to, type)
      else if (from === to)
        tr.insert(range.to, state.schema.text(text, mark.addToSet(tr.doc.resolve(range.to).marks())))
      else if (!tr.addMark(range.from, range.to, mark).doc.rangeHasMark(range.from, range.to, type)) return "misfit"
      return undefined
    },
  }
}

/** The position before the heading that has a slug on GitHub. A slug that is taken gets `-1`, and then `-2`. */
function findHeading({ nodes }: Roles, doc: Node, wanted: string): number | undefined {
  const taken = new Set<string>()
  let found: number | undefined
  doc.descendants((node, pos) => {
    if (node.type !== nodes.heading) return !node.isTextblock
    const text = node.children.map((child) => child.text ?? "").join("")
    const stem = text
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}\p{Pc} -]/gu, "")
      .replaceAll(" ", "-")
    let slug = stem
    for (let count = 1; taken.has(slug); count++) slug = `${stem}-${count}`
    taken.add(slug)
    if (slug === wanted) found = pos
    return false
  })
  return found
}

/** Goes to the heading of a `#slug`, and opens any other address in a new tab. */
export function openLink(roles: Roles, view: EditorView, href: string): void {
  if (!href.startsWith("#")) {
    if (isSafeUrl(href, "link")) view.dom.ownerDocument.defaultView?.open(href, "_blank", "noopener,noreferrer")
    return
  }
  const slug = new URLSearchParams(`slug=${href.slice(1)}`).get("slug") ?? ""
  const { doc, tr } = view.state
  const pos = findHeading(roles, doc, slug.toLowerCase())
  if (pos === undefined) return
  view.focus()
  view.dispatch(tr.setSelection(Selection.near(doc.resolve(pos + 1))))
  ;(view.nodeDOM(pos) as Element | null)?.scrollIntoView?.({ block: "start" })
}
