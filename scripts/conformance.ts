// Usage: tsx scripts/conformance.ts [FOLDER]
// Checks the built package on the READMEs under node_modules, and the examples in FOLDER's JSON files: lists of { example, section, markdown }.

import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { EditorState } from "prosemirror-state"
import { createMarkdown } from "../dist/index.js"
import { schema } from "../dist/schema/index.js"
import { readmes } from "../test/readmes.ts"
import { referenceMeaning } from "../test/reference.ts"
import { comparable, referenceDocument } from "../test/reference-document.ts"

interface Sample {
  name: string
  text: string
}

const { parse, serialize } = createMarkdown(schema, { onLoss() {} })
const verbose = Boolean(process.env.VERBOSE)

function report(title: string, total: number, failures: string[], required: number): void {
  const passed = total - failures.length
  console.log(`${title}: ${passed} of ${total} (${((100 * passed) / total).toFixed(1)}%)`)
  for (const failure of failures) console.log(`  ${failure}`)
  if (!(passed / total >= required)) process.exitCode = 1
}

function difference(a: string, b: string): string {
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  return [a, b].map((text) => `\n    ${JSON.stringify(text.slice(Math.max(0, at - 60), at + 100))}`).join("")
}

function checkRoundTrips(title: string, samples: Sample[]): void {
  const changed = samples.flatMap(({ name, text }) => {
    const [before, after] = [referenceMeaning(text), referenceMeaning(serialize(parse(text)))]
    return before === after ? [] : [name + (verbose ? difference(before, after) : "")]
  })
  report(`${title} that keep their meaning`, samples.length, changed, 0.99)

  const stored = samples.map(({ text }) => JSON.stringify(parse(text)))
  const rewritten = samples.filter(
    ({ text }, index) => serialize(schema.nodeFromJSON(JSON.parse(stored[index] ?? "")), { source: text }) !== text,
  )
  report(
    `${title} that are saved byte for byte`,
    samples.length,
    rewritten.map(({ name }) => name),
    1,
  )
}

/** A link with no text is kept as raw HTML, since a mark cannot hold it. */
const hasEmptyLink = ({ text }: Sample): boolean => /^\[\]\(/.test(text)

function checkReading(all: Sample[]): void {
  const samples = all.filter((sample) => !hasEmptyLink(sample))
  const misread = samples.flatMap(({ name, text }) => {
    const [ours, theirs] = [parse(text, { crossParagraphs: false }), referenceDocument(text)].map(comparable)
    return ours === theirs ? [] : [name + (verbose ? difference(ours, theirs) : "")]
  })
  report("Examples that are read as micromark reads them", samples.length, misread, 1)
}

const TRIES_PER_FILE = 20

/** Replaces evenly spaced words, one at a time, wherever they stand. */
function checkOneWordEdits(samples: Sample[]): void {
  let total = 0
  const failures: string[] = []
  for (const { name, text } of samples) {
    const state = EditorState.create({ doc: parse(text) })
    const words: [number, number][] = []
    state.doc.descendants((node, pos) => {
      for (const { 0: word, index } of node.text?.matchAll(/\p{L}{2,}/gu) ?? [])
        words.push([pos + index, pos + index + word.length])
    })
    const lines = text.split("\n")
    for (const [from, to] of words.filter((_, index) => index % Math.ceil(words.length / TRIES_PER_FILE) === 0)) {
      const saved = serialize(state.tr.insertText("quince", from, to).doc, { source: text })
      const after = saved.split("\n")
      total++
      if (after.length === lines.length && after.filter((line, index) => line !== lines[index]).length === 1) continue
      failures.push(`${name} at ${from}${verbose ? difference(text, saved) : ""}`)
    }
  }
  report("One-word edits that change one line", total, failures, 0.99)
}

const [folder] = process.argv.slice(2)
if (folder) {
  const examples = readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .flatMap((file): Sample[] => {
      const list: { example: number; section: string; markdown: string }[] = JSON.parse(
        readFileSync(join(folder, file), "utf8"),
      )
      return list.map(({ example, section, markdown }) => ({ name: `${file} ${example} (${section})`, text: markdown }))
    })
  checkReading(examples)
  checkRoundTrips("Examples", examples)
}
const installed = readmes()
checkRoundTrips("READMEs", installed)
checkOneWordEdits(installed)
