import {
  autosave,
  type Conflict,
  decodeText,
  type Loss,
  MarkdownError,
  type MarkdownFile,
  type Overwrite,
  type SaveStatus,
  type SourceMap,
  type Store,
  saveNow,
} from "prosemirror-live-markdown"
import { editingPlugins } from "prosemirror-live-markdown/schema"
import { sourceField, tableMenu } from "prosemirror-live-markdown/views"
import { showAgent } from "./agent.ts"
import { showConflict, showOverwrite } from "./conflicts.ts"
import { storeOf } from "./disk.ts"
import { boxAt, posAtHeight, type Scroller, scrollTogether } from "./scrolling.ts"
import "prosemirror-live-markdown/style.css"
import type { Node } from "prosemirror-model"
import { EditorState, type Plugin, Selection } from "prosemirror-state"
import { Transform } from "prosemirror-transform"
import { EditorView } from "prosemirror-view"
import { highlighting } from "../examples/browser/highlight.ts"
import { flowingText } from "../examples/browser/soft-breaks.ts"
import { paneCaret, showPaneCaret } from "./carets.ts"
import { showComparison } from "./compare.ts"
import { byId } from "./dom.ts"
import { type Draft, isStoredByUs, loadDraft, storeDraft } from "./draft.ts"
import { acceptFiles, download } from "./files.ts"
import { demoImages, insertButtons } from "./insert.ts"
import { editLink } from "./link-dialog.ts"
import { markdownFor, POLICIES, schema } from "./markdown.ts"
import { createPane } from "./pane.ts"
import { showChanges, showMatcher, showStructure } from "./panels.ts"
import { deferred } from "./pause.ts"
import { demoPreviews } from "./previews.ts"
import { goTo, startRouter } from "./router.ts"
import { HTML_SAMPLE, SAMPLES } from "./samples.ts"
import { showShortcuts } from "./shortcuts.ts"
import { showStream } from "./stream.ts"

/** In milliseconds. */
const PAUSE = 250
/** In a longer text, the two sides too wait for a pause. */
const SHORT_TEXT = 50_000
/** prosemirror-highlight builds all of its decorations again at each key, which a longer text would feel. */
const HIGHLIGHTED_TEXT = 200_000

/** These sites show a line end as a space. Hugo does too, but its definition lists need their lines. */
const FLOWING: Draft["preset"][] = ["docusaurus", "vitepress", "jekyll", "mkdocs"]

function say(message: string): void {
  byId("message", HTMLElement).textContent = message
}
const onLoss = ({ message, line }: Loss): void => say(`${message}${line ? ` (line ${line})` : ""}.`)

const draft = loadDraft(({ text, preset }) => markdownFor("balanced", preset).parse(text), say)
let markdown = markdownFor(draft.policy, draft.preset, draft.html)
let file = markdown.open(draft.text, { onLoss })
let sharedFile = withPane(file)
/** The real file, if one is open. */
let disk: Store | undefined
let status: SaveStatus | undefined

const editing = [
  demoPreviews((target) => say(`An app would now open "${target}". To edit the link, go into it with an arrow key.`)),
  tableMenu(),
  demoImages(say),
  insertButtons(say),
  ...editingPlugins(schema),
  paneCaret,
]
const plugins = (): Plugin[] => [
  ...markdown.plugins,
  sourceField(markdown, { file: sharedFile }),
  ...editing,
  ...(FLOWING.includes(draft.preset) ? [flowingText] : []),
  ...(file.text.length < HIGHLIGHTED_TEXT ? [highlighting] : []),
  ...saving(),
]

const { doc } = file
const view = new EditorView(byId("editor", HTMLElement), {
  state: EditorState.create({ doc, plugins: plugins(), selection: Selection.atEnd(doc) }),
  scrollMargin: 24,
  scrollThreshold: 24,
  attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "Rich text" },
  handleDOMEvents: { focus: onFocus },
  dispatchTransaction(tr) {
    const before = view.state.doc
    view.updateState(view.state.apply(tr))
    showMatcher(view.state, POLICIES[draft.policy])
    if (tr.getMeta("fromPane")) return
    if (view.state.doc !== before) toPane.ask(wait())
    else if (tr.selectionSet) carets.ask(wait())
  },
})

