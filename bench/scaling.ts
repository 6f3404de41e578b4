// How time and memory grow with the input. Each input runs in a process of its own, so that its peak can be read.

import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { createMarkdown } from "../dist/index.js"
import { schema } from "../dist/schema/index.js"
import { corpus } from "./corpus.ts"
import { documentOf, oneWordEdits } from "./documents.ts"
import { typing } from "./keystrokes.ts"
import { race, round } from "./timing.ts"

const { parse, serialize, plugins } = createMarkdown(schema, { onLoss() {} })
type Input = (size: number) => string

const repeated =
  (unit: string): Input =>
  (size: number) =>
    unit.repeat(size / unit.length)

const INPUTS: Record<string, Input> = {
  READMEs: (size) => documentOf(corpus(), size),
  "unclosed *": repeated("*a "),
  "unclosed [": repeated("[a "),
  "unclosed <": repeated("<a "),
  "unclosed `": (size) =>
    Array.from({ length: Math.sqrt(2 * size) }, (_, index) => `a${"`".repeat(index + 1)}`).join(""),
  "loose openers": repeated("**a b\n\n"),
}

const REFUSED: Record<string, Input> = {
  "too much text": (size) => repeated("a ")(size * 2),
  "nested quotes": repeated(">"),
  "nested lists": (size) => `${repeated("- ")(size)}a`,
  "lazy lines": repeated("> # a\nb\n"),
  "sparse tables": repeated(`${"|a".repeat(200)}\n${"|-".repeat(200)}\n${"a\n".repeat(300)}\n`),
}

function measure(text: string): object {
  const isLarge = text.length > 2e6
  globalThis.gc?.()
  const before = process.memoryUsage.rss()
  const doc = parse(text)
  serialize(doc)
  const peak = Math.max(0, process.resourceUsage().maxRSS * 1024 - before)
  const times = race({ parse: () => parse(text), serialize: () => serialize(doc) }, isLarge ? 1 : 5, isLarge ? 0 : 2)
  return {
    "parse (ms)": round(times.parse ?? 0),
    "serialize (ms)": round(times.serialize ?? 0),
    "peak (MB)": Math.round(peak / 1e6),
  }
}

function refuse(text: string): object {
  const start = performance.now()
  try {
    parse(text)
    return { code: "accepted" }
  } catch (error) {
    return { code: error.code, "time (ms)": round(performance.now() - start) }
  }
}

function apart(task: "measure" | "refuse", input: string, ...flags: string[]): object {
  const args = [...process.execArgv, "--expose-gc", ...flags, fileURLToPath(import.meta.url), task]
  return JSON.parse(execFileSync(process.execPath, args, { input, encoding: "utf8" }))
}

function saves(): object {
  const source = documentOf(corpus(), 1e6)
  const doc = parse(source)
  const edits = oneWordEdits(doc, 100)
  const { full = 0, save = 0 } = race(
    { full: () => serialize(doc), save: () => edits.map((edit) => serialize(edit, { source })) },
    9,
  )
  const one = save / edits.length
  return { "serialize (ms)": round(full), "save (ms)": round(one), "share (%)": round((100 * one) / full) }
}

function keystrokes(): object {
  const paragraph = (size: number): string => "Some ordinary words. ".repeat(size / 21)
  const docs = {
    "400 characters": paragraph(400),
    "400, after 1 MB": `${documentOf(corpus(), 1e6)}\n\n${paragraph(400)}`,
    "10,000 characters": paragraph(10_000),
    "100,000 characters": paragraph(100_000),
  }
  const rows = Object.entries(docs).map(([name, text]) => {
    const doc = parse(text)
    const tasks = {
      "no plugin": typing(doc, [], "a", 1000),
      letter: typing(doc, plugins, "a", 1000),
      "closer with no opener": typing(doc, plugins, "*", 1000),
    }
    return [
      name,
      Object.fromEntries(Object.entries(race(tasks, 7, 3)).map(([task, time]) => [`${task} (µs)`, round(time)])),
    ]
  })
  return Object.fromEntries(rows)
}

const [task] = process.argv.slice(2)
if (task) console.log(JSON.stringify((task === "measure" ? measure : refuse)(readFileSync(0, "utf8"))))
else {
  const sizes = Object.entries(INPUTS).flatMap(([name, input]) =>
    [0.1, 1, 10].map((mb) => [`${name}, ${mb} MB`, apart("measure", input(mb * 1e6))]),
  )
  console.table(Object.fromEntries(sizes))
  const refusals = Object.entries(REFUSED).map(([name, input]) => [
    name,
    apart("refuse", input(19e6), "--max-old-space-size=512"),
  ])
  console.table(Object.fromEntries(refusals))
  console.table({ "one word in 1 MB": saves() })
  console.table(keystrokes())
}
