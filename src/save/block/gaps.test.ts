import { Transform } from "prosemirror-transform"
import { describe, expect, test } from "vitest"
import { hugo, schema } from "../../dialects/index.ts"
import { createMarkdown } from "../../index.ts"

const { parse, serialize, update, open } = createMarkdown(schema, hugo)
const updated = (source, text) => serialize(update(new Transform(parse(source)), text).doc, { source })

const PAIRS = [
  ["Step 2", ": Install\n\n  more"],
  ["# a", "{.wide}"],
  ["a|b\n-|-", "{.wide}"],
  ["{{< c >}}\nd\n{{< /c >}}", "a"],
  ["a", "<div>b</div>"],
]
const quoted = (text) => text.replace(/^(?=(.?))/gm, (_, first) => (first ? "> " : ">"))

describe.each([
  ["at the top level", (text) => `_x_\n\n\n${text}\n\n\n_y_\n`],
  ["in a quote", (text) => `${quoted(`_x_\n\n${text}`)}\n`],
  ["in a long quote", (text) => `${quoted(`${"_x_\n\n".repeat(110)}${text}`)}\n`],
])("%s", (_name, around) => {
  test.each(PAIRS)("an update that only makes %j and %j touch, or stand apart, is saved", (above, below) => {
    const [apart, touching] = ["\n\n", "\n"].map((gap) => around(above + gap + below))
    expect(updated(apart, touching)).toBe(touching)
    expect(updated(touching, apart)).toBe(apart)
  })

  test.each(PAIRS)("a merge keeps the other writer's gap between %j and %j", (above, below) => {
    const [apart, touching] = ["\n\n", "\n"].map((gap) => around(above + gap + below))
    for (const [base, theirs] of [
      [apart, touching],
      [touching, apart],
    ]) {
      const file = open(base)
      const mine = update(new Transform(file.doc), base.replace("_x_", "_z_"))
      expect(file.save(file.receive(mine, theirs).doc)).toBe(theirs.replace("_x_", "_z_"))
    }
  })
})

test("a raw block that an update adds touches the block that it touched in the update's text", () => {
  const text = "Step 2\n: Install\n\n  more\n"
  expect(updated("Step 2\n", text)).toBe(text)
})

test("a raw block does not touch a neighbour that it has only been moved to", () => {
  const source = "- a\n\nb\n<div>c</div>\n"
  const doc = parse(source)
  const from = doc.child(0).nodeSize
  const edited = new Transform(doc).delete(from, from + doc.child(1).nodeSize).doc
  expect(serialize(edited, { source })).toBe("- a\n\n<div>c</div>\n")
})
