// This package beside its peers, in turns, in one page.

import type { Node } from "prosemirror-model"
import { CONTESTANTS, type Contestant, ours } from "./contestants.ts"
import { costs } from "./costs.ts"
import { documentOf, savesAfter } from "./documents.ts"
import { streamMilkdown, streamOurs } from "./streaming.ts"
import { race, round } from "./timing.ts"

type Task = () => unknown

const all = (prepare: (contestant: Contestant) => Task): Record<string, Task> =>
  Object.fromEntries(Object.entries(CONTESTANTS).map(([name, contestant]) => [name, prepare(contestant)]))

function everyoneHandles(text: string): boolean {
  try {
    return Object.values(CONTESTANTS).every(({ parse, serialize }) => serialize(parse(text)))
  } catch {
    return false
  }
}

function row(target: number, times: Record<string, number>, per = 1): object {
  const { ours: own = 0, ...peers } = times
  const shown = Object.entries(times).map(([name, time]) => [name, round(time / per)])
  return { ratio: round(own / Math.min(...Object.values(peers))), target, ...Object.fromEntries(shown) }
}

const KEYS = " and so it goes on"
const REPEATS = 200
const SAVES = 10

/** Offers each key to the text-input handlers, in the state that the keys before it have left. */
function keystrokes({ view }: Contestant): Task {
  view.dispatch(view.state.tr.insertText("Some ordinary words, in a row. ".repeat(13).slice(0, 400)))
  const strokes = [...KEYS].map((key) => {
    const { state } = view
    view.dispatch(state.tr.insertText(key))
    return { key, state }
  })
  return () => {
    for (let count = 0; count < REPEATS; count++) {
      for (const { key, state } of strokes) {
        const { head } = state.selection
        view.state = state
        view.someProp("handleTextInput", (handle) => handle(view, head, head, key, () => state.tr))
      }
    }
  }
}

async function streams(text: string): Promise<object> {
  const warmUp = text.slice(0, 5000)
  await streamOurs(warmUp)
  await streamMilkdown(warmUp)
  return row(0.1, { ours: await streamOurs(text), Milkdown: await streamMilkdown(text) })
}

/** How many times longer a stream of 100 KB takes than one of 10 KB, as the median of five. */
async function growth(head: string, line: string): Promise<object> {
  async function ratio(isShown: boolean): Promise<number> {
    const timeFor = (size: number): Promise<number> => streamOurs(head + line.repeat(size / line.length), isShown)
    await timeFor(10_000)
    const ratios: number[] = []
    for (let count = 0; count < 5; count++) ratios.push((await timeFor(100_000)) / (await timeFor(10_000)))
    return round(ratios.sort((a, b) => a - b)[2])
  }
  return { ratio: await ratio(false), target: 10, "in a view": await ratio(true) }
}

async function compare(readmes: string[]): Promise<object> {
  const texts = readmes.filter(everyoneHandles)
  const parsers = all((contestant) => () => texts.map((text) => contestant.parse(text)))
  // Serializing keeps nothing from one call to the next, so every round is cold.
  const serializers = all(({ parse, serialize }) => {
    const docs = texts.map((text) => parse(text))
    // Reading a character makes the engine join a string that was built in pieces.
    return () => docs.map((doc) => serialize(doc).charCodeAt(0))
  })
  const rows = {
    "keystroke (µs)": row(0.5, race(all(keystrokes), 15), (KEYS.length * REPEATS) / 1000),
    "parse (ms)": row(0.6, race(parsers, 15, 5)),
    "serialize (ms)": row(0.5, race(serializers, 21)),
  }
  // No result of a save is read, since joining so long a string costs the engine more than the save does.
  const small = documentOf(texts, 100_000)
  const savers = all((contestant) => {
    const save = (doc: Node): string =>
      contestant === ours ? ours.serialize(doc, { source: small }) : contestant.serialize(doc)
    return savesAfter(contestant.parse(small), 20, SAVES, save)
  })
  const saves = row(0.2, race(savers, 7), SAVES)

  const large = documentOf(texts, 1_000_000)
  const doc = ours.parse(large)
  const save = savesAfter(doc, 100, SAVES, (edited) => ours.serialize(edited, { source: large }))
  const times = race({ save, full: () => ours.serialize(doc) }, 7)
  const [one, full] = [times.save / SAVES, times.full]
  return {
    corpus: `${texts.length} READMEs, ${texts.join("").length} characters`,
    rows: {
      ...rows,
      "save in 100 KB after 20 edits (ms)": saves,
      ...costs(texts),
      "stream 50 KB (ms)": await streams(documentOf(texts, 50_000)),
      "stream 10 × one list": await growth("", "- an item with **bold** and [a link](/b)\n"),
      "stream 10 × one code block": await growth("```js\n", "const a = b * c // note\n"),
      "save in 1 MB after 100 edits (ms)": {
        ratio: round(one / full),
        target: 0.1,
        ours: round(one),
        "our serialize": round(full),
      },
    },
  }
}

Object.assign(window, { compare })
