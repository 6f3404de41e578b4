import { charBefore, escapeRegExp, isWord, OPAQUE } from "../../grammar/characters.ts"
import type { Roles } from "../../host/roles.ts"
import { matchFixed } from "../../matcher/fixed.ts"
import { balanced, type Marker } from "../../matcher/policy.ts"
import type { Range } from "../../matcher/scope.ts"
import { leavesUrls } from "../../syntax/autolinks.ts"
import type { SyntaxTable, TokenSyntax } from "../../syntax/table.ts"
import { markOfTag } from "../../syntax/tags.ts"
import { type BlockRule, blockConversion } from "../block/convert.ts"
import { setType } from "../block/target.ts"
import { pairConversion } from "../inline/pairs.ts"
import { type Conversion, createSetup, type Setup, type Site, type TypingOptions } from "../setup.ts"
import { addMark, deleteMarkers, isLive, markersAround, replaceWithInline } from "../site.ts"
import { containerRules } from "./containers.ts"
import { maskRaw, rawBlockRules, rawClosing, rawConversion } from "./raw.ts"

/** The setup for an editor with custom syntax. Pairs of markers join the policy, and the rest gets rules of its own. */
export function setupWithSyntax(roles: Roles, table: SyntaxTable, options: TypingOptions): Setup {
  const { policy = balanced } = options
  const markers: Record<string, Marker> = { ...policy.markers }
  for (const { custom, opener, closer, name, sticky, raw, run } of table.spans.values()) {
    if (!custom) continue
    markers[opener] = { marks: [name], closer: closer === opener ? undefined : closer, spaces: !sticky, raw }
    const char = opener.charAt(0)
    const [one, two, three] = [1, 2, 3].map((count) => markers[char.repeat(count)])
    if (run && one && two && three) markers[char.repeat(3)] = { marks: [...two.marks, ...one.marks] }
  }
  if (!table.spans.has("~") && markers["~"]?.marks[0] === "strike" && markers["~~"]) delete markers["~"]
  const setup = createSetup(roles, { ...options, policy: { ...policy, markers } })
  if (!table.hasCustom) return setup

  const raws = table.raws.filter(({ node, closer }) => node && closer)
  const rulesAt = (site: Site): BlockRule[] => [
    ...containerRules(table, site),
    ...fenceRules,
    ...rawBlockRules(table, site),
  ]
  const fenceRules = [...table.fences.values()].map(
    ({ fixed, node, attrs }): BlockRule => ({
      name: node.name,
      marker: new RegExp(`^(?:\`{3,}|~{3,})${escapeRegExp(fixed)}[ \n]$`),
      apply: (target) => setType(target, node, {}, attrs),
    }),
  )
  setup.closers += raws.map(({ closer }) => closer.at(-1)).join("")
  setup.custom = {
    mayEnd: (typed) => table.tokens.some(({ fixed }) => (fixed ? fixed.endsWith(typed) : !isWord(typed))),
    closed: (site) =>
      rawConversion(table, site) ??
      tagConversion(table, site) ??
      pairConversion(site, matchFixed) ??
      tokenConversion(table, site),
    ended: (site, to) =>
      to < site.caret && isWord(charBefore(site.text, site.caret)) ? null : tokenConversion(table, site, to),
    block: (site, enter) => blockConversion({ ...site, text: site.beforeRaw ?? site.text }, enter, rulesAt(site)),
    closing: (site) => rawClosing(table, site),
    leavesUrls: leavesUrls(table),
    mask: (site) => maskRaw(table, site),
    pairs: raws.map(({ opener, closer }) => [opener, closer] as const).sort(([a], [b]) => b.length - a.length),
  }
  return setup
}

/** A custom pair of tags that ends at the caret. */
function tagConversion(table: SyntaxTable, site: Site): Conversion | null {
  const { text, caret, rules } = site
  const to = text.lastIndexOf("</", caret)
  const name = text.slice(to + 2, caret - 1).toLowerCase()
  const tag = text[caret - 1] === ">" && to > 0 ? table.tags.get(name) : undefined
  if (!tag?.custom || rules[tag.mark.name] === false) return null
  const opener = [...text.slice(0, to).matchAll(new RegExp(`<${name}(\\s("[^"]*"|[^<>"])*)?>`, "gi"))].pop()
  if (!opener || !isLive(site, opener.index)) return null
  const content = { from: opener.index + opener[0].length, to }
  const html = site.unmasked.slice(opener.index, content.from)
  const mark = !html.includes(OPAQUE) && markOfTag(html, tag, String)
  if (!mark) return null
  const literal = markersAround({ from: opener.index, to: caret }, content)
  return { literal, apply: (tr) => addMark(tr, site, content, mark) && deleteMarkers(tr, site, literal) }
}

/** The longest a typed token can be. */
const TOKEN_LIMIT = 200

/** The longest fixed token that ends at the caret or, with `ended`, the longest pattern that ends before the last key. */
function tokenConversion(table: SyntaxTable, site: Site, ended?: number): Conversion | null {
  const { caret, rules } = site
  const text = site.text.slice(0, caret)
  const to = ended ?? caret
  let best: [TokenSyntax, RegExpExecArray] | undefined
  for (const token of table.tokens) {
    if (!token.fixed === (ended === undefined) || rules[(token.node ?? token.mark)?.name ?? ""] === false) continue
    token.pattern.lastIndex = Math.max(0, to - (token.fixed?.length ?? TOKEN_LIMIT))
    const match = [...text.matchAll(token.pattern)].find((found) => found.index + found[0].length === to)
    if (!match || match[0].includes(OPAQUE)) continue
    const stands = (token.fixed || !isWord(charBefore(text, match.index))) && isLive(site, match.index)
    if (stands && match.index < (best?.[1].index ?? to)) best = [token, match]
  }
  return best ? replaceToken(site, { from: best[1].index, to }, ...best) : null
}

function replaceToken(site: Site, range: Range, token: TokenSyntax, match: RegExpExecArray): Conversion {
  return {
    literal: [range],
    apply(tr) {
      const { mark, node, text = "" } = token
      if (mark) return addMark(tr, site, range, mark.create(token.attrs(match))) && tr.docChanged
      return replaceWithInline(tr, site, range, node?.create(token.attrs(match)) ?? tr.doc.type.schema.text(text))
    },
  }
}
