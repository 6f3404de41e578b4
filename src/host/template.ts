// Reading HTML inertly, also on a page that demands Trusted Types.

interface Policy {
  createHTML(html: string): string
}

interface TrustedTypes {
  defaultPolicy: Policy | null
  createPolicy(name: string, rules: Policy): Policy
}

const page = globalThis as { trustedTypes?: TrustedTypes }

/** It may pass any HTML, since that only goes into an inert document. */
const UNCHANGED: Policy = { createHTML: (html) => html }

let policy: Policy | null | undefined

function createPolicy(): Policy | null {
  try {
    return page.trustedTypes?.createPolicy("prosemirror-live-markdown", UNCHANGED) ?? UNCHANGED
  } catch {
    return null
  }
}

/** HTML that an inert document takes unchanged. There is none on a page whose list of policies leaves ours out. */
export function trustedHtml(html: string): string | undefined {
  if (policy === undefined) policy = createPolicy()
  return policy?.createHTML(html)
}

/** Whether `templateOf` gets this HTML as it is. Where our policy is refused, the page's default policy may change it. */
export function isTakenUnchanged(html: string): boolean {
  try {
    return String(trustedHtml(html) ?? page.trustedTypes?.defaultPolicy?.createHTML(html) ?? html) === html
  } catch {
    return false
  }
}

/** A template holds any fragment of HTML, rows without their table too. It is `null` if the page forbids that. */
export function templateOf(
  html: string,
  owner: Pick<Document, "createElement"> = document,
): HTMLTemplateElement | null {
  try {
    return Object.assign(owner.createElement("template"), { innerHTML: trustedHtml(html) ?? html })
  } catch {
    return null
  }
}
