// Reading HTML inertly, also on a page that demands Trusted Types.

interface Policy {
  createHTML(html: string): string
}

interface TrustedTypes {
  defaultPolicy: Policy | null
  createPolicy(name: string, rules: Policy): Policy
}

/** It may pass any HTML, since that only goes into an inert template. */
const UNCHANGED: Policy = { createHTML: (html) => html }

let policy: Policy | undefined

/** A page's default policy applies by itself. One that lists the allowed names may refuse ours. */
function createPolicy(): Policy {
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes }
  if (!trustedTypes || trustedTypes.defaultPolicy) return UNCHANGED
  try {
    return trustedTypes.createPolicy("prosemirror-live-markdown", UNCHANGED)
  } catch {
    return UNCHANGED
  }
}

/** A template holds any fragment of HTML as it is, rows without their table too. It is `null` if the page forbids that. */
export function templateOf(
  html: string,
  owner: Pick<Document, "createElement"> = document,
): HTMLTemplateElement | null {
  policy ??= createPolicy()
  try {
    return Object.assign(owner.createElement("template"), { innerHTML: policy.createHTML(html) })
  } catch {
    return null
  }
}
