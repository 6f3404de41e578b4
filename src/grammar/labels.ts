/** A footnote's label in its brackets, for use in a regular expression. */
export const FOOTNOTE_LABEL = "\\[\\^([^\\s[\\]\\\\]{1,999})\\]"

export const ALERT_KINDS = "note|tip|important|warning|caution"

/** The labels that are defined in a document, and so make brackets a link or a footnote. Both hold normalised labels. */
export interface Labels {
  links: Readonly<Record<string, { href: string; title: string }>>
  footnotes: Pick<ReadonlySet<string>, "has">
  /** Those that only other parsers know, since their definitions are text to us. A footnote's starts with `^`. */
  refused?: ReadonlySet<string>
}

export function normalizeLabel(label: string): string {
  return (/^[!-~]*$/.test(label) ? label : label.trim().replace(/\s+/g, " ").toLowerCase()).toUpperCase()
}
