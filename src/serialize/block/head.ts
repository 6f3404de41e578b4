// The head of a custom container, such as `:::tip[Title]`. It is read back, so that no value can end it early.

import type { Node } from "prosemirror-model"
import { type ContainerSyntax, definitionsFor, type Head, headAt, partsOf } from "../../syntax/containers.ts"
import { spellTitle } from "../../syntax/titles.ts"
import { loseAttribute, loseOtherAttributes } from "../attributes.ts"
import type { Writer } from "../writer.ts"

type Values = Record<string, string>

/** Whether a value opens no tag or quotation, and closes no bracket before its end. */
const isSelfContained = (value: string): boolean => !/<|[\]}].|=\s*["']/s.test(value.replace(/"[^"<]*"|'[^'<]*'/g, "x"))

const without = (values: Values, names: readonly string[]): Values =>
  Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)))

function headFor({ table }: Writer, syntax: ContainerSyntax, values: Values): Head | null {
  const text = syntax.write(values)
  const head = headAt(table.containers, `${text}\n\n`, 0)
  if (head?.text !== text || head.syntax.node !== syntax.node) return null
  if (syntax.fixed) return head
  // A value that the head does not need, such as the bracket of a missing title, need not come back.
  const comesBack = ([name, value]: [string, string]): boolean =>
    name === "title" ||
    (head.values[name] === value && isSelfContained(value)) ||
    syntax.write(without(values, [name])) === text
  return (head.values.title ?? "") === (values.title ?? "") && Object.entries(values).every(comesBack) ? head : null
}

/** The head with all of a node's attributes, or else with as many as it can say. */
export function writeHead(writer: Writer, node: Node): Head | null {
  const syntaxes = definitionsFor(writer.table.containers, node)
  if (syntaxes.length === 0) return null
  const given = Object.entries(node.attrs).filter(([, value]) => value !== "" && /string|number/.test(typeof value))
  const attrs = without(Object.fromEntries(given.map(([name, value]) => [name, String(value)])), ["title"])
  const unusual = Object.keys(attrs).filter((name) => node.attrs[name] !== node.type.spec.attrs?.[name]?.default)
  for (const lost of [[], ...unusual.map((name) => [name]), unusual]) {
    const defaults = lost.map((name) => [name, node.type.spec.attrs?.[name]?.default]).filter(([, value]) => value)
    const values = { ...without(attrs, lost), ...Object.fromEntries(defaults) }
    for (const syntax of syntaxes) {
      const own = partsOf(syntax, node).title.replace(/\s+/g, (blanks) => (/[\r\n]/.test(blanks) ? " " : blanks))
      for (const text of new Set([own, own.trim()])) {
        const title = spellTitle(writer.table, syntax, text)
        const head = headFor(writer, syntax, title ? { ...values, title } : values)
        if (!head) continue
        for (const name of lost) loseAttribute(writer, node, name, node.attrs[name])
        loseOtherAttributes(writer, node, syntax.attrs)
        return head
      }
    }
  }
  return null
}
