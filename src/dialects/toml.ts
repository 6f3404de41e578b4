import { type Feature, rawBlock } from "../syntax/index.ts"

/** Front matter between `+++` lines. */
export const tomlFrontMatter: Feature = [
  rawBlock("+++", "+++", {
    node: ["toml_front_matter"],
    atStart: true,
    accepts: (text) => /^[ \t]*\n/.test(text) && text.endsWith("\n"),
  }),
]
