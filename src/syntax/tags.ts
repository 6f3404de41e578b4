import type { Mark } from "prosemirror-model"
import type { TagSyntax } from "./table.ts"

const ATTRIBUTE = /\s([^\s=/>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g

/** The mark that an opening tag stands for, or `null` if the mark cannot hold just these attributes. */
export function markOfTag(html: string, { mark, attrs }: TagSyntax, decode: (value: string) => string): Mark | null {
  const values: Record<string, string> = {}
  for (const [, name = "", double, single, bare] of html.matchAll(ATTRIBUTE)) {
    if (!attrs.includes(name)) return null
    values[name] = decode(double ?? single ?? bare ?? "")
  }
  const lacking = Object.entries(mark.spec.attrs ?? {}).some(([name, spec]) => !(name in values || "default" in spec))
  return lacking ? null : mark.create(attrs.length ? values : null)
}
