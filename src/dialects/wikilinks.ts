import { type Feature, raw } from "../syntax/index.ts"

/** `[[1]](url)` is an ordinary link, as citations are written. */
const accepts = (target: string, after: string): boolean =>
  /\S/.test(target) && !/[[\]\n]/.test(target) && after !== "("

/** `[[links]]` and `![[embeds]]`. */
export const wikilinks: Feature = [
  raw("[[", "]]", { node: ["wikilink"], accepts }),
  raw("![[", "]]", { node: ["wiki_embed"], accepts }),
]
