// Finding custom syntax in a text. The parser reads what these find, and the serializer escapes it.

import { charAt, charBefore, isSpace, isWord } from "../grammar/characters.ts"
import { obtain } from "../memo.ts"
import { nextForeign } from "./foreign.ts"
import type { SpanSyntax, SyntaxTable, TokenSyntax } from "./table.ts"

type CustomMarker = [marker: string, span: SpanSyntax]

const markersByTable = new WeakMap<SyntaxTable, readonly CustomMarker[]>()

/** The openers and closers that are not runs, longest first. */
export const customMarkers = (table: SyntaxTable): readonly CustomMarker[] => obtain(markersByTable, table, listMarkers)

function listMarkers({ spans }: SyntaxTable): CustomMarker[] {
  return [...spans.values()]
    .filter(({ run }) => !run)
    .flatMap((span) => [...new Set([span.opener, span.closer])].map((marker): CustomMarker => [marker, span]))
    .sort(([a], [b]) => b.length - a.length)
}

/** The token's first match at or after `from`. A pattern does not start inside a word. */
export function nextToken({ pattern, fixed }: TokenSyntax, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0] && (fixed || !isWord(charBefore(text, match.index)))) return match
    pattern.lastIndex = match.index + (charAt(text, match.index).length || 1)
  }
  return null
}

/** The longest custom opener or closer that `text` starts with. */
export function customMarkerAt(table: SyntaxTable, text: string): string | undefined {
  const fixed = table.tokens.map((token) => token.fixed ?? "")
  const markers = [...customMarkers(table).map(([marker]) => marker), ...fixed]
  return markers.filter((marker) => marker && text.startsWith(marker)).sort((a, b) => b.length - a.length)[0]
}

export function startsCustom(table: SyntaxTable, text: string): boolean {
  return (
    customMarkerAt(table, text) !== undefined || table.tokens.some((token) => nextToken(token, text, 0)?.index === 0)
  )
}

/** Every offset at which custom syntax could start. A sticky marker with white space on both sides cannot. */
export function customStarts(table: SyntaxTable, text: string): Set<number> {
  const starts = new Set<number>()
  for (const [marker, { sticky }] of customMarkers(table)) {
    for (let at = text.indexOf(marker); at >= 0; at = text.indexOf(marker, at + 1)) {
      if (!sticky || !isSpace(charBefore(text, at)) || !isSpace(charAt(text, at + marker.length))) starts.add(at)
    }
  }
  for (const token of table.tokens) {
    for (let match = nextToken(token, text, 0); match; ) {
      starts.add(match.index)
      match = nextToken(token, text, match.index + charAt(text, match.index).length)
    }
  }
  for (const syntax of table.foreign.filter(({ inline }) => inline)) {
    for (let found = nextForeign(syntax, text, 0); found; found = nextForeign(syntax, text, found[0] + 1))
      starts.add(found[0])
  }
  return starts
}
