/** Splits the notation of the typing table into characters, `{Key}`s, `{Compose:…}` and `{Insert:…}`. */
export function readKeys(keys) {
  const STROKE = /\{(Compose|Insert):([^}]*)\}|\{([A-Z][\w+/]*)\}|./gsu
  return [...keys.matchAll(STROKE)].map(([char, kind, text, key]) =>
    key ? { kind: "Key", text: key } : kind ? { kind, text } : { kind: "Char", text: char },
  )
}
