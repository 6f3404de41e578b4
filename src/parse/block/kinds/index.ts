import type { Roles } from "../../../host/roles.ts"
import { type Bullets, bulletsOf } from "../../../host/structure.ts"
import type { SyntaxTable } from "../../../syntax/table.ts"
import type { Reader } from "../../reader.ts"
import type { BlockKind } from "../pass.ts"
import { alertMarker } from "./alert.ts"
import { fence, indentedCode } from "./code.ts"
import { customContainer } from "./container.ts"
import { footnote } from "./footnote.ts"
import { foreignBlock } from "./foreign.ts"
import { frontMatter } from "./front-matter.ts"
import { heading, underlinedHeading } from "./heading.ts"
import { html } from "./html.ts"
import { bulletList, listItem, orderedList } from "./list.ts"
import { quote } from "./quote.ts"
import { rawBlock } from "./raw.ts"
import { rule } from "./rule.ts"
import { table } from "./table.ts"

/** Of two kinds that could start at one place, the earlier does. */
const BUILT_IN: readonly BlockKind[] = [
  frontMatter,
  quote,
  heading,
  fence,
  html,
  underlinedHeading,
  rule,
  listItem,
  alertMarker,
  footnote,
  table,
  indentedCode,
  bulletList,
  orderedList,
]

/** No marker starts with a character of this code or a higher one. */
export const NO_MARKER = 127

/** The kinds of block that one instance reads. */
export interface BlockKinds {
  /** By the code of the line's first character. */
  byFirst: (readonly BlockKind[] | undefined)[]
  indented: readonly BlockKind[]
  builders: Reader["builders"]
  table: SyntaxTable
  bullets: Bullets
}

export function createBlockKinds(roles: Roles, table: SyntaxTable): BlockKinds {
  const containers = table.containers.length > 0 ? [customContainer(roles, table.containers)] : []
  const foreign = table.foreign.filter(({ inline, read }) => read && !inline)
  const kinds = [rawBlock(table), ...(foreign.length > 0 ? [foreignBlock(foreign)] : []), ...containers, ...BUILT_IN]
  const byFirst: BlockKinds["byFirst"] = Array.from({ length: NO_MARKER + 1 })
  for (const kind of kinds) {
    for (const first of kind.firsts ?? "") {
      const code = first.charCodeAt(0)
      byFirst[code] = [...(byFirst[code] ?? []), kind]
    }
  }
  const builders = new Map(kinds.flatMap(({ name, build }) => (build ? [[name, build] as const] : [])))
  return {
    byFirst,
    indented: [indentedCode],
    builders,
    table,
    bullets: bulletsOf(roles),
  }
}
