import type { Mark, MarkType } from "prosemirror-model"
import { obtain } from "../../memo.ts"
import type { SpanSyntax } from "../../syntax/table.ts"
import type { Writer } from "../writer.ts"
import { tagsFor } from "./literals.ts"

/** The ways to write a mark. */
export interface Form {
  /** Its markers, best first. */
  spans: SpanSyntax[]
  /** What can stand anywhere: its tags, or the two halves of what the host writes for it. */
  fixed: ((mark: Mark) => [string, string]) | null
  /** Its content is not parsed. */
  raw: boolean
  /** Whether it can be written at all. */
  known: boolean
}

const forms = new WeakMap<Writer["options"], Map<MarkType, Form>>()

export function formOf(writer: Writer, type: MarkType): Form {
  const known = obtain(forms, writer.options, () => new Map<MarkType, Form>())
  return obtain(known, type, () => createForm(writer, type))
}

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
