import { decodeEscapes } from "../grammar/escapes.ts"
import { customStarts } from "../syntax/search.ts"
import type { SyntaxTable } from "../syntax/table.ts"

/** Resolves entities, and backslashes before punctuation or custom syntax. */
export function unescapeText(table: SyntaxTable, text: string): string {
  const custom = customStarts(table, text)
  return text.replace(/\\(.)|&#?\w+;/gs, (match, char: string | undefined, at: number) =>
    char && custom.has(at + 1) ? char : decodeEscapes(match),
  )
}
