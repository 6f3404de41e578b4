import { Transform } from "prosemirror-transform"

/** Opens `base`, edits it into `mine`, which is a text or a document, receives `theirs`, and saves. */
export function merged(markdown, base, mine, theirs, answer = () => {}) {
  const file = markdown.open(base)
  const edited = typeof mine === "string" ? markdown.update(new Transform(file.doc), mine).doc : mine
  const conflicts = []
  const onConflict = (conflict) => conflicts.push(conflict) && answer(conflict)
  const { doc } = file.receive(new Transform(edited), theirs, { onConflict })
  return { file, doc, conflicts, saved: file.save(doc) }
}

/** A table of rows such as `a|b`. */
export const table = (...rows) =>
  [rows[0], rows[0].split("|").fill("---").join("|"), ...rows.slice(1)]
    .map((row) => `| ${row.replaceAll("|", " | ")} |`)
    .join("\n")
