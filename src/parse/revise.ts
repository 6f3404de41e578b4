import type { Mark, Node } from "prosemirror-model"
import type { Block } from "./block.ts"
import type { Reader } from "./reader.ts"

/** What a foreign reader makes of a node or mark that we have read. `text` is the source of its content. */
export function revised<Item extends Node | Mark>(
  { reader, block }: { reader: Reader; block: Block },
  item: Item,
  text: string,
): Item {
  for (const { name, revise } of reader.table.foreign) {
    const other = name === item.type.name && revise?.(item, text, reader.inside(reader, block.from))
    if (other) return other as Item
  }
  return item
}
