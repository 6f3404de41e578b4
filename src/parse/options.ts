import type { LossOptions } from "../loss.ts"

/** Past any of these, `parse` throws at once. */
export interface Limits {
  /** Characters of input (`too-large`). Default: 20 million. */
  size: number
  /** Levels of quotes, lists and other containers (`too-deep`). Default: 100. At most 500. */
  depth: number
  /** Nodes and markers (`too-complex`). Default: 3 million. */
  nodes?: number
  /** Steps per character for what has no characters to show, such as a table's missing cells (`too-complex`). Default: 4. */
  work: number
}

export const DEFAULT_LIMITS: Required<Limits> = { size: 20_000_000, depth: 100, nodes: 3_000_000, work: 4 }

export interface ParseOptions extends LossOptions {
  /** Read `**one⏎⏎two**` as one span. Default: true. */
  crossParagraphs?: boolean
  /** What a line end inside a paragraph becomes. With `"keep"` it is written back as one. Default: `"space"`. */
  softBreaks?: "space" | "break" | "keep"
  /** `"keep"` writes an empty paragraph as `&nbsp;`, and reads it back. Default: `"drop"`. */
  emptyParagraphs?: "drop" | "keep"
  limits?: Partial<Limits>
}

/** With what only the package itself asks for. */
export interface ReadOptions extends ParseOptions {
  /** The end of a line of fewer characters is a break, unless the next word would not have fitted. */
  shortLine?: number
  /** A row's last cell takes in those beyond the header's. */
  keepsSurplusCells?: boolean
}
