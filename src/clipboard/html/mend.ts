import type { Internals } from "../../codec.ts"
import { templateOf } from "../../host/template.ts"
import { mendFormulas } from "./formulas.ts"
import { mendAlerts, mendFootnotes, mendTasks } from "./github.ts"
import { mendLists } from "./lists.ts"
import { mendCodeBlocks } from "./pre.ts"

const SIGNS = /<pre[\s>]|mso-list|ListContainerWrapper|•|&bull;|katex|math|mjx-|markdown-alert|checkbox|data-footnote/i

/** Another program's HTML, with what that has its own ways for in the schema's. */
export function mendedHtml({ roles, table }: Internals, html: string): string {
  const template = SIGNS.test(html) && templateOf(html)
  if (!template) return html
  const root = template.content
  mendCodeBlocks(roles, root)
  mendFormulas(table, root)
  mendLists(root)
  mendAlerts(roles, root)
  mendTasks(roles, root)
  mendFootnotes(roles, root)
  return template.innerHTML
}