const pane = createPane(byId("pane", HTMLElement), {
  // CodeMirror takes no change while it reports one.
  onEdit: () => queueMicrotask(() => toEditor.ask(wait())),
  onMove: () => queueMicrotask(() => carets.ask(wait())),
  onFocus,
})

const wait = (): number => (draft.text.length < SHORT_TEXT ? 0 : PAUSE)
const [toPane, toEditor, carets, panels] = [
  deferred(writePane),
  deferred(readPane),
  deferred(showCarets),
  deferred(storeAndShow),
]

/** The file for writers other than the pane. What they send may change only the spelling, which no transaction shows. */
function withPane(own: MarkdownFile): MarkdownFile {
  return {
    ...own,
    receive(...args) {
      toPane.ask(1)
      return own.receive(...args)
    },
  }
}

function flush(): void {
  for (const work of [toPane, toEditor]) work.flush()
}

/** Neither side may be typed in while it lacks a change of the other. */
function onFocus(): void {
  queueMicrotask(flush)
  carets.ask(1)
}

let mapped: { doc: Node; text: string; map: SourceMap } | undefined

function currentMap(): SourceMap {
  const [{ doc }, { text }] = [view.state, draft]
  if (mapped?.doc !== doc || mapped.text !== text) mapped = { doc, text, map: markdown.sourceMap(doc, text) }
  return mapped.map
}

/** The pane may be behind, or hold a text that was refused. */
const areLevel = (): boolean => !toPane.isDue() && pane.read() === draft.text

function showCarets(): void {
  flush()
  if (!areLevel()) return
  const offset = pane.caret()
  showPaneCaret(view, offset === null ? null : currentMap().posOf(offset))
  pane.showCaret(offset === null ? currentMap().offsetOf(view.state.selection.head) : null)
}

const editorScroller: Scroller = {
  box: view.dom,
  offsetAt: (top) => currentMap().offsetOf(posAtHeight(view, top)),
  topOf: (offset) => boxAt(view, currentMap().posOf(offset)).top,
}
scrollTogether(editorScroller, pane, areLevel)

function storeAndShow(): void {
  if (!storeDraft(draft)) say("This browser cannot store the draft. Download it before you leave.")
  showPanels()
}

function showPanels(): void {
  byId("file-name", HTMLElement).textContent = draft.name
  showChanges(draft.opened, draft.text)
  showStructure(view)
  showMatcher(view.state, POLICIES[draft.policy])
}

function update(change: Partial<Draft>): void {
  Object.assign(draft, change)
  carets.ask(wait())
  panels.ask(PAUSE)
}

function writePane(): void {
  say("")
  toEditor.flush()
  const [{ spans }, { doc }] = [draft, view.state]
  const text = spans === "source" ? file.save(doc) : markdown.serialize(doc, { onLoss, spans })
  pane.write(text)
  update(status === "saved" ? { text, opened: text } : { text })
}

/** Does something with a text. If that is refused, says why. */
function tryTo(what: string, task: () => void): boolean {
  say("")
  try {
    task()
    return true
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error
    say(`${what} could not be opened. ${error.message}`)
    return false
  }
}

function readPane(): void {
  tryTo("The Markdown", () => {
    const text = pane.read()
    view.dispatch(file.receive(view.state.tr, text, { base: draft.text }).setMeta("fromPane", true))
    update({ text })
  })
}

/** Opens a file's text, unless that is refused. `opened` is what the file had before the person's edits. */
function open(name: string, read: () => string, store?: Store, opened?: string): void {
  tryTo(name, () => {
    const text = read()
    const next = markdown.open(opened ?? text, { onLoss })
    const { doc } = next.receive(new Transform(next.doc), text, { base: next.text })
    file = next
    sharedFile = withPane(file)
    disk = store
    draft.name = name
    showStatus(disk && "saved")
    view.updateState(EditorState.create({ doc, plugins: plugins() }))
    pane.open(text)
    Object.assign(spanMode, { value: "source", disabled: Boolean(disk) })
    saveButton.hidden = !disk
    update({ opened: next.text, text, spans: "source" })
    panels.flush()
  })
}

