// The tokenizer's rules for the inline constructs that hold no other. Those that nest are read here instead, since its
// versions give no offsets, and recurse.

import { Parser, type RuleInline, StateInline, type Token } from "markdown-exit/core"
import { obtain } from "../memo.ts"
import type { Scan } from "./inline/scan.ts"

type Leaf = "autolink" | "backticks" | "entity" | "html_inline"

let shared: Parser | undefined
const rules = new Map<Leaf, RuleInline>()

function parser(): Parser {
  shared ??= Object.assign(new Parser(), {
    options: { html: true },
    normalizeLink: String,
    normalizeLinkText: String,
    validateLink: () => true,
  })
  return shared
}

function leafRule(leaf: Leaf): RuleInline {
  const { ruler } = parser().inline
  ruler.enableOnly(leaf)
  return ruler.getRules("")[0] as RuleInline
}

/** The tokens of the leaf at `at`, none if there is none, and where reading goes on. */
export function readLeaf(scan: Scan, leaf: Leaf, at: number): { tokens: Token[]; to: number } {
  const rule = obtain(rules, leaf, leafRule)
  scan.leafState ??= new StateInline(scan.text, parser(), {}, [])
  const state = scan.leafState
  state.pos = at
  state.tokens = []
  state.pending = ""
  return { to: rule(state, false) ? state.pos : at + 1, tokens: state.tokens }
}

export const linkHelpers = (): Parser["helpers"] => parser().helpers

/** Resolves backslash escapes and entities. The tokenizer offers this only as the reading of an unfinished title. */
export function decodeEscapes(text: string): string {
  const unfinished = { ok: false, can_continue: true, pos: 0, str: "", marker: -1 }
  return linkHelpers().parseLinkTitle(text, 0, text.length, unfinished).str
}
