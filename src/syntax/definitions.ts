import type { Attrs, Node } from "prosemirror-model"

/** What a pair of markers becomes. */
export interface MarkTarget {
  mark: string
  /** The content is neither parsed nor escaped. */
  raw?: boolean
}

/** What a pair of HTML tags becomes. */
export interface TagTarget {
  mark: string
  /** The HTML attributes to keep, as mark attributes of the same names. */
  attrs?: readonly string[]
}

/** What a block becomes. */
export interface NodeTarget {
  node: string
}

/** What a single token becomes: other text, an inline node, or its own text under a mark. Give one of the three. */
export interface TokenTarget {
  text?: string
  node?: string
  mark?: string
  attrs?: Attrs | ((match: RegExpExecArray) => Attrs)
  /** The Markdown of a pattern's node. The pattern must match it. */
  write?: (node: Node) => string
}

/** One construct of custom syntax, as plain data. */
export type Definition =
  | ({ kind: "enclosed" | "sticky" | "split"; opener: string; closer: string } & MarkTarget)
  | ({ kind: "tag"; name: string } & TagTarget)
  | ({ kind: "basic"; token: string } & TokenTarget)
  | ({ kind: "pattern"; pattern: RegExp } & TokenTarget)
  | ({ kind: "container" | "fence"; name: string } & NodeTarget)

/** A list of definitions, or the map shorthand: `{ "[==]": "highlight" }`. */
export type Syntax = readonly Definition[] | Readonly<Record<string, string | MarkTarget | TagTarget | TokenTarget>>

/** A marker on both sides, which may have white space inside: `%% note %%`. */
export function enclosed(marker: string, target: MarkTarget): Definition {
  return { ...target, kind: "enclosed", opener: marker, closer: marker }
}

/** A marker on both sides, which must touch its content: `==this==`. */
export function sticky(marker: string, target: MarkTarget): Definition {
  return { ...target, kind: "sticky", opener: marker, closer: marker }
}

/** An opener and a closer that differ: `{++new++}`. */
export function split(opener: string, closer: string, target: MarkTarget): Definition {
  return { ...target, kind: "split", opener, closer }
}

/** A pair of HTML tags: `<abbr title="…">…</abbr>`. */
export function tag(name: string, target: TagTarget): Definition {
  return { ...target, kind: "tag", name }
}

/** One fixed token: `->`. */
export function basic(token: string, target: TokenTarget): Definition {
  return { ...target, kind: "basic", token }
}

/** Whatever a regular expression matches, except directly after a letter or digit: `@name`. */
export function pattern(expression: RegExp, target: TokenTarget): Definition {
  return { ...target, kind: "pattern", pattern: expression }
}

/** Blocks between `:::name` and `:::`. */
export function container(name: string, target: NodeTarget): Definition {
  return { ...target, kind: "container", name }
}

/** A fenced block with this language, as a node that holds its text. */
export function fence(language: string, target: NodeTarget): Definition {
  return { ...target, kind: "fence", name: language }
}
