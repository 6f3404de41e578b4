import { type Feature, raw, rawBlock } from "../syntax/index.ts"

/** Obsidian's `%%comments%%`. */
export const comments: Feature = [
  raw("%%", "%%", { node: ["comment_inline"], inProse: true, accepts: (text) => /\S/.test(text) }),
  rawBlock("%%", "%%", { node: ["comment_block"] }),
]
