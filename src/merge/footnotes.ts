// A label only ties references to their note. Before a merge, each note gets one label in all versions, so that a new
// reference follows a note that the other side has renumbered, and two new notes stay two.

import { Fragment, type Node } from "prosemirror-model"
import { compare } from "../compare/compare.ts"
import { EXACT } from "../compare/equivalence.ts"
import { areAlike } from "../compare/likeness.ts"
import { Placed } from "../compare/tree.ts"
import { normalizeLabel } from "../grammar/labels.ts"
import { mapNodes } from "../host/rebuild.ts"
import type { Roles } from "../host/roles.ts"
import { footnotesIn, freeLabel, labelOf, missingFootnotes, referencesIn, relabelled } from "../insert/footnotes.ts"
import { obtain } from "../memo.ts"
import { mapVersions, otherSide, SIDES, type Versions } from "./chunks.ts"
import { changedOne } from "./keys.ts"
import { doubleFinder } from "./pastes/doubles.ts"
import type { Merge } from "./session.ts"

/** The definition of one note, in the versions that have it. Until it is written, a reference stands for it. */
type Note = Versions<Node | undefined>

/** The labels of notes and of references. */
export const labelsIn = (roles: Roles, { content }: Node): string[] => [
  ...footnotesIn(roles, content).keys(),
  ...referencesIn(roles, content).keys(),
]

/** For each old definition, the new one that it has become. It is known by its text, or else by its label. */
function successorsOf(roles: Roles, doc: Node, olds: Map<string, Node>, news: Map<string, Node>): (Node | undefined)[] {
  const listOf = (notes: Map<string, Node>): Node => doc.copy(Fragment.from([...notes.values()]))
  const { old, matchOf } = compare({ ...EXACT, isSealed: () => true }, listOf(olds), listOf(news))
  const found = old.children.map((block) => {
    const [partner] = matchOf(block)?.news ?? []
    // An unlike note in its place is another one.
    return partner && areAlike(block, partner) ? partner.node : undefined
  })
  return old.children.map(({ node }, index) => {
    const namesake = news.get(labelOf(roles, node))
    return found[index] ?? (found.includes(namesake) ? undefined : namesake)
  })
}

function notesIn(roles: Roles, docs: Versions<Node>, all: Versions<Map<string, Node>>): Note[] {
  const successors = mapVersions(all, (own) => successorsOf(roles, docs.base, all.base, own))
  const olds = [...all.base.values()].map((_, index) => mapVersions(successors, (own) => own[index]))
  const added = mapVersions(all, (own, version) => [...own].filter(([, node]) => !successors[version].includes(node)))
  const news = new Map<string, Note>()
  for (const side of SIDES) {
    for (const [label, node] of added[side]) {
      const key = `${label}\0${node.textContent}`
      news.set(key, { base: undefined, mine: undefined, theirs: undefined, ...news.get(key), [side]: node })
    }
  }
  const known = new Set([...labelsIn(roles, docs.base), ...all.mine.keys()])
  const unwritten = [...referencesIn(roles, docs.mine.content)].filter(([label]) => !known.has(label))
  return [...olds, ...news.values(), ...unwritten.map(([, [mine]]) => ({ base: undefined, mine, theirs: undefined }))]
}

/** A note has the label of the side that has changed it. If two notes want one label, the one that has it in theirs keeps it. */
export function withSharedLabels(roles: Roles, docs: Versions<Node>): Versions<Node> {
  const spelled = (node?: Node): string => (node ? String(roles.read(node, "label")) : "")
  const defined = mapVersions(docs, ({ content }) => footnotesIn(roles, content))
  const wishes = notesIn(roles, docs, defined).map((note) => {
    const own = mapVersions(note, (node) => spelled(node ?? note.base))
    const label = changedOne(own, String) ?? own.theirs
    return { note, label, isTheirs: label === spelled(note.theirs) }
  })
  const taken = new Set(wishes.map(({ label }) => normalizeLabel(label)))
  const given = new Set<string>()
  const labels = mapVersions(docs, () => new Map<string, string>())
  for (const { note, label: wish } of wishes.sort((a, b) => Number(b.isTheirs) - Number(a.isTheirs))) {
    const label = given.has(normalizeLabel(wish)) ? freeLabel(taken) : wish
    given.add(normalizeLabel(label))
    taken.add(normalizeLabel(label))
    mapVersions(note, (own, version) => {
      // A side that has deleted a note may still refer to it.
      const node = own ?? (note.base && !defined[version].has(labelOf(roles, note.base)) ? note.base : undefined)
      if (node && spelled(node) !== label) labels[version].set(labelOf(roles, node), label)
    })
  }
  return mapVersions(docs, (doc, version) => doc.copy(relabelled(roles, doc.content, labels[version])))
}

