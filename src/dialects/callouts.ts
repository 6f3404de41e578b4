import { type Feature, titled } from "../syntax/index.ts"

/** `> [!kind]- Title`, of any kind, with or without the fold and the title. */
export const callouts: Feature = [
  titled(/> ?\[!(?<kind>[^[\]\n]+)\](?<fold>[-+]?)(?:[ \t]+(?<title>\S(?:.*\S)?))?/, {
    node: ["callout"],
    margin: "> ",
    write: ({ kind = "note", fold = "", title }) => `> [!${kind}]${fold}${title ? ` ${title}` : ""}`,
  }),
]
