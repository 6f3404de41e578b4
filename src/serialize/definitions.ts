// The link definitions that raw text and titles refer to. Their nodes keep them, and they are written after the last block.

import type { Fragment, Node } from "prosemirror-model"
import { normalizeLabel, type StoredDefinition } from "../grammar/labels.ts"
import { isSafeUrl } from "../grammar/urls.ts"
import { loseAttribute } from "./attributes.ts"
import { destination } from "./inline/literals.ts"
import type { Writer } from "./writer.ts"

function isDefinition(value: unknown): value is StoredDefinition {
  if (!Array.isArray(value) || value.length !== 3 || value.some((part) => typeof part !== "string")) return false
  return /^(?!\^)(?=.*\S)(?:[^[\]\\\r\n]|\\.){1,999}$/.test(value[0]) && isSafeUrl(value[1], "image")
}

function listIn(json: string): unknown {
  try {
    return JSON.parse(json)
  } catch {
    return null
  }
}

/** The definitions that blocks keep, by normalised label. */
export function storedDefinitions(writer: Writer, blocks: Fragment): Map<string, StoredDefinition> {
  const found = new Map<string, StoredDefinition>()
  const isFree = ([label, href]: StoredDefinition): boolean => (found.get(normalizeLabel(label))?.[1] ?? href) === href
  function collect(node: Node): boolean {
    const { definitions } = node.attrs
    const list = definitions && node.type.spec.code ? listIn(definitions) : []
    if (Array.isArray(list) && list.every(isDefinition) && list.every(isFree)) {
      for (const definition of list) found.set(normalizeLabel(definition[0]), definition)
    } else loseAttribute(writer, node, "definitions", definitions)
    return !node.isTextblock
  }
  if (writer.table.hasCustom) blocks.descendants(collect)
  return found
}

export const writeDefinition = ({ table }: Writer, [label, href, title]: StoredDefinition): string =>
  `[${label}]: ${destination(table, href, title).slice(1, -1) || "<>"}`
