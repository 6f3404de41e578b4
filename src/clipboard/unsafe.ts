import { Fragment } from "prosemirror-model"
import type { Roles } from "../host/roles.ts"
import { hasUnsafeUrl } from "../host/urls.ts"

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
