// The numbers of a list in the source.

import type { Block } from "../../parse/block.ts"
import { MAX_NUMBER } from "../../serialize/attributes.ts"
import type { Writer } from "../../serialize/writer.ts"

/** Whether each item has the number after that of the item above. */
export const isCounting = ({ name, children }: Block): boolean =>
  name === "orderedList" && children.every(({ info }, index) => Number(info) === Number(children[0]?.info) + index)

/** Whether the items of a list get their numbers from their places. */
export const isRenumbered = ({ options }: Writer, list: Block | undefined): boolean =>
  Boolean(options.renumber && list && isCounting(list))

/** A number with as many digits as the list's first item has, if that has leading zeros. */
export const writeNumber = (number: number, first: Block | undefined): string =>
  String(Math.min(number, MAX_NUMBER)).padStart(first?.info.startsWith("0") ? first.info.length : 1, "0")
