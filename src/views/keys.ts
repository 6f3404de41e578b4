import type { Command } from "prosemirror-state"

/** A keymap of named commands. The app's keys win over the usual ones, and `false` takes one away. */
export function bindings<Name extends string>(
  commands: Record<Name, Command>,
  usual: Record<Name, string>,
  own: Partial<Record<Name, string | false>> = {},
): Record<string, Command> {
  const entries = (Object.keys(usual) as Name[]).map((name) => [own[name] ?? usual[name], commands[name]] as const)
  return Object.fromEntries(entries.filter(([key]) => key))
}
