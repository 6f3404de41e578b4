// Link definitions are no part of the document, so a save has to see to it that the source keeps them.

import { less } from "../align/counts.ts"
import type { LinkDefinition } from "../parse/block/pass.ts"
import { ownText } from "../parse/source.ts"
import type { Save } from "./session.ts"

const keyOf = ({ label, href, title }: LinkDefinition): string => JSON.stringify([label, href, title])

export const definitionsBetween = ({ source }: Save, from: number, to: number): LinkDefinition[] =>
  source.parsed.definitions.filter((definition) => from <= definition.from && definition.to <= to)

/** Those of the old definitions that are not among the new. */
export const missingFrom = (news: readonly LinkDefinition[], olds: readonly LinkDefinition[]): LinkDefinition[] =>
  less(olds, news, keyOf)

/** Whether none is missing or new, and the first for each label, which wins, is the same. */
export function defineAlike(news: readonly LinkDefinition[], olds: readonly LinkDefinition[]): boolean {
  const winners = (all: readonly LinkDefinition[]): Map<string, string> =>
    new Map([...all].reverse().map((one) => [one.label, keyOf(one)]))
  const expected = winners(olds)
  return missingFrom(news, olds).length === 0 && [...winners(news)].every(([label, key]) => expected.get(label) === key)
}

/** The definitions as top-level text. Blank lines that stood between two of them still do. */
export function writeDefinitions({ source, lineEnd }: Save, definitions: readonly LinkDefinition[]): string {
  const { clean } = source.parsed.source
  const texts = definitions.map(({ from, to }, index) => {
    const between = clean.slice(definitions[index - 1]?.to ?? from, from)
    // Indented, a later line cannot start a block, whatever container it has lost.
    const own = ownText(clean, from, to)
      .trimStart()
      .replace(/\n[ \t]*/g, "\n    ")
    return (index === 0 ? "" : /^\n+$/.test(between) ? between : "\n") + own
  })
  return texts.join("").replaceAll("\n", lineEnd)
}
