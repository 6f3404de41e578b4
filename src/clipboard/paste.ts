import { Fragment, type Node, Slice } from "prosemirror-model"
import { type EditorState, TextSelection, type Transaction } from "prosemirror-state"
import type { Roles } from "../schema/roles.ts"
import { hasUnsafeUrl } from "../schema/urls.ts"

/** Links the selection, if the text is one URL. */
export function pasteUrl(roles: Roles, state: EditorState, text: string): Transaction | null {
  const { link } = roles.marks
  const { selection } = state
  const url = text.trim()
  if (!link || selection.empty || !(selection instanceof TextSelection)) return null
  if (!/^(?:https?:\/\/|mailto:|www\.)\S+$/i.test(url)) return null
  const href = url.replace(/^www\./i, "http://$&")
  const tr = state.tr.addMark(selection.from, selection.to, link.create(roles.attrs(link, { href })))
  return tr.doc.rangeHasMark(selection.from, selection.to, link) ? tr : null
}

export function pasteCode(roles: Roles, state: EditorState, text: string, language: string): Transaction | null {
  const { codeBlock } = roles.nodes
  if (!codeBlock) return null
  const code = roles.schema.text(text.replace(/\r\n?/g, "\n").replace(/(.)\n$/s, "$1"))
  return state.tr.replaceSelectionWith(codeBlock.create(roles.attrs(codeBlock, { language }), code), false)
}

/** Whether reading the text made anything of it. Tags alone do not count, since `List<T>` is more often text. */
function hasMarkdown({ nodes }: Roles, doc: Node): boolean {
  let found = false
  doc.descendants(({ type, marks, isText }) => {
    found ||= marks.length > 0 || !(isText || [nodes.paragraph, nodes.hardBreak, nodes.htmlInline].includes(type))
    return !found
  })
  return found
}

export function pasteMarkdown(roles: Roles, state: EditorState, text: string, doc: Node): Transaction | null {
  if (!hasMarkdown(roles, doc)) return null
  const { schema, nodes } = roles
  const isParagraph = (node: Node | null): boolean => node?.type === nodes.paragraph
  if (doc.inlineContent || (doc.childCount === 1 && isParagraph(doc.firstChild))) {
    // Inline content joins the text at the caret, with its spaces and the marks that are active there.
    const space = (edge: string): Node[] => (edge === " " ? [schema.text(" ")] : [])
    const inline = [
      ...space(text.charAt(0)),
      ...(doc.inlineContent ? doc : doc.child(0)).children,
      ...space(text.slice(-1)),
    ]
    const active = state.storedMarks ?? state.selection.$from.marks()
    const marked = inline.map((node) => node.mark(node.marks.reduce((set, mark) => mark.addToSet(set), active)))
    return state.tr.replaceSelection(new Slice(Fragment.from(marked), 0, 0))
  }
  // Markdown's table cells hold no blocks.
  if (roles.roleOf(state.selection.$from.node(-1)?.type ?? doc.type)?.startsWith("table")) return null
  return state.tr.replaceSelection(
    new Slice(doc.content, Number(isParagraph(doc.firstChild)), Number(isParagraph(doc.lastChild))),
  )
}

/** Takes unsafe links and images out of pasted content, whatever the schema's own parse rules let through. */
export function withoutUnsafeUrls(roles: Roles, content: Fragment): Fragment {
  const { schema } = roles
  const safe = content.content.flatMap((node) => {
    if (hasUnsafeUrl(roles, node)) {
      const alt = String(roles.read(node, "alt") ?? "")
      return node.isInline && alt ? schema.text(alt) : []
    }
    const kept = node.marks.filter((mark) => !hasUnsafeUrl(roles, mark))
    return (node.isLeaf ? node : node.copy(withoutUnsafeUrls(roles, node.content))).mark(
      kept.length < node.marks.length ? kept : node.marks,
    )
  })
  return safe.length === content.childCount && safe.every((node, index) => node === content.child(index))
    ? content
    : Fragment.from(safe)
}
