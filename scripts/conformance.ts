// Usage: tsx scripts/conformance.ts [FOLDER...]
// Checks the built package on the READMEs under node_modules, and on what the folders hold: Markdown files,
// and JSON files that list examples as { example, section, markdown }, merges as { dialect, path, base, mine, theirs }
// or commits as { dialect, path, before, after }.
// A folder with the name of a preset is checked under it too.
// The presets' renderers have to be installed, as scripts/renderers/install.sh does.

import { readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { Editor } from "@tiptap/core"
import StarterKit from "@tiptap/starter-kit"
import { EditorState } from "prosemirror-state"
import * as dialects from "../dist/dialects/index.js"
import { createMarkdown } from "../dist/index.js"
import { createCodec } from "../dist/parts.js"
import { schema } from "../dist/schema/index.js"
import { LiveMarkdownKit } from "../dist/tiptap/index.js"
import { readmes } from "../test/readmes.ts"
import { referenceMeaning } from "../test/reference.ts"
import { comparable, referenceDocument } from "../test/reference-document.ts"
import { RESTRUCTURINGS, restructure, rewrittenWords } from "../test/restructure.ts"
import { GFM } from "../test/tiptap.ts"
import { FINDERS, lostConstructs } from "./dialect-conformance.ts"
import { misplacedWords, updatesOnlyWords, wordsOf } from "./live-conformance.ts"
import { type Outcome, randomMerges, realMerge } from "./merge-conformance.ts"
import { RENDERERS } from "./renderers/index.ts"
import { REVIEWS_PER_COMMIT, reviewFaults } from "./review-conformance.ts"
import { BARE_PAGES, changedPages, misshown, randomEntries, SITE_CASES } from "./site-conformance.ts"
import { rawTagsIn } from "./view-conformance.ts"

interface Sample {
  name: string
  text: string
}

const plain = createMarkdown(schema, { onLoss() {} })
const { parse, serialize } = plain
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

function checkTiptapKit(samples: Sample[]): void {
  const extensions = [StarterKit.configure({ code: false }), ...GFM, LiveMarkdownKit.configure({ onLoss() {} })]
  const { markdown } = new Editor({ element: null, extensions })
  const changed = samples.flatMap(({ name, text }) => {
    const [before, after] = [text, markdown.serialize(markdown.parse(text))].map((one) => referenceMeaning(one))
    return before === after ? [] : [name + (verbose ? difference(before, after) : "")]
  })
  report("READMEs that keep their meaning in Tiptap, with the kit", samples.length, changed, 0.95)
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
    const words = wordsOf(state.doc)
    const lines = text.split("\n")
    for (const { from, to } of words.filter((_, index) => index % Math.ceil(words.length / TRIES_PER_FILE) === 0)) {
      const saved = serialize(state.tr.insertText("quince", from, to).doc, { source: text })
      const after = saved.split("\n")
      total++
      if (after.length === lines.length && after.filter((line, index) => line !== lines[index]).length === 1) continue
      failures.push(`${name} at ${from}${verbose ? difference(text, saved) : ""}`)
    }
  }
  report("One-word edits that change one line", total, failures, 0.99)
}

function checkLive(samples: Sample[]): void {
  const rough = samples.filter(({ text }) => !updatesOnlyWords(plain, text)).map(({ name }) => name)
  report("READMEs in which an update of three words touches only those", samples.length, rough, 0.99)
  const maps = samples.map(({ name, text }) => ({ name, ...misplacedWords(plain, text) }))
  const words = maps.reduce((sum, { total }) => sum + total, 0)
  report(
    "Words that the source map has exactly",
    words,
    maps.flatMap(({ name, wrong }) => wrong.map((word) => `${name}: ${word}`)),
    1,
  )
}

