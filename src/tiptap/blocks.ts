// Tiptap's commands for a block's type, made to lose nothing. Those for headings, lists, quotes and code all call these.

import { type Command, type Editor, Extension } from "@tiptap/core"
import type { Node, NodeType } from "prosemirror-model"
import type { Transaction } from "prosemirror-state"
import { type Internals, internalsOf } from "../codec.ts"
import { extensionNamed, OVERRIDING, stockCommands } from "./fields.ts"
import { keepContent } from "./retype.ts"

/** Front matter, HTML, a formula or a container's title. As another type, its text would mean something else. */
function isRaw({ roles: { nodes }, table }: Internals, type: NodeType): boolean {
  return (
    type === nodes.frontMatter ||
    type === nodes.htmlBlock ||
    table.rawBlocks.some(({ node }) => node === type) ||
    (Boolean(type.spec.code) && table.containers.some(({ node }) => node?.contentMatch.defaultType === type))
  )
}

/** The text blocks that the selection touches, by position. */
function selectedBlocks({ doc, selection }: Transaction): Map<number, Node> {
  const blocks = new Map<number, Node>()
  for (const { $from, $to } of selection.ranges)
    doc.nodesBetween($from.pos, $to.pos, (node, pos) => !node.isTextblock || !blocks.set(pos, node))
  return blocks
}

/** `reach` is how many of the selected blocks the command may harm. An empty block has nothing to lose. */
const guarded =
  <Args extends unknown[]>(stock: (...args: Args) => Command, reach?: number) =>
  (...args: Args): Command =>
  (props) => {
    const codec = internalsOf(props.editor.storage.liveMarkdown.markdown)
    const blocks = selectedBlocks(props.tr)
    const harmed = [...blocks.values()].slice(0, reach)
    if (harmed.some(({ type, childCount }) => childCount > 0 && isRaw(codec, type))) return false
    return keepContent(codec, props.tr, blocks, () => stock(...args)(props))
  }

/** Stock `clearNodes` would lift a footnote's text out of it, and leave its references with no note. */
const keepingFootnotes = (clearNodes: () => Command) => (): Command => (props) => {
  const { footnoteDefinition, paragraph } = internalsOf(props.editor.storage.liveMarkdown.markdown).roles.nodes
  const { doc, selection } = props.tr
  let hasNote = false
  doc.nodesBetween(selection.from, selection.to, ({ type }) => {
    hasNote ||= type === footnoteDefinition
  })
  if (!hasNote || !paragraph) return clearNodes()(props)
  return !props.dispatch || Boolean(props.tr.setBlockType(selection.from, selection.to, paragraph))
}

/** The commands that would split a raw block in two, by their extensions. */
const INSERTING = { horizontalRule: "setHorizontalRule", table: "insertTable" }

function insertingCommands(editor: Editor): Record<string, (...args: unknown[]) => Command> {
  const present = Object.entries(INSERTING).filter(([extension]) => extensionNamed(editor, extension))
  // The editor has no schema yet, which those extensions need.
  const stock =
    (extension: string, name: string) =>
    (...args: unknown[]): Command =>
      Reflect.get(stockCommands(editor, extension), name)(...args)
  return Object.fromEntries(present.map(([extension, name]) => [name, guarded(stock(extension, name), 1)]))
}

export const blockCommands: Extension = Extension.create({
  name: "liveMarkdownBlocks",
  priority: OVERRIDING,
  addCommands() {
    const { setNode, clearNodes, toggleList, wrapIn, wrapInList } = stockCommands(this.editor)
    return {
      ...insertingCommands(this.editor),
      setNode: guarded(setNode),
      clearNodes: guarded(keepingFootnotes(clearNodes)),
      // A raw block further down the selection is wrapped whole.
      toggleList: guarded(toggleList, 1),
      wrapIn: guarded(wrapIn, 1),
      wrapInList: guarded(wrapInList, 1),
    }
  },
})
