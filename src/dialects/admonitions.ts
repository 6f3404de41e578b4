import { type Definition, type Feature, type TitledTarget, titled } from "../syntax/index.ts"
import { keptLines } from "./indented.ts"

const target: TitledTarget = {
  node: ["admonition"],
  margin: "    ",
  spread: true,
  // Empty quotes hide the title, where none shows the kind.
  write: ({ marker = "!!!", kind, quote, title = "" }) =>
    [marker, kind, (quote || title) && `"${title}"`].filter(Boolean).join(" "),
}

/** `!!! kind "Title"`, the folding `???`, and the tab `=== "Title"`, with their indented bodies. */
export const admonitions: Feature = [
  titled(/(?<marker>!!!|\?\?\?\+?) ?(?<kind>[\w-]+(?: +[\w-]+){0,8})(?: +(?<quote>")(?<title>.*)")?/, target),
  titled(/(?<marker>!!!|\?\?\?\+?|===[!+]{0,2}) +(?<kind>)(?<quote>")(?<title>.*)"/, target),
]

const indentedUnder = (opener: string): Definition => keptLines(opener, /.+(?:\n{1,9} {4}.*\S)+/y, false)

/** The `::: module` of mkdocstrings with its options, and a definition of several lines, kept as written. */
export const indentedBodies: Feature = [indentedUnder("::: "), indentedUnder(":   ")]
