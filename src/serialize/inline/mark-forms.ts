import type { Mark, MarkType } from "prosemirror-model"
import { obtain } from "../../memo.ts"
import type { Tags } from "../../syntax/html.ts"
import type { SpanSyntax } from "../../syntax/table.ts"
import type { Form, Writer } from "../writer.ts"
import { tagsFor } from "./literals.ts"

export function formOf(writer: Writer, type: MarkType): Form {
  return writer.forms.get(type) ?? obtain(writer.forms, type, () => createForm(writer, type))
}

/** With the option `html`, the tags of a mark that has no other way to be written whole. */
export function htmlTagsOf(writer: Writer, mark: Mark): Tags | null {
  const { html } = writer.table
  if (!html || writer.options.write?.[mark.type.name]) return null
  return !formOf(writer, mark.type).known || html.hasOwnAttrs(mark) ? html.tagsAround(mark) : null
}

/** Whether a mark is written at all. */
export const isWritten = (writer: Writer, mark: Mark): boolean =>
  formOf(writer, mark.type).known || htmlTagsOf(writer, mark) !== null

const CHILDREN = "\ufffc"

function createForm({ table, roles, options }: Writer, type: MarkType): Form {
  const write = options.write?.[type.name]
  if (write) {
    const fixed: Form["fixed"] = (mark) => {
      const [opener = "", closer = ""] = write(mark, CHILDREN).split(CHILDREN)
      return [opener, closer]
    }
    return { spans: [], fixed, raw: false, known: true }
  }

  const preferred = (type === roles.marks.bold ? options.strong : options.emphasis)?.[0] ?? "*"
  const rank = ({ custom, opener }: SpanSyntax): number => (custom ? 0 : opener[0] === preferred ? 1 : 2)
  const all = [...table.spans.values()].filter(({ mark }) => mark === type).sort((a, b) => rank(a) - rank(b))
  // Not every parser reads a single tilde.
  const spans = all.filter(({ custom, opener }) => custom || opener !== "~")
  const tags = [...table.tags].filter(([, { mark }]) => mark === type)
  const [name, tag] = tags.find(([, { custom }]) => custom) ?? tags[0] ?? []
  const hasSyntax = type === roles.marks.link || table.tokens.some(({ mark }) => mark === type)
  return {
    spans: tag?.custom ? [] : spans,
    fixed: name && tag ? (mark) => tagsFor(name, tag.attrs, mark) : null,
    raw: type === roles.marks.code || Boolean(spans[0]?.raw) || table.tokens.some(({ mark }) => mark === type),
    known: hasSyntax || tag !== undefined,
  }
}
