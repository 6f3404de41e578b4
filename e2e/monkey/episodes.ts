// What the monkey does: a document, and moves as data.

import fc from "fast-check"
import { readmes } from "../../test/readmes.ts"

const BLOCKS = [
  "# Garden plan",
  "## Beds and *paths*",
  "Rake the leaves before rain.",
  "Sow **early peas** in `cold` soil, see [the map](/map) first.",
  "`mulch` keeps weeds down\\\nand water in",
  "A wrapped line\ngoes on here ![badge](/b.png) and <kbd>Ctrl</kbd> too",
  "- apples\n- pears\n- plums",
  "* tools\n  * spade\n  * fork\n    * handle\n* seeds",
  "1. dig deep\n2. add `compost`\n3. water well",
  "3) loose one\n\n   more of it\n\n4) loose two\n\n   ```sh\n   pump on\n   ```",
  "- [ ] prune roses\n- [x] clean shed\n  - [ ] oil hinge",
  "> quoted advice\n>\n> second thought",
  "> [!NOTE]\n> frost tonight\n> - cover beans",
  "```py\nif dry:\n    water(all)\nrest()\n```",
  "```sh [npm]\nnpm start\n```",
  "| Crop | Yield |\n| :-- | --: |\n| kale | **high** |\n| leek | low |",
  "| Day | Job | Who |\n| --- | :-: | --- |\n| mon |  |  |\n|  |  |  |\n| wed | hoe | ann |",
  "- [ ] weed\n- [ ] count\n\n  | Pot | Seed |\n  | --- | --- |\n  | red | dill |",
  "---",
  '<div align="center">\nraw block\n</div>',
  "<!-- hidden remark -->",
  "<center>\n\nmiddle words\n\n</center>",
  "<details>\n<summary>Extra</summary>\n\ntucked away\n\n</details>",
  'Some <u>lined words</u> and <a href="/x">tagged link</a> here',
  "Noted claim[^n] stands.\n\n[^n]: proof text",
]

const MATH = ["Area is $x^2$ metres", "$$\nsum = total\n$$"]

const PRESET_BLOCKS = {
  github: [...MATH, "<details>\n<summary>More facts</summary>\n\nfolded text\n\n</details>"],
  obsidian: [
    ...MATH,
    "See [[Other note]] and ==this== **[[Bold]]**",
    "> [!tip] Good title\n> callout body",
    "> [!info] Sums\n> | Bed | Size |\n> | --- | --- |\n> | north | wide |",
  ],
  docusaurus: [
    ":::tip[Own title]\n\ninner words\n\n:::",
    "<Tabs group={one} />",
    "<Intro>\n\nframed words\n\n</Intro>",
    "Press <Key name={up} /> twice",
  ],
  vitepress: ["::: warning Take care\ninner words\n:::", "Hello {{ name }} there"],
  mkdocs: ['!!! note "Own title"\n\n    inner words'],
}

const KEYS = `Enter Enter Enter Shift+Enter Mod+Enter Backspace Backspace Backspace Delete Delete Tab Tab Shift+Tab
  Left Right Up Down Home End Shift+Left Shift+Right Shift+Up Shift+Down Shift+End Mod+A
  Mod+B Mod+E Mod+Z Mod+Shift+Z Mod+X Mod+C Mod+V Mod+V`.split(/\s+/)

const TEXTS = ["a", "oak ", " ", "|", "*", "`", "$", "- ", "1. ", "[] ", "# ", "> ", "  - ", "**b**", "`c`", "<br>"]

const LINES = ["```js {1}", "| a | b |", "<!-- c -->", "<hr>"].map((line) => `{Enter}${line}{Enter}`)

