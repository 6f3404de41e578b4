import type { Internals } from "../../codec.ts"
import { templateOf } from "../../host/template.ts"
import { known, selectorOf } from "./apps.ts"
import { mendCallouts } from "./callouts.ts"
import { mendLinks } from "./decorations.ts"
import { removeAll } from "./elements.ts"
import { mendEmoji } from "./emoji.ts"
import { mendFormulas } from "./formulas.ts"
import { mendAlerts, mendFootnotes } from "./github.ts"
import { mendLists } from "./lists.ts"
import { mendCodeBlocks } from "./pre.ts"
import { mendSheets } from "./sheets.ts"
import { mendSpacing } from "./spacing.ts"
import { mendTables } from "./tables.ts"
import { mendTasks } from "./tasks.ts"

/** Rewrites another app's HTML so that the schema's rules read it as it was meant. */
export function mendedHtml({ roles, table }: Internals, html: string): string {
  const template = templateOf(html)
  if (!template) return html
  const { content: root, innerHTML: before } = template
  removeAll(root, selectorOf("extra"))
  if (known("sheetSign").some((sign) => sign.test(html))) mendSheets(root)
  mendTables(root)
  mendEmoji(root)
  mendCodeBlocks(roles, root)
  mendFormulas(table, root)
  mendLists(root)
  mendCallouts(root)
  mendAlerts(roles, root)
  mendTasks(roles, root)
  mendFootnotes(roles, root)
  mendLinks(root)
  mendSpacing(roles, root)
  const after = template.innerHTML
  // A template drops the `html` and `body` tags, by which a host's own hook may know the app.
  return after === before ? html : after
}

/** ProseMirror takes a `br` that ends its block for a browser's filler. In an editor's own HTML it is a line end. */
export function withLastBreaks(html: string): string {
  const template = html.includes("<br") && templateOf(html)
  if (!template) return html
  for (const element of template.content.querySelectorAll("br")) element.after(document.createComment(""))
  return template.innerHTML
}
