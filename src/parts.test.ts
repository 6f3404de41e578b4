import { createRequire } from "node:module"
import { EditorState } from "prosemirror-state"
import { expect, test, vi } from "vitest"
import { replaceText } from "../test/edits.ts"
import { internalsOf } from "./codec.ts"
import { createMarkdown } from "./index.ts"
import { createCodec, markdownPlugins, save, sourceMap, update } from "./parts.ts"
import { schema } from "./schema/index.ts"

test.each([createCodec, createMarkdown])("the parts take what %o gives", (create) => {
  const codec = create(schema, { bullet: "+" })
  const source = "An __old__ oak\n"
  const doc = codec.parse(source)
  expect(save(codec, replaceText(doc, "oak", "elm"), source)).toBe("An __old__ elm\n")
  expect(codec.serialize(update(codec, EditorState.create({ doc }).tr, "- a").doc)).toBe("+ a\n")
  expect(sourceMap(codec, doc, source).offsetOf(4)).toBe(5)
  expect(markdownPlugins(codec)).toHaveLength(createMarkdown(schema).plugins.length)
})

test("a codec's serialize refuses a source, and names save", () => {
  const { parse, serialize } = createCodec(schema)
  expect(() => serialize(parse("a"), { source: "a" })).toThrow(/save\(/)
})

test("a part names what it needs in place of a codec", () => {
  expect(() => markdownPlugins(schema)).toThrow(/createCodec/)
})

test("a schema from require() is refused with the cause", () => {
  const required = createRequire(import.meta.url)("prosemirror-schema-basic")
  expect(() => createCodec(required.schema)).toThrow(/second copy of prosemirror-model.*require/)
})

test("two long files are saved in turn with no parse, and what is kept is bounded", () => {
  const codec = createCodec(schema)
  const { recent } = internalsOf(codec)
  const sources = ["a", "b", "c", "d", "e", "f"].map((word) => `${word.repeat(99)}\n\n`.repeat(3000))
  const docs = sources.map((source) => codec.parse(source))
  const add = vi.spyOn(recent, "add")
  for (const index of [4, 5, 4, 5]) save(codec, docs[index], sources[index])
  expect(add).not.toHaveBeenCalled()
  expect(recent.find(sources[0], {})).toBeUndefined()
})
