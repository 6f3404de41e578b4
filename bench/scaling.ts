// How time and memory grow with the input. Each input runs in a process of its own, whose heap can be limited.

import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { createMarkdown } from "../dist/index.js"
import { schema } from "../dist/schema/index.js"
import { corpus } from "./corpus.ts"
import { documentOf } from "./documents.ts"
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
  ...Object.fromEntries(
    ["- a\n", "a\n\n", "*a ", "[a", "**a\n\n"].map((unit) => [JSON.stringify(unit), repeated(unit)]),
  ),
  "unclosed `": (size) =>
    Array.from({ length: Math.sqrt(2 * size) }, (_, index) => `a${"`".repeat(index + 1)}`).join(""),
}

const HUGE: Record<string, Input> = {
  ...INPUTS,
  "too much text": (size) => repeated("a ")(size * 2),
  "nested lists": (size) => `${repeated("- ")(size)}a`,
  "sparse tables": repeated(`${"|a".repeat(200)}\n${"|-".repeat(200)}\n${"a\n".repeat(300)}\n`),
}

function measure(text: string): object {
  const { parse: parsing = 0 } = race({ parse: () => parse(text) }, 3, 1)
  const doc = parse(text)
  const { serialize: serializing = 0 } = race({ serialize: () => serialize(doc) }, 3, 1)
  return { "parse (ms)": round(parsing), "serialize (ms)": round(serializing) }
}

function attempt(text: string): object {
  const start = performance.now()
  let result = "parsed"
  try {
    const doc = parse(text)
    if (text.length <= 1e6) serialize(doc)
  } catch (error) {
    result = error.code
  }
  return { result, "time (ms)": round(performance.now() - start) }
}

function apart(task: "measure" | "attempt", input: string, ...flags: string[]): object {
  const args = [...process.execArgv, "--expose-gc", ...flags, fileURLToPath(import.meta.url), task]
  return JSON.parse(execFileSync(process.execPath, args, { input, encoding: "utf8" }))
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
if (task) console.log(JSON.stringify((task === "measure" ? measure : attempt)(readFileSync(0, "utf8"))))
else {
  const table = (inputs: Record<string, Input>, sizes: number[], run: (text: string) => object): void => {
    const rows = Object.entries(inputs).flatMap(([name, input]) =>
      sizes.map((mb) => [`${name}, ${mb} MB`, run(input(mb * 1e6))]),
    )
    console.table(Object.fromEntries(rows))
  }
  table(INPUTS, [0.2, 2], (text) => apart("measure", text))
  table(INPUTS, [1], (text) => apart("attempt", text, "--max-old-space-size=256"))
  table(HUGE, [19], (text) => apart("attempt", text, "--max-old-space-size=1024"))
  console.table(keystrokes())
}
