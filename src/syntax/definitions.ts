import type { Attrs, Node } from "prosemirror-model"
import type { ForeignSyntax } from "./foreign.ts"

/**
 * The name of a type, which the schema must have. Or a list of usual names, whatever their case and underscores: the first
 * type that fits is taken, and without any the construct stays as its source text.
 */
export type TypeName = string | readonly string[]

/** What a pair of markers becomes. */
export interface MarkTarget {
  mark: TypeName
  /** The content is neither parsed nor escaped. */
  raw?: boolean
}

/** What a pair of HTML tags becomes. */
export interface TagTarget {
  mark: TypeName
  /** The HTML attributes to keep, as mark attributes of the same names. */
  attrs?: readonly string[]
  /** A pair inside another or directly after it stays raw HTML, since one mark cannot say `<sup>2<sup>n</sup></sup>`. */
  keepsApart?: boolean
}

/** What a block becomes. */
export interface NodeTarget {
  node: string
  /** What sets its nodes apart from those of another definition with the same type. */
  attrs?: Attrs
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

/** Where raw text ends. By default that is at the first closer, unless another opener comes before it. */
export interface Extent {
  /** A backslash keeps the character after it from closing. */
  escapes?: boolean
  /** Whether this may stand between the markers, with the character `after` them. */
  accepts?(content: string, after: string): boolean
  /**
   * A search of its own. It is made once for a text, so that it can remember what has failed, and gives the end of the
   * construct whose opener is at an offset, or -1.
   */
  search?(text: string): (opener: number) => number
  /**
   * Where no node holds the construct, text that spells it is written as it is. This says whether such text, with its
   * markers, can be meant as one. If not, it is escaped. Reading does not change.
   */
  plausible?(source: string): boolean
  /** Prose has its opener too. While it is typed, an unclosed one holds conversions back only up to the next space. */
  inProse?: boolean
}

export interface Verbatim extends Extent {
  /** Its pipes part no table cells and get no escape, as a template's must not, which runs before Markdown is read. */
  pipes?: boolean
}

/** What raw text becomes. A node with an `opener` and a `closer` attribute keeps the spelling of its markers in them. */
export interface RawTarget extends Extent {
  /** A node that holds text, or a leaf with an attribute for it. */
  node: TypeName
  /** The usual names of a leaf's attribute. */
  attr?: readonly string[]
  /** The markers are a part of the node's text. */
  whole?: boolean
  /** Text that matches this at an opener is escaped even if it closes nowhere, since another reader would refuse it. */
  reserved?: RegExp
}

export interface RawBlockTarget extends RawTarget {
  /** It is a block even if it has only one line, though it then interrupts no paragraph. */
  oneLine?: boolean
  /** It stands only at the start of a document. */
  atStart?: boolean
  /** It is one line, and a block only where it touches a block that is no paragraph. Anywhere else it is text. */
  touching?: boolean
  /** Where the schema has no node for it, its lines are read as ordinary Markdown, and not kept as text. */
  needsNode?: boolean
}

/** What a container with a head becomes. Give `closer` or `margin`. */
export interface TitledTarget {
  /** Its title is its first child, if that is a text block of a type of its own, or else its `title` attribute. */
  node: TypeName
  /** The line that ends it. A run of one character is as long as the run that the head starts with. */
  closer?: string
  /** What stands before each line of its blocks. */
  margin?: "> " | "    "
  /** A new one has blank lines around its blocks. A node with a `blanks` attribute keeps its own. */
  spread?: boolean
  /** The head, for a node's attributes and `title`. The pattern must match it. */
  write(values: Readonly<Partial<Record<string, string>>>): string
}

/** Where text stands. An `item` is the first paragraph of an item or quote, and a `link` is a destination or its title. */
export type TextPlace = "paragraph" | "item" | "heading" | "cell" | "title" | "link"

/** Which spellings of a link to itself the dialect's reader follows. Where it follows neither, it is `[url](url)`. */
export interface Autolinks {
  /** Whether it links just this URL or address, between the characters `before` it and the word `after` it. */
  bare?(url: string, before: string, after: string): boolean
  /** Whether it links `<url>`. */
  angle?(url: string): boolean
}

/** One construct of custom syntax, as plain data. */
export type Definition =
  | ({ kind: "enclosed" | "sticky" | "split"; opener: string; closer: string } & MarkTarget)
  | ({ kind: "tag"; name: string } & TagTarget)
  | ({ kind: "basic"; token: string } & TokenTarget)
  | ({ kind: "pattern"; pattern: RegExp } & TokenTarget)
  | ({ kind: "container" | "fence"; name: string } & NodeTarget)
  | ({ kind: "raw" | "rawBlock"; opener: string; closer: string } & RawBlockTarget)
  | ({ kind: "verbatim"; opener: string; closer: string } & Verbatim)
  | ({ kind: "titled"; pattern: RegExp } & TitledTarget)
  | ({ kind: "foreign" } & ForeignSyntax)
  | { kind: "plain"; opener: string }
  | { kind: "unspaced"; pattern: RegExp }
  | { kind: "reserved"; pattern: RegExp; places?: readonly TextPlace[] }
  | { kind: "classicMarkdown" }
  | { kind: "entities"; characters: string }
  | ({ kind: "autolinks" } & Autolinks)

/** The definitions that make up one feature of a dialect. */
export type Feature = readonly Definition[]

/** A list of definitions and features, or the map shorthand: `{ "[==]": "highlight" }`. */
export type Syntax =
  readonly (Definition | Feature)[] | Readonly<Record<string, string | MarkTarget | TagTarget | TokenTarget>>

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

/** Text that is neither parsed nor escaped, as an inline node: `$x_1$`. */
export function raw(opener: string, closer: string, target: RawTarget): Definition {
  return { ...target, kind: "raw", opener, closer }
}

/** Such text as a block. Its opener starts a line, and its closer ends one. */
export function rawBlock(opener: string, closer: string, target: RawBlockTarget): Definition {
  return { ...target, kind: "rawBlock", opener, closer }
}

/** Text that only has to stay as it is, markers and all, in a link's destination and an image's text too: `{{ url }}`. */
export function verbatim(opener: string, closer: string, extent: Verbatim = {}): Definition {
  return { ...extent, kind: "verbatim", opener, closer }
}

/** Blocks under a head that starts with punctuation. The pattern's named groups are the `title` and the attributes. */
export function titled(head: RegExp, target: TitledTarget): Definition {
  return { ...target, kind: "titled", pattern: head }
}

/** Takes the meaning from a built-in marker: a single `~`, or the four spaces of indented code. */
export function plain(marker: string): Definition {
  return { kind: "plain", opener: marker }
}

/** The characters beside which `*` and `~` need no space, even where punctuation stands on their other side. */
export function unspaced(characters: RegExp): Definition {
  return { kind: "unspaced", pattern: characters }
}

/**
 * Text that the dialect's reader would take for syntax, or refuse. The first character of each match is escaped. If
 * the pattern has groups, it is that of the first group that took part, and a match with none is passed over. Without
 * `places` it holds everywhere. Reading does not change.
 */
export function reserved(text: RegExp, places?: readonly TextPlace[]): Definition {
  return { kind: "reserved", pattern: text, places }
}

/** The characters that a backslash does not make literal for the dialect's reader. They are escaped as entities. */
export function entities(characters: string): Definition {
  return { kind: "entities", characters }
}

/** Where a URL may be bare, and where it may stand in `<>`. Any other bare URL is read as a link that is `bare`. */
export function autolinks(rules: Autolinks): Definition {
  return { ...rules, kind: "autolinks" }
}

/**
 * Reads as Markdown did before CommonMark and GFM: `[text] [label]` is one link, `[label][unknown]` starts with one, the
 * last definition of a label wins, a blank line above definitions in an item leaves its list tight, and a pipe in a code
 * span parts no cells. A link's destination and title get entities for escapes.
 */
export function classicMarkdown(): Definition {
  return { kind: "classicMarkdown" }
}
