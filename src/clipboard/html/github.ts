// What GitHub has rendered, as what it was.

import { ALERT_KINDS } from "../../grammar/labels.ts"
import type { Roles } from "../../host/roles.ts"
import { elementOf, recast } from "./elements.ts"

export function mendAlerts(roles: Roles, root: DocumentFragment): void {
  const { alert, blockquote } = roles.nodes
  for (const element of root.querySelectorAll(".markdown-alert")) {
    const kind = new RegExp(`markdown-alert-(${ALERT_KINDS})`).exec(element.className)?.[1]
    const type = (kind && alert) || blockquote
    if (type === alert) element.querySelector(".markdown-alert-title")?.remove()
    if (type) recast(roles, element, type, { kind })
  }
}

/** An id is `user-content-fn-label`, and may end in a hash of the page. */
const labelIn = (id: string | null): string | undefined => /fn-(.+?)(?:-[\da-f]{32})?$/.exec(id ?? "")?.[1]

export function mendFootnotes(roles: Roles, root: DocumentFragment): void {
  const { footnoteDefinition, footnoteReference } = roles.nodes
  if (!footnoteDefinition || !footnoteReference) return
  const labels = new Set<string>()
  for (const section of root.querySelectorAll("[data-footnotes]")) {
    const notes = [...section.querySelectorAll(":scope > ol > li")].map((item, index) => {
      const label = labelIn(item.id) ?? String(index + 1)
      labels.add(label)
      return recast(roles, item, footnoteDefinition, { label })
    })
    section.replaceWith(...notes)
  }
  for (const link of root.querySelectorAll("[data-footnote-ref]")) {
    const label = labelIn(link.getAttribute("href")?.split("#").at(-1) ?? null)
    // Without its note it stays a link to the page.
    if (label && labels.has(label))
      (link.closest("sup") ?? link).replaceWith(
        elementOf(footnoteReference.create(roles.attrs(footnoteReference, { label })), root),
      )
  }
}
