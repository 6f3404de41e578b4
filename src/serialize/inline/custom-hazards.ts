// Where the user's text would be read as raw text, or as a custom block.

import { isAsciiPunctuation } from "../../grammar/characters.ts"
import { headAt } from "../../syntax/containers.ts"
import type { RawSyntax } from "../../syntax/raw.ts"
import { nextOpener, openersAt, rawReader } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import type { Part } from "./parts.ts"

/** The offsets of the user's openers of raw text. If one could close, all of its kind are escaped, since they close each other. */
export function unsafeOpeners({ raws }: SyntaxTable, parts: readonly Part[], all: boolean): number[] {
  // The user's backslashes are escaped themselves, and so escape nothing.
  const text = parts.map((part) => (part.kind === "text" ? part.text.replaceAll("\\", "/") : part.text)).join("")
  const read = rawReader(raws, text)
  const offsets: number[] = []
  const unsafe = new Set<string>()
  let index = -1
  let end = 0
  for (let at = nextOpener(raws, text, 0); at < text.length; at = nextOpener(raws, text, at + 1)) {
    while (end <= at) end += (parts[++index] as Part).text.length
    if (parts[index]?.kind !== "text") continue
    const syntaxes = openersAt(raws, text, at)
    const isReserved = ({ reserved }: RawSyntax): boolean => {
      if (reserved) reserved.lastIndex = at
      return Boolean(reserved?.test(text))
    }
    const runsOn = ({ opener }: RawSyntax): boolean => at + opener.length > end
    if (all || read(at) || syntaxes.some(runsOn) || syntaxes.some(isReserved)) unsafe.add(text.charAt(at))
    offsets.push(at)
  }
  return offsets.filter((at) => unsafe.has(text.charAt(at)))
}

/** Whether a line could open or close a custom container. */
export const startsContainer = ({ containers }: SyntaxTable, line: string): boolean =>
  containers.some(({ closer }) => closer && line.startsWith(closer)) || headAt(containers, line, 0) !== null

/** Whether a line could start a custom block, whatever the document has after it. */
export function startsCustomBlock(table: SyntaxTable, line: string): boolean {
  const mayClose = ({ opener, closer, search }: RawSyntax): boolean =>
    isAsciiPunctuation(opener.charAt(0)) || [line, `${line}\n${closer}`].some((text) => search(text)(0) > 0)
  return openersAt(table.rawBlocks, line, 0).some(mayClose) || startsContainer(table, line)
}
