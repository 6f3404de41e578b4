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
