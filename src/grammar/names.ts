/** The types that have one of these names, whatever their case and underscores. */
export function typesNamed<Type extends { name: string }>(
  types: Record<string, Type>,
  names: readonly string[],
): Type[] {
  const bare = (name: string): string => name.replaceAll("_", "").toLowerCase()
  const wanted = names.flatMap((name) => name.split("|")).map(bare)
  return Object.values(types).filter(({ name }) => wanted.includes(bare(name)))
}
