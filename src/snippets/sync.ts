import type { Node } from "prosemirror-model"
import type { Transform } from "prosemirror-transform"
import { MarkdownError } from "../errors.ts"
import { findRoles, type Names } from "../host/roles.ts"
import { extractSnippet, type SnippetOptions } from "./extract.ts"

/** A code block that names a source file. */
export interface SnippetBlock {
  node: Node
  pos: number
  path: string
  reference: string
  /** The `file=…` as written. */
  target: string
  /** The block's attributes, with a language if it had none. */
  attrs: Node["attrs"]
}

interface SyncOptions extends Pick<SnippetOptions, "prefix"> {
  /** The schema's own names for Markdown's roles. */
  names?: Names
}

export function snippetBlocks(doc: Node, names?: Names): SnippetBlock[] {
  const roles = findRoles(doc.type.schema, { names })
  const blocks: SnippetBlock[] = []
  doc.descendants((node, pos) => {
    const info = node.type === roles.nodes.codeBlock ? String(roles.read(node, "language") ?? "") : ""
    const [, target, quoted, bare] = /(?:^|\s)(file=(?:"([^"]+)"|(\S+)))/.exec(info) ?? []
    if (target) {
      const [, path = "", reference = ""] = /^([^#]*)#?(.*)/.exec(quoted ?? bare ?? "") ?? []
      const extension = /^[^\s=]*=/.test(info) && /\.(\w+)$/.exec(path)?.[1]
      const attrs = {
        ...node.attrs,
        ...roles.attrs(node.type, { language: extension ? `${extension} ${info}` : info }),
      }
      blocks.push({ node, pos, path, reference, target, attrs })
    }
    return !node.isTextblock
  })
  return blocks
}

/** The paths that a document's code blocks name, each once, for hosts that have to load them first. */
export function snippetFiles(doc: Node, options: Pick<SyncOptions, "names"> = {}): string[] {
  return [...new Set(snippetBlocks(doc, options.names).map(({ path }) => path))]
}

export type Read = (path: string) => string | null | undefined

/** The block as it should be. */
export function freshBlock({ node, path, reference, attrs }: SnippetBlock, read: Read, prefix?: string): Node {
  let text: ReturnType<Read>
  try {
    text = read(path)
  } catch (error) {
    throw new MarkdownError("snippet", `${path}: ${error instanceof Error ? error.message : error}`)
  }
  if (typeof text !== "string") throw new MarkdownError("snippet", `${path}: there is no such file`)
  const code = extractSnippet(text, reference, { prefix, file: path })
  return node.type.create(attrs, code ? node.type.schema.text(code) : null, node.marks)
}

/** Updates the stale code blocks of a transform. `read` gives a file's text. On an error, no block is changed. */
export function syncSnippets<T extends Transform>(tr: T, read: Read, options: SyncOptions = {}): T {
  const updates = snippetBlocks(tr.doc, options.names).map((block) => ({
    ...block,
    fresh: freshBlock(block, read, options.prefix),
  }))
  for (const { node, pos, fresh } of updates.reverse())
    if (!fresh.eq(node)) tr.replaceWith(pos, pos + node.nodeSize, fresh)
  return tr
}
