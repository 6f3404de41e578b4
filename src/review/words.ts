// What a change says of itself.

import type { Attrs, Mark, Node, NodeType } from "prosemirror-model"
import type { Roles } from "../host/roles.ts"
import { visibleText } from "../host/structure.ts"
import type { Pending } from "./pending.ts"
import type { Reversal } from "./reversal.ts"

const NAMES: Record<string, string> = {
  href: "address",
  src: "address",
  alt: "alt text",
  params: "language",
  checked: "ticked",
  order: "first number",
  start: "first number",
  align: "alignment",
}

export const WORDS = {
  accept: "Accept",
  reject: "Reject",
  added: (what: string): string => `added ${what}`,
  removed: (what: string): string => `removed ${what}`,
  replaced: (old: string, next: string): string => `${old} → ${next}`,
  split: "split here",
  joined: "joined here",
  moved: "moved",
  /** The name of a role, a type or an attribute. */
  name: (name: string): string => NAMES[name] ?? name.replace(/_|(?=[A-Z])/g, " ").toLowerCase(),
  value: (value: unknown): string => (value === true ? "yes" : value === false ? "no" : String(value ?? "") || "none"),
}

export type Words = typeof WORDS

const MAX_QUOTED = 80

export interface Describing {
  roles: Roles
  words: Words
  doc: Node
}

const nameOf = ({ roles, words }: Describing, type: NodeType | Mark["type"]): string =>
  words.name(roles.roleOf(type) ?? type.name)

function attrChanges({ words }: Describing, old: Attrs, next: Attrs): string[] {
  const changed = Object.keys(old).filter(
    (name) => name in next && JSON.stringify(old[name]) !== JSON.stringify(next[name]),
  )
  return changed.map(
    (name) => `${words.name(name)}: ${words.replaced(words.value(old[name]), words.value(next[name]))}`,
  )
}

function markNotes(describing: Describing, reversals: readonly Reversal[]): string[] {
  const { words } = describing
  const marksOf = (kind: string): Mark[] =>
    reversals.flatMap((one) => ("mark" in one && one.kind === kind ? one.mark : []))
  const [olds, news] = [marksOf("addMark"), marksOf("removeMark")]
  const label = (mark: Mark): string => [nameOf(describing, mark.type), mark.attrs.href ?? []].flat().join(" ")
  return [
    ...olds.flatMap((old) => {
      const next = old.type.isInSet(news)
      return next ? attrChanges(describing, old.attrs, next.attrs) : words.removed(label(old))
    }),
    ...news.flatMap((mark) => (mark.type.isInSet(olds) ? [] : words.added(label(mark)))),
  ]
}

function nodeNotes(describing: Describing, reversal: Reversal): string[] {
  const { words, doc } = describing
  const node = doc.nodeAt(reversal.from)
  const retyped = (old: NodeType | undefined, next: NodeType): string =>
    words.replaced(old ? nameOf(describing, old) : "", nameOf(describing, next))
  if (reversal.kind === "split") return [words.joined]
  if (reversal.kind === "markup" && node)
    return reversal.type === node.type
      ? attrChanges(describing, reversal.attrs, node.attrs)
      : [retyped(reversal.type, node.type)]
  if (reversal.kind === "rewrap" && node) {
    const old = reversal.shell.firstChild?.type
    return [
      old && reversal.depth > 0
        ? retyped(old, node.type)
        : old
          ? words.removed(nameOf(describing, old))
          : words.added(nameOf(describing, node.type)),
    ]
  }
  if (reversal.kind !== "replace") return []
  if (reversal.isMoved) return [words.moved]
  const { firstChild } = reversal.content
  if (reversal.kept?.length && firstChild?.isBlock && node && node.type !== firstChild.type)
    return [retyped(firstChild.type, node.type)]
  const old = reversal.content.childCount === 1 ? reversal.content.child(0) : undefined
  const next = node?.nodeSize === reversal.to - reversal.from ? node : undefined
  if (old?.isLeaf && !old.isText && next?.type === old.type) return attrChanges(describing, old.attrs, next.attrs)
  const isSplit =
    !doc.resolve(reversal.from).sameParent(doc.resolve(reversal.to)) && !doc.textBetween(reversal.from, reversal.to)
  if (isSplit) return [words.split]
  // A break, a rule or an empty block has no text to tint or to strike through.
  const isBlank = (own: Node | undefined): own is Node => Boolean(own && !own.isText && !visibleText(own).trim())
  return [
    ...(isBlank(old) ? [words.removed(nameOf(describing, old.type))] : []),
    ...(isBlank(next) ? [words.added(nameOf(describing, next.type))] : []),
  ]
}

/** What a change has done that its text does not show. */
export function noteOn(describing: Describing, { reversals }: Pending): string {
  return [
    ...new Set([...markNotes(describing, reversals), ...reversals.flatMap((one) => nodeNotes(describing, one))]),
  ].join(", ")
}

/** All that it has done, for a screen reader or a list. */
export function describe(describing: Describing, change: Pending): string {
  const { words, doc } = describing
  const replacements = change.reversals.flatMap((one) => (one.kind === "replace" ? one : []))
  const quoted = (parts: string[]): string => {
    const text = parts.join("").replace(/ +/g, " ").trim()
    return text && `“${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}”`
  }
  // The words between two replacements in a sentence are read out with them.
  const gaps = replacements.map(({ from, to, content }, index) => {
    const last = replacements[index - 1]
    const isPhrase = last && last.from < last.to && from < to && last.content.size * content.size > 0
    return isPhrase && doc.resolve(from).parent.inlineContent && doc.resolve(from).sameParent(doc.resolve(last.to))
      ? doc.textBetween(last.to, from)
      : " "
  })
  const old = quoted(replacements.map(({ content }, index) => gaps[index] + content.textBetween(0, content.size, " ")))
  const next = quoted(replacements.map(({ from, to }, index) => gaps[index] + doc.textBetween(from, to, " ")))
  const note = noteOn(describing, change)
  if (old && old === next && note) return note === words.moved ? `${note} ${next}` : note
  return (
    [old && words.removed(old), next && words.added(next), note].filter(Boolean).join(", ") || words.name("spacing")
  )
}
