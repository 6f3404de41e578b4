import type { Node } from "prosemirror-model"
import type { Internals } from "../../codec.ts"

/** What a block is once it has been saved and opened again, if that is one block. */
export function reread({ serializer, shape, defaults }: Internals, block: Node): Node | null {
  const plain = shape.plain(block)
  const content = serializer.withWriter(plain, defaults, (writer) =>
    writer.read(writer.writeBlock({ ...writer, lose() {} }, plain, { parent: "other", previous: "" })),
  )
  return content.childCount === 1 ? shape.hostedBlocks(shape.schema.topNodeType.create(null, content)).firstChild : null
}