/** Tables as other apps put them on the clipboard. */
const TABLES = [
  { text: "| one | two |\n| :-: | --- |\n| three | four |" },
  { text: "| one |\n| --- |\n| two |\n| three |" },
  { text: "one\ttwo\tthree\tfour", html: "<table><tr><td>one<td>two<td>three<td>four</table>" },
  { text: "one\ntwo\tthree", html: "<table><caption>one</caption><tr><td>two<td>three</table>" },
  { text: "one\ntwo\tthree", html: "<table><tr><td colspan=2>one<tr><td>two<td>three</table>" },
  { text: "one\ttwo\nthree\nfour", html: "<table><tr><td rowspan=2>one<td>two<tr><td>three<tr><td>four</table>" },
]

const dice = fc.noBias(fc.nat(2 ** 20))
const place = (kinds, region) => fc.record({ kind: fc.constantFrom(...kinds), dice, region: fc.constant(region) })
const CARETS = ["start", "end", "inside"]
const WHOLE_LINES = ["start to start", "start to end", "end to end"]
const inTable = place([...CARETS, "word", "range", "cells", "cells"], "table")

const move = (weight, name, fields) => ({ weight, arbitrary: fc.record({ name: fc.constant(name), ...fields }) })
const keys = (weight, list) => move(weight, "type", { keys: fc.constantFrom(...list) })

const moves = fc.oneof(
  move(6, "select", { at: place(CARETS) }),
  move(4, "select", { at: place(["word", "range", ...WHOLE_LINES]) }),
  move(2, "select", { at: inTable }),
  move(1, "click", { at: place(CARETS) }),
  keys(
    14,
    KEYS.map((key) => `{${key}}`),
  ),
  keys(5, TEXTS),
  keys(1, LINES),
  move(1, "leave", {}),
  move(2, "shift", { key: fc.constantFrom("{Alt+Up}", "{Alt+Down}") }),
  move(2, "putBack", { at: place(["word", ...WHOLE_LINES]) }),
  move(2, "moveLines", { at: place(["start to start"], "prose"), to: place(["start"], "prose") }),
  move(2, "copyText", { at: place(["range", "to a break", ...WHOLE_LINES]), to: place(["start", "end"], "prose") }),
  move(1, "drag", { at: place(["word", "range", ...WHOLE_LINES]), to: place(CARETS) }),
  move(1, "drag", { at: place(["range", "cells"], "table"), to: place(CARETS, "table") }),
  move(2, "copyCells", { at: place(["range", "start to end", "cells"], "table"), to: inTable }),
  move(1, "pasteTable", { clipboard: fc.constantFrom(...TABLES), to: inTable }),
  move(1, "copyWord", { at: place(["plain word"]), to: place(CARETS) }),
)

const realTexts = []

/** Some neighbouring blocks of a README, from one heading on. */
function realBlocks([file, start]) {
  if (realTexts.length === 0) realTexts.push(...readmes().map(({ text }) => text))
  const sections = realTexts[file % realTexts.length].split(/\n\n(?=##+ )/).filter((text) => text.length < 1200)
  return [sections[start % sections.length]?.trim() || BLOCKS[0]]
}

function episodesUnder(host, preset) {
  const own = fc.shuffledSubarray([...BLOCKS, ...(PRESET_BLOCKS[preset] ?? [])], { minLength: 3, maxLength: 6 })
  const special = fc.subarray(["---\ntitle: Notes\n---", ...(PRESET_BLOCKS[preset] ?? [])], {
    maxLength: preset ? 2 : 1,
  })
  const blocks = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(special, own).map((parts) => [...new Set(parts.flat())]) },
    { weight: preset ? 0 : 2, arbitrary: fc.tuple(dice, dice).map(realBlocks) },
  )
  return fc.record({
    host: fc.constant(host),
    preset: fc.constant(preset),
    blocks,
    moves: fc.array(moves, { minLength: 20, maxLength: 20 }),
  })
}

export function episodesOf(host, hasPreset, seed, numRuns) {
  const presets = hasPreset ? Object.keys(PRESET_BLOCKS) : [undefined]
  return fc.sample(fc.noBias(fc.oneof(...presets.map((preset) => episodesUnder(host, preset)))), { seed, numRuns })
}
