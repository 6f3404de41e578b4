// A parse has each link's address, and not its label. So where one side has changed a definition, all versions are read with it.
// The other side's new references then follow the change.

import type { Labels } from "../grammar/labels.ts"
import type { Parsed } from "../parse/parser.ts"
import { mapVersions, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"

export function withSharedLinks(
  parses: Versions<Parsed>,
  parse: (text: string, labels: Labels) => Parsed,
): Versions<Parsed> {
  const changes = Object.keys(parses.base.labels.links).flatMap((label) => {
    const targets = mapVersions(parses, ({ labels }) => labels.links[label])
    const target = targets.mine && targets.theirs && changedOne(targets, JSON.stringify)
    return target ? [[label, target] as const] : []
  })
  return mapVersions(parses, (parsed) => {
    const { text, labels } = parsed
    if (changes.every(([label, target]) => JSON.stringify(labels.links[label]) === JSON.stringify(target)))
      return parsed
    return parse(text, {
      ...labels,
      links: Object.assign(Object.create(null), labels.links, Object.fromEntries(changes)),
    })
  })
}
