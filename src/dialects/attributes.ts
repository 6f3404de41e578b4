// Lists of attributes in braces, which most site generators allow after a heading, a link or a block.

const ATTRIBUTE = String.raw`(?:[.#][\p{L}\d_][^\s{}]*|[\w:-]+=(?:"[^"]*"|'[^']*'|[^\s"'{}]+))`

/** `{#id}` or `{: .class key="value" }`, or one of kramdown's extensions: `{:toc}`, `{::nomarkdown}`, `{:/}`. */
const LIST = String.raw`\{(?::?\s*(?:[\w-]+\s+)*${ATTRIBUTE}(?:\s*${ATTRIBUTE}|\s+[\w-]+)*\s*|:[:/ ]?\w[^{}]*|:/)\}`

export const isAttributeList = (source: string): boolean => new RegExp(`^${LIST}$`, "u").test(source)

/** For a pattern: an opening brace that starts no such list. Readers take it for one all the same, and hide its text. */
export const OTHER_BRACE = String.raw`(?!${LIST})(\{)`
