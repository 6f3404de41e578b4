import { readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path/posix"
import { expect, test } from "vitest"

const ROWS = [
  ["tiptap"],
  ["snippets", "dialects", "views"],
  ["index.ts", "parts.ts", "markdown.ts", "plugins.ts", "visit.ts", "schema"],
  ["file", "stream", "clipboard"],
  ["save", "update", "map", "insert"],
  ["codec.ts"],
  ["typing", "parse", "serialize", "html"],
  ["matcher", "syntax", "host"],
  ["grammar", "align", "errors.ts", "loss.ts", "memo.ts"],
]

const roomOf = (path) => path.split("/")[0]
const rowOf = (path) => ROWS.findIndex((row) => row.includes(roomOf(path)))
const isFile = (room) => room.endsWith(".ts")

test("imports run down the rows, and rooms of one row do not import each other", () => {
  const source = new URL("../src/", import.meta.url)
  const files = readdirSync(source, { recursive: true }).map((path) => path.replaceAll("\\", "/"))
  const wrong = files
    .filter((path) => path.endsWith(".ts") && !path.endsWith(".test.ts"))
    .flatMap((path) =>
      [...readFileSync(new URL(path, source), "utf8").matchAll(/from "(\.[^"]+)"/g)]
        .map(([, target]) => join(dirname(path), target))
        .filter((target) => roomOf(target) !== roomOf(path))
        .filter(
          (target) =>
            rowOf(path) < 0 || rowOf(target) < rowOf(path) + (isFile(roomOf(path)) && isFile(roomOf(target)) ? 0 : 1),
        )
        .map((target) => `${path} imports ${target}`),
    )
  expect(wrong).toEqual([])
})
