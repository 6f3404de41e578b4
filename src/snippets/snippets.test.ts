import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Transform } from "prosemirror-transform"
import { afterEach, beforeEach, describe, expect, test } from "vitest"
import { markdown } from "../../test/documents.ts"
import { run } from "./command.ts"
import { extractSnippet, snippetFiles, syncSnippets } from "./index.ts"

const SOURCE = `// snip: start a
  one
  // snip: start b
    two
  // snip: hide a
    secret
  // snip: show a
  // snip: label x
  three
// snip: end a
  four
  // snip: end b
// snip: start a
  // snip: label y
  five
  // snip: label z
  six
// snip: end a
`

test.each([
  ["a", "one\n  two\nthree\nfive\nsix"],
  ["b", "  two\n  secret\nthree\nfour"],
  ["a/b", "  two\n  secret\nthree\nfour"],
  ["a:x", "three"],
  ["a:z", "six"],
  ["a:x..z", "three\nfive"],
  ["", "one\n  two\n  secret\nthree\nfour\nfive\nsix"],
])("#%s", (reference, expected) => {
  expect(extractSnippet(SOURCE, reference)).toBe(expected)
})

test.each([
  ["Python", "# snip: start a\nx\n# snip: end a"],
  ["SQL", "\ufeff-- snip: start a\r\n\tx\r\n-- snip: end a\r\n"],
  ["HTML", "<!-- snip: start a -->\nx\n<!--snip: end a-->"],
  ["CSS", "/* snip: start a */\nx\n/* snip: end a */"],
  ["Lisp", ";; snip: start a\nx\n;; snip: end a"],
  ["TypeScript regions", "// #region a\nx\n// #endregion"],
  ["C# regions", "#region a\nx\n#endregion a"],
])("%s", (_name, text) => {
  expect(extractSnippet(text, "a")).toBe("x")
})

test("the prefix can be changed", () => {
  expect(extractSnippet("// doc start a\nx\n// doc end a", "a", { prefix: "doc" })).toBe("x")
})

test.each([
  [SOURCE, "c", 'f.ts: there is no region "c". The regions: a, a/b'],
  [SOURCE, "a:q", 'no label "q". Its labels: x, y, z (line 1'],
  [SOURCE, "a:z..x", '"x" comes before "z"'],
  ["x\n// snip: start a", "a", '"a" is never closed (line 2'],
  ["// snip: end a", "", "matches no open region"],
  ["// snip: begin a", "", '"begin" is no directive'],
  [
    ["p", "q"].map((name) => `#region ${name}\n#region b\n#endregion\n#endregion\n`).join(""),
    "b",
    "ambiguous. Use one of: p/b, q/b",
  ],
])("error %#", (text, reference, message) => {
  expect(() => extractSnippet(text, reference, { file: "f.ts" })).toThrow(
    expect.objectContaining({ code: "snippet", message: expect.stringContaining(message) }),
  )
})

test("syncing fills stale blocks, and finds their language", () => {
  const doc = markdown.parse('```file=a.py\n```\n\n- ```md file="b c.md"\n  old\n  ```\n\n```py file=a.py\nx\n```')
  const files = { "a.py": "x\n", "b c.md": "```\ny\n```" }
  const tr = syncSnippets(new Transform(doc), (path) => files[path])
  expect(snippetFiles(doc)).toEqual(["a.py", "b c.md"])
  expect(tr.steps).toHaveLength(2)
  expect(markdown.serialize(tr.doc)).toBe(
    '```py file=a.py\nx\n```\n\n- ````md file="b c.md"\n  ```\n  y\n  ```\n  ````\n\n```py file=a.py\nx\n```\n',
  )
})

test("a missing file changes no block", () => {
  const tr = new Transform(markdown.parse("```file=a\n```\n\n```file=b\n```"))
  expect(() => syncSnippets(tr, (path) => ({ b: "x" })[path])).toThrow("a: there is no such file")
  expect(tr.docChanged).toBe(false)
})

describe("the command", () => {
  const STALE = "\ufeffTitle\r\n===\r\n\r\n* a\r\n\r\n~~~ ts file=../a.ts#a:z\r\nold\r\n~~~"
  let folder = ""
  const path = (name) => join(folder, "root", name)
  function command(...args) {
    const lines = []
    const code = run(["--root", path("."), ...args], {
      log: (line) => lines.push(line),
      error: (line) => lines.push(line),
    })
    return [code, lines.join("\n").replaceAll(path("docs"), "docs").replaceAll("\\", "/")]
  }

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "snippets-"))
    mkdirSync(path("docs"), { recursive: true })
    writeFileSync(path("a.ts"), SOURCE)
    writeFileSync(path("docs/a.md"), STALE)
  })
  afterEach(() => rmSync(folder, { recursive: true }))

  test.each(["utf8", "utf16le"])("changes only the stale block of a %s file", (encoding) => {
    writeFileSync(path("docs/a.md"), STALE, encoding)
    expect(command("--check", path("docs/a.md"))).toEqual([1, "stale docs/a.md:6: file=../a.ts#a:z"])
    expect(readFileSync(path("docs/a.md"), encoding)).toBe(STALE)
    expect(command(path("docs/a.md"))[0]).toBe(0)
    expect(readFileSync(path("docs/a.md"), encoding)).toBe(STALE.replace("old", "six"))
    expect(command("--check", path("docs/a.md"))).toEqual([0, ""])
    expect(readdirSync(path("docs"))).toEqual(["a.md"])
  })

  test.each([
    ["../../outside.ts", "outside the root"],
    ["link.ts", "outside the root"],
    ["missing.ts", "docs/b.md:3: missing.ts: there is no such file"],
    ["../a.ts#c", "The regions: a, a/b"],
  ])("writes nothing when %s cannot be read", (target, message) => {
    writeFileSync(path("../outside.ts"), "x")
    symlinkSync(path("../outside.ts"), path("docs/link.ts"))
    writeFileSync(path("docs/b.md"), `a\n\n\`\`\`ts file=${target}\n\`\`\``)
    expect(command(path("docs/a.md"), path("docs/b.md"))).toEqual([2, expect.stringContaining(message)])
    expect(readFileSync(path("docs/a.md"), "utf8")).toBe(STALE)
  })

  test("explains itself", () => {
    expect(command("--help")).toEqual([0, expect.stringContaining("Exit codes")])
    expect([command()[0], command("--nope")[0]]).toEqual([2, 2])
  })
})
