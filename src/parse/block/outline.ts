// One pass over the lines, as the appendix of the CommonMark specification describes it.

import { createBlock } from "../block.ts"
import { type Budget, spendWork } from "../budget.ts"
import { CODE_INDENT, isBlank, startLine } from "./cursor.ts"
import { type BlockKinds, NO_MARKER } from "./kinds/index.ts"
import { paragraph, takeText } from "./kinds/paragraph.ts"
import { claimLines } from "./kinds/raw.ts"
import {
  type BlockKind,
  blockKind,
  closeUnmatched,
  createOpen,
  innermost,
  isIndented,
  lastMatched,
  type Open,
  type Outline,
  openBlock,
  type Pass,
} from "./pass.ts"

const root: BlockKind = blockKind({ name: "root", holds: "blocks", continues: () => true })

export function readOutline(kinds: BlockKinds, budget: Budget): Outline {
  const text = budget.source.clean
  const top = createOpen(root, createBlock("root", 0, 0), 0)
  const outline: Outline = {
    blocks: top.children,
    lines: { text, cells: [] },
    definitions: [],
    unsafeDefinitions: [],
    unclosed: [],
    links: Object.create(null),
    footnotes: new Set(),
  }
  const pass: Pass = {
    text,
    at: 0,
    column: 0,
    inTab: false,
    start: 0,
    indent: 0,
    end: -1,
    outline,
    table: kinds.table,
    bullets: kinds.bullets,
    budget,
    stack: [top],
    matched: 1,
    interrupts: false,
    noRuleBefore: 0,
    unclosedAt: -1,
  }
  while (pass.end + 1 < text.length) {
    startLine(pass, pass.end + 1)
    if (continueBlocks(pass) && startBlocks(pass, kinds)) takeRest(pass)
  }
  pass.matched = 1
  closeUnmatched(pass)
  return outline
}

/** Consumes the prefixes of the open blocks. Returns whether anything is left of the line. */
function continueBlocks(pass: Pass): boolean {
  const { stack } = pass
  // A blank line continues any depth of lists with no characters of its own.
  if (isBlank(pass)) spendWork(pass.budget, stack.length >> 2, pass.at)
  for (pass.matched = 1; pass.matched < stack.length; pass.matched++) {
    const open = stack[pass.matched] as Open
    const continues = open.kind.continues(pass, open)
    if (pass.at > pass.end) return false
    if (continues === true) continue
    if (continues === false) break
    open.block.to = pass.end
    closeUnmatched(pass)
    return false
  }
  return true
}

/** Opens the blocks whose markers stand at the cursor. Returns whether anything is left of the line. */
function startBlocks(pass: Pass, { byFirst, indented }: BlockKinds): boolean {
  while (!isBlank(pass) && lastMatched(pass).kind.holds !== "code") {
    const around = lastMatched(pass)
    pass.interrupts = around.kind === paragraph
    if (pass.interrupts && pass.end <= around.headEnd) break
    const hasNoMarker = pass.table.hasIndentedCode
      ? pass.indent >= CODE_INDENT
      : pass.interrupts && isIndented(pass, around)
    const candidates = hasNoMarker ? indented : byFirst[Math.min(pass.text.charCodeAt(pass.start), NO_MARKER)]
    if (!candidates || !startsAny(pass, candidates)) break
    if (pass.at > pass.end) return false
  }
  return true
}

function startsAny(pass: Pass, kinds: readonly BlockKind[]): boolean {
  for (const kind of kinds) if (kind.start?.(pass)) return true
  return false
}

function takeRest(pass: Pass): void {
  const last = innermost(pass)
  if (!last.takesLazyLines || isBlank(pass)) closeUnmatched(pass)
  const open = innermost(pass)
  if (open.kind.take && !open.takesLazyLines) open.kind.take(pass, open)
  else if (!isBlank(pass)) {
    const own = open.takesLazyLines ? open : openBlock(pass, paragraph)
    takeText(pass, own)
    claimLines(pass, own)
  }
}
