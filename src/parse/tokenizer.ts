import { Parser, type RuleBlock, type Token } from "markdown-exit/core"
import type { Labels } from "../grammar/labels.ts"
import { isSafeUrl } from "../grammar/urls.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { alertMarker, customContainer, footnoteDefinition, frontMatter } from "./block-rules.ts"
import { GuardedState, mayBeRule, type Start, watch } from "./guard.ts"
import type { Limits } from "./options.ts"

export interface Tokens {
  tokens: Token[]
  starts: Start[]
  lineEnds: ArrayLike<number>
  links: Labels["links"]
}

function builtInRule(name: string): RuleBlock {
  const { ruler } = new Parser().block
  ruler.enableOnly(name)
  return ruler.getRules("")[0] as RuleBlock
}

export function createTokenizer(table: SyntaxTable): (text: string, limits: Limits) => Tokens {
  const md = new Parser()
  Object.assign(md.options, { html: true, maxNesting: Number.POSITIVE_INFINITY })
  md.normalizeLink = (url) => url
  md.validateLink = (url) => isSafeUrl(url, "image")

  const { ruler } = md.block
  const interrupts = { alt: ["paragraph", "reference", "blockquote"] }
  // In GFM a line that starts any other block is no table header.
  const [tableRule, ruleRule] = [builtInRule("table"), builtInRule("hr")]
  ruler.before("lheading", "gfm_table", tableRule, { alt: ["paragraph", "reference"] })
  ruler.at("table", watch, { alt: ["blockquote", "list"] })
  const rule: RuleBlock = (state, line, ...rest) =>
    mayBeRule(state as GuardedState, line) && ruleRule(state, line, ...rest)
  ruler.at("hr", rule, { alt: [...interrupts.alt, "list"] })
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
