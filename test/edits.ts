import fc from "fast-check"
import { joinBackward, lift, setBlockType, splitBlock, toggleMark } from "prosemirror-commands"
import { closeHistory, history, undo } from "prosemirror-history"
import { splitListItem } from "prosemirror-schema-list"
import { EditorState, TextSelection } from "prosemirror-state"
import { text } from "./generators.ts"

/** The position of the first occurrence of some text. */
export function positionOf(doc, text) {
  let found = null
  doc.descendants((node, pos) => {
    const at = node.isTextblock ? node.textBetween(0, node.content.size, "", " ").indexOf(text) : -1
    if (at >= 0) found ??= pos + 1 + at
  })
  found ??= doc.inlineContent ? doc.textBetween(0, doc.content.size, "", " ").indexOf(text) : -1
  if (found < 0) throw new Error(`"${text}" is not in the document`)
  return found
}

export function replaceText(doc, text, replacement) {
  const from = positionOf(doc, text)
  return EditorState.create({ doc }).tr.replaceWith(
    from,
    from + text.length,
    doc.type.schema.text(replacement, doc.nodeAt(from).marks),
  ).doc
}

const MARKS = /strong|bold|em|italic|strike|code$/
const MOVABLE = /list_?item|table_?row/i

/** A block, list item or table row, chosen by a number. */
function pickBlock(doc, number) {
  const found = []
  doc.descendants((node, pos) => {
    if (node.isTextblock || node.type.isInGroup("block") || MOVABLE.test(node.type.name)) found.push({ node, pos })
    return !node.isTextblock && !/row/i.test(node.type.name)
  })
  return found[number % found.length]
}

function insertBeside(tr, node, number) {
  const { pos, node: neighbour } = pickBlock(tr.doc, number)
  const $pos = tr.doc.resolve(pos + (number % 2 ? neighbour.nodeSize : 0))
  if ($pos.parent.canReplaceWith($pos.index(), $pos.index(), node.type)) tr.insert($pos.pos, node)
}

const change =
  (edit) =>
  (state, dispatch, ...rest) => {
    const { tr } = state
    edit(tr, ...rest)
    dispatch(tr)
  }

/** Each takes a state with a selection, a dispatch function, and the edit's random values. */
const EDITS = {
  type: change((tr, { text }) => tr.insertText(text, tr.selection.from)),
  replace: change((tr, { text }) => tr.insertText(text)),
  erase: change((tr) => tr.deleteSelection()),
  mark(state, dispatch, { a }) {
    const types = Object.values(state.schema.marks).filter(({ name }) => MARKS.test(name))
    toggleMark(types[a % types.length])(state, dispatch)
  },
  split(state, dispatch) {
    const item = state.schema.nodes.list_item ?? state.schema.nodes.listItem
    return (item && splitListItem(item)(state, dispatch)) || splitBlock(state, dispatch)
  },
  join: (state, dispatch) =>
    joinBackward(
      state.apply(state.tr.setSelection(TextSelection.create(state.doc, state.selection.$from.start()))),
      dispatch,
    ),
  lift: (state, dispatch) => lift(state, dispatch),
  heading: (state, dispatch) => state.schema.nodes.heading && setBlockType(state.schema.nodes.heading)(state, dispatch),
  remove: change((tr, { a }) => {
    const { node, pos } = pickBlock(tr.doc, a)
    tr.delete(pos, pos + node.nodeSize)
  }),
  copy: change((tr, { a, b }) => insertBeside(tr, pickBlock(tr.doc, a).node, b)),
  insert: change((tr, { text, b }) =>
    insertBeside(tr, tr.doc.type.schema.node("paragraph", null, tr.doc.type.schema.text(text)), b),
  ),
  move: change((tr, { a, b }) => {
    const { node, pos } = pickBlock(tr.doc, a)
    insertBeside(tr.delete(pos, pos + node.nodeSize), node, b)
  }),
  undo: (state, dispatch) => undo(state, dispatch),
}

export const edits = fc.array(
  fc.record({ kind: fc.constantFrom(...Object.keys(EDITS)), a: fc.nat(9999), b: fc.nat(9999), text }),
  { minLength: 1, maxLength: 4 },
)

export function applyEdits(doc, list) {
  let state = EditorState.create({ doc, plugins: [history()] })
  for (const edit of list) {
    const { size } = state.doc.content
    const from = edit.a % (size + 1)
    const selection = TextSelection.between(
      state.doc.resolve(from),
      state.doc.resolve(Math.min(size, from + (edit.b % 9))),
    )
    const needsBlocks = /remove|copy|insert|move/.test(edit.kind)
    if (!(selection instanceof TextSelection) || (needsBlocks && state.doc.inlineContent)) continue
    state = state.apply(closeHistory(state.tr.setSelection(selection)))
    try {
      EDITS[edit.kind](state, (tr) => (state = state.apply(tr)), edit)
    } catch (error) {
      // Older versions of ProseMirror's own commands try joins that the schema refuses.
      if (!error.message.startsWith("Cannot join")) throw error
    }
  }
  return state.doc
}
