// A file in memory, with two writers: the editor's saves, and an agent that knows only the text.

import { autosave, type Conflict, type Store, saveNow } from "prosemirror-live-markdown"
import { editingPlugins } from "prosemirror-live-markdown/schema"
import { acceptAll, changesIn, propose, rejectAll, review } from "prosemirror-live-markdown/views"
import { EditorState, Selection } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { byId } from "./dom.ts"
import { markdownFor, schema } from "./markdown.ts"
import plan from "./plan.md?raw"
import { rewrite } from "./rewrite.ts"

/** In milliseconds. */
const AGENT_DELAY = 2500

const TASKS: [what: string, edit: (text: string) => string][] = [
  ["fixed a typo", (text) => text.replace("befor ", "before ")],
  ["ticked a task", (text) => text.replace("[ ] Dig", "[x] Dig")],
  ["added an item", (text) => text.replace(/^([-*]) .*Sow.*\n/m, "$&$1 [ ] Net the **kale**\n")],
  ["changed the bullets, which is no change to the document", (text) => text.replace(/^\* /gm, "- ")],
  ["changed the table", (text) => text.replace("| 4 |", "| 6 |").replace(/^\| South.*\n/m, "$&| East | Leeks | 3 |\n")],
  ["changed an address", (text) => text.replace("example.com/form", "example.com/permits")],
  ["changed the code", (text) => text.replace('"north", 10', '"north", 15')],
]

const markdown = markdownFor("balanced", "github")
const file = markdown.open(plan)
let [hasStarted, isRewriting, onDisk] = [false, false, plan]
const events = new EventTarget()

function write(text: string): void {
  onDisk = text
  byId("agent-file", HTMLElement).textContent = text
  events.dispatchEvent(new Event("change"))
}

/** The agent always edits the present text, so the store is guarded. */
const store: Store = {
  guarded: true,
  read: async () => onDisk,
  write: async (text, expected) => expected === onDisk && write(text),
  watch(changed) {
    events.addEventListener("change", changed)
    return () => events.removeEventListener("change", changed)
  },
}

/** Their version then shows as a change of the person's, which Reject brings back. */
function onConflict({ theirs }: Conflict): string {
  say("You both changed the same words. Accept takes the agent's version, and Reject yours.")
  return theirs
}

/** An accept waits for a rewrite to end, since the words that it has not reached yet show as removed. */
function showReview(state: EditorState): void {
  const { length } = changesIn(state)
  byId("agent-count", HTMLElement).textContent = `${length} ${length === 1 ? "change" : "changes"} to review`
  byId("agent-accept", HTMLButtonElement).disabled = isRewriting || length === 0
  byId("agent-reject", HTMLButtonElement).disabled = length === 0
  for (const id of ["agent-rewrite", "agent-conflict"]) byId(id, HTMLButtonElement).disabled = isRewriting
  byId("agent-editor", HTMLElement).ariaBusy = String(isRewriting)
}

function say(message: string): void {
  byId("agent-status", HTMLElement).textContent = message
}

function runAgent(): void {
  const toggle = byId("agent-toggle", HTMLButtonElement)
  let isPaused = false
  toggle.onclick = () => {
    isPaused = !isPaused
    toggle.textContent = isPaused ? "Resume the agent" : "Pause the agent"
  }
  const tasks = [...TASKS]
  const timer = setInterval(() => {
    const task = isPaused || byId("agent-page", HTMLElement).hidden ? undefined : tasks.shift()
    if (!task) return
    say(`The agent ${task[0]}.${tasks.length > 0 ? "" : " It is done."}`)
    write(task[1](onDisk))
    toggle.disabled = tasks.length === 0
    if (toggle.disabled) clearInterval(timer)
  }, AGENT_DELAY)
}

/** Both sides replace the file's last word before the editor has saved. */
async function makeConflict(own: EditorView): Promise<void> {
  await saveNow(own)
  const withLastWord = (word: string): string =>
    onDisk.replace(/\p{L}+(?=\P{L}*$)/u, (old) => (old === word ? "Sunday" : word))
  own.dispatch(markdown.update(own.state.tr, withLastWord("Tuesday")))
  write(withLastWord("Friday"))
}

async function runRewrite(own: EditorView): Promise<void> {
  isRewriting = true
  showReview(own.state)
  try {
    await rewrite(markdown, own)
  } finally {
    isRewriting = false
    showReview(own.state)
  }
}

/** The first visit starts the agent. */
export function showAgent(): void {
  if (hasStarted) return
  hasStarted = true
  const saving = autosave(file, store, { onConflict, prepare: propose })
  const plugins = [...markdown.plugins, review(), saving, ...editingPlugins(schema)]
  const own = new EditorView(byId("agent-editor", HTMLElement), {
    state: EditorState.create({ doc: file.doc, plugins, selection: Selection.atEnd(file.doc) }),
    attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "Your editor" },
    dispatchTransaction(tr) {
      own.updateState(own.state.apply(tr))
      showReview(own.state)
    },
  })
  const actions = {
    "agent-conflict": () => makeConflict(own),
    "agent-rewrite": () => runRewrite(own),
    "agent-accept": () => acceptAll(own.state, own.dispatch),
    "agent-reject": () => rejectAll(own.state, own.dispatch),
  }
  for (const [id, action] of Object.entries(actions)) {
    byId(id, HTMLButtonElement).onclick = () => {
      own.focus()
      action()
    }
  }
  write(plan)
  say("The agent is reading the file.")
  runAgent()
  own.focus()
}
