import { leafOf, spelledLeaf, textOf } from "../../parse/leaves.ts"
import { escapeString } from "../../serialize/inline/literals.ts"
import type { Attempt } from "../session.ts"
import type { TracedNode } from "../trace/trace.ts"
import { startOf } from "./margins.ts"
import { copy, type Placement } from "./spellings.ts"

/** Code, HTML or front matter, inside the fences that it had. */
export function* codeSpellings(attempt: Attempt, traced: TracedNode, { prefix }: Placement): Generator<string> {
  const { node, origin, content } = traced
  const origins = traced.origins()
  const { source, writer, lineEnd } = attempt
  const leaf = origin && leafOf(source, origin)
  const spellings = leaf?.node.type === node.type ? spelledLeaf(source, leaf).spellings : []
  const [start, end] = [spellings[0]?.from, spellings.at(-1)?.to]
  if (!leaf || !origin || start === undefined || end === undefined) return

  const text = textOf(content)
  const margin =
    origin.name === "codeBlock" ? prefix + (source.parsed.source.clean[origin.from] === "\t" ? "\t" : "    ") : prefix
  let body = ""
  for (let at = 0; at < text.length; ) {
    // What follows a line end decides its margin, so a run of the source does not end in one.
    let to = at
    const position = (origins[at] ?? -1) - leaf.start
    while (position >= 0 && position + to - at < spellings.length && origins[to] === leaf.start + position + to - at)
      to++
    if (to > at && text[to - 1] === "\n") to--
    if (to > at) {
      body += copy(attempt, origin, spellings[position]?.from ?? 0, spellings[position + to - at - 1]?.to ?? 0, prefix)
      at = to
    } else {
      const isBlank = at + 1 === text.length || text[at + 1] === "\n"
      body += text[at] === "\n" ? lineEnd + (isBlank ? margin.trimEnd() : margin) : text[at]
      at++
    }
  }
  let head = copy(attempt, origin, startOf(source, origin), start, prefix)
  const language = writer.roles.read(node, "language") ?? ""
  if (origin.name === "fence" && language !== (writer.roles.read(leaf.node, "language") ?? "")) {
    head = head.replace(/^([`~]+[ \t]*)[^\r\n]*/, (_, fence: string) => fence + escapeString(String(language)))
  }
  yield head + body + copy(attempt, origin, end, origin.to, prefix)
}
