import { obtain } from "../memo.ts"
import { nextEmail } from "../syntax/autolink.ts"
import { customMarkers, nextToken } from "../syntax/search.ts"
import type { SyntaxTable } from "../syntax/table.ts"
import { readMarker, readToken } from "./custom.ts"
import { readEmail } from "./links.ts"
import type { Scan } from "./scan.ts"

/** Something that is searched for apart from the special characters, and wins over them. */
export interface Candidate {
  from: number
  to: number
  isCustom?: boolean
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
  return [...markers, ...tokens, emails]
}

const byTable = new WeakMap<SyntaxTable, Search[]>()

export const searchesOf = (table: SyntaxTable): Search[] => obtain(byTable, table, createSearches)
