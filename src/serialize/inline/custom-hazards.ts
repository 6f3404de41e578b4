// Where the user's text would be read as raw text, or as a custom block.

import { blanksEnd, isAsciiPunctuation } from "../../grammar/characters.ts"
import { headAt } from "../../syntax/containers.ts"
import type { ForeignSyntax } from "../../syntax/foreign.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import { awaitsCloser, nextOpener, openersAt, rawReader } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { Part, Setting } from "./parts.ts"

/** A line with some of the user's characters escaped, and where each offset of the unescaped line has gone. */
export interface Escaped {
  text: string
  /** It is -1 for a character that is escaped. */
  moved(at: number): number
}

/**
 * The offsets of the user's openers of raw text, as they stand among the other escapes. If one could close, all of its
 * kind are given, since they close each other.
 */
export function unsafeOpeners(
  { raws, spanning }: SyntaxTable,
  text: string,
  parts: readonly Part[],
  escaped: Escaped,
  setting: Setting,
): number[] {
  const read = rawReader(raws, escaped.text)
  const offsets: number[] = []
  const unsafe = new Set<string>()
  let index = -1
  let end = 0
  for (let at = nextOpener(raws, text, 0); at < text.length; at = nextOpener(raws, text, at + 1)) {
    while (end <= at) end += (parts[++index] as Part).text.length
    const moved = parts[index]?.kind === "text" ? escaped.moved(at) : -1
    if (moved < 0) continue
    const isUnsafe = (syntax: RawSyntax): boolean => {
      const { opener, reserved } = syntax
      if (syntax.pipes && setting === "cell") return true
      if (reserved) reserved.lastIndex = at
      const endsLine = (text[blanksEnd(text, at + opener.length)] ?? "\n") === "\n"
      return at + opener.length > end || Boolean(reserved?.test(text)) || (endsLine && spanning.includes(syntax))
    }
    if (setting === "anywhere" || read(moved) || openersAt(raws, text, at).some(isUnsafe)) unsafe.add(text.charAt(at))
    offsets.push(at)
  }
  return offsets.filter((at) => unsafe.has(text.charAt(at)))
}

/** Whether a line could open or close a custom container. */
export const startsContainer = ({ containers }: SyntaxTable, line: string): boolean =>
  containers.some(({ closer }) => closer && line.startsWith(closer)) || headAt(containers, line, 0) !== null

/** Whether a line could start a custom block, whatever the document has after it. `rest` goes on to its paragraph's end. */
export function startsCustomBlock(table: SyntaxTable, line: string, rest: string): boolean {
  const mayClose = (syntax: RawSyntax): boolean =>
    syntax.closer
      ? isAsciiPunctuation(syntax.opener.charAt(0)) || syntax.search(line)(0) > 0 || awaitsCloser(syntax, line)
      : syntax.search(rest)(0) > 0
  const startsForeign = ({ inline, start, read }: ForeignSyntax): boolean =>
    !inline && Boolean(read) && (start?.(line) === 0 || Boolean(read?.(`${line}\n`)))
  return (
    openersAt(table.rawBlocks, line, 0).some(mayClose) ||
    table.foreign.some(startsForeign) ||
    startsContainer(table, line)
  )
}
