import fc from "fast-check"
import { Schema } from "prosemirror-model"
import { expect, test } from "vitest"
import { runs } from "../../test/generators.ts"
import { createMarkdown } from "../index.ts"
import { marks, nodes } from "../schema/index.ts"

const shown = ({ attrs }) => attrs.word
const word = { word: { default: "" } }
const flagged = (spec, name) => ({ ...spec, attrs: { ...spec.attrs, [name]: { default: false } } })

/** The bundled schema, and types that Markdown knows nothing of. */
const schema = new Schema({
  nodes: {
    ...nodes,
    bullet_list: { ...nodes.bullet_list, content: "(list_item | todo | line)+" },
    list_item: flagged(nodes.list_item, "done"),
    table_row: { ...nodes.table_row, content: "(table_cell | table_header | top_cell)*" },
    table_cell: flagged(nodes.table_cell, "isHeader"),
    top_cell: nodes.table_header,
    todo: { content: "block+" },
    line: { content: "inline*" },
    panel: { content: "block+", group: "block" },
    caption: { content: "inline*", group: "block" },
    video: { group: "block" },
    card: { group: "block", attrs: word, leafText: shown },
    icon: { inline: true, group: "inline" },
    person: { inline: true, group: "inline", attrs: word, toText: ({ node }) => shown(node) },
    chip: { inline: true, group: "inline", content: "(text | person)+" },
  },
  marks: { ...marks, colour: {} },
})
const UNKNOWN = ["top_cell", "todo", "line", "panel", "caption", "video", "card", "icon", "person", "chip", "colour"]
const { parse, serialize } = createMarkdown(schema)

const text = fc.stringMatching(/^[a-z*_[`#]{1,4}$/).map((middle) => `w${middle}w`)
const some = (child) => fc.array(child, { minLength: 1, maxLength: 3 })
const holding = (name, child, attrs = fc.constant(null)) =>
  fc.tuple(attrs, some(child)).map((given) => schema.node(name, ...given))
const leaf = (name) => text.map((own) => schema.node(name, { word: own }))
const plain = text.map((own) => schema.text(own))
const inline = fc.oneof(
  plain,
  text.map((own) => schema.text(own, [schema.mark("colour")])),
  leaf("icon"),
  leaf("person"),
  holding("chip", fc.oneof(plain, leaf("person"))),
)
const { block } = fc.letrec((tie) => {
  const inner = tie("block")
  const item = fc.oneof(
    holding("list_item", inner, fc.record({ done: fc.boolean() })),
    holding("todo", inner),
    holding("line", inline),
  )
  const cell = fc.oneof(holding("table_cell", inner, fc.record({ isHeader: fc.boolean() })), holding("top_cell", inner))
  return {
    block: fc.oneof(
      { maxDepth: 2 },
      holding("paragraph", inline),
      holding("caption", inline),
      leaf("video"),
      leaf("card"),
      holding("panel", inner),
      holding("bullet_list", item),
      holding("table", holding("table_row", cell)),
    ),
  }
})

function written(doc, options) {
  const losses = []
  return { text: serialize(doc, { ...options, onLoss: (loss) => losses.push(loss) }), losses }
}

test("law 7: nothing disappears without a loss, and a loss takes no text", () => {
  fc.assert(
    fc.property(holding("doc", block), fc.constantFrom(undefined, "old\n"), (doc, source) => {
      const { text, losses } = written(doc, { source })
      const read = parse(text).textContent
      doc.descendants((node, pos) => {
        expect(read).toContain(node.text ?? shown(node) ?? "")
        const isUnknown = [node, ...node.marks].some(({ type }) => UNKNOWN.includes(type.name))
        if (!isUnknown && !node.attrs.done && !node.attrs.isHeader) return
        // The loss of a cell's blocks or of an inline node covers what they hold.
        const covers = (loss) => loss.pos <= pos && pos < loss.pos + doc.nodeAt(loss.pos).nodeSize
        expect(losses.some((loss) => loss.pos === pos || (/table-blocks|chip/.test(loss.kind) && covers(loss)))).toBe(
          true,
        )
      })
    }),
    runs(300),
  )
})

test("a loss says whether its node is dropped or written as text", () => {
  const item = schema.node("list_item", { done: true }, parse("a").content)
  const blocks = [schema.node("video"), schema.node("card", { word: "*b*" }), schema.node("bullet_list", null, item)]
  const { text, losses } = written(schema.node("doc", null, blocks))
  expect(text).toBe("\\*b\\*\n\n- a\n")
  expect(losses.map(({ message }) => message)).toEqual([
    "Markdown cannot hold this video, so it is dropped",
    "Markdown cannot hold this card, so only its text is written",
    `Markdown cannot hold this list_item's "done", so it is dropped`,
  ])
})

test("a cell that is aligned left by default keeps its dashes", () => {
  const left = (spec) => ({ ...spec, attrs: { alignment: { default: "left" } } })
  const specs = { ...nodes, table_cell: left(nodes.table_cell), table_header: left(nodes.table_header) }
  const own = createMarkdown(new Schema({ nodes: specs }))
  const table = "| a | b |\n| --- | :-- |\n"
  expect(own.serialize(own.parse(table))).toBe(table)
})
