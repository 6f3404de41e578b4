import { escapeRegExp } from "../grammar/characters.ts"

/** One stretch of a region, from a start directive to its end. */
export interface Segment {
  /** The regions that were open at its start, then its own name. */
  path: string[]
  /** The line of its start directive, from 1. */
  line: number
  /** Its lines of code, less the hidden ones, with its labels in between. */
  items: (string | { label: string; line: number })[]
}

interface Open extends Segment {
  hidden: boolean
  isRegion: boolean
}

export type Fail = (problem: string, line?: number) => never

const COMMENT = String.raw`(?:\/\/+|#+|--+|;+|\{?\/\*+|<!--)`
const COMMENT_END = String.raw`\s*(?:\*+\/\}?|-->)?\s*$`
const REGION = new RegExp(String.raw`^\s*(?:${COMMENT}\s*)?#(region|endregion)(?:\s+(.*?))??${COMMENT_END}`)

/** The segments of a source file. The first is the whole file, with an empty path. */
export function readSegments(text: string, prefix: string, fail: Fail): Segment[] {
  const directive = new RegExp(
    String.raw`^\s*${COMMENT}\s*${escapeRegExp(prefix)}\s*(\w+)(?:\s+(\S+?))??${COMMENT_END}`,
  )
  const file: Open = { path: [], line: 1, items: [], hidden: false, isRegion: false }
  const segments: Segment[] = [file]
  const open = [file]
  const nameOf = ({ path }: Segment): string => path.at(-1) ?? ""
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/)
  if (lines.at(-1) === "") lines.pop()

  for (const [index, code] of lines.entries()) {
    const line = index + 1
    const [, verb, name = ""] = directive.exec(code) ?? REGION.exec(code) ?? []
    const innermost = (test: (segment: Open) => boolean): Open =>
      open.slice(1).filter(test).pop() ??
      fail(
        `"${verb} ${name}" matches no open region. Open here: ${open.slice(1).map(nameOf).join(", ") || "none"}`,
        line,
      )
    const named = (): Open => innermost((segment) => nameOf(segment) === name)

    if (!verb) for (const segment of open) segment.hidden || segment.items.push(code)
    else if (verb === "endregion") {
      const isNamed = open.slice(1).some((segment) => name && nameOf(segment) === name)
      open.splice(open.indexOf(isNamed ? named() : innermost(({ isRegion }) => isRegion)), 1)
    } else if (!name && verb !== "region") fail(`"${prefix} ${verb}" needs a name`, line)
    else if (verb === "start" || verb === "region") {
      const path = [...open.slice(1).map(nameOf), name]
      const segment: Open = { path, line, items: [], hidden: false, isRegion: verb === "region" }
      open.push(segment)
      segments.push(segment)
    } else if (verb === "end") open.splice(open.indexOf(named()), 1)
    else if (verb === "hide" || verb === "show") named().hidden = verb === "hide"
    else if (verb === "label") for (const segment of open) segment.items.push({ label: name, line })
    else fail(`"${verb}" is no directive. There are start, end, hide, show and label`, line)
  }
  const [, unclosed] = open
  return unclosed ? fail(`the region "${nameOf(unclosed)}" is never closed`, unclosed.line) : segments
}
