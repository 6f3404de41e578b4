import { describe, expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { openEditor } from "../../test/editor.ts"
import { cut, streamed } from "../../test/streams.ts"

const SCOTLAND = "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}"

describe.each([
  ["a surrogate pair", "😀", ["😀"]],
  ["two flags", "🇩🇪🇩🇰", ["🇩🇪", "🇩🇪🇩🇰"]],
  ["a joined emoji", "👩‍🚀", ["👩", "👩‍🚀"]],
  ["a region's flag", SCOTLAND, ["🏴", SCOTLAND]],
  ["a combining mark", "e\u0301", ["e", "e\u0301"]],
])("wherever chunks end in %s", (_name, text, wholes) => {
  test("frames show only whole characters", async () => {
    const [view, shown] = [openEditor(), new Set([""])]
    await streamed(markdown, view, cut(text, 1), () => shown.add(view.state.doc.textContent))
    expect([...shown]).toEqual(["", ...wholes])
  })

  test("a stream that breaks off stores only whole characters", async () => {
    for (let end = 1; end <= text.length; end++) {
      const view = openEditor()
      async function* breaking() {
        yield text.slice(0, end)
        throw new Error("offline")
      }
      await expect(markdown.stream(view, breaking())).rejects.toThrow("offline")
      expect(["", ...wholes]).toContain(view.state.doc.textContent)
    }
  })
})
