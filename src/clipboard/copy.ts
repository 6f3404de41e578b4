import { Fragment, type Node, type Slice } from "prosemirror-model"
import type { Roles } from "../schema/roles.ts"

/** The Markdown of a selection's content. From inside one code block or code span, the bare text. */
export function copyText(roles: Roles, slice: Slice, serialize: (doc: Node) => string): string {
  const { schema, nodes, marks } = roles
  // The containers that the selection lies wholly inside are not part of it.
  let { content } = slice
  let parent: Node | undefined
  const wrappers: Node[] = []
  for (let depth = Math.min(slice.openStart, slice.openEnd); depth > 0 && content.childCount === 1; depth--) {
    parent = content.child(0)
    wrappers.push(parent)
    content = parent.content
  }

  if (content.firstChild?.isInline) {
    const isCode = parent?.type.spec.code || content.content.every((node) => marks.code?.isInSet(node.marks))
    if (isCode) return content.textBetween(0, content.size)
    if (nodes.paragraph) content = Fragment.from(nodes.paragraph.create(null, content))
  }
  // Items, rows and cells mean nothing without their list or table.
  const needsParent = (): boolean => /Item$|^table./.test(roles.roleOf(content.child(0).type) ?? "")
  while (content.size > 0 && needsParent()) {
    const outer = [nodes.table, nodes.tableRow, nodes.bulletList, nodes.taskList]
    const wrapper =
      wrappers.pop() ?? outer.find((type) => type?.contentMatch.matchType(content.child(0).type))?.create()
    if (!wrapper) break
    content = Fragment.from(wrapper.copy(content))
  }
  return serialize(schema.topNodeType.create(null, content)).replace(/\n$/, "")
}
