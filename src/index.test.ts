import { expect, test } from "vitest"
import manifest from "../package.json"

const EXPORTS = {
  ".": ["MarkdownError", "createMarkdown", "decodeText", "visit"],
  "./parts": ["createCodec", "markdownPlugins", "open", "save", "sourceMap", "stream", "update"],
  "./matcher": ["balanced", "commonmark", "matchUpstream", "slack"],
  "./typing": ["typingPlugins"],
  "./syntax": [
    "autolinks",
    "basic",
    "classicMarkdown",
    "container",
    "enclosed",
    "entities",
    "fence",
    "pattern",
    "plain",
    "raw",
    "rawBlock",
    "reserved",
    "split",
    "sticky",
    "tag",
    "titled",
    "unspaced",
    "verbatim",
  ],
  "./schema": [
    "addTableColumn",
    "addTableRow",
    "editingPlugins",
    "marks",
    "nodes",
    "removeTableColumn",
    "removeTableRow",
    "schema",
  ],
  "./dialects": [
    "admonitions",
    "callouts",
    "chat",
    "cjkEmphasis",
    "comments",
    "containers",
    "details",
    "directives",
    "docusaurus",
    "github",
    "highlights",
    "hugo",
    "indentedBodies",
    "inlineTags",
    "jekyll",
    "latexMath",
    "liquid",
    "marks",
    "math",
    "mdx",
    "mkdocs",
    "noSingleTilde",
    "nodes",
    "obsidian",
    "schema",
    "shortcodes",
    "tomlFrontMatter",
    "verbatimMath",
    "vitepress",
    "vueTemplates",
    "wikilinks",
  ],
  "./tiptap": ["LiveMarkdown", "LiveMarkdownKit", "Markdown"],
  "./views": ["previews", "renderHtml", "sourceField"],
  "./snippets": ["extractSnippet", "snippetFiles", "syncSnippets"],
}

test("the entry points", () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(EXPORTS), "./style.css", "./package.json"])
})

test.each(Object.entries(EXPORTS))("the exports of %s", async (entry, names) => {
  const path = manifest.exports[entry].default.replace("./dist", ".").replace(/js$/, "ts")
  expect(Object.keys(await import(path)).sort()).toEqual(names)
})
