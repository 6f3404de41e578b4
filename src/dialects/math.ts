import { type Feature, type RawTarget, raw, rawBlock, verbatim } from "../syntax/index.ts"

// The names of Tiptap, prosemirror-math, ProseKit and Milkdown.
const attr = ["latex", "value", "tex"]
const inline: RawTarget = { node: ["math_inline", "inlineMath"], attr, escapes: true }
const block: RawTarget = { node: ["math_block", "blockMath", "math_display"], attr, escapes: true }

/** Half a code span or half a link shows that the two dollars have nothing to do with each other. */
const cutsMarkup = (tex: string): boolean => tex.split("`").length % 2 === 0 || /^[^[]*\]\(/.test(tex)

/** Pandoc's rule, by which prices stay text. */
const isFormula = (tex: string, after: string): boolean => tex === tex.trim() && !/\d/.test(after) && !cutsMarkup(tex)

/** After an opener with text on its line, a blank line ends the search, as it ends a paragraph. */
const isDisplayed = (tex: string): boolean => /^[ \t]*\n/.test(tex) || !/\n[ \t]*\n/.test(tex)

const displayed = (opener: string, closer: string): Feature => [
  raw(opener, closer, { ...inline, accepts: (tex) => tex.trim() !== "" && !cutsMarkup(tex) }),
  rawBlock(opener, closer, { ...block, oneLine: true, accepts: isDisplayed }),
]

/** `$…$`, ``$`…`$`` and `$$…$$`. */
export const math: Feature = [
  raw("$", "$", { ...inline, accepts: isFormula }),
  raw("$`", "`$", { ...inline, escapes: false, accepts: (tex) => /\S/.test(tex) && !tex.includes("`") }),
  ...displayed("$$", "$$"),
]

/** Keeps `$…$` and `$$…$$` as written, for a tool in which math is optional. */
export const verbatimMath: Feature = [
  verbatim("$", "$", { escapes: true, accepts: isFormula }),
  verbatim("$$", "$$", { escapes: true }),
]

/** `\(…\)` and `\[…\]`. */
export const latexMath: Feature = [
  raw("\\(", "\\)", { ...inline, accepts: (tex) => tex.trim() !== "" }),
  ...displayed("\\[", "\\]"),
]
