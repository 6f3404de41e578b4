import { readmes } from "../test/readmes.ts"

/** READMEs from all over the alphabet, about 1 MB of them. None is over 100 KB, where one peer turns quadratic. */
export function corpus(): string[] {
  const all: string[] = readmes()
    .map(({ text }) => text)
    .filter((text) => text.length <= 100_000)
  const share = 1_000_000 / all.join("").length
  return all.filter((_, index) => Math.floor(index * share) !== Math.floor((index + 1) * share))
}
