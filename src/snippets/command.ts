import { dirname, resolve } from "node:path"
import { parseArgs } from "node:util"
import { Schema } from "prosemirror-model"
import { Transform } from "prosemirror-transform"
import { createMarkdown } from "../markdown.ts"
import { marks } from "../schema/marks.ts"
import { nodes } from "../schema/nodes.ts"
import { readInside, type TextFile, writeAtomically } from "./files.ts"
import { freshBlock, type SnippetBlock, snippetBlocks, syncSnippets } from "./sync.ts"

const HELP = `Usage: live-markdown-snippets [--check] [--root DIR] [--prefix TEXT] FILE...

Fills each code block of the Markdown files that names a source, as in
\`\`\`ts file=../src/editor.ts#setup. Paths are relative to the Markdown file.

  --check        List the stale blocks, and change nothing
  --root DIR     Read no file outside this folder (default: the working folder)
  --prefix TEXT  What directives start with (default: snip:)
  --help         Show this text

Exit codes:
  0  Every block is up to date, or has been updated
  1  With --check: some block is stale
  2  An error, such as a missing file or region. Nothing was written`

const OPTIONS = {
  check: { type: "boolean" },
  root: { type: "string" },
  prefix: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const

interface Update extends TextFile {
  /** Where each stale block stands. */
  stale: string[]
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

function at<Result>(place: string, task: () => Result): Result {
  try {
    return task()
  } catch (error) {
    throw new Error(`${place}: ${messageOf(error)}`)
  }
}

function plan(name: string, root: string, prefix: string | undefined): Update {
  const markdown = createMarkdown(new Schema({ nodes, marks }), { onLoss() {} })
  const file = at(name, () => readInside(root, name))
  const doc = at(name, () => markdown.parse(file.text))
  const read = (path: string): string => readInside(root, resolve(dirname(name), path)).text

  const lines = file.text.split(/\r\n?|\n/)
  let line = 0
  const placeOf = ({ target }: SnippetBlock): string => {
    line = lines.findIndex((text, index) => index >= line && /```|~~~/.test(text) && text.includes(target)) + 1 || line
    return `${name}:${line}`
  }
  const stale = snippetBlocks(doc).flatMap((block) => {
    const place = placeOf(block)
    return at(place, () => freshBlock(block, read, prefix)).eq(block.node) ? [] : [`${place}: ${block.target}`]
  })
  const synced = syncSnippets(new Transform(doc), read, { prefix }).doc
  return { ...file, stale, text: markdown.serialize(synced, { source: file.text }) }
}

/** Runs the command, and returns its exit code. */
export function run(args: string[], output: Pick<Console, "log" | "error">): number {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
    if (values.help) {
      output.log(HELP)
      return 0
    }
    if (positionals.length === 0) throw new Error("Name at least one Markdown file. See --help.")
    const updates = positionals.map((name) => plan(name, values.root ?? process.cwd(), values.prefix))
    const due = updates.filter(({ stale }) => stale.length > 0)
    for (const update of due) {
      if (!values.check) writeAtomically(update)
      for (const block of update.stale) output.log(`${values.check ? "stale" : "updated"} ${block}`)
    }
    return values.check && due.length > 0 ? 1 : 0
  } catch (error) {
    output.error(messageOf(error))
    return 2
  }
}
