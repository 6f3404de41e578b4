// Edits that move text without changing it, and the measure of what a save does to that text.

import { joinBackward, lift, setBlockType, splitBlock, toggleMark, wrapIn } from "prosemirror-commands"
import { liftListItem, sinkListItem, splitListItem, wrapInList } from "prosemirror-schema-list"
import { EditorState, Selection, TextSelection } from "prosemirror-state"
import { addColumnAfter, addRowAfter, isInTable } from "prosemirror-tables"

const change = (edit) => (state, dispatch) => {
  const { tr } = state
  if (edit(tr, state.selection.$head, state.schema.nodes) === false) return false
  dispatch(tr)
  return true
}

const withNodes = (command) => (state, dispatch) => command(state.schema.nodes)(state, dispatch)
const inProse = (command) => (state, dispatch) =>
  !isInTable(state) && !state.selection.$head.parent.type.spec.code && command(state, dispatch)

const enter = (state, dispatch) =>
  splitListItem(state.schema.nodes.list_item)(state, dispatch) || splitBlock(state, dispatch)

/** Each is a command, for a caret in a text block. */
export const RESTRUCTURINGS = {
  enter: inProse(enter),
  join: inProse((state, dispatch) => {
    const next = Selection.findFrom(state.doc.resolve(state.selection.$head.after()), 1, true)
    const moved = next && state.apply(state.tr.setSelection(next))
    return moved && inProse(joinBackward)(moved, dispatch)
  }),
  indent: withNodes(({ list_item }) => sinkListItem(list_item)),
  outdent: withNodes(({ list_item }) => liftListItem(list_item)),
  quote: inProse(withNodes(({ blockquote }) => wrapIn(blockquote))),
  list: inProse(withNodes(({ bullet_list }) => wrapInList(bullet_list))),
  lift: inProse(lift),
  heading: inProse(withNodes(({ heading }) => setBlockType(heading, { level: 2 }))),
  paragraph: inProse(withNodes(({ paragraph }) => setBlockType(paragraph))),
  listType: change((tr, $head, { bullet_list, ordered_list, list_item }) => {
    if ($head.depth < 3 || $head.node(-1).type !== list_item) return false
    const { type, attrs } = $head.node(-2)
    tr.setNodeMarkup($head.before(-2), type === bullet_list ? ordered_list : bullet_list, { tight: attrs.tight })
  }),
  moveDown: change((tr, $head) => {
    const next = tr.doc.maybeChild($head.indexAfter(0))
    if (!next) return false
    tr.delete($head.after(1), $head.after(1) + next.nodeSize).insert($head.before(1), next)
  }),
  moveItem: change((tr, $head, { list_item }) => {
    const next = $head.depth > 2 && $head.node(-1).type === list_item && $head.node(-2).maybeChild($head.indexAfter(-2))
    if (!next) return false
    tr.delete($head.after(-1), $head.after(-1) + next.nodeSize).insert($head.before(-1), next)
  }),
  addRow: addRowAfter,
  addColumn: addColumnAfter,
}

/** The other edits of the case table. */
const OTHERS = {
  newItem: change((tr, $head, { list_item, paragraph }) => {
    tr.insert($head.after(-1), list_item.create(null, paragraph.create(null, tr.doc.type.schema.text("new"))))
  }),
  bold: (state, dispatch) => toggleMark(state.schema.marks.strong)(state, dispatch),
  remove: change((tr, $head) => tr.delete($head.before(1), $head.after(1))),
}

/** The document after an edit at a place, or `null` if it cannot be made there. */
export function restructure(doc, edit, pos, anchor = pos) {
  const state = EditorState.create({ doc, selection: TextSelection.create(doc, anchor, pos) })
  let edited = null
  ;(RESTRUCTURINGS[edit] ?? OTHERS[edit])(state, (tr) => {
    edited = tr.doc
  })
  return edited?.eq(doc) ? null : edited
}

/** What the lines say besides their blocks' own markers: their words, each with a `⏎` if its line ends there. */
function wordsOf(text) {
  const PREFIX = /^(?:[ \t]*(?:>|(?:[-+*]|\d+[.)])(?=\s|$)|(?:#{1,6}|\[[ x]\])(?=\s|$)))*/
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.replace(PREFIX, ""))
    .filter((line) => !/^(?:[\s>|:=`-]*|[\s>]*\[![A-Z]+\])$/.test(line))
    .flatMap((line) => {
      const words = line.replace(/\s#+\s*$/, "").match(/[^\s|]+/g) ?? []
      return words.map((word, index) => (index === words.length - 1 ? `${word}⏎` : word))
    })
}

/** The words that a text has more often than another. */
function surplus(words, others) {
  const counts = new Map()
  for (const word of others) counts.set(word, (counts.get(word) ?? 0) + 1)
  return words.filter((word) => counts.set(word, (counts.get(word) ?? 0) - 1).get(word) < 0)
}

/**
 * The words of the source that a save has respelled, or whose line end it has moved. Enter may touch the one word before
 * it and the one after, and a join the two that meet. A heading below level 2 has one line.
 */
export function rewrittenWords(source, saved, edit) {
  const deepHeadings = (text) => text.match(/^.*#{3} .*/gm)?.join()
  const isOneLine = edit === "join" && deepHeadings(source) !== deepHeadings(saved)
  const bare = (word) => (isOneLine || edit === "addColumn" ? word.replace("⏎", "") : word)
  const [before, after] = [source, saved].map((text) => wordsOf(text).map(bare))
  const [lost, gained] = [surplus(before, after), surplus(after, before)]
  const allowed = edit === "enter" || edit === "join" ? 2 : 0
  return lost.length > allowed || gained.length > allowed ? lost.concat("→", gained) : []
}
