import type { Slice } from "prosemirror-model"

/** A file manager gives the names of its files as text. */
const namesFile = (text: string, { name }: File): boolean => text.includes(name) || text.includes(encodeURI(name))

/**
 * The images of a paste or a drop, whose other content is `slice`. Word and Excel add a picture of the text that they copy, and
 * then the text is meant. The HTML of a browser's "Copy image" has no text.
 */
export function imagesIn(data: DataTransfer | null, { content }: Slice): File[] {
  const files = [...(data?.files ?? [])]
  const hasHtml = Boolean(data?.getData("text/html"))
  const text = (hasHtml ? content.textBetween(0, content.size, "", "") : (data?.getData("text/plain") ?? "")).trim()
  const hasOwnText = text !== "" && (hasHtml || !files.some((file) => namesFile(text, file)))
  return hasOwnText ? [] : files.filter(({ type }) => type.startsWith("image/"))
}
