import { expect, test } from "vitest"
import manifest from "../package.json"

const EXPORTS = {
  ".": ["MarkdownError", "createMarkdown", "decodeText", "visit"],
  "./matcher": ["balanced", "commonmark", "matchUpstream", "slack"],
  "./typing": ["typingPlugins"],
  "./syntax": ["basic", "container", "enclosed", "fence", "pattern", "split", "sticky", "tag"],
  "./schema": ["editingPlugins", "marks", "nodes", "schema"],
  "./tiptap": ["LiveMarkdown"],
  "./snippets": ["extractSnippet", "snippetFiles", "syncSnippets"],
}

test("the entry points", () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(EXPORTS), "./style.css", "./package.json"])
})

test.each(Object.entries(EXPORTS))("the exports of %s", async (entry, names) => {
  const path = manifest.exports[entry].default.replace("./dist", ".").replace(/js$/, "ts")
  expect(Object.keys(await import(path)).sort()).toEqual(names)
})