const STATUS: Record<SaveStatus, string> = { saved: "Saved", unsaved: "Edited", saving: "Saving", failed: "Not saved" }

function showStatus(next: SaveStatus | undefined): void {
  status = next
  byId("save-status", HTMLElement).textContent = status ? STATUS[status] : ""
}

function saving(): Plugin[] {
  const own = sharedFile
  function onStatus(next: SaveStatus, error?: unknown): void {
    if (error) say(`The file could not be read or saved. ${(error as Error).message}`)
    // The last edits of an earlier file may still be on their way.
    if (own !== sharedFile) return
    showStatus(next)
    if (next === "saved") update({ opened: own.save(view.state.doc) })
  }
  const [list, { name }] = [byId("conflicts", HTMLElement), draft]
  const onConflict = (conflict: Conflict): void => showConflict(list, conflict)
  function onOverwrite(overwrite: Overwrite): void {
    overwrite.tr?.setMeta("addToHistory", true)
    showOverwrite(list, name, overwrite)
  }
  return disk ? [autosave(own, disk, { onConflict, onOverwrite, onStatus })] : []
}

function saveToDisk(): void {
  flush()
  // The status has told of a failure.
  saveNow(view).catch(() => {})
}

acceptFiles(async (picked, handle) => {
  const [bytes, store] = await Promise.all([picked.arrayBuffer(), handle && storeOf(handle)])
  flush()
  goTo("editor")
  open(picked.name, () => decodeText(bytes), store)
})
const saveButton = byId("save", HTMLButtonElement)
saveButton.onclick = saveToDisk
addEventListener("keydown", (event) => {
  if (!disk || event.key !== "s" || !(event.ctrlKey || event.metaKey)) return
  event.preventDefault()
  saveToDisk()
})
byId("download", HTMLButtonElement).onclick = () => {
  flush()
  download(draft.name, draft.text)
}
document.addEventListener("visibilitychange", () => {
  flush()
  if (isStoredByUs()) panels.flush()
})

const policy = Object.assign(byId("policy", HTMLSelectElement), { value: draft.policy })
policy.onchange = () => {
  update({ policy: policy.value as Draft["policy"] })
  markdown = markdownFor(draft.policy, draft.preset, draft.html)
  view.updateState(view.state.reconfigure({ plugins: plugins() }))
}

function sampleFile(): [name: string, text: string] {
  const { preset = "none", html } = draft
  if (preset !== "none") return [`${preset}.md`, SAMPLES[preset]]
  return html ? ["beds.md", HTML_SAMPLE] : ["welcome.md", SAMPLES.none]
}

/** A sample that is untouched gives way to the next. The person's own text stays, and is read anew. */
function changeSyntax(change: Pick<Draft, "preset" | "html">): void {
  flush()
  Object.assign(draft, change)
  markdown = markdownFor(draft.policy, draft.preset, draft.html)
  const [name, sample] = sampleFile()
  if (!disk && [HTML_SAMPLE, ...Object.values(SAMPLES)].includes(draft.text)) open(name, () => sample)
  else open(draft.name, () => draft.text, disk, draft.opened)
}

const preset = Object.assign(byId("preset", HTMLSelectElement), { value: draft.preset ?? "none" })
preset.onchange = () => changeSyntax({ preset: preset.value as Draft["preset"] })
const html = Object.assign(byId("html", HTMLInputElement), { checked: Boolean(draft.html) })
html.onchange = () => changeSyntax({ html: html.checked })
byId("sample", HTMLButtonElement).onclick = () => {
  const { content } = markdown.parse(sampleFile()[1])
  view.dispatch(view.state.tr.insert(view.state.doc.content.size, content))
}

const spanMode = Object.assign(byId("spans", HTMLSelectElement), { value: draft.spans })
spanMode.onchange = () => {
  flush()
  draft.spans = spanMode.value as Draft["spans"]
  writePane()
}

pane.open(draft.text)
showPanels()
startRouter({
  stream: showStream,
  agent: showAgent,
  editor: () => view.focus(),
  compare: showComparison,
  shortcuts: showShortcuts,
  link: () => editLink(view),
})
