// This package beside its peers, in turns, in one process.

import { cpus } from "node:os"
import { exampleSetup } from "prosemirror-example-setup"
import { editingPlugins, schema } from "../dist/schema/index.js"
import { CONTESTANTS, type Contestant, ours } from "./contestants.ts"
import { corpus, documentOf, oneWordEdits } from "./corpus.ts"
import { typing } from "./keystrokes.ts"
import { race, round } from "./timing.ts"

function all(prepare: (contestant: Contestant) => () => unknown): Record<string, () => unknown> {
  return Object.fromEntries(Object.entries(CONTESTANTS).map(([name, contestant]) => [name, prepare(contestant)]))
}

function everyoneHandles(text: string): boolean {
  try {
    return Object.values(CONTESTANTS).every(({ parse, serialize }) => serialize(parse(text)))
  } catch {
    return false
  }
}

const rows: Record<string, object> = {}

function report(work: string, target: number, times: Record<string, number>, per = 1): void {
  const { ours: own = 0, ...peers } = times
  const shown = Object.entries(times).map(([name, time]) => [name, round(time / per)])
  rows[work] = { ratio: round(own / Math.min(...Object.values(peers))), target, ...Object.fromEntries(shown) }
}

const texts = corpus().filter(everyoneHandles)
console.log(
  `${texts.length} READMEs, ${texts.join("").length} characters. Node ${process.version}, ${cpus()[0]?.model}`,
)

const KEYS = " and so it goes on"
const paragraph = ours.parse("Some ordinary words, in a row. ".repeat(13).slice(0, 400))
const editors = {
  ours: typing(paragraph, [...ours.plugins, ...editingPlugins(schema)], KEYS, 500),
  "prosemirror-markdown": typing(paragraph, exampleSetup({ schema, menuBar: false }), KEYS, 500),
}
report("keystroke (µs)", 1, race(editors, 15), (KEYS.length * 500) / 1000)

report(
  "parse (ms)",
  1,
  race(
    all(
      ({ parse }) =>
        () =>
          texts.map((text) => parse(text)),
    ),
    7,
  ),
)

// Serializing keeps nothing from one call to the next, so every round is cold.
const serializers = all(({ parse, serialize }) => {
  const docs = texts.map((text) => parse(text))
  return () => docs.map((doc) => serialize(doc))
})
report("serialize (ms)", 0.7, race(serializers, 9))

const source = documentOf(texts, 100_000)
const savers = all((contestant) => {
  const docs = oneWordEdits(contestant.parse(source), 20)
  return () => docs.map((doc) => (contestant === ours ? ours.serialize(doc, { source }) : contestant.serialize(doc)))
})
report("save, 100 KB (ms)", 0.2, race(savers, 7, 5), 20)

console.table(rows)
console.log("The keystroke row's peer is prosemirror-example-setup.")
process.exit()
