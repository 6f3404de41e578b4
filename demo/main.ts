import { keymap } from "prosemirror-keymap"
import { decodeText, type Loss, MarkdownError } from "prosemirror-live-markdown"
import { editingPlugins } from "prosemirror-live-markdown/schema"
import "prosemirror-live-markdown/style.css"
import type { Node } from "prosemirror-model"
import { EditorState, type Plugin, Selection } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { showComparison } from "./compare.ts"
import { byId } from "./dom.ts"
import { type Draft, loadDraft, storeDraft } from "./draft.ts"
import { acceptFiles, download } from "./files.ts"
import { formulas } from "./formulas.ts"
import { editLink } from "./link-dialog.ts"
import { markdownFor, POLICIES, schema } from "./markdown.ts"
import { showChanges, showMatcher, showStructure } from "./panels.ts"
import { goTo, startRouter } from "./router.ts"
import { SAMPLES } from "./samples.ts"
import { showShortcuts } from "./shortcuts.ts"

const pane = byId("markdown", HTMLTextAreaElement)

function say(message: string): void {
  byId("message", HTMLElement).textContent = message
}
const onLoss = ({ message, line }: Loss): void => say(`${message}${line ? ` (line ${line})` : ""}.`)

const draft = loadDraft(({ text, preset }) => markdownFor("balanced", preset).parse(text), say)
let markdown = markdownFor(draft.policy, draft.preset)
/** The text that the document was last parsed from. */
let source = draft.text

const editing = [keymap({ "Mod-k": openLinkDialog }), ...editingPlugins(schema), formulas]
const plugins = (): Plugin[] => [...markdown.plugins, ...editing]

function openLinkDialog(): boolean {
  goTo("link")
  return true
}

const doc = markdown.parse(source)
const view = new EditorView(byId("editor", HTMLElement), {
  state: EditorState.create({ doc, plugins: plugins(), selection: Selection.atEnd(doc) }),
  scrollMargin: 24,
  scrollThreshold: 24,
  attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "Rich text" },
  dispatchTransaction(tr) {
    const before = view.state.doc
    view.updateState(view.state.apply(tr))
    if (view.state.doc !== before && !tr.getMeta("fromPane")) writePane()
    else showMatcher(view.state, POLICIES[draft.policy])
  },
})

function render(): void {
  byId("file-name", HTMLElement).textContent = draft.name
  showChanges(draft.opened, draft.text)
  showStructure(view)
  showMatcher(view.state, POLICIES[draft.policy])
}

function update(change: Partial<Draft>): void {
  if (!storeDraft(Object.assign(draft, change)))
    say("This browser cannot store the draft. Download it before you leave.")
  render()
}

function writePane(): void {
  say("")
  const { spans } = draft
  const text = markdown.serialize(view.state.doc, { onLoss, ...(spans === "source" ? { source } : { spans }) })
  pane.value = text
  update({ text })
}

/** Parses the text that `read` gives. If that is refused, says why and changes nothing. */
function tryToParse(what: string, read: () => string): Node | null {
  say("")
  try {
    const text = read()
    const parsed = markdown.parse(text, { onLoss })
    source = text
    return parsed
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error
    say(`${what} could not be opened. ${error.message}`)
    return null
  }
}

pane.value = draft.text
pane.oninput = () => {
  // A text area has LF line ends only.
  const parsed = tryToParse("The Markdown", () =>
    pane.value.replaceAll("\n", /\r\n?|\n/.exec(draft.opened)?.[0] ?? "\n"),
  )
  if (!parsed) return
  view.dispatch(view.state.tr.replaceWith(0, view.state.doc.content.size, parsed.content).setMeta("fromPane", true))
  update({ text: source })
}

/** Opens a file's text, unless that is refused. */
function open(name: string, read: () => string, opened?: string): void {
  const parsed = tryToParse(name, read)
  if (!parsed) return
  view.updateState(EditorState.create({ doc: parsed, plugins: plugins() }))
  pane.value = source
  spanMode.value = "source"
  update({ name, opened: opened ?? source, text: source, spans: "source" })
}

acceptFiles(async (file) => {
  const bytes = await file.arrayBuffer()
  open(file.name, () => decodeText(bytes))
  goTo("editor")
})
byId("download", HTMLButtonElement).onclick = () => download(draft.name, draft.text)

const policy = Object.assign(byId("policy", HTMLSelectElement), { value: draft.policy })
policy.onchange = () => {
  update({ policy: policy.value as Draft["policy"] })
  markdown = markdownFor(draft.policy, draft.preset)
  view.updateState(view.state.reconfigure({ plugins: plugins() }))
}

const preset = Object.assign(byId("preset", HTMLSelectElement), { value: draft.preset ?? "none" })
preset.onchange = () => {
  draft.preset = preset.value as Draft["preset"]
  markdown = markdownFor(draft.policy, draft.preset)
  // A sample that is untouched gives way to the next. The person's own text stays, and is read anew.
  const sample = SAMPLES[draft.preset ?? "none"]
  if (Object.values(SAMPLES).includes(draft.text))
    open(draft.preset === "none" ? "welcome.md" : `${draft.preset}.md`, () => sample)
  else open(draft.name, () => draft.text, draft.opened)
}
byId("sample", HTMLButtonElement).onclick = () => {
  const { content } = markdown.parse(SAMPLES[draft.preset ?? "none"])
  view.dispatch(view.state.tr.insert(view.state.doc.content.size, content))
}

const spanMode = Object.assign(byId("spans", HTMLSelectElement), { value: draft.spans })
spanMode.onchange = () => {
  draft.spans = spanMode.value as Draft["spans"]
  writePane()
}

render()
startRouter({
  editor: () => view.focus(),
  compare: showComparison,
  shortcuts: showShortcuts,
  link: () => editLink(view),
})
