import fc from "fast-check"
import { expect, test } from "vitest"
import { nestedBlocks, runs, source } from "../../test/generators.ts"
import { decodeEscapes } from "../grammar/escapes.ts"
import { findRoles } from "../host/roles.ts"
import { schema } from "../schema/index.ts"
import { createSyntaxTable } from "../syntax/define.ts"
import { cellsOfRow } from "./block/kinds/table.ts"
import { spellingOf } from "./offsets.ts"
import { createParser } from "./parser.ts"

const roles = findRoles(schema)
const parse = createParser(roles, createSyntaxTable(roles))

/** For each text block, its node and the source of each position in it. */
function spelled(text) {
  const parsed = parse(text, {})
  const of = (block, node) => ({
    node,
    sources: spellingOf(parsed, block, node.type).spellings.map(({ from, to }) => parsed.source.clean.slice(from, to)),
  })
  function walk(block) {
    if (block.name !== "tableRow") return block.node.isTextblock ? of(block, block.node) : block.children.flatMap(walk)
    const cells = cellsOfRow(parsed, block, block.node.childCount)
    return cells.map((cell, index) => of(cell, block.node.child(index).firstChild))
  }
  return parsed.blocks.flatMap(walk)
}

test.each([
  ["> - [x] *a*\\*\n>   &amp;![b](c)", ["a", "\\*", "\n>   ", "&amp;", "![b](c)"]],
  ["## `` `a ``<b:c><ab:c> #", ["`", "a", ..."<b:c>", ..."ab:c"]],
  ["**a* b", ["*", "a", " ", "b"]],
  ["| a\\|b |\n|-|", ["a", "\\|", "b"]],
  ["- ```\n  a\n  b", ["a", "\n  ", "b"]],
])("the characters of %j", (text, expected) => {
  expect(spelled(text)[0].sources).toEqual(expected)
})

test("every character's offsets hold its spelling", () => {
  const property = fc.property(fc.oneof(source, nestedBlocks), (text) => {
    for (const { node, sources } of spelled(text)) {
      if (node.childCount === 1 && node.firstChild.type === schema.nodes.hard_break) continue
      expect(sources.length).toBe(node.content.size)
      for (const [pos, spelling] of sources.entries()) {
        const char = node.textBetween(pos, pos + 1, "", " ")
        if (/\S/.test(char) && spelling !== char) expect(decodeEscapes(spelling)).toContain(char)
      }
    }
  })
  fc.assert(property, runs(1000))
})
