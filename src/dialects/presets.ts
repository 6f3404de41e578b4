import type { MarkdownOptions } from "../index.ts"
import type { Definition, Feature } from "../syntax/index.ts"
import { admonitions, indentedBodies } from "./admonitions.ts"
import { callouts } from "./callouts.ts"
import { cjkEmphasis } from "./cjk.ts"
import { comments } from "./comments.ts"
import { details } from "./details.ts"
import { containers, directives } from "./directives.ts"
import { highlights } from "./highlights.ts"
import { latexMath, math, verbatimMath } from "./math.ts"
import { mdx } from "./mdx.ts"
import { cmarkGfm } from "./readers/cmark-gfm.ts"
import { goldmark } from "./readers/goldmark.ts"
import { kramdown } from "./readers/kramdown.ts"
import { markdownIt } from "./readers/markdown-it.ts"
import { pythonMarkdown } from "./readers/python-markdown.ts"
import { inlineTags } from "./tags.ts"
import { liquid, shortcodes, vueTemplates } from "./templates.ts"
import { noSingleTilde } from "./tildes.ts"
import { tomlFrontMatter } from "./toml.ts"
import { wikilinks } from "./wikilinks.ts"

/** Options for `createMarkdown`. */
export interface Preset extends MarkdownOptions {
  syntax: readonly (Definition | Feature)[]
}

// Each is spelled out in full, since a bundler cannot drop an object that spreads another.

export const github: Preset = { syntax: [math, details, inlineTags, cmarkGfm], autolinks: "bare" }

/** For the answers of language models. */
export const chat: Preset = {
  syntax: [math, latexMath, cjkEmphasis, noSingleTilde],
  autolinks: "bare",
  softBreaks: "keep",
}

export const obsidian: Preset = {
  syntax: [math, wikilinks, callouts, highlights, comments],
  autolinks: "bare",
  softBreaks: "keep",
  hardBreak: "<br>",
}

export const docusaurus: Preset = {
  syntax: [directives, mdx],
  autolinks: "bare",
  softBreaks: "keep",
  hardBreak: "<br />",
}

export const vitepress: Preset = {
  syntax: [containers, vueTemplates, verbatimMath, cjkEmphasis, markdownIt],
  autolinks: "bare",
  softBreaks: "keep",
}

export const hugo: Preset = { syntax: [tomlFrontMatter, shortcodes, goldmark], autolinks: "bare", softBreaks: "keep" }

// Neither kramdown nor Python-Markdown reads a backslash as a break.

export const jekyll: Preset = { syntax: [liquid, kramdown], autolinks: "angle", softBreaks: "keep", hardBreak: "<br>" }

export const mkdocs: Preset = {
  syntax: [admonitions, indentedBodies, pythonMarkdown],
  autolinks: "angle",
  softBreaks: "keep",
  hardBreak: "<br>",
  indent: 4,
}
