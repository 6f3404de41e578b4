import { charBefore } from "../grammar/characters.ts"
import type { SyntaxTable } from "./table.ts"

/** How much of the word after a URL the dialect is shown. */
const MAX_AFTER = 64

/** Whether the dialect's own reader is known to link `url`, if it stands bare from `from` to `to` in the line. */
export function linksBare({ autolinks }: SyntaxTable, url: string, line: string, from: number, to: number): boolean {
  return autolinks.every(
    ({ bare }) => bare?.(url, charBefore(line, from), line.slice(to, to + MAX_AFTER).replace(/\s.*/s, "")) ?? true,
  )
}

/** Whether the dialect's reader may leave a bare URL as text. A link to itself then says whether it is `bare`. */
export const leavesUrls = ({ autolinks }: SyntaxTable): boolean => autolinks.some(({ bare }) => bare)
