/** A footnote's label in its brackets, for use in a regular expression. */
export const FOOTNOTE_LABEL = "\\[\\^([^\\s[\\]\\\\]{1,999})\\]"

export const ALERT_KINDS = "note|tip|important|warning|caution"

/** The labels that are defined in a document, and so make brackets a link or a footnote. Both hold normalised labels. */
export interface Labels {
  links: Readonly<Record<string, { href: string; title: string }>>
  footnotes: Pick<ReadonlySet<string>, "has">
  /** Those that make a link only for other parsers, or only in the finished text. A footnote's starts with `^`. */
  refused?: ReadonlySet<string>
}

export function normalizeLabel(label: string): string {
  return (/^[!-~]*$/.test(label) ? label : label.trim().replace(/\s+/g, " ").toLowerCase()).toUpperCase()
}

/** A link definition as a node keeps it. Its `definitions` attribute is the JSON of a list of these. */
export type StoredDefinition = [label: string, href: string, title: string]
