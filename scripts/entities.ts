// Writes src/grammar/entity-table.ts. In the order of their code points, the entities gzip to 7 KiB instead of 11.

import { writeFileSync } from "node:fs"
import { characterEntities } from "character-entities"

const namesByText = new Map<string, string[]>()
for (const [name, text] of Object.entries(characterEntities))
  namesByText.set(text, [...(namesByText.get(text) ?? []), name])

const codesOf = (text: string): number[] => [...text].map((char) => char.codePointAt(0))
const sorted = [...namesByText].sort(([a], [b]) => codesOf(a)[0] - codesOf(b)[0] || a.length - b.length)
const entries = sorted.map(([text, names], index) => {
  const [first, second] = codesOf(text)
  const step = first - (index > 0 ? codesOf(sorted[index - 1][0])[0] : 0)
  return `${step === 1 ? "" : step}${names.join()}${second ? `+${second}` : ""}`
})

const header = `// HTML's named character references, from the WHATWG's list by way of the character-entities package (MIT).
// scripts/entities.ts writes this file. An entry has the step from the last code point (1 if none), the names, and after
// a plus any second code point.`
const file = new URL("../src/grammar/entity-table.ts", import.meta.url)
writeFileSync(file, `${header}\n\nexport const ENTITY_TABLE: string =\n  "${entries.join(" ")}"\n`)
