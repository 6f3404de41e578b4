// Random edits whose words are each written once, so that a test can tell whose word went where.

import { EditorState, TextSelection } from "prosemirror-state"
import { deleteColumn, deleteRow } from "prosemirror-tables"
import { markdown } from "./documents.ts"
import { RESTRUCTURINGS } from "./restructure.ts"

/** In the middle of a word is its writer's digit: 0 for the original, 1 for a proposal and 2 for the person. */
const WORD = /[a-z]{6}[012][a-z]{6}/g

export const wordsOf = (doc) => doc.textBetween(0, doc.content.size, " ", " ").match(WORD) ?? []

export const writerOf = (word) => Number(word[6])

export function createWriter(seed) {
  let state = seed
  function below(count) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * count)
  }
  const pick = (list) => list[below(list.length)]
  const letters = () => Array.from({ length: 6 }, () => pick([..."abcdefghijklmnopqrstuvwxyz"])).join("")
  const word = (writer) => letters() + writer + letters()
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make)
  const phrase = (writer, least = 1, most = 4) =>
    some(least, most, () => (below(5) ? "" : "the ") + word(writer)).join(" ")
  const sentences = (writer) => some(1, 3, () => `${phrase(writer, 2, 6)}.`).join(" ")
  const row = (writer) => `| ${phrase(writer, 1, 2)} | ${word(writer)} | ${word(writer)} |`
  const BLOCKS = [
    sentences,
    sentences,
    sentences,
    (writer) => `## ${phrase(writer)}`,
    (writer) => `> ${sentences(writer)}\n>\n> ${sentences(writer)}`,
    (writer) => some(2, 4, (_, index) => `${index > 0 && !below(4) ? "  " : ""}- ${phrase(writer, 2, 5)}`).join("\n"),
    (writer) => `\`\`\`\n${some(1, 3, () => phrase(writer)).join("\n")}\n\`\`\``,
    (writer) => `${row(writer)}\n| - | - | - |\n${some(1, 3, () => row(writer)).join("\n")}`,
    (writer) => `${word(writer)} **${phrase(writer)}** [${phrase(writer)}](/${below(9)}) ${phrase(writer)}`,
  ]
  const block = (writer) => markdown.parse(pick(BLOCKS)(writer)).content

  /** A row of words in one text block, or the place in an empty one. */
  function stretch(doc, most) {
    const blocks = []
    doc.descendants((node, pos) => void (node.isTextblock && blocks.push([node, pos + 1])))
    const [node, start] = pick(blocks)
    const words = [...node.textBetween(0, node.content.size, " ", " ").matchAll(/[^\s.]+/g)]
    const first = below(words.length)
    const last = words[Math.min(words.length - 1, first + below(most))]
    return last ? [start + words[first].index, start + last.index + last[0].length] : [start, start]
  }
  const topLevel = (doc) => doc.resolve(0).posAtIndex(below(doc.childCount + 1))
  const hasSpaceAt = (doc, pos) => /^\s?$/.test(doc.textBetween(pos, Math.min(pos + 1, doc.resolve(pos).end())))

  const EDITS = {
    append: (tr, writer) => tr.insertText(` ${phrase(writer)}`, stretch(tr.doc, 1)[1]),
    prepend: (tr, writer) => tr.insertText(`${phrase(writer)} `, stretch(tr.doc, 1)[0]),
    replace: (tr, writer) => tr.insertText(phrase(writer), ...stretch(tr.doc, 4)),
    erase(tr) {
      const [from, to] = stretch(tr.doc, 4)
      tr.delete(from, to + Number(to < tr.doc.resolve(to).end() && hasSpaceAt(tr.doc, to)))
    },
    bold: (tr) => tr.addMark(...stretch(tr.doc, 4), tr.doc.type.schema.marks.strong.create()),
    addBlock: (tr, writer) => tr.insert(topLevel(tr.doc), block(writer)),
    removeBlock(tr) {
      const $pos = tr.doc.resolve(stretch(tr.doc, 1)[0])
      if (tr.doc.childCount > 1) tr.delete($pos.before(1), $pos.after(1))
    },
    moveBlock(tr) {
      const $pos = tr.doc.resolve(stretch(tr.doc, 1)[0])
      if (tr.doc.childCount > 1) tr.delete($pos.before(1), $pos.after(1)).insert(topLevel(tr.doc), $pos.node(1))
    },
  }
  const COMMANDS = { ...RESTRUCTURINGS, deleteRow, deleteColumn }

  /** Adds the steps of one edit to a transaction, and returns its name. */
  function edit(tr, writer) {
    const name = pick(below(3) ? Object.keys(EDITS) : Object.keys(COMMANDS))
    if (name in EDITS) EDITS[name](tr, writer)
    else {
      const { doc } = tr
      const state = EditorState.create({ doc, selection: TextSelection.create(doc, stretch(doc, 1)[0]) })
      COMMANDS[name](state, (own) => {
        for (const step of own.steps) tr.step(step)
        // Two words that a join has run together would be a third.
        const { $head } = own.selection
        if (name === "join" && $head.nodeBefore && $head.nodeAfter) tr.insertText(" ", $head.pos)
      })
    }
    return name
  }

  const source = () => `${some(2, 6, () => pick(BLOCKS)(0)).join("\n\n")}\n`
  return { below, pick, some, source, edit }
}
