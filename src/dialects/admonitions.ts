import { type Definition, type Feature, rawBlock, type TitledTarget, titled } from "../syntax/index.ts"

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

/** A line and the indented ones under it, which Markdown would take for code or for wrapped text. */
const indentedUnder = (opener: string): Definition =>
  rawBlock(opener, "", {
    node: ["template"],
    whole: true,
    search: (text) => (at) => {
      const lines = /.+(?:\n{1,9} {4}.*\S)+/y
      lines.lastIndex = at
      return lines.test(text) ? lines.lastIndex : -1
    },
  })

/** The `::: module` of mkdocstrings with its options, and a definition of several lines, kept as written. */
export const indentedBodies: Feature = [indentedUnder("::: "), indentedUnder(":   ")]
