// Whether the cost of a job follows its size. Each row is a ratio of two times from one page.

import type { Node } from "prosemirror-model"
import { EditorState, Plugin, Selection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { EditorView } from "prosemirror-view"
import { createMarkdown } from "../dist/index.js"
import { editingPlugins, schema } from "../dist/schema/index.js"
import {
  acceptChange,
  changesIn,
  imageFiles,
  previews,
  propose,
  rejectChange,
  renderHtml,
  review,
  sourceField,
  tableMenu,
} from "../dist/views/index.js"
import { ours } from "./contestants.ts"
import { documentOf, savesAfter } from "./documents.ts"
import { race, round } from "./timing.ts"

const SAVES = 10
/** The editors of the row that is being measured. */
const views: EditorView[] = []
const open = (): ReturnType<typeof createMarkdown> => createMarkdown(schema, { onLoss() {} })

function savesOf(source: string, markdown = open()): () => void {
  return savesAfter(markdown.parse(source), 1, SAVES, (doc: Node) => markdown.serialize(doc, { source }))
}

/** A yardstick that is too quick for the browser's clock does its work `times` times. */
function row(target: number, tasks: { job: () => unknown; yardstick: () => unknown }, times = 1): object {
  const { job, yardstick } = race(tasks, 7)
  for (const view of views.splice(0)) view.destroy()
  return { ratio: round((job * times) / yardstick), target, ours: round(job) }
}

/** The lines stand after `head`, and each starts with `prefix`. */
function longBlock(prefix: string, head = ""): object {
  const source = head + Array.from({ length: 5000 }, (_, index) => `${prefix} item number ${index}\n`).join("")
  const { parse, serialize } = open()
  const doc = parse(source)
  return row(0.25, { job: savesOf(source), yardstick: () => Array.from({ length: SAVES }, () => serialize(doc)) })
}

function twoFiles(texts: string[]): object {
  const sources = [texts, [...texts].reverse()].map((own) => documentOf(own, 300_000))
  const inTurn = (instances: ReturnType<typeof open>[]): (() => void) => {
    const states = sources.map((source, index) => EditorState.create({ doc: instances[index].parse(source) }))
    return () => {
      for (let count = 0; count < SAVES; count++) {
        const index = count % 2
        states[index] = states[index].apply(states[index].tr.insertText("a"))
        instances[index].serialize(states[index].doc, { source: sources[index] })
      }
    }
  }
  const shared = open()
  return row(1, { job: inTurn([shared, shared]), yardstick: inTurn([open(), open()]) })
}

/** One word is changed on each side, at these shares of the text. */
function merging(texts: string[], mine: number, theirs: number): object {
  const [markdown, source] = [open(), documentOf(texts, 1_000_000)]
  const line = "\n\nThe old oak by the gate.\n\n"
  const insert = (text: string, share: number): string => {
    const at = text.indexOf("\n\n#", text.length * share)
    return text.slice(0, at) + line.replace("oak", `oak ${share}`) + text.slice(at)
  }
  const base = [...new Set([mine, theirs])].reduce(insert, source)
  const changed = base.replace(`oak ${theirs} by the gate`, `oak ${theirs} by the wall`)
  const rounds = Array.from({ length: 10 }, () => {
    const file = markdown.open(base)
    return {
      file,
      doc: markdown.update(new Transform(file.doc), base.replace(`old oak ${mine}`, `tall oak ${mine}`)).doc,
    }
  })
  function job(): void {
    const { file, doc } = rounds.pop()
    file.receive(new Transform(doc), changed)
  }
  return row(2, { job, yardstick: () => markdown.parse(changed) })
}

/** A slow writer's text arrives with no base, after the person has saved this often in 100 KB. */
function guessing(texts: string[], saves: number): () => void {
  const [markdown, source] = [open(), documentOf(texts, 100_000)]
  const rounds = Array.from({ length: 10 }, () => {
    const file = markdown.open(`Notes.\n\n${source}`)
    let state = EditorState.create({ doc: file.doc })
    for (let count = 0; count < saves; count++) {
      const tr = state.tr.insertText(`oak${count} `)
      state = state.apply(count % 20 === 19 ? tr.split(tr.selection.head) : tr)
      file.receive(state.tr, file.save(state.doc))
    }
    return { file, state }
  })
  return () => {
    const { file, state } = rounds.pop()
    file.receive(state.tr, `${file.text}\nThe end.\n`)
  }
}

function mergeOfStrangers(count: number): () => unknown {
  const markdown = open()
  const [base, mine, theirs] = ["a", "b", "c"].map((name) =>
    Array.from({ length: count }, (_, index) => `${name}${index} ${name}x${index} ${name}y\n`).join("\n"),
  )
  return () => markdown.open(base).receive(new Transform(markdown.parse(mine)), theirs)
}

/** 20 long paragraphs get their words in another order, which is the hardest case for a diff. */
function rewriting(): object {
  const markdown = open()
  const wordsOf = (stride: number, block: number): string[] =>
    Array.from({ length: 450 }, (_, index) => `w${block}x${(index * stride) % 450}`)
  const [old, next] = [1, 7].map((stride) =>
    Array.from({ length: 20 }, (_, block) => wordsOf(stride, block).join(" ")).join("\n\n"),
  )
  const doc = markdown.parse(old)
  const parses = 100
  return row(
    500,
    {
      job: () => markdown.update(new Transform(doc), next),
      yardstick: () => Array.from({ length: parses }, () => markdown.parse(next)),
    },
    parses,
  )
}

/** Keys in a paragraph in the middle of a document, each with the browser's layout. */
function typingIn(state: EditorState): () => void {
  const view = new EditorView(document.body, { state })
  let selection = Selection.near(state.doc.resolve(state.doc.content.size >> 1))
  while (selection.$head.parent.type !== schema.nodes.paragraph)
    selection = Selection.near(state.doc.resolve(selection.$head.after()))
  view.dispatch(state.tr.setSelection(selection))
  views.push(view)
  return () => {
    for (let count = 0; count < 50; count++) {
      view.dispatch(view.state.tr.insertText("a"))
      view.dom.getBoundingClientRect()
    }
  }
}

function keyAmongPreviews(): object {
  const doc = open().parse("Some text.\n\n<p>Some <b>HTML</b>.</p>\n\n".repeat(1000))
  const under = (plugins: Plugin[]): (() => void) => typingIn(EditorState.create({ doc, plugins }))
  return row(1, { job: under([previews({ html_block: renderHtml })]), yardstick: under([]) })
}

/** Real READMEs, with their tags, folds, code and tables. */
function keyWithEveryView(texts: string[]): object {
  const markdown = open()
  const doc = markdown.parse(documentOf(texts, 150_000))
  const plugins = [
    ...markdown.plugins,
    review(),
    sourceField(markdown),
    previews({ html_block: renderHtml, html_inline: renderHtml }, { resolveUrl: () => "data:," }),
    tableMenu(),
    imageFiles({ upload: String }),
    ...editingPlugins(schema),
  ]
  // The yardstick shows the same images, which point nowhere.
  const images = previews({}, { resolveUrl: () => "data:," }).props.nodeViews
  const bare = [new Plugin({ props: { nodeViews: images } })]
  const under = (own: Plugin[]): (() => void) => typingIn(EditorState.create({ doc, plugins: own }))
  return row(1.5, { job: under(plugins), yardstick: under(bare) })
}

/** A file of 150 KB, and the same with a change pending in some of its 500 paragraphs. */
function reviewOf(count: number): Record<"plain" | "proposed", EditorState> {
  const paragraphs = Array.from(
    { length: 500 },
    (_, index) => `Tree ${index}. ${"An *old* oak by the gate. ".repeat(11)}`,
  )
  const doc = open().parse(paragraphs.join("\n\n"))
  const state = EditorState.create({ doc, plugins: [review()] })
  const { tr } = state
  doc.forEach((_node, pos, index) => {
    if (index % (500 / count) === 0) tr.insertText("Quince ", tr.mapping.map(pos + 1))
  })
  const proposed = state.apply(propose(tr))
  if (changesIn(proposed).length !== count) throw new Error(`${changesIn(proposed).length} changes`)
  return { plain: EditorState.create({ doc: tr.doc }), proposed }
}

function keyAmongChanges(): object {
  const { plain, proposed } = reviewOf(500)
  return row(2, { job: typingIn(proposed), yardstick: typingIn(plain) })
}

/** A key and a decision, with the browser's layout. After a key, the changes have to be derived again. */
function decidingIn(count: number): () => void {
  const view = new EditorView(document.body, { state: reviewOf(count).proposed })
  views.push(view)
  let turn = 0
  return () => {
    view.dispatch(view.state.tr.insertText("a", view.state.doc.content.size - 1))
    const decide = turn++ % 2 ? acceptChange : rejectChange
    decide(changesIn(view.state)[0])(view.state, view.dispatch)
    view.dom.getBoundingClientRect()
  }
}

/** The texts are those that have no HTML. */
function withHtml(texts: string[]): object {
  const plain = texts.filter((text) => !/<[a-z]/i.test(text))
  const trip = (html: boolean): (() => unknown) => {
    const { parse, serialize } = createMarkdown(schema, { html, onLoss() {} })
    let count = 0
    return () => [...plain, ...plain, ...plain].map((text) => serialize(parse(`${text}\n${count++}`)))
  }
  return row(1, { job: trip(true), yardstick: trip(false) })
}

/** Only the reading of the text is timed, and not the browser's layout of it. */
function paste(text: string): unknown {
  const { view } = ours
  return view.someProp("clipboardTextParser", (parse) => parse(text, view.state.selection.$from, false, view))
}

export function costs(texts: string[]): object {
  const spans = (count: number): (() => void) => savesOf("some *oak* and **elm** ".repeat(count / 2))
  const spaces = (count: number) => (): unknown => paste(`[a](b${" ".repeat(count)}x`)
  return {
    "save 10 × the spans of a paragraph": row(15, { job: spans(2000), yardstick: spans(200) }),
    "save 1 item of 5,000, over a serialize": longBlock("-"),
    "the same in a nested list": longBlock("  -", "- top\n"),
    "the same in a list in a quote": longBlock("> 1."),
    "the same in a table": longBlock("| 1 |", "| a | b |\n| - | - |\n"),
    "save 2 files by 1 instance, over by 2": twoFiles(texts),
    "update that rewrites 20 paragraphs, over a parse": rewriting(),
    "merge in 1 MB, over a parse": merging(texts, 0.2, 0.8),
    "merge in one paragraph of 1 MB, over a parse": merging(texts, 0.5, 0.5),
    "receive after 1,000 saves, over after 100": row(2, {
      job: guessing(texts, 1000),
      yardstick: guessing(texts, 100),
    }),
    "merge 10 × the blocks with nothing in common": row(10, {
      job: mergeOfStrangers(2000),
      yardstick: mergeOfStrangers(200),
    }),
    "a key among 1,000 previews, over none": keyAmongPreviews(),
    "a key in 150 KB with every view, over no plugin": keyWithEveryView(texts),
    "a key among 500 changes, over none": keyAmongChanges(),
    "a decision among 500 changes, over one among 50": row(15, { job: decidingIn(500), yardstick: decidingIn(50) }),
    "parse and serialize with html, over without": withHtml(texts),
    "paste 10 × the spaces after [a](b": row(10, { job: spaces(200_000), yardstick: spaces(20_000) }),
  }
}
