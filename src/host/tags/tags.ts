// The tags in a node of raw HTML or of MDX.

import type { Node } from "prosemirror-model"
import { isVoidTag } from "../../grammar/html.ts"
import { spellingsOf } from "../../grammar/names.ts"
import { obtain } from "../../memo.ts"
import { sourceOf } from "../source.ts"

export interface Tag {
  /** A `whole` one needs no partner, such as `<img>` or `<Badge />`. */
  kind: "start" | "end" | "whole" | "comment"
  /** HTML's are in lower case. A component's keeps its case, so `<Link>` is no `<link>`. */
  name: string
  props: string
  text: string
  from: number
  to: number
}

const MDX_TYPES = ["mdx_block", "mdx_inline"].flatMap(spellingsOf)
export const TAG_TYPES: readonly string[] = [...["html_block", "html_inline"].flatMap(spellingsOf), ...MDX_TYPES]

const HTML_START = /<(?<slash>\/?)(?<name>[a-z][\w.:-]*(?=[\s/>{])|(?=>))|(?<comment><!--.*?(?:-->|$)|<[!?][^>]*>?)/gis
/** MDX and titles also have Markdown's code, in which nothing is a tag. */
const START_OUTSIDE_CODE = new RegExp(`${HTML_START.source}|(?<ticks>\`+).*?(?:\\k<ticks>|$)`, "gis")
const MDX_COMMENT = /^\{\s*\/\*(?:(?!\*\/).)*\*\/\s*\}\s*$/s
/** What may end a tag, and the strings in which that does not count. */
const IN_TAG = /[{}>]|=\s*"[^"]*"|=\s*'[^']*'|"[^"\n]*"|`[^`]*`/g
/** The elements whose content is no HTML. */
const RAW_TEXT = ["script", "style", "textarea"]

/** The offset after a tag's `>`, or -1. One in the braces of a prop, as in `{() => a}`, does not count. */
function tagEnd(source: string, from: number): number {
  let depth = 0
  IN_TAG.lastIndex = from
  for (let token = IN_TAG.exec(source); token; token = IN_TAG.exec(source)) {
    if (token[0] === ">" && depth <= 0) return IN_TAG.lastIndex
    depth += Number(token[0] === "{") - Number(token[0] === "}")
  }
  return -1
}

function rawTextEnd(source: string, name: string, from: number): number {
  const end = Object.assign(new RegExp(`</${name}\\s*>|$`, "gi"), { lastIndex: from })
  return end.test(source) ? end.lastIndex : source.length
}

function readTags(source: string, start: RegExp): Tag[] {
  const tags: Tag[] = []
  start.lastIndex = 0
  for (let match = start.exec(source); match; match = start.exec(source)) {
    const { slash, name: written = "", comment, ticks } = match.groups ?? {}
    const end = comment || ticks ? start.lastIndex : tagEnd(source, start.lastIndex)
    if (end < 0) break
    const name = /[a-z]/.test(written) ? written : written.toLowerCase()
    const inside = source.slice(start.lastIndex, end - 1).trim()
    const hasRawText = !slash && RAW_TEXT.includes(name) && !inside.endsWith("/")
    const isWhole = hasRawText || isVoidTag(name) || inside.endsWith("/")
    const kind = comment ? "comment" : isWhole ? "whole" : slash ? "end" : "start"
    const [from, to] = [match.index, hasRawText ? rawTextEnd(source, name, end) : end]
    if (!ticks) tags.push({ kind, name, props: inside.replace(/\/$/, ""), text: source.slice(from, to), from, to })
    start.lastIndex = to
  }
  return tags
}

function findTags(node: Node): Tag[] {
  const text = sourceOf(node)
  if (!MDX_TYPES.includes(node.type.name)) return readTags(text, HTML_START)
  // With no space in it, it is the id of a heading.
  if (MDX_COMMENT.test(text) && /\s/.test(text))
    return [{ kind: "comment", name: "", props: "", text, from: 0, to: text.length }]
  // An import or an expression is code.
  return text.startsWith("<") ? readTags(text, START_OUTSIDE_CODE) : []
}

const known = new WeakMap<Node, readonly Tag[]>()

export const holdsTags = ({ type }: Node): boolean => TAG_TYPES.includes(type.name)

export const tagsIn = (node: Node): readonly Tag[] => (holdsTags(node) ? obtain(known, node, findTags) : [])

/** The title of a container is plain text to the schema, and its readers take the tags in it for HTML. */
export const tagsInTitle = (node: Node): readonly Tag[] =>
  node.type.name === "title" && node.type.spec.code ? readTags(node.textContent, START_OUTSIDE_CODE) : []

const ATTRIBUTE = /([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g

/** An attribute with no value gives `""`. */
export function attributeOf({ props }: Pick<Tag, "props">, wanted: string): string | undefined {
  const found = [...props.matchAll(ATTRIBUTE)].find(([, name = ""]) => name.toLowerCase() === wanted)
  return found?.slice(2).join("").replaceAll("&amp;", "&")
}
