// Front matter as a list of settings. A file has one front matter, and that has each key once.

import { Fragment, type Node } from "prosemirror-model"
import { mapVersions, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"

/** A key at the start of a line, as YAML and TOML have it. */
const KEY = /^[\w"'.-]+(?= *[:=])/

/** By its key, each setting with the lines that belong to its value. */
type Settings = Map<string, string>

/** It is `null` if a key comes twice, or if there is more than keys. */
function settingsOf(text: string): Settings | null {
  const all = text.split(/\n(?=[^\s#-])/).filter(Boolean)
  const settings = new Map(all.flatMap((setting) => (KEY.exec(setting) ?? []).map((key) => [key, setting])))
  return settings.size === all.length ? settings : null
}

/** Whether a value starts on its key's line, and whether it has lines below. `[a]` with `- b` below it is no value. */
const shapeOf = (setting = ""): string => [/^[^:=]*[:=][ \t]*\S/, /\n[ \t-]/].map((part) => part.test(setting)).join()

/** Whether a merge of two lists of settings is still one. */
export function keepsSettings(sides: readonly (Node | undefined)[], merged: Node): boolean {
  const [own, ...others] = [merged, ...sides].map((node) => settingsOf(node?.textContent ?? ""))
  const isKnown = ([key, setting]: [string, string]): boolean =>
    others.some((other) => shapeOf(other?.get(key)) === shapeOf(setting))
  return others.includes(null) || Boolean(own && [...own].every(isKnown))
}

/** Whether a key that both sides have removed lives on in one of them, under a name that the other lacks. */
function hasRivalNames({ base, mine, theirs }: Versions<Settings>): boolean {
  const valuesOnlyIn = (own: Settings, ...others: Settings[]): string[] =>
    [...own].flatMap(([key, setting]) => (others.some((other) => other.has(key)) ? [] : setting.slice(key.length)))
  const added = [...valuesOnlyIn(mine, base, theirs), ...valuesOnlyIn(theirs, base, mine)]
  return valuesOnlyIn(base, mine, theirs).some((value) => added.includes(value))
}

/** Their settings in their order, after those that only I have. It is `null` if both sides have changed one. */
export function mergeSettings(nodes: Versions<Node>): Node | null {
  const { base, mine, theirs } = mapVersions(nodes, ({ textContent }) => settingsOf(textContent))
  if (!base || !mine || !theirs || !nodes.mine.sameMarkup(nodes.theirs)) return null
  if (hasRivalNames({ base, mine, theirs })) return null
  const keys = [...[...mine.keys()].filter((key) => !theirs.has(key)), ...theirs.keys()]
  const settingAt = (key: string): Versions<string> => mapVersions({ base, mine, theirs }, (own) => own.get(key) ?? "")
  const settings = keys.map((key) => changedOne(settingAt(key), String))
  if (settings.includes(undefined)) return null
  const text = settings.filter(Boolean).join("\n")
  return nodes.theirs.copy(Fragment.from(text ? nodes.theirs.type.schema.text(text) : null))
}
