import { nextEmail } from "../../grammar/bare-links.ts"
import { obtain } from "../../memo.ts"
import { nextForeign } from "../../syntax/foreign.ts"
import { nextOpener } from "../../syntax/raw.ts"
import { customMarkers, nextToken } from "../../syntax/search.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { readForeign, readMarker, readToken } from "./custom.ts"
import { readEmail } from "./links.ts"
import { readRaw } from "./raw.ts"
import type { Scan } from "./scan.ts"

/** Something that is searched for apart from the special characters, and wins over them. */
interface Candidate {
  from: number
  to: number
  isCustom?: boolean
  /** It is tried before any other that starts with it. */
  isRaw?: boolean
  /** Returns where to go on, or `null` if it is plain text after all. */
  read(): number | null
}

type Search = (scan: Scan, from: number) => Candidate | null

function createSearches(table: SyntaxTable): Search[] {
  const emails: Search = (scan, floor) => {
    const email = nextEmail(scan.text, floor)
    return email && { ...email, read: () => readEmail(scan, email.from, email.to) }
  }
  const markers = customMarkers(table).map(
    ([marker, span]): Search =>
      (scan, floor) => {
        const from = scan.text.indexOf(marker, floor)
        return from < 0
          ? null
          : { from, to: from + marker.length, isCustom: true, read: () => readMarker(scan, from, marker, span) }
      },
  )
  const tokens = table.tokens.map(
    (token): Search =>
      (scan, floor) => {
        const match = nextToken(token, scan.text, floor)
        return (
          match && {
            from: match.index,
            to: match.index + match[0].length,
            isCustom: true,
            read: () => readToken(scan, token, match),
          }
        )
      },
  )
  const raws: Search = (scan, floor) => {
    const from = nextOpener(table.raws, scan.text, floor)
    return from < scan.text.length ? { from, to: from + 1, isRaw: true, read: () => readRaw(scan, from) } : null
  }
  const foreign = table.foreign
    .filter(({ inline }) => inline)
    .map(
      (syntax): Search =>
        (scan, floor) => {
          const [from = 0, match] = nextForeign(syntax, scan.text, floor) ?? []
          return match
            ? { from, to: from + match.length, isCustom: true, read: () => readForeign(scan, syntax.name, from, match) }
            : null
        },
    )
  return [...(table.raws.length > 0 ? [raws] : []), ...foreign, ...markers, ...tokens, emails]
}

const byTable = new WeakMap<SyntaxTable, Search[]>()

/** Each search's next candidate. A search runs again only once reading has passed its last find. */
interface Lookahead {
  /**
   * Reads the candidate that starts first, from `from` up to and including `to`, and of two the longer. Returns where to
   * go on, unless there is none.
   */
  readBetween(from: number, to: number): number | undefined
  hasCustomAt(at: number): boolean
}

/** Most text has nothing to search for. */
export function createLookahead(scan: Scan): Lookahead | null {
  const { table } = scan.reader
  if (!table.hasCustom && !scan.text.includes("@")) return null
  const searches = obtain(byTable, table, createSearches)
  const found = searches.map((search) => search(scan, 0))
  return {
    readBetween(from, to) {
      let best: Candidate | null = null
      for (let index = 0; index < found.length; index++) {
        if ((found[index]?.from ?? from) < from) found[index] = searches[index]?.(scan, from) ?? null
        const next = found[index]
        if (next && next.from <= to && (!best || (next.from - best.from || (best.isRaw ? 0 : best.to - next.to)) < 0))
          best = next
      }
      const after = best?.read()
      if (!best || after !== null) return after ?? undefined
      const index = found.indexOf(best)
      found[index] = searches[index]?.(scan, best.to) ?? null
      return from
    },
    hasCustomAt: (at) => found.some((next) => next?.isCustom && next.from === at),
  }
}
