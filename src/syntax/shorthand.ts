import { MarkdownError } from "../errors.ts"
import type { Definition, Syntax } from "./definitions.ts"

const SHAPES: Record<string, RegExp> = {
  regexp: /^\/(.+)\/([a-z]*)$/,
  split: /^(\S+) \| (\S+)$/,
  sticky: /^\[(.+)\]$/,
  tag: /^<([a-z].*)>$/i,
}

/** Spells out the map shorthand. */
export function toDefinitions(syntax: Syntax): readonly Definition[] {
  if (Array.isArray(syntax)) return syntax.flat()
  return Object.entries(syntax).map(([key, value]) => {
    const target: object = typeof value === "string" ? { mark: value } : value
    // The table checks every definition against the schema, so a target of the wrong shape is caught there.
    return { ...readKey(key), ...target } as Definition
  })
}

function readKey(key: string): object {
  const [, prefix, body = key] = /^(enclosed|sticky|split|tag|basic|regexp): (.*)$/.exec(key) ?? []
  const kind = prefix ?? Object.keys(SHAPES).find((name) => SHAPES[name]?.test(body)) ?? "enclosed"
  const [, first = body, second] = SHAPES[kind]?.exec(body) ?? []
  if (kind === "basic") return { kind, token: first }
  if (kind === "tag") {
    const [name, ...attrs] = first.trim().split(/\s+/)
    return { kind, name, attrs }
  }
  if (kind !== "regexp") return { kind, opener: first, closer: kind === "split" ? second : first }
  try {
    return { kind: "pattern", pattern: new RegExp(first, second) }
  } catch (error) {
    throw new MarkdownError("definition", `Syntax "${key}": ${error}`)
  }
}
