// A parse has each link's address, and not its label. So where one side has changed a definition, all versions are read with it.
// The other side's new references then follow the change.

import { wordsIn } from "../compare/tokens.ts"
import type { Labels } from "../grammar/labels.ts"
import { targetKey, targetsOf } from "../host/urls.ts"
import { obtain } from "../memo.ts"
import type { Parsed } from "../parse/parser.ts"
import { mapVersions, otherSide, SIDES, type Versions } from "./chunks.ts"

interface Definition {
  label: string
  target: string
  /** The texts of the links that lead there. */
  texts(): string[]
}

/** What shows that two definitions are one, the surest first. A side may have renumbered its labels and changed an address. */
const CLUES: ((definition: Definition) => string[])[] = [
  ({ label, target }) => [`${label}\0${target}`],
  ({ texts, target }) => texts().map((text) => `${text}\0${target}`),
  ({ texts, label }) => texts().map((text) => `${text}\0${label}`),
  ({ texts }) => texts(),
  ({ target }) => [target],
  ({ label }) => [label],
]

/** A number is no name. If other links use it for another address, it has been given to a new definition. */
function isReused(old: Definition, next: Definition): boolean {
  if (!/^\d+$/.test(old.label) || old.target === next.target) return false
  const [olds, news] = [old.texts().flatMap(wordsIn), next.texts().flatMap(wordsIn)]
  return olds.length > 0 && news.length > 0 && !olds.some((word) => news.includes(word))
}

function textsByTarget({ roles, doc }: Parsed): Map<string, string[]> {
  const texts = new Map<string, string[]>()
  doc.descendants((node) => {
    for (const target of targetsOf(roles, node))
      obtain(texts, target, () => []).push(node.text ?? String(roles.read(node, "alt") ?? ""))
  })
  return texts
}

function definitionsIn(parsed: Parsed): Definition[] {
  let texts: Map<string, string[]> | undefined
  function textsOf(target: string): string[] {
    texts ??= textsByTarget(parsed)
    return texts.get(target)?.filter(Boolean) ?? []
  }
  return Object.entries(parsed.labels.links).map(([label, { href, title }]) => {
    const target = targetKey(href, title)
    return { label, target, texts: () => textsOf(target) }
  })
}

/** For each old definition, the new one that it has become. */
function successorsOf(olds: readonly Definition[], news: readonly Definition[]): Map<Definition, Definition> {
  const successors = new Map<Definition, Definition>()
  const free = new Set(news)
  for (const clue of CLUES) {
    if (successors.size === olds.length || free.size === 0) break
    const found = new Map<string, Definition[]>()
    for (const next of free) for (const key of clue(next)) obtain(found, key, () => []).push(next)
    for (const old of olds.filter((own) => !successors.has(own))) {
      const candidates = clue(old).flatMap((key) => found.get(key) ?? [])
      const next = candidates.find((own) => free.has(own) && !isReused(old, own))
      if (next && free.delete(next)) successors.set(old, next)
    }
  }
  return successors
}

export function withSharedLinks(
  parses: Versions<Parsed>,
  parse: (text: string, labels: Labels) => Parsed,
): Versions<Parsed> {
  const definitions = mapVersions(parses, definitionsIn)
  const successors = mapVersions(definitions, (own) => successorsOf(definitions.base, own))
  const changes = mapVersions(parses, () => new Map<string, Labels["links"][string] | undefined>())
  for (const old of definitions.base) {
    for (const side of SIDES) {
      const [next, other] = [successors[side].get(old), successors[otherSide(side)].get(old)]
      if (!next || next.target === old.target || other?.target !== old.target) continue
      const link = parses[side].labels.links[next.label]
      changes.base.set(old.label, link)
      changes[otherSide(side)].set(other.label, link)
    }
  }
  return mapVersions(parses, (parsed, version) => {
    const { text, labels } = parsed
    if (changes[version].size === 0) return parsed
    const links = Object.assign(Object.create(null), labels.links, Object.fromEntries(changes[version]))
    return parse(text, { ...labels, links })
  })
}
