import type { MarkType } from "prosemirror-model"
import { balanced, type Marker, type Policy, type Rules } from "../matcher/policy.ts"
import type { MatchOptions } from "../matcher/scope.ts"
import type { MarkRole, Names, Roles } from "../schema/roles.ts"
import type { Syntax } from "../syntax/definitions.ts"
import type { SyntaxTable } from "../syntax/table.ts"

export interface TypingOptions extends MatchOptions {
  /** The schema's own names for Markdown's roles. */
  names?: Names
  /** Custom syntax. */
  syntax?: Syntax
}

/** What the typing rules know of one editor. */
export interface Setup {
  roles: Roles
  table: SyntaxTable
  /** The host's policy, less the markers that the schema has no mark for, plus the custom ones. */
  policy: Policy
  rules: Rules
  /** The last characters of everything that converts at once. */
  closers: string
}

export const markNamed = ({ marks, schema }: Roles, name: string): MarkType | undefined =>
  schema.marks[name] && !(name in marks) ? schema.marks[name] : marks[name as MarkRole]

export function createSetup(roles: Roles, table: SyntaxTable, { policy = balanced, rules = {} }: MatchOptions): Setup {
  const all: Record<string, Marker> = { ...policy.markers }
  for (const { custom, opener, closer, name, sticky, raw, run } of table.spans.values()) {
    if (!custom) continue
    all[opener] = { marks: [name], closer: closer === opener ? undefined : closer, spaces: !sticky, raw }
    const char = opener.charAt(0)
    const [one, two, three] = [1, 2, 3].map((count) => all[char.repeat(count)])
    if (run && one && two && three) all[char.repeat(3)] = { marks: [...two.marks, ...one.marks] }
  }
  const markers = Object.entries(all).filter(([, { marks }]) => marks.every((name) => markNamed(roles, name)))
  const ends = [...markers.map(([opener, { closer }]) => closer ?? opener), ...table.tokens.map(({ fixed }) => fixed)]
  const closers = `)>-${ends.map((end) => end?.at(-1)).join("")}`
  return { roles, table, policy: { ...policy, markers: Object.fromEntries(markers) }, rules, closers }
}
