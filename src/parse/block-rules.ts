// The blocks that the tokenizer lacks.

import type { RuleBlock, StateBlock, Token } from "markdown-exit/core"
import { ALERT_KINDS, FOOTNOTE_LABEL } from "../grammar/labels.ts"

export const contentStart = (state: StateBlock, line: number): number =>
  (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0)

export const indentOf = (state: StateBlock, line: number): number => (state.sCount[line] ?? 0) - state.blkIndent

function matchLine(state: StateBlock, line: number, first: string, pattern: RegExp): RegExpExecArray | null {
  const start = contentStart(state, line)
  if (state.src[start] !== first || indentOf(state, line) > 3) return null
  return pattern.exec(state.src.slice(start, state.eMarks[line]))
}

function push(state: StateBlock, type: string, nesting: 0 | 1, line: number, info: string): Token {
  return Object.assign(state.push(type, "", nesting), { map: [line, line + 1], info })
}

/** A blank second line makes the first one a rule instead. */
const FRONT_MATTER = /^---[ \t]*\n(?![ \t]*\n)(?:([\s\S]*?)\n)??---[ \t]*(?=\n|$)/

export const frontMatter: RuleBlock = (state, line) => {
  const match = line === 0 && state.level === 0 && FRONT_MATTER.exec(state.src)
  if (!match) return false
  state.line = match[0].split("\n").length
  Object.assign(push(state, "front_matter", 0, 0, ""), { map: [0, state.line], content: match[1] ?? "" })
  return true
}

const ALERT = new RegExp(`^\\[!(${ALERT_KINDS})\\][ \\t]*$`, "i")

export const alertMarker: RuleBlock = (state, line, endLine) => {
  const match = state.tokens.at(-1)?.type === "blockquote_open" && matchLine(state, line, "[", ALERT)
  const hasLazyLine = line + 1 < endLine && indentOf(state, line + 1) < 0
  if (!match || hasLazyLine) return false
  push(state, "alert_marker", 0, line, match[1]?.toLowerCase() ?? "")
  state.line = line + 1
  return true
}

const FOOTNOTE = new RegExp(`^${FOOTNOTE_LABEL}:[ \\t]*`)

export const footnoteDefinition: RuleBlock = (state, line, endLine, silent) => {
  const match = matchLine(state, line, "[", FOOTNOTE)
  if (!match || silent) return match !== null
  const opener = push(state, "footnote_open", 1, line, match[1] ?? "")
  const { blkIndent, listIndent } = state
  const [start = 0, shift = 0, count = 0] = [state.bMarks[line], state.tShift[line], state.sCount[line]]
  // The rest of the line counts as the first of the note's indented lines.
  state.listIndent = blkIndent
  state.bMarks[line] = start + shift + match[0].length
  state.tShift[line] = 0
  state.sCount[line] = state.blkIndent = blkIndent + 4
  state.md.block.tokenize(state, line, endLine)
  Object.assign(state, { blkIndent, listIndent })
  state.bMarks[line] = start
  state.tShift[line] = shift
  state.sCount[line] = count
  opener.map = [line, state.line]
  state.push("footnote_close", "", -1)
  return true
}

const COLONS = /^(:{3,})[ \t]*(\S*)[ \t]*$/
const FENCE = /^(?:`{3,}(?!.*`)|~{3,})/

export function customContainer(names: Pick<ReadonlySet<string>, "has">): RuleBlock {
  /**
   * The line of the closer, or the one where the parent ends. Inner containers are stepped over, and so is fenced code,
   * unless a longer marker already sets the closer apart.
   */
  function findEnd(state: StateBlock, start: number, endLine: number, colons: number): [number, boolean] {
    let depth = 1
    let fence = ""
    for (let line = start + 1; line < endLine; line++) {
      if (!state.isEmpty(line) && indentOf(state, line) < 0) return [line, false]
      const run = (matchLine(state, line, "`", FENCE) ?? matchLine(state, line, "~", FENCE))?.[0]
      if (run && colons === 3 && indentOf(state, line) === 0) fence = fence ? (run.startsWith(fence) ? "" : fence) : run
      const [, marker = "", name] = matchLine(state, line, ":", COLONS) ?? []
      if (fence || marker.length < colons) continue
      depth += name ? Number(names.has(name)) : -1
      if (depth === 0) return [line, true]
    }
    return [endLine, false]
  }

  return (state, line, endLine, silent) => {
    const [, colons = "", name = ""] = matchLine(state, line, ":", COLONS) ?? []
    if (!names.has(name) || silent) return names.has(name)
    const [end, isClosed] = findEnd(state, line, endLine, colons.length)
    const opener = push(state, "container_open", 1, line, name)
    const { lineMax } = state
    state.lineMax = end
    state.md.block.tokenize(state, line + 1, end)
    Object.assign(state, { lineMax, line: isClosed ? end + 1 : end })
    opener.map = [line, state.line]
    state.push("container_close", "", -1)
    return true
  }
}
