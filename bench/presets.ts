// What a preset costs: a parse of ordinary files over one without it, and how the time grows with openers that never close.

import { chat, docusaurus, github, hugo, jekyll, mkdocs, obsidian, schema, vitepress } from "../dist/dialects/index.js"
import { createMarkdown } from "../dist/index.js"
import { corpus } from "./corpus.ts"
import { race, round } from "./timing.ts"

const MATH = ["$a ", "a $$\n", "$$a\n", "$`a ", "\\$", "> $$ a\n\n"]
const TEMPLATES = ["{{ a ", "{{ a\n", "{% a\n", "[a]({{ ", "<a {% ", "{{ a }}"]

const PRESETS: Record<string, [options: object, openers: string[]]> = {
  github: [github, [...MATH, "<details>\n\n", "<details><summary>", "<kbd>a "]],
  chat: [chat, [...MATH, "\\(a ", "\\[ a\n", "**注："]],
  obsidian: [obsidian, ["[[a ", "![[", "[[a]", "%% a\n\n%", "> [!a", "==a "]],
  docusaurus: [
    docusaurus,
    ["{a ", "{a\n", "{'", "{`", "{/*", "<A ", "<A b={", '<A b="', "<A\n", "import {\n", ":::a[", "<A>\n```\n\n"],
  ],
  vitepress: [vitepress, [...TEMPLATES, "{#a ", "<a @b ", "::: a\n:::\n"]],
  hugo: [hugo, [...TEMPLATES, "{{< a >}}\n", "{{< a\n", "+++\n"]],
  jekyll: [jekyll, [...TEMPLATES, "{% raw %}\n", "{% highlight a ", "{: a "]],
  mkdocs: [mkdocs, ['!!! a "', '=== "\n', "!!! a\n", "::: a\n"]],
}

const texts = corpus()
const plain = createMarkdown(schema, { onLoss() {} })
const rows = Object.entries(PRESETS).map(([name, [options, openers]]) => {
  const { parse, serialize } = createMarkdown(schema, { ...options, onLoss() {} })
  const times = race(
    { with: () => texts.map((text) => parse(text)), without: () => texts.map((text) => plain.parse(text)) },
    11,
    5,
  )
  const growths = openers.map((opener) => {
    const [small, large] = [20_000, 200_000].map((size) => opener.repeat(size / opener.length))
    const { once, tenfold } = race(
      { once: () => serialize(parse(small)), tenfold: () => serialize(parse(large)) },
      3,
      1,
    )
    return { opener, growth: tenfold / once }
  })
  const [worst] = growths.sort((a, b) => b.growth - a.growth)
  return [
    name,
    {
      "parse, over none": round(times.with / times.without),
      "10 × the openers": round(worst.growth),
      of: worst.opener,
    },
  ]
})
console.table(Object.fromEntries(rows))
