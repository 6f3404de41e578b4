import { blanksEnd } from "../grammar/characters.ts"
import { obtain } from "../memo.ts"
import type { Block } from "../parse/block.ts"
import type { Parsed } from "../parse/parser.ts"
import type { Style } from "../serialize/writer.ts"

/** How the author of a source writes. */
export interface Habits {
  style: Style
  lineEnd: string
}

const known = new WeakMap<Parsed, Habits>()

export const habitsOf = (parsed: Parsed): Habits => obtain(known, parsed, findHabits)

function findHabits({ text, source, blocks, markers }: Parsed): Habits {
  const counts = new Map(Object.entries(markers))
  const count = (key: string): unknown => counts.set(key, (counts.get(key) ?? 0) + 1)
  function countBlock({ name, from, children }: Block): void {
    if (name === "bulletList" || name === "fence") count(name + source.clean[blanksEnd(source.clean, from)])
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
  }
  return { style, lineEnd: commonest("", "\n", "\r\n", "\r") ?? "\n" }
}
