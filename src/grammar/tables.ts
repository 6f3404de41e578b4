const ALIGNMENTS: Record<string, string> = { ":-": "left", "::": "center", "-:": "right" }

/** How a delimiter such as `:--` aligns its column. It is empty for one without a colon. */
export const alignmentOf = (delimiter: string): string => ALIGNMENTS[`${delimiter[0]}${delimiter.at(-1)}`] ?? ""

export const isAlignment = (value: unknown): value is string =>
  value === "left" || value === "center" || value === "right"
