import { Fragment, type Node } from "prosemirror-model"
import type { Internals } from "../../codec.ts"
import type { Labels } from "../../grammar/labels.ts"
import { footnotesIn } from "../../insert/footnotes.ts"
import { quietly, readLine } from "../../insert/reading.ts"
import { storedDefinitions } from "../../serialize/definitions.ts"
import { type ContainerSyntax, partsOf } from "../../syntax/containers.ts"
import { spellTitle } from "../../syntax/titles.ts"

/** The addresses of a title's reference links, which its node keeps. */
function linksIn({ serializer, shape, defaults }: Internals, container: Node): Labels["links"] {
  const plain = shape.plain(container)
  const stored = serializer.withWriter(plain, quietly(defaults), (writer) => storedDefinitions(writer, plain.content))
  return Object.fromEntries([...stored].map(([label, [, href, title]]) => [label, { href, title }]))
}

/** A container's title as a paragraph, if it has one. A title is Markdown source, so its `*pair*` becomes emphasis. */
export function titleAsLine(codec: Internals, doc: Node, container: Node, syntax: ContainerSyntax): Fragment {
  const { roles, table, parse, defaults } = codec
  const title = partsOf(syntax, container).title.trim()
  if (!title) return Fragment.empty
  const labels = { links: linksIn(codec, container), footnotes: footnotesIn(roles, doc.content) }
  const line = readLine(codec, (text) => parse(text, quietly(defaults), labels), spellTitle(table, syntax, title))
  return Fragment.from(roles.nodes.paragraph?.create(null, line?.content ?? roles.schema.text(title)))
}
