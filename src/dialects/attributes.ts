// Lists of attributes in braces, which most site generators allow after a heading, a link or a block.

import { type Definition, rawBlock } from "../syntax/index.ts"

// A word has to end at a blank or the closing brace. If it could end anywhere, a search would take exponential time.
const ATTRIBUTE = String.raw`(?:(?:[.#][\p{L}\d_][^\s{}]*|[\w:-]+=[^\s"'{}]+)(?=[\s}])|[\w:-]+=(?:"[^"]{0,300}"|'[^']{0,300}'))`

/** `{#id}` or `{.class key="value"}`, less its opening brace. */
export const ATTRIBUTES = String.raw`(?=[^}]{0,300}\})\s*(?:[\w-]+\s+)*${ATTRIBUTE}(?:\s*${ATTRIBUTE}|\s+[\w-]+(?=[\s}]))*\s*\}`

/** Also with a colon, as in `{: .class }`, or one of kramdown's extensions: `{:toc}`, `{::nomarkdown}`, `{:/}`. */
const LIST = String.raw`\{(?::?${ATTRIBUTES}|:[:/ ]?\w[^{}]*\}|:/\})`

export const isAttributeList = (source: string): boolean => new RegExp(`^${LIST}$`, "u").test(source)

/** For a pattern: an opening brace that starts no such list. Readers take it for one all the same, and hide its text. */
export const OTHER_BRACE = String.raw`(\{)(?!${ATTRIBUTES})`

/** The same, for a reader that allows the colon. */
export const OTHER_BRACE_OR_COLON = String.raw`(\{)(?!:?${ATTRIBUTES})`

/** A list on a line of its own belongs to the block that it touches. */
export const attributeLine = (): Definition =>
  rawBlock("{", "", {
    node: ["template"],
    whole: true,
    touching: true,
    search: (text) => (at) => {
      const line = /^.*/.exec(text.slice(at, at + 999))?.[0] ?? ""
      return isAttributeList(line.trimEnd()) ? at + line.length : -1
    },
  })
