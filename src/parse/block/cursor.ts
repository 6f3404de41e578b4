/** A place in a line. Indentation is counted in columns, so the place may be inside a tab. */
export interface Cursor {
  text: string
  at: number
  column: number
  /** The tab at `at` is partly consumed. */
  inTab: boolean
  /** The first character from `at` on that is no space or tab. */
  start: number
  /** The columns between `at` and `start`. */
  indent: number
  /** Where the line ends. */
  end: number
}

/** This much indentation makes a line code, and not a marker. */
export const CODE_INDENT = 4

const SPACE = 32
const TAB = 9

const tabWidth = (column: number): number => 4 - (column % 4)

function moveTo(cursor: Cursor, at: number, column: number): void {
  let start = at
  let reached = column
  for (; start < cursor.end; start++) {
    const code = cursor.text.charCodeAt(start)
    if (code === SPACE) reached++
    else if (code === TAB) reached += tabWidth(reached)
    else break
  }
  cursor.at = at
  cursor.column = column
  cursor.inTab = false
  cursor.start = start
  cursor.indent = reached - column
}

export function startLine(cursor: Cursor, at: number): void {
  const end = cursor.text.indexOf("\n", at)
  cursor.end = end < 0 ? cursor.text.length : end
  moveTo(cursor, at, 0)
}

/** Consumes the indentation, and `length` characters after it. */
export function skipMarker(cursor: Cursor, length: number): void {
  moveTo(cursor, cursor.start + length, cursor.column + cursor.indent + length)
}

/** Consumes up to `columns` of indentation. */
export function skipIndent(cursor: Cursor, columns: number): void {
  const target = cursor.column + Math.min(columns, cursor.indent)
  cursor.indent -= target - cursor.column
  while (cursor.column < target) {
    const next = cursor.column + (cursor.text.charCodeAt(cursor.at) === TAB ? tabWidth(cursor.column) : 1)
    cursor.inTab = next > target
    cursor.column = Math.min(next, target)
    if (!cursor.inTab) cursor.at++
  }
}

/** The columns that are left of a partly consumed tab. */
export const restOfTab = ({ inTab, column }: Cursor): number => (inTab ? tabWidth(column) : 0)

export const isBlank = ({ start, end }: Cursor): boolean => start === end

/** Consumes a whole `CODE_INDENT`, or what a blank line has of it. Returns false if the line has neither. */
export function skipCodeIndent(cursor: Cursor): boolean {
  if (cursor.indent < CODE_INDENT && !isBlank(cursor)) return false
  skipIndent(cursor, CODE_INDENT)
  return true
}

/** Matches a sticky pattern after the indentation. */
export function matchMarker({ text, start }: Cursor, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = start
  return pattern.exec(text)
}
