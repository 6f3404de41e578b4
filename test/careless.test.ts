// Careless editing. Each letter that is entered is a new one, so that it can be followed.

import fc from "fast-check"
import { expect, test } from "vitest"
import { commonmark, slack } from "../src/matcher/index.ts"
import { openEditor } from "./editor.ts"
import { runs } from "./generators.ts"

const LETTER = "¤"
const TYPED = [
  ..."*_~`[]()<>!#-|: ¤¤¤¤",
  ...["**", "****{Left}{Left}", "``{Left}", "[¤](", "[](){Left}", "![", "```", "www.¤.¤", "https://¤", "a@b.co"],
  ...[
    "- ",
    "1. ",
    "## ",
    "> ",
    "[ ] ",
    "| ¤ | ¤ |",
    "|-|-|",
    "[!NOTE]",
    "[^1]",
    "[^1]: ",
    "{Compose:`}",
    "{Insert:*,}",
  ],
]
const KEYS = ["Left", "Right", "Home", "End", "Shift+Left", "Shift+Home", "Enter", "Shift+Enter", "Tab", "Blur"]
const TAKING_BACK = ["Backspace", "Backspace", "Mod+Z", "Mod+Shift+Z"]
const PASTED = [
  "¤",
  "https://¤.¤/_¤_",
  "**¤** ¤",
  "- ¤\n- [x] ¤",
  "¤\n¤\n",
  "# ¤\n\n¤",
  "```\n¤\n```",
  "`¤",
  "¤ a@b.co",
]

const keyOf = (names) => fc.constantFrom(...names.map((name) => `{${name}}`))
const action = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...TYPED) },
  { weight: 3, arbitrary: keyOf(KEYS) },
  { weight: 2, arbitrary: keyOf(TAKING_BACK) },
  fc.constantFrom(...PASTED).map((pasted) => ({ pasted })),
)

const lettersIn = (text) => text.match(/[\u0100-\u024f]/g) ?? []

/** The document's text, and that of the attributes which text can go into. */
function everythingIn(doc) {
  let all = ""
  doc.descendants((node) => {
    for (const { attrs } of [node, ...node.marks]) {
      const href = attrs.href?.replace(/^(mailto:|http:\/\/)/, "")
      all += [href, attrs.src, attrs.alt, attrs.title, attrs.params, attrs.label].join("")
    }
    all += node.text ?? ""
  })
  return all
}

const visible = (doc, from = 0, to = doc.content.size) => doc.textBetween(from, to, "", "")

test("careless editing loses no letter, and makes up no character", () => {
  const actions = fc.array(action, { maxLength: 25, size: "max" })
  const property = fc.property(actions, fc.constantFrom(undefined, undefined, commonmark, slack), (all, policy) => {
    const view = openEditor("", { policy })
    const entered = new Set()
    let next = 0x100
    function enter(text) {
      while (!/\p{L}/u.test(String.fromCharCode(next))) next++
      const fresh = text.replaceAll(LETTER, () => String.fromCharCode(next++))
      for (const char of fresh) entered.add(char)
      return fresh
    }

    for (const stroke of all.flatMap((one) => (one.pasted ? one : one.match(/\{[^}]+\}|./g)))) {
      const { doc, selection } = view.state
      const isKey = /^\{[\w+]+\}$/.test(stroke)
      const text = isKey ? "" : enter(stroke.pasted ?? stroke)
      view.clipboard = text
      view.type(stroke.pasted ? "{Mod+V}" : text || stroke)

      const after = view.state.doc
      after.check()
      const held = everythingIn(after)
      expect([...held].filter((char) => !entered.has(char) && char !== "\n" && char !== " ")).toEqual([])
      const shown = lettersIn(visible(after))
      expect(shown).toEqual([...new Set(shown)])
      if (/Mod/.test(stroke)) continue
      const from = stroke === "{Backspace}" && selection.empty ? Math.max(0, selection.from - 1) : selection.from
      const deleted =
        visible(doc, from, selection.to) + selection.ranges.map(({ $from, $to }) => visible(doc, $from.pos, $to.pos))
      expect(lettersIn(visible(doc) + text).filter((letter) => !(held + deleted).includes(letter))).toEqual([])
    }
  })
  fc.assert(property, runs(400))
})
