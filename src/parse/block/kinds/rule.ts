import { type BlockKind, blockKind, finishLine, openBlock } from "../pass.ts"

export const rule: BlockKind = blockKind({
  name: "horizontalRule",
  holds: "text",
  firsts: "-*_",
  start(pass) {
    const { text, start, end } = pass
    if (start < pass.noRuleBefore) return false
    let count = 0
    let at = start
    for (; at < end; at++) {
      if (text[at] === text[start]) count++
      else if (text[at] !== " " && text[at] !== "\t") break
    }
    pass.noRuleBefore = at
    if (at < end || count < 3) return false
    openBlock(pass, rule)
    return finishLine(pass)
  },
  continues: () => false,
  build: ({ roles }) => roles.nodes.horizontalRule?.create(),
})
