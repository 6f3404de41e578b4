// Copies of nodes and marks with something changed. What is unchanged stays the same object.

import { type Attrs, Fragment, Mark, Node } from "prosemirror-model"

export function withAttrs<Item extends Node | Mark>(item: Item, changed: Attrs): Item {
  const attrs = { ...item.attrs, ...changed }
  return (item instanceof Node ? item.type.create(attrs, item.content, item.marks) : item.type.create(attrs)) as Item
}

/** Changes the nodes at all depths, innermost first, and drops those that give `null`. */
export function mapNodes(content: Fragment, change: (node: Node) => Node | null): Fragment {
  const olds = content.content
  const news = olds.map((node) => change(node.isLeaf ? node : node.copy(mapNodes(node.content, change))))
  return news.every((node, index) => node === olds[index])
    ? content
    : Fragment.fromArray(news.filter((node) => node !== null))
}

/** Changes each node and mark, all through a node. */
export function mapItems(root: Node, change: <Item extends Node | Mark>(item: Item) => Item): Node {
  function changed(node: Node): Node {
    const [own, marks] = [change(node), node.marks.map(change)]
    return Mark.sameSet(marks, node.marks) ? own : own.mark(marks)
  }
  return changed(root.isLeaf ? root : root.copy(mapNodes(root.content, changed)))
}
