/** The types that have one of these names, whatever their case and underscores. */
export function typesNamed<Type extends { name: string }>(
  types: Record<string, Type>,
  names: readonly string[],
): Type[] {
  const bare = (name: string): string => name.replaceAll("_", "").toLowerCase()
  const wanted = names.flatMap((name) => name.split("|")).map(bare)
  return Object.values(types).filter(({ name }) => wanted.includes(bare(name)))
}

/** `html_block` is `htmlBlock` in Tiptap. */
export const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())

export const spellingsOf = (name: string): string[] => [
  name,
  camelCase(name),
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
]
