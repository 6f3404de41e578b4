import { MarkdownError, type Place } from "../errors.ts"
import { countUpTo } from "../grammar/sorted.ts"

/** A source, and the clean form that is parsed. Every offset in the parser is an offset in `clean`. */
export interface SourceText {
  /** With no byte-order mark or NUL, and with LF line ends. */
  clean: string
  bom: string
  /** The original text between two offsets. */
  slice(from: number, to?: number): string
  /** The offset in the original text, and the reverse. */
  original(offset: number): number
  cleaned(original: number): number
  lineStart(line: number): number
  place(offset: number): Required<Place>
}

/** The offset after each occurrence of `part`. */
function offsetsAfter(text: string, part: string): number[] {
  const offsets: number[] = []
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) offsets.push(at + part.length)
  return offsets
}

export function checkText(text: unknown): void {
  if (typeof text !== "string")
    throw new MarkdownError("argument", `Expected Markdown as a string, not ${typeof text}. Use decodeText for bytes.`)
}

export function cleanText(text: string): SourceText {
  const bom = text[0] === "\ufeff" ? "\ufeff" : ""
  const body = text.slice(bom.length)
  const withLf = body.includes("\r") ? body.replace(/\r\n?/g, "\n") : body
  const clean = withLf.includes("\0") ? withLf.replaceAll("\0", "\ufffd") : withLf
  let crlfEnds: number[] | undefined
  let lineStarts: number[] | undefined
  const starts = (): number[] => (lineStarts ??= [0].concat(offsetsAfter(clean, "\n")))

  function inBody(offset: number): number {
    crlfEnds ??= clean.length === body.length ? [] : offsetsAfter(body, "\r\n").map((end, count) => end - count - 1)
    return offset + countUpTo(crlfEnds, offset)
  }

  let bodyEnds: number[] | undefined
  function cleaned(original: number): number {
    bodyEnds ??= offsetsAfter(body, "\r\n")
    const offset = Math.max(0, original - bom.length)
    return offset - countUpTo(bodyEnds, offset + 1)
  }

  return {
    clean,
    bom,
    slice: (from, to = clean.length) => body.slice(inBody(from), inBody(to)),
    original: (offset) => bom.length + inBody(offset),
    cleaned,
    lineStart: (line) => starts()[line] ?? clean.length,
    place(offset) {
      const line = countUpTo(starts(), offset)
      return { line, column: offset - (starts()[line - 1] ?? 0) + 1 }
    },
  }
}

/** A block's own text: its later lines lose the indentation and `>` of the containers around it. */
export function ownText(text: string, from: number, to: number): string {
  const column = from === 0 ? 0 : from - text.lastIndexOf("\n", from - 1) - 1
  const own = text.slice(from, to)
  return column === 0 ? own : own.replace(new RegExp(`\n[ \t>]{1,${column}}`, "g"), "\n")
}