async function checkViews(samples: Sample[]): Promise<void> {
  const withHtml = samples.filter(({ text }) => /"type":"html_/.test(JSON.stringify(parse(text))))
  const shown = await rawTagsIn(withHtml.map(({ text }) => text))
  const failures = withHtml.flatMap(({ name }, index) =>
    shown[index]?.length ? `${name}: ${shown[index].join(" ")}` : [],
  )
  report("READMEs with HTML that show no raw tag", withHtml.length, failures, 0.95)
}

const PLACES_PER_EDIT = 2

/** Makes each structural edit at evenly spaced places where it can be made, with the caret after a word. */
function checkRestructuring(title: string, samples: Sample[]): void {
  let total = 0
  const failures: string[] = []
  for (const { name, text } of samples) {
    const doc = parse(text)
    const places: number[] = []
    doc.descendants((node, pos) => {
      const line = node.isTextblock ? node.textBetween(0, node.content.size, "", "x") : ""
      if (line) places.push(pos + 1 + (line.lastIndexOf(" ", line.length / 2) + 1 || line.length))
    })
    for (const [turn, edit] of Object.keys(RESTRUCTURINGS).entries()) {
      const stride = Math.ceil(places.length / PLACES_PER_EDIT)
      for (let start = 0; start < places.length; start += stride) {
        const nearby = places.slice(start + (turn % stride), start + stride)
        const place = nearby.find((pos) => restructure(doc, edit, pos))
        if (place === undefined) continue
        const saved = serialize(restructure(doc, edit, place), { source: text })
        const words = rewrittenWords(text, saved, edit)
        total++
        if (words.length > 0)
          failures.push(
            `${name}, ${edit} at ${place}: ${words.join(" ").slice(0, 100)}${verbose ? difference(text, saved) : ""}`,
          )
      }
    }
  }
  report(`Structural edits of ${title} that keep all else`, total, failures, 0.99)
}

function checkPreset(preset: string, options: object, samples: Sample[]): void {
  for (const [title, target] of Object.entries({ "its types": dialects.schema, "the bundled schema": schema })) {
    const markdown = createMarkdown(target, { ...options, onLoss() {} })
    let all = 0
    const failures = samples.flatMap(({ name, text }) => {
      const { total, lost } = lostConstructs(preset, text, markdown.serialize(markdown.parse(text)))
      all += total
      return lost.map((construct) => `${name}: ${construct.slice(0, 100)}`)
    })
    report(`Constructs of ${preset} that a plain serialize keeps, with ${title}`, all, failures, 1)
  }
}

/** `merged` is the least share of git's conflicts that has to merge. */
function reportMerges(title: string, outcomes: (Outcome & { name: string })[], merged: number): void {
  const [clean, others] = [true, false].map((isClean) =>
    outcomes.filter(({ isCleanInGit }) => isCleanInGit === isClean),
  )
  const wrong = (own: typeof outcomes): string[] =>
    own
      .filter(({ isRight }) => !isRight)
      .map(({ name, git, saved }) => name + (verbose ? difference(git ?? "", saved) : ""))
  report(`${title} that are byte for byte git's clean ones`, clean.length, wrong(clean), 0.98)
  report(`${title} that conflict in git and lose no new word`, others.length, wrong(others), 1)
  const count = others.filter(({ hasConflict }) => !hasConflict).length
  console.log(`${title} that conflict in git and merge: ${count} of ${others.length}`)
  if (count < merged * others.length) process.exitCode = 1
}

function checkRandomMerges(folders: [options: object, samples: Sample[]][]): void {
  const outcomes = folders.flatMap(([options, samples]) => {
    const markdown = createMarkdown(dialects.schema, { ...options, onLoss() {} })
    return samples.flatMap(({ name, text }) => randomMerges(markdown, text).map((outcome) => ({ name, ...outcome })))
  })
  reportMerges("Random merges", outcomes, 0.5)
}

function checkRealMerges(merges: Record<"dialect" | "path" | "base" | "mine" | "theirs", string>[]): void {
  const outcomes = merges.map((one) => {
    const preset: object | undefined = Object.entries(dialects).find(([name]) => name === one.dialect)?.[1]
    return { name: one.path, ...realMerge(createCodec(dialects.schema, { ...preset, onLoss() {} }), one) }
  })
  reportMerges("Real merges", outcomes, 0.58)
}

function checkReviews(commits: Record<"dialect" | "path" | "before" | "after", string>[]): void {
  const faults = commits.flatMap(({ dialect, path, before, after }) => {
    const preset: object | undefined = Object.entries(dialects).find(([name]) => name === dialect)?.[1]
    const markdown = createMarkdown(dialects.schema, { ...preset, onLoss() {} })
    return reviewFaults(markdown, before, after).flatMap((fault, run) => (fault ? `${path} ${run}: ${fault}` : []))
  })
  report("Rejected commits that leave the original and the typing", commits.length * REVIEWS_PER_COMMIT, faults, 1)
}

const files = process.argv
  .slice(2)
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => ({ folder, name })))
  .filter(({ name }) => /\.(json|mdx?|markdown)$/.test(name))
  .map(({ folder, name }): Sample => ({ name, text: readFileSync(join(folder, name), "utf8") }))
const entries = files
  .filter(({ name }) => name.endsWith(".json"))
  .flatMap(({ name, text }) => JSON.parse(text).map((entry: object) => ({ name, ...entry })))
const examples = entries
  .filter((entry) => "example" in entry)
  .map(({ name, example, section, markdown }): Sample => ({ name: `${name} ${example} (${section})`, text: markdown }))
if (examples.length > 0) {
  checkReading(examples)
  checkRoundTrips("Examples", examples)
}
const installed = readmes()
checkRoundTrips("READMEs", installed)
checkTiptapKit(installed)
checkOneWordEdits(installed)
checkLive(installed)
await checkViews(installed)
checkRestructuring("READMEs", installed)
const documents = files.filter(({ name }) => !name.endsWith(".json"))
if (documents.length > 0) checkRestructuring("other files", documents)
const presets = Object.entries(dialects).filter(([name]) => name in FINDERS)
const filesOf = (preset: string): Sample[] => documents.filter(({ name }) => dirname(name) === preset)
for (const [preset, options] of presets) if (filesOf(preset).length > 0) checkPreset(preset, options, filesOf(preset))
checkRandomMerges(
  documents.length > 0
    ? presets.map(([preset, options]) => [options, filesOf(preset)])
    : [[{}, installed.slice(0, 50)]],
)
const merges = entries.filter((entry) => "theirs" in entry)
if (merges.length > 0) checkRealMerges(merges)
const commits = entries.filter((entry) => "after" in entry)
if (commits.length > 0) checkReviews(commits)
for (const preset of Object.keys(RENDERERS)) {
  const { total, failures } = await misshown(preset, [...SITE_CASES, ...randomEntries()])
  report(`Texts that ${preset}'s renderer shows as they were entered`, total, failures, 1)
  report(`Bare URLs that look the same under ${preset}`, BARE_PAGES.length, await changedPages(preset, BARE_PAGES), 1)
  const own = filesOf(preset)
  if (own.length > 0) report(`Pages of ${preset} that look the same`, own.length, await changedPages(preset, own), 0.9)
}
