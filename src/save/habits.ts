import { blanksEnd } from "../grammar/characters.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import { isListName } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import type { Style } from "../serialize/writer.ts"

/** How the author of a source writes. */
export interface Habits {
  style: Style
  lineEnd: string
  hasBareLinks: boolean
}

const known = new WeakMap<Parsed, Habits>()

export const habitsOf = (parsed: Parsed): Habits => obtain(known, parsed, findHabits)

/** How much further in than its item a nested list stands. It is empty where that is just the marker's width. */
function nestingOf(text: string, item: number, list: number): string {
  const before = (at: number): string =>
    text.slice(text.lastIndexOf("\n", blanksEnd(text, at)) + 1, blanksEnd(text, at))
  const nesting = before(list).slice(before(item).length)
  const marker = /^\S+ /.exec(text.slice(blanksEnd(text, item), list))?.[0]
  return nesting === "\t" || nesting.length !== marker?.length ? nesting : ""
}

function findHabits({ text, source, blocks, markers }: Parsed): Habits {
  const counts = new Map(Object.entries(markers))
  const count = (key: string): unknown => counts.set(key, (counts.get(key) ?? 0) + 1)
  function countBlock({ name, from, children }: Block): void {
    if (name === "bulletList" || name === "fence") count(name + source.clean[blanksEnd(source.clean, from)])
    const nested = name === "listItem" && children.find((child, index) => index > 0 && isListName(child.name))
    if (nested) count(`indent${nestingOf(source.clean, from, nested.from)}`)
    children.forEach(countBlock)
  }
  blocks.forEach(countBlock)
  if (text.includes("\r")) text.match(/\r\n?|\n/g)?.forEach(count)

  function commonest<Choice extends string>(prefix: string, ...choices: Choice[]): Choice | undefined {
    const uses = (choice: Choice): number => counts.get(prefix + choice) ?? 0
    return choices.filter(uses).sort((a, b) => uses(b) - uses(a))[0]
  }
  const style: Style = {
    bullet: commonest("bulletList", "-", "*", "+"),
    fence: commonest("fence", "`", "~"),
    emphasis: commonest("", "*", "_"),
    strong: commonest("", "**", "__"),
    indent: commonest("indent", "", "\t", "    ", "   ") || undefined,
  }
  return {
    style,
    hasBareLinks: commonest("", "<", "bare") === "bare",
    lineEnd: commonest("", "\n", "\r\n", "\r") ?? "\n",
  }
}
