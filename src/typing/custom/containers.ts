// Typing the head and the closer of a custom container.

import type { Node, NodeType } from "prosemirror-model"
import { Fragment, NodeRange, Slice } from "prosemirror-model"
import { ReplaceAroundStep, Transform } from "prosemirror-transform"
import { escapeRegExp, OPAQUE } from "../../grammar/characters.ts"
import type { ContainerSyntax, Head } from "../../syntax/containers.ts"
import { containerNode, headAt, isAlert, isFence } from "../../syntax/containers.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { BlockRule } from "../block/convert.ts"
import type { Target } from "../block/target.ts"
import type { Site } from "../setup.ts"

export const isFirstInQuote = ({ $caret, setup }: Site): boolean =>
  $caret.depth > 1 && $caret.node(-1).type === setup.roles.nodes.blockquote && $caret.index(-1) === 0

/** The head that all of a line is. */
export function headOfLine(syntaxes: readonly ContainerSyntax[], line: string): Head | null {
  const head = headAt(syntaxes, `${line}\n\n`, 0)
  return head?.text === line && !line.includes(OPAQUE) ? head : null
}

export function containerRules({ containers }: SyntaxTable, site: Site): BlockRule[] {
  return containers.flatMap((syntax): BlockRule[] => {
    const { node, fixed, margin, closer } = syntax
    const isQuote = margin === "> "
    if (!node || (isQuote && !isFirstInQuote(site))) return []
    function headOf(typed: string): Head | null {
      // A head with no title is finished at a space too.
      const head = (fixed ? /[ \n]$/ : /\n$/).test(typed)
        ? headOfLine([syntax], (isQuote ? margin : "") + typed.slice(0, -1))
        : null
      return head && isAlert(site.setup.roles.nodes.alert, head) ? null : head
    }
    const opening: BlockRule = {
      name: node.name,
      marker: { exec: (typed) => headOf(typed) && [typed, typed] },
      apply: (target, typed) => openContainer(target, headOf(typed) as Head),
    }
    const { $caret } = site
    if (!closer) {
      // The container stands for the margin that its source has.
      const isInside = !isQuote && $caret.depth > 1 && $caret.node(-1).type === node
      return isInside ? [opening, { name: node.name, marker: /^ {4}$/, apply: () => true }] : [opening]
    }
    const marker = new RegExp(`^${escapeRegExp(closer)}${isFence(closer) ? "+" : ""} *\n$`)
    return [opening, { name: node.name, marker, apply: (target) => leaveContainer(target, node) }]
  })
}

/** Puts the container around the caret's paragraph, or in the place of its quote. */
function openContainer({ tr, pos }: Target, head: Head): boolean {
  const $pos = tr.doc.resolve(pos)
  const placeholder = $pos.parent.type.create()
  const filled = containerNode(head, [placeholder])
  if (!filled) return false
  let depth = 0
  function emptied(node: Node): Node {
    depth++
    const { content } = node
    const last = node.lastChild as Node
    return node.copy(
      last === placeholder
        ? content.cut(0, content.size - last.nodeSize)
        : content.replaceChild(content.childCount - 1, emptied(last)),
    )
  }
  const shell = emptied(filled)
  const isQuote = head.syntax.margin === "> "
  const [from, to] = isQuote ? [$pos.before(-1), $pos.after(-1)] : [$pos.before(), $pos.after()]
  const inset = Number(isQuote)
  const slice = new Slice(Fragment.from(shell), 0, 0)
  return !tr.maybeStep(new ReplaceAroundStep(from, to, from + inset, to - inset, slice, shell.nodeSize - depth)).failed
}

/** The closer may be typed in a list at the container's end, or after a blank line has left the container already. */
function leaveContainer({ tr, pos }: Target, type: NodeType): boolean {
  const $pos = tr.doc.resolve(pos)
  if (tr.doc.resolve($pos.before()).nodeBefore?.type === type && $pos.node(-1).type !== type) return true
  for (let depth = $pos.depth - 1; depth > 0 && $pos.indexAfter(depth) === $pos.node(depth).childCount; depth--) {
    if ($pos.node(depth).type !== type) continue
    // The container has to hold something without the paragraph.
    const rest = new Transform(tr.doc).deleteRange($pos.before(), $pos.after()).doc
    if (rest.content.size === tr.doc.content.size || rest.nodeAt($pos.before(depth))?.type !== type) return false
    return tr.lift(new NodeRange($pos, $pos, $pos.depth - 1), depth - 1).docChanged
  }
  return false
}
