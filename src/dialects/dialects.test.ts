import { describe, expect, test } from "vitest"
import cases from "../../test/cases/dialects.json"
import { PRESETS } from "../../test/dialects.ts"
import { createMarkdown } from "../index.ts"
import { schema as bundled } from "../schema/index.ts"
import { schema } from "./index.ts"

const open = (preset, target = schema) => createMarkdown(target, { ...PRESETS[preset], onLoss() {} })

describe.each(cases)(
  "$dialect: $markdown",
  ({ dialect, markdown, output, shows = [], hides = [], has = [], lacks = [], text }) => {
    const source = `${markdown}\n`

    test("is read", () => {
      const doc = open(dialect).parse(source)
      const [held, types] = [[], []]
      doc.descendants((node) => {
        for (const { type, attrs } of [node, ...node.marks]) {
          types.push(type.name)
          held.push(...Object.values(attrs).map(String))
        }
        if (node.isTextblock) held.push(node.textContent)
      })
      doc.check()
      expect(shows.filter((wanted) => !held.some((one) => one.includes(wanted)))).toEqual([])
      expect(hides.filter((hidden) => doc.textContent.includes(hidden))).toEqual([])
      expect(types).toEqual(expect.arrayContaining(has))
      expect(lacks.filter((name) => types.includes(name))).toEqual([])
      if (text) expect(doc.textContent).toBe(text)
    })

    test.each([
      ["with the features' types", schema],
      ["without them", bundled],
    ])("is written back %s", (_name, target) => {
      const { parse, serialize } = open(dialect, target)
      const written = serialize(parse(source))
      if (output === null) expect(parse(written).toJSON()).toEqual(parse(source).toJSON())
      else expect(written).toBe(source)
    })
  },
)
