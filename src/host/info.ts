// A fence's info string as a language and the rest, its meta. Joining the two gives the string back exactly.

/** What follows a language with no space, as in `js{1,3}`, `ts:line-numbers` and `rust,ignore`. */
const ATTACHED = /^[\s{:,]/

/** The meta in what follows a language. The space of `js {1,3}` stays in it, since `js{1,3}` is another string. */
export const metaIn = (rest: string): string =>
  rest[0] === " " && !ATTACHED.test(rest.slice(1)) ? rest.slice(1) : rest

/** `{r}`, `[npm]` and `title="a"` name no language. */
export function splitInfo(info: string): { language: string; meta: string } {
  const word = /^[^\s{:,]*/.exec(info)?.[0] ?? ""
  const language = /^\[|=./.test(word) ? "" : word
  return { language, meta: metaIn(info.slice(language.length)) }
}

export function joinInfo(language: unknown, meta: unknown): unknown {
  if (!meta || typeof meta !== "string") return language
  return language ? `${language}${ATTACHED.test(meta) ? "" : " "}${meta}` : meta.trimStart()
}
