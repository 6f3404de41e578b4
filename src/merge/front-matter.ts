// A file has one front matter, so two that were added at once have to become one.

import { Fragment, type Node } from "prosemirror-model"

/** A key at the start of a line, as YAML and TOML have it. */
const KEY = /^[\w"'.-]+(?= *[:=])/

/** Each starts with a key, if all is well, and has the lines that belong to its value. */
const settingsOf = ({ textContent }: Node): string[] => textContent.split(/\n(?=[^\s#-])/).filter(Boolean)

/** My settings, and then theirs. It is `null` if a key has two values, or if there is more to them than keys. */
export function mergeFrontMatter(mine: Node, theirs: Node): Node | null {
  const settings = [...new Set([...settingsOf(mine), ...settingsOf(theirs)])]
  const keys = new Set(settings.flatMap((setting) => KEY.exec(setting) ?? []))
  if (!mine.sameMarkup(theirs) || settings.length === 0 || keys.size < settings.length) return null
  return theirs.copy(Fragment.from(theirs.type.schema.text(settings.join("\n"))))
}
