import { Parser, type RuleBlock, StateBlock, type Token } from "markdown-exit/core"
import { type ErrorCode, MarkdownError } from "../errors.ts"
import type { Labels } from "../syntax/labels.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { isSafeUrl } from "../syntax/url.ts"
import { alertMarker, contentStart, customContainer, footnoteDefinition, frontMatter, indentOf } from "./block-rules.ts"
import type { Limits } from "./options.ts"

/** Where a block starts: after its containers' prefixes, and before its own indentation. */
export interface Start {
  token: number
  from: number
  afterBlankLine: boolean
}

export interface Tokens {
  tokens: Token[]
  starts: Start[]
  lineEnds: readonly number[]
  links: Labels["links"]
}

/** The work that any input may take, however short. */
const FREE_WORK = 100_000

class GuardedState extends StateBlock {
  readonly starts: Start[] = []
  depth = -1
  revisits = 0

  constructor(
    md: Parser,
    text: string,
    readonly limits: Limits,
  ) {
    super(text, md, { references: Object.create(null) }, [])
  }

  refuse(code: ErrorCode, message: string, line: number): never {
    const column = contentStart(this, line) - this.src.lastIndexOf("\n", contentStart(this, line) - 1)
    throw new MarkdownError(code, message, { line: line + 1, column })
  }
}

/** Runs before each block, list item, table row and lazy line. It notes where they start, and keeps the work budget. */
const watch: RuleBlock = (state, line, _end, silent) => {
  if (!(state instanceof GuardedState)) return false
  // A quote looks ahead through all lazy lines, and may then end without them.
  const looksAhead = silent && state.parentType === "blockquote"
  const read = state.eMarks[looksAhead ? state.line : line] ?? 0
  if (state.tokens.length + state.revisits > FREE_WORK + state.limits.work * read) {
    state.refuse("too-complex", "The text takes far more work than its size warrants (limits.work)", state.line)
  }
  if (looksAhead) state.revisits++
  else {
    let from = contentStart(state, line)
    for (let indent = indentOf(state, line); indent > 0 && /[ \t]/.test(state.src.charAt(from - 1)); from--) {
      indent -= state.src[from - 1] === "\t" ? 4 : 1
    }
    state.starts.push({ token: state.tokens.length, from, afterBlankLine: line > 0 && state.isEmpty(line - 1) })
  }
  return false
}

export function createTokenizer(table: SyntaxTable): (text: string, limits: Limits) => Tokens {
  const md = new Parser()
  Object.assign(md.options, { html: true, maxNesting: Number.POSITIVE_INFINITY })
  md.normalizeLink = (url) => url
  md.validateLink = (url) => isSafeUrl(url, "image")

  const { ruler } = md.block
  const interrupts = { alt: ["paragraph", "reference", "blockquote"] }
  // In GFM a line that starts any other block is no table header.
  const [tableRule] = ruler.getRules("")
  if (tableRule) ruler.before("lheading", "gfm_table", tableRule, { alt: ["paragraph", "reference"] })
  ruler.at("table", watch, { alt: ["blockquote", "list"] })
  ruler.before("code", "front_matter", frontMatter)
  ruler.before("reference", "alert", alertMarker)
  ruler.before("reference", "footnote", footnoteDefinition, interrupts)
  if (table.containers.size > 0) ruler.before("reference", "container", customContainer(table.containers), interrupts)

  // The tokenizer's own limit would drop the rest of the text without a word.
  const tokenize = md.block.tokenize.bind(md.block)
  md.block.tokenize = (state: GuardedState, line, end) => {
    const { depth } = state.limits
    if (++state.depth > depth) state.refuse("too-deep", `Blocks are nested over ${depth} deep (limits.depth)`, line)
    tokenize(state, line, end)
    state.depth--
  }

  return (text, limits) => {
    const state = new GuardedState(md, text, limits)
    md.block.tokenize(state, 0, state.lineMax)
    return { tokens: state.tokens, starts: state.starts, lineEnds: state.eMarks, links: state.env.references ?? {} }
  }
}
