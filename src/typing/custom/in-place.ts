// Editing raw text and titles where they stand. Browsers cannot tell the inside of an inline node's edge from its outside.

import type { Node, ResolvedPos } from "prosemirror-model"
import { Fragment } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { Plugin, Selection, TextSelection } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import type { Roles } from "../../host/roles.ts"
import type { ContainerSyntax } from "../../syntax/containers.ts"
import { containerNode, partsOf, titleTypeOf } from "../../syntax/containers.ts"
import { rawsFor, rawText } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { headOfLine } from "./containers.ts"

type Direction = -1 | 1

/** A host's atom that can be selected has a way in of its own. */
const holdsCaret = ({ raws }: SyntaxTable, node: Node | null | undefined): boolean =>
  raws.some(
    (raw) => raw.node === node?.type && node?.inlineContent && (!node.isAtom || node.type.spec.selectable === false),
  )

const neighbour = ($pos: ResolvedPos, direction: Direction): Node | null =>
  direction < 0 ? $pos.nodeBefore : $pos.nodeAfter

const moveTo = (tr: Transaction, pos: number): Transaction =>
  tr.setSelection(TextSelection.create(tr.doc, pos)).scrollIntoView()

/** The edge of raw text takes one step, in or out. */
function crossEdge(
  table: SyntaxTable,
  { selection: { $head }, tr }: EditorState,
  direction: Direction,
): Transaction | null {
  const next = neighbour($head, direction)
  return holdsCaret(table, next ?? $head.parent) ? moveTo(tr, $head.pos + direction) : null
}

/** Deleting a marker of raw text leaves the rest of its source as text. */
function deleteMarker(
  table: SyntaxTable,
  { selection: { $head }, tr, schema }: EditorState,
  direction: Direction,
): Transaction | null {
  const next = neighbour($head, direction)
  const node = next ?? $head.parent
  const [syntax] = rawsFor(table.raws, node)
  if (!syntax) return null
  const text = rawText(syntax, node).replaceAll("\n", " ")
  const source = syntax.whole ? text : syntax.opener + text + syntax.closer
  const atEnd = next ? direction < 0 : direction > 0
  const rest = !text ? "" : atEnd ? source.slice(0, -1) : source.slice(1)
  const from = next ? $head.pos - (direction < 0 ? node.nodeSize : 0) : $head.before()
  tr.replaceWith(from, from + node.nodeSize, rest ? schema.text(rest, node.marks) : [])
  return moveTo(tr, from + (atEnd ? rest.length : 0))
}

/** A closer that is typed at the end of raw text leads out of it. */
function typeCloser(
  table: SyntaxTable,
  { selection: { $head, empty }, tr }: EditorState,
  typed: string,
): Transaction | null {
  const [syntax] = empty && !$head.nodeAfter ? rawsFor(table.raws, $head.parent) : []
  const source = syntax && !syntax.whole ? syntax.opener + $head.parent.textContent + typed : ""
  if (!syntax || !source || syntax.search(source)(0) !== source.length || typed.length > syntax.closer.length)
    return null
  const from = $head.pos - (syntax.closer.length - typed.length)
  return moveTo(tr.delete(from, $head.pos), from + 1)
}

/** The definitions of the container in whose title the caret is. */
const titledAt = ({ containers }: SyntaxTable, { parent, depth }: ResolvedPos): ContainerSyntax[] =>
  parent.type.spec.code && depth > 1 ? containers.filter((syntax) => titleTypeOf(syntax) === parent.type) : []

/** Enter goes on to the blocks. A title that is a whole head gives the container its kind. */
function leaveTitle(table: SyntaxTable, { selection: { $head }, tr }: EditorState): Transaction | null {
  const syntaxes = titledAt(table, $head).filter(({ node }) => node === $head.node(-1).type)
  if (syntaxes.length === 0) return null
  const title = $head.parent.textContent
  const head = headOfLine(syntaxes, title) ?? headOfLine(syntaxes, `> ${title}`)
  const model = head && containerNode(head, [], $head.node(-1).attrs.blanks)
  if (model)
    tr.setNodeMarkup($head.before(-1), null, model.attrs).replaceWith(
      $head.start(),
      $head.end(),
      model.child(0).content,
    )
  return tr.setSelection(Selection.near(tr.doc.resolve(tr.mapping.map($head.after())))).scrollIntoView()
}

/** Backspace at the start of a title takes the container away, and leaves the title as a paragraph. */
function unwrapTitled(
  table: SyntaxTable,
  { paragraph }: Roles["nodes"],
  { selection: { $head }, tr }: EditorState,
): Transaction | null {
  const syntax = $head.parentOffset === 0 && titledAt(table, $head).find(({ node }) => node === $head.node(-1).type)
  if (!syntax || !paragraph) return null
  const { body } = partsOf(syntax, $head.node(-1))
  const title = $head.parent.content.size > 0 ? paragraph.create(null, $head.parent.content) : null
  tr.replaceWith($head.before(-1), $head.after(-1), Fragment.from(title).append(body.content))
  return tr.setSelection(Selection.near(tr.doc.resolve($head.before(-1)))).scrollIntoView()
}

function isRightToLeft(view: EditorView): boolean {
  const { $head } = view.state.selection
  const block = view.nodeDOM($head.before($head.depth - Number($head.parent.isInline) || 1))
  return block?.nodeType === 1 && getComputedStyle(block as Element).direction === "rtl"
}

export function inPlacePlugin(roles: Roles, table: SyntaxTable): Plugin {
  const isAtRaw = ({ selection: { $from } }: EditorState): boolean =>
    [$from.parent, $from.nodeBefore, $from.nodeAfter].some((node) => holdsCaret(table, node))

  function arrow(view: EditorView, direction: Direction): Transaction | null {
    if (!isAtRaw(view.state)) return null
    return crossEdge(table, view.state, isRightToLeft(view) ? (-direction as Direction) : direction)
  }

  const KEYS: Record<string, (view: EditorView) => Transaction | null> = {
    ArrowLeft: (view) => arrow(view, -1),
    ArrowRight: (view) => arrow(view, 1),
    Backspace: ({ state }) => deleteMarker(table, state, -1) ?? unwrapTitled(table, roles.nodes, state),
    Delete: ({ state }) => deleteMarker(table, state, 1),
  }

  function run(view: EditorView, tr: Transaction | null | undefined): boolean {
    if (tr) view.dispatch(tr)
    return Boolean(tr)
  }

  function handleKeyDown(view: EditorView, { key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
    const { state } = view
    const { $head, empty } = state.selection
    if (key !== "Enter") return empty && !(ctrlKey || metaKey || altKey || shiftKey) && run(view, KEYS[key]?.(view))
    // The host's Enter then acts after the raw text.
    if (holdsCaret(table, $head.parent)) view.dispatch(moveTo(state.tr, $head.after()))
    return run(view, leaveTitle(table, view.state))
  }

  function beforeinput(view: EditorView, event: InputEvent): boolean {
    const { state } = view
    const { data, inputType, cancelable } = event
    if (inputType !== "insertText" || !data || !cancelable || !view.editable || !isAtRaw(state)) return false
    event.preventDefault()
    const { from, to } = state.selection
    const insert = (): Transaction => state.tr.insertText(data).scrollIntoView()
    return view.someProp("handleTextInput", (handle) => handle(view, from, to, data, insert)) || run(view, insert())
  }

  return new Plugin({
    props: {
      handleKeyDown,
      handleTextInput: (view, _from, _to, text) => run(view, typeCloser(table, view.state, text)),
      handleDOMEvents: { beforeinput },
    },
  })
}
