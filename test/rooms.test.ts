import { readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path/posix"
import { expect, test } from "vitest"

const ROWS = [
  ["tiptap"],
  ["snippets", "dialects", "views"],
  ["index.ts", "parts.ts", "markdown.ts", "plugins.ts", "visit.ts", "schema"],
  ["review", "autosave"],
  ["file", "stream", "clipboard"],
  ["merge"],
  ["save", "update", "map", "insert"],
  ["compare"],
  ["codec.ts"],
  ["typing", "parse", "serialize", "html"],
  ["matcher", "syntax", "host"],
  ["grammar", "align", "errors.ts", "loss.ts", "memo.ts"],
]

const roomOf = (path) => path.split("/")[0]
const rowOf = (path) => ROWS.findIndex((row) => row.includes(roomOf(path)))
const isFile = (room) => room.endsWith(".ts")

const SOURCE = new URL("../src/", import.meta.url)

/** The files that each file imports from, types included. */
const IMPORTS = new Map<string, string[]>(
  readdirSync(SOURCE, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !path.endsWith(".test.ts"))
    .map((path) => [
      path,
      [...readFileSync(new URL(path, SOURCE), "utf8").matchAll(/from "(\.[^"]+)"/g)].map(([, target]) =>
        join(dirname(path), target),
      ),
    ]),
)

test("imports run down the rows, and rooms of one row do not import each other", () => {
  const wrong = [...IMPORTS].flatMap(([path, targets]) =>
    targets
      .filter((target) => roomOf(target) !== roomOf(path))
      .filter(
        (target) =>
          rowOf(path) < 0 || rowOf(target) < rowOf(path) + (isFile(roomOf(path)) && isFile(roomOf(target)) ? 0 : 1),
      )
      .map((target) => `${path} imports ${target}`),
  )
  expect(wrong).toEqual([])
})

test("no files import each other in a circle", () => {
  const visited = new Set<string>()
  function circlesFrom(path: string, trail: readonly string[]): string[] {
    if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(" imports ")]
    if (visited.has(path)) return []
    visited.add(path)
    return (IMPORTS.get(path) ?? []).flatMap((target) => circlesFrom(target, [...trail, path]))
  }
  expect([...IMPORTS.keys()].flatMap((path) => circlesFrom(path, []))).toEqual([])
})
