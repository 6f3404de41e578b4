// What a dialect's own reader takes for syntax though we read it as text, and how such a character is made literal.

import { isAsciiPunctuation } from "../grammar/characters.ts"
import type { TextPlace } from "./definitions.ts"
import type { RawSyntax } from "./raw.ts"
import type { SyntaxTable } from "./table.ts"

/** The offsets of the characters to escape. Without a `place`, the text may stand anywhere. */
export function reservedIn({ reserved }: SyntaxTable, text: string, place?: TextPlace): number[] {
  const offsets: number[] = []
  for (const { pattern, places } of reserved) {
    if (place && places && !places.includes(place)) continue
    pattern.lastIndex = 0
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [offset] = (match.length > 1 ? match.indices?.slice(1).find(Boolean) : [match.index]) ?? []
      if (offset !== undefined) offsets.push(offset)
      // Matches may overlap, as the two `{{` in `{{{` do.
      pattern.lastIndex = Math.max(match.index + 1, offset === undefined ? pattern.lastIndex : offset + 1)
    }
  }
  return offsets
}

const NAMED: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" }

/** Template dialects keep the decimal `&#123;` as it is written, so ours is hexadecimal. */
export const hexEntityOf = (char: string): string => `&#x${char.codePointAt(0)?.toString(16).toUpperCase()};`

export const entityOf = (char: string): string => `&#${char.codePointAt(0)};`

/** A character that means only itself. An entity stands in where a backslash would not escape, or would open `\(`. */
export function literalOf({ raws, rawBlocks, entities }: SyntaxTable, char: string): string {
  if (entities.includes(char)) return NAMED[char] ?? hexEntityOf(char)
  const isOpener = ({ opener }: RawSyntax): boolean => opener === `\\${char}`
  return isAsciiPunctuation(char) && !raws.some(isOpener) && !rawBlocks.some(isOpener) ? `\\${char}` : entityOf(char)
}
