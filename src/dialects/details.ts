import { type Feature, titled } from "../syntax/index.ts"

// Without a blank line after the head, what follows is HTML and no Markdown.
const HEAD =
  /<details(?<attributes> [^<>\n]*)?>(?:(?<space>\s{0,16})<summary>[ \t]*(?<title>\S(?:.*\S)?)[ \t]*<\/summary>|(?!\s{0,16}<summary))[^\S\n]*(?=\n[ \t]*\n)/

/** `<details>` with its summary. */
export const details: Feature = [
  titled(HEAD, {
    node: ["details"],
    closer: "</details>",
    spread: true,
    write: ({ attributes = "", space, title }) =>
      `<details${attributes}>${title ? `${space ?? ""}<summary>${title}</summary>` : ""}`,
  }),
]
