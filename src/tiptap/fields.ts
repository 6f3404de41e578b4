import { type AnyExtension, type Editor, getExtensionField, type RawCommands } from "@tiptap/core"
import type { MarkType, NodeType } from "prosemirror-model"

/** An editor, or on a server as much of one as Markdown needs. */
export interface Host extends Pick<Editor, "schema"> {
  extensionManager: { extensions: readonly AnyExtension[] }
  options: Pick<Editor["options"], "enableInputRules" | "enablePasteRules">
}

/** The extension that another was derived from at first, which is Tiptap's own if the app has extended that. */
export const rootOf = (extension: AnyExtension): AnyExtension =>
  extension.parent ? rootOf(extension.parent) : extension

export const typeOf = ({ schema }: Host, { name, type }: AnyExtension): NodeType | MarkType | undefined =>
  type === "node" ? schema.nodes[name] : type === "mark" ? schema.marks[name] : undefined

/** A field of an extension's configuration, with the `this` that Tiptap gives it. */
export function fieldOf<Field>(editor: Host, extension: AnyExtension, field: string): Field | undefined {
  const { name, options, storage } = extension
  const context = { name, options, storage, editor, type: typeOf(editor, extension) }
  return getExtensionField<unknown>(extension, field as "name", context) as Field | undefined
}

export const extensionNamed = (editor: Host, name: string | undefined): AnyExtension | undefined =>
  editor.extensionManager.extensions.find((extension) => extension.name === name)

/** The priority of an extension that replaces Tiptap's commands. Of two with one name, the one of lower priority wins. */
export const OVERRIDING = 50

/** The commands of an extension, by default Tiptap's core ones. */
export function stockCommands(editor: Host, name = "commands"): RawCommands {
  const extension = extensionNamed(editor, name)
  return (extension && fieldOf<() => RawCommands>(editor, extension, "addCommands")?.()) as RawCommands
}
