import type { MarkType, ResolvedPos } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import type { HostOptions, MarkRole, Roles } from "../host/roles.ts"
import { balanced, type Policy, type Rules } from "../matcher/policy.ts"
import type { MatchOptions, Range, Scope } from "../matcher/scope.ts"
import type { RawMatch } from "../syntax/raw.ts"

export interface TypingOptions extends MatchOptions, HostOptions {
  /** The editor's own search for links in a word. It has to agree with a bare URL, and can add others: `example.com`. */
  findLinks?(word: string): readonly (Range & { href: string })[]
}

/** What the typing rules know of one editor. */
export interface Setup extends Pick<TypingOptions, "findLinks"> {
  roles: Roles
  /** The host's policy, less the markers that the schema has no mark for. */
  policy: Policy
  rules: Rules
  /** The last characters of everything that converts at once. */
  closers: string
  /** Custom syntax, other than pairs of markers. It is passed in, so that `./typing` can do without. */
  custom?: {
    mayEnd(typed: string): boolean
    /** A construct whose last character is the one before the caret. */
    closed(site: Site): Conversion | null
    /** A construct that ends at `to`, and has been ended by what follows. */
    ended(site: Site, to: number): Conversion | null
    block(site: Site, enter: boolean): Conversion | null
    /** What Enter does in code. It is `undefined` where that is no custom node. */
    closing(site: Site): Conversion | null | undefined
    /** The site with its raw text masked, finished or not. */
    mask(site: Site): Site
    /** The dialect's reader may leave a bare URL as text. */
    leavesUrls: boolean
    /** The markers of raw text. */
    pairs: readonly (readonly [opener: string, closer: string])[]
  }
}

/** The text block around the caret, as the matcher reads it. */
export interface Site extends Scope {
  setup: Setup
  $caret: ResolvedPos
  /** The document position of the text's first character. */
  base: number
  /** The raw text that ends at the caret, or is still open there. */
  raw?: RawMatch | "open"
  /** The text before its raw text was masked. */
  beforeRaw?: string
}

/** Markers that are ready to become formatting. */
export interface Conversion {
  /** The markers, which stay text if the conversion is taken back. They are offsets in the site's text. */
  literal: Range[]
  /** Returns false where the schema does not allow it; the transform is then thrown away. */
  apply(tr: Transform): boolean
  /** Whether this text, typed straight after, shows that the conversion was premature. */
  isRefutedBy?(typed: string): boolean
}

export const markNamed = ({ marks, schema }: Roles, name: string): MarkType | undefined =>
  marks[name as MarkRole] ?? schema.marks[name]

export function createSetup(roles: Roles, { policy = balanced, rules = {}, findLinks }: TypingOptions): Setup {
  const markers = Object.entries(policy.markers).filter(([, { marks }]) =>
    marks.every((name) => markNamed(roles, name)),
  )
  const closers = `)]>-${markers.map(([opener, { closer = opener }]) => closer.at(-1)).join("")}`
  // A rule that extends another is off when that one is, unless it is named.
  const extending: Rules = {
    email: rules.autolink,
    editAddress: rules.autolink,
    headingLevel: rules.heading,
    closingFence: rules.codeBlock,
  }
  return {
    roles,
    policy: { ...policy, markers: Object.fromEntries(markers) },
    rules: { ...extending, ...rules },
    closers,
    findLinks,
  }
}
