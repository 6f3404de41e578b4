import { type Parser, type RuleBlock, StateBlock } from "markdown-exit/core"
import { type ErrorCode, MarkdownError } from "../errors.ts"
import { contentStart, indentOf } from "./block-rules.ts"
import type { Limits } from "./options.ts"

/** Where a block starts: after its containers' prefixes, and before its own indentation. */
export interface Start {
  token: number
  from: number
  afterBlankLine: boolean
}

/** The work that any input may take, however short. */
const FREE_WORK = 100_000

/** The tokenizer's table of lines, in typed arrays. Its own would fill the heap before a limit could refuse the text. */
function indexLines(text: string): object {
  let lineMax = text.endsWith("\n") || !text ? 0 : 1
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lineMax++
  const size = lineMax + 1
  const cells = new Int32Array(5 * size)
  const column = (index: number): Int32Array => cells.subarray(index * size, (index + 1) * size)
  const [bMarks, eMarks, tShift, sCount, bsCount] = [column(0), column(1), column(2), column(3), column(4)]
  for (let line = 0, start = 0; line <= lineMax; line++) {
    let [at, width] = [start, 0]
    for (; text[at] === " " || text[at] === "\t"; at++) width += text[at] === " " ? 1 : 4 - (width % 4)
    const end = text.indexOf("\n", at)
    bMarks[line] = start
    eMarks[line] = end < 0 ? text.length : end
    tShift[line] = at - start
    sCount[line] = width
    start = end < 0 ? text.length : end + 1
  }
  return { bMarks, eMarks, tShift, sCount, bsCount, lineMax }
}

/** The tokenizer's state, with what it takes to keep the limits and to find blocks in the source again. */
export class GuardedState extends StateBlock {
  readonly starts: Start[] = []
  depth = -1
  revisits = 0
  /** Where the final stretch of one repeated character, and spaces, starts in the line last looked at. */
  tail = { line: -1, from: 0 }

  constructor(
    md: Parser,
    text: string,
    readonly limits: Limits,
  ) {
    super("", md, { references: Object.create(null) }, [])
    Object.assign(this, { src: text }, indexLines(text))
  }

  refuse(code: ErrorCode, message: string, line: number): never {
    const column = contentStart(this, line) - this.src.lastIndexOf("\n", contentStart(this, line) - 1)
    throw new MarkdownError(code, message, { line: line + 1, column })
  }
}

/** Runs before each block, list item, table row and lazy line. It notes where they start, and keeps the work budget. */
export const watch: RuleBlock = (state, line, _end, silent) => {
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

/** Each list that starts on a line would search all of it for a rule, so where one could start is found once. */
export function mayBeRule(state: GuardedState, line: number): boolean {
  const { src } = state
  const start = contentStart(state, line)
  if (!"-*_".includes(src.charAt(start))) return false
  if (state.tail.line !== line) {
    let from = state.skipSpacesBack(state.eMarks[line] ?? 0, start)
    const last = src[from - 1]
    while (from > start && (src[from - 1] === last || src[from - 1] === " " || src[from - 1] === "\t")) from--
    state.tail = { line, from }
  }
  return start >= state.tail.from
}
