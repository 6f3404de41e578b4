import { MarkdownError } from "../errors.ts"
import { type Fail, readSegments, type Segment } from "./regions.ts"

export interface SnippetOptions {
  /** What directives start with. Default: `"snip:"`. */
  prefix?: string
  /** The file's name, for error messages. */
  file?: string
}

/**
 * The lines of a source file that a reference names, without directives, common indentation or a final line end. The
 * reference is the part after `#`: `a`, `a/b`, `a:x` or `a:x..y`, or empty for the whole file.
 */
export function extractSnippet(text: string, reference = "", options: SnippetOptions = {}): string {
  const { prefix = "snip:", file } = options
  const fail: Fail = (problem, line) => {
    throw new MarkdownError("snippet", file ? `${file}: ${problem}` : problem, line ? { line, column: 1 } : {})
  }
  const [, path = "", first, last] = /^([^:]*)(?::(.*?)(?:\.\.(.*))?)?$/s.exec(reference) ?? []
  const segments = findRegion(readSegments(text, prefix, fail), path, fail)
  const items = segments.flatMap((segment) => segment.items)
  const labels = items.flatMap((item, index) => (typeof item === "string" ? [] : [{ ...item, index }]))

  function indexOf(name: string): number {
    const [label, rival] = labels.filter(({ label }) => label === name)
    if (rival) fail(`the label "${name}" is ambiguous: it is also on line ${label?.line}`, rival.line)
    const names = labels.map(({ label }) => label).join(", ") || "none"
    return label?.index ?? fail(`"${path}" has no label "${name}". Its labels: ${names}`, segments[0]?.line)
  }
  const from = first === undefined ? 0 : indexOf(first)
  const next = first === undefined ? undefined : labels.find(({ index }) => index > from)?.index
  const to = last === undefined ? next : indexOf(last)
  if (to !== undefined && to < from) fail(`the label "${last}" comes before "${first}"`, segments[0]?.line)
  return dedent(items.slice(from, to).filter((item) => typeof item === "string"))
}

function findRegion(all: readonly Segment[], reference: string, fail: Fail): Segment[] {
  const pathOf = ({ path }: Segment): string => path.join("/")
  const list = (segments: readonly Segment[]): string[] => [...new Set(segments.map(pathOf))].filter(Boolean)
  const exact = reference ? all.filter((segment) => pathOf(segment) === reference) : all.slice(0, 1)
  if (exact.length > 0) return exact

  const names = reference.split("/")
  const found = all.filter(
    ({ path }) =>
      path.at(-1) === names.at(-1) &&
      path.reduce((count, name) => count + Number(name === names[count]), 0) === names.length,
  )
  if (found.length === 0) fail(`there is no region "${reference}". The regions: ${list(all).join(", ") || "none"}`)
  if (list(found).length > 1) fail(`"${reference}" is ambiguous. Use one of: ${list(found).join(", ")}`, found[0]?.line)
  return found
}

function dedent(lines: readonly string[]): string {
  const written = lines.filter((line) => line.trim())
  let indent = /^[ \t]*/.exec(written[0] ?? "")?.[0] ?? ""
  for (const line of written) while (!line.startsWith(indent)) indent = indent.slice(0, -1)
  return lines.map((line) => line.slice(indent.length)).join("\n")
}
