import { charAt, charBefore, isPunctuation } from "../../grammar/characters.ts"
import { customMarkerAt, startsCustom } from "../../syntax/search.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { startsBlock } from "./escape.ts"
import { type MarkerSpan, type Part, textFrom } from "./parts.ts"

/** Gives each span the first of its choices that every parser reads as intended. The last choice always is. */
export function chooseMarkers(table: SyntaxTable, parts: Part[]): void {
  const spans: MarkerSpan[] = []
  parts.forEach(({ kind, span }, index) => {
    if (span && kind === "opener") spans.push(span)
    if (span) span[kind === "opener" ? "opener" : "closer"] = index
  })
  // One span's change of marker changes what its neighbours stand beside.
  for (let changed = spans.length > 0; changed; ) {
    changed = false
    for (const span of spans) {
      while (span.choices.length > 1 && !canStand(table, parts, span)) {
        span.choices = span.choices.slice(1)
        const [opener = "", closer = ""] = span.choices[0] ?? []
        const [first, last] = [parts[span.opener] as Part, parts[span.closer] as Part]
        first.text = opener
        last.text = closer
        changed = true
      }
    }
  }
}

/** The run that a marker forms with the markers of the same character and side next to it. */
function runAround(parts: readonly Part[], index: number): { length: number; before?: Part; after?: Part } {
  const { kind, text } = parts[index] ?? {}
  const merges = (part: Part | undefined): boolean => part?.kind === kind && part?.text[0] === text?.[0]
  let [first, last] = [index, index]
  while (merges(parts[first - 1])) first--
  while (merges(parts[last + 1])) last++
  return { length: last - first + 1, before: parts[first - 1], after: parts[last + 1] }
}

const firstChar = (part: Part | undefined): string => charAt(part?.text ?? "", 0)
const lastChar = (part: Part | undefined): string => charBefore(part?.text ?? "", part?.text.length ?? 0)

/** Some parsers count a symbol beyond the basic plane, such as an emoji, as a letter and not as punctuation. */
const asLetter = (char: string): string => (char.length > 1 ? "a" : char)

function canStand(table: SyntaxTable, parts: readonly Part[], span: MarkerSpan): boolean {
  const [opener = "", closer = ""] = span.choices[0] ?? []
  const isRun = table.spans.get(opener)?.run
  if (table.hasCustom) {
    const [atOpener, atCloser] = [textFrom(parts, span.opener), textFrom(parts, span.closer)]
    if (customMarkerAt(table, atOpener) !== (isRun ? undefined : opener)) return false
    if (customMarkerAt(table, atCloser) !== (isRun ? undefined : closer)) return false
    const opensBlock = (index: number, text: string): boolean =>
      lastChar(parts[index - 1]).trim() === "" && startsBlock(text)
    if (!isRun) return !opensBlock(span.opener, atOpener) && !opensBlock(span.closer, atCloser)
  }

  const { flanks } = table
  const char = opener.charAt(0)
  const [open, close] = [runAround(parts, span.opener), runAround(parts, span.closer)]
  if (open.before?.kind === "closer" && open.before.text[0] === char) return false
  if (char === "~" && open.length + close.length > 2) return false
  if (char === "_" && (open.before?.token || close.before?.token)) return false
  const before = lastChar(open.before)
  const getsEscaped = table.hasCustom && open.after?.kind === "text" && startsCustom(table, open.after.text)
  const first = getsEscaped ? "\\" : firstChar(open.after)
  if (!flanks(char, asLetter(before), first)) return false
  if (!flanks(char, asLetter(firstChar(close.after)), lastChar(close.before))) return false

  // An opener that could also close would end the span around it, unless the rule of three keeps the two apart.
  const mayClose =
    before === "~" ||
    (table.hasCustom && flanks(char, first, before)) ||
    (before.trim() !== "" && (!isPunctuation(asLetter(before)) || isPunctuation(first)))
  for (let outer = span.parent; outer && mayClose; outer = outer.parent) {
    if (outer.choices[0]?.[0][0] !== char || outer.opener >= span.opener - open.length + 1) continue
    if (runAround(parts, outer.opener).length > 1) return false
  }
  return true
}
