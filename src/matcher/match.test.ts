import { expect, test } from "vitest"
import { balanced, commonmark, matchUpstream, slack } from "./index.ts"

/** The marks and content that match at the `|`, or at the end. */
function found(marked, options) {
  const caret = marked.includes("|") ? marked.indexOf("|") : marked.length
  const text = marked.replace("|", "")
  const match = matchUpstream(text, caret, options)
  return match && `${match.marks.join("+")} ${text.slice(match.content.from, match.content.to)}`
}

test("gives the markers, the content and the mark", () => {
  expect(matchUpstream("a **oak**", 9)).toEqual({
    opener: { from: 2, to: 4 },
    content: { from: 4, to: 7 },
    closer: { from: 7, to: 9 },
    marks: ["bold"],
  })
})

test("gives both spans of a run of three that closes in two parts", () => {
  expect(matchUpstream("***a** b*", 9)).toMatchObject({
    marks: ["italic"],
    inner: { marks: ["bold"], content: { from: 3, to: 4 } },
  })
})

test("asks the policy nothing when the character before the caret closes nothing", () => {
  const refuse = () => expect.unreachable()
  expect(found("`a *b c", { policy: { ...balanced, canOpen: refuse, canClose: refuse } })).toBeNull()
})

test.each(["", "*", "*a*|b", "*a*|*", "*)a*", "*a(*", "[a](/x-*b*", "`a *b*", "a****b****"])(
  "%j is no finished pair",
  (text) => {
    expect(found(text)).toBeNull()
  },
)

test.each([
  ["*a*|。", "italic a"],
  ["*a*|下", "italic a"],
  ["❤️*a*", "italic a"],
  ["*...a*", "italic ...a"],
  ["`)a(`", "code )a("],
  ["`a `b`", "code b"],
  ["\\\\*a*", "italic a"],
  ["_see https://a.org/x_", "italic see https://a.org/x"],
])("%j is %s", (text, expected) => {
  expect(found(text)).toBe(expected)
})

test("looks back 10,000 characters and no further", () => {
  expect(found(`*${"a".repeat(9998)}*`)).not.toBeNull()
  expect(found(`*${"a".repeat(9999)}*`)).toBeNull()
})

test("a caret outside the text matches nothing", () => {
  expect([-1, 0, 9, Number.NaN].map((caret) => matchUpstream("*a*", caret))).toEqual([null, null, null, null])
})

test("commonmark takes the nearest opener, of any length", () => {
  expect(["**this*", "2*3*", "a_b_"].map((text) => found(text, { policy: commonmark }))).toEqual([
    "italic this",
    "italic 3",
    null,
  ])
})

test("slack has single markers only", () => {
  expect(["*a*", "_a_", "**a**"].map((text) => found(text, { policy: slack }))).toEqual(["bold a", "italic a", null])
})

test.each([
  ["strike", "~a~", null],
  ["wordStart", "2*3*", "italic 3"],
  ["wordEnd", "_a_|b", "italic a"],
  ["brackets", "*)a*", "italic )a"],
  ["glob", "a/**/b**", "bold /b"],
  ["product", "(a)*b*", "italic b"],
  ["extension", "*.js*", "italic .js"],
  ["home", "~/a~", "strike /a"],
  ["emoticon", "^_^a_", "italic ^a"],
])("the rule %s can be switched off", (name, text, expected) => {
  expect(found(text)).not.toBe(expected)
  expect(found(text, { rules: { [name]: false } })).toBe(expected)
})
