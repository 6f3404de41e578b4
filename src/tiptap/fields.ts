import { type AnyExtension, type Editor, getExtensionField } from "@tiptap/core"
import type { MarkType, NodeType } from "prosemirror-model"

export const typeOf = ({ schema }: Editor, { name, type }: AnyExtension): NodeType | MarkType | undefined =>
  type === "node" ? schema.nodes[name] : type === "mark" ? schema.marks[name] : undefined

/** A field of an extension's configuration, with the `this` that Tiptap gives it. */
export function fieldOf<Field>(editor: Editor, extension: AnyExtension, field: string): Field | undefined {
  const { name, options, storage } = extension
  const context = { name, options, storage, editor, type: typeOf(editor, extension) }
  return getExtensionField<unknown>(extension, field as "name", context) as Field | undefined
}

export const extensionNamed = (editor: Editor, name: string | undefined): AnyExtension | undefined =>
  editor.extensionManager.extensions.find((extension) => extension.name === name)