/** If one side has deleted a note with its references, and the other has it no longer either, the other's references are new. */
export function withoutEndedFootnotes(roles: Roles, docs: Versions<Node>): Versions<Node> {
  const notes = mapVersions(docs, ({ content }) => footnotesIn(roles, content))
  const isKept = (old: Node, next?: Node): boolean =>
    Boolean(next && areAlike(new Placed(EXACT, old), new Placed(EXACT, next)))
  const gone = [...notes.base].filter(([label, old]) => !SIDES.some((side) => isKept(old, notes[side].get(label))))
  if (gone.length === 0) return docs
  const [mine, theirs] = [new Set(labelsIn(roles, docs.mine)), new Set(labelsIn(roles, docs.theirs))]
  const ended = new Set(gone.map(([label]) => label).filter((label) => mine.has(label) !== theirs.has(label)))
  const isEnded = (node: Node): boolean =>
    node.type === roles.nodes.footnoteReference && ended.has(labelOf(roles, node))
  return { ...docs, base: docs.base.copy(mapNodes(docs.base.content, (node) => (isEnded(node) ? null : node))) }
}

/** The definitions among some blocks, by their labels. */
function namesakesIn(roles: Roles, blocks: readonly Node[]): Map<string, Node[]> {
  const found = new Map<string, Node[]>()
  for (const block of blocks)
    if (block.type === roles.nodes.footnoteDefinition) obtain(found, labelOf(roles, block), () => []).push(block)
  return found
}

/** Readers show only the first note of a label. So where a merge has kept two versions of a note, that one gets both texts. */
export function withUnitedFootnotes(roles: Roles, docs: Versions<Node>, blocks: Node[]): Node[] {
  const namesakes = namesakesIn(roles, blocks)
  for (const side of SIDES)
    for (const [label, own] of namesakesIn(roles, docs[side].children)) if (own.length > 1) namesakes.delete(label)
  return blocks.flatMap((block) => {
    const all = block.type === roles.nodes.footnoteDefinition && namesakes.get(labelOf(roles, block))
    if (!all || all.length < 2) return block
    return block === all[0] ? block.copy(Fragment.from(all.flatMap(({ children }) => children))) : []
  })
}

/**
 * A note that one side has deleted stays if the other has given it a new reference. That is a conflict if it doubles words,
 * as when the note's text has been pasted into the body.
 */
export function withNeededFootnotes(roles: Roles, docs: Versions<Node>, blocks: Node[], ask?: Merge["ask"]): Node[] {
  return SIDES.reduce((own, side) => {
    const content = Fragment.from(own)
    const missing = missingFootnotes(roles, content, docs[side])
    if (missing.length === 0) return own
    const [merged, others] = [referencesIn(roles, content), referencesIn(roles, docs[otherSide(side)].content)]
    // A side may delete a note and keep its references, to write it anew.
    const wanted = missing.filter((note) => {
      const kept = others.get(labelOf(roles, note))
      return !kept || (merged.get(labelOf(roles, note))?.length ?? 0) > kept.length
    })
    const needed = missingFootnotes(roles, content, docs[side].copy(Fragment.from(wanted)))
    if (!ask || needed.length === 0) return own.concat(needed)
    const findDoubles = doubleFinder(roles, docs)
    const { size } = findDoubles(own, [])
    const notes = needed.flatMap((note) => {
      const isDouble = findDoubles(own.concat(note), []).size > size
      const answer = isDouble ? ask({ base: [note], mine: [], theirs: [], [side]: [note] }) : undefined
      return answer ?? note
    })
    return own.concat(notes)
  }, blocks)
}
