/** Why a {@link MarkdownError} was thrown. */
export type ErrorCode =
  | "argument"
  | "definition"
  | "encoding"
  | "loss"
  | "refused"
  | "snippet"
  | "too-complex"
  | "too-deep"
  | "too-large"
  | "unclosed"

/** A place in a source. Both numbers count from 1. */
export interface Place {
  line?: number
  column?: number
}

/** The only error that this package throws. `line` and `column` are set where there is a source. */
export class MarkdownError extends Error {
  override readonly name = "MarkdownError"
  readonly code: ErrorCode
  readonly line: number | undefined
  readonly column: number | undefined

  constructor(code: ErrorCode, message: string, { line, column }: Place = {}) {
    super(line ? `${message} (line ${line}, column ${column})` : message)
    this.code = code
    this.line = line
    this.column = column
  }
}
