// Backslash escapes and entities.

import { ENTITY_TABLE } from "./entity-table.ts"

export const ENTITY = "&(?:#\\d{1,7}|#[xX][\\da-fA-F]{1,6}|[a-zA-Z][a-zA-Z\\d]{1,31});"

/** Controls other than white space, surrogates and noncharacters. */
const UNFIT = /[^\P{Cc}\t\n\f\r]|\p{Cs}|\p{NChar}/u

function unpackEntities(): Map<string, string> {
  const entities = new Map<string, string>()
  let code = 0
  for (const [, step, names = "", second] of ENTITY_TABLE.matchAll(/(\d*)([^ +]+)(?:\+(\d+))?/g)) {
    code += Number(step || 1)
    const text = String.fromCodePoint(code) + (second ? String.fromCodePoint(Number(second)) : "")
    for (const name of names.split(",")) entities.set(name, text)
  }
  return entities
}

let named: Map<string, string> | undefined

/** What a match of `ENTITY` stands for, unless HTML has no such name. */
export function decodeEntity(entity: string): string | undefined {
  const name = entity.slice(1, -1)
  if (name[0] !== "#") {
    named ??= unpackEntities()
    return named.get(name)
  }
  const code = Number(`0${name.slice(1)}`)
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : "\0"
  return UNFIT.test(char) ? "\ufffd" : char
}

const ESCAPE = new RegExp(`\\\\[!-/:-@[-\`{-~]|${ENTITY}`, "g")

export function decodeEscapes(text: string): string {
  if (!text.includes("\\") && !text.includes("&")) return text
  return text.replace(ESCAPE, (escaped) =>
    escaped[0] === "\\" ? escaped.charAt(1) : (decodeEntity(escaped) ?? escaped),
  )
}
