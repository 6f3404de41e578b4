import { DOMSerializer } from "prosemirror-model"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { byId, element } from "./dom.ts"
import { markdownFor, POLICIES, type PolicyName, schema } from "./markdown.ts"

const EXAMPLES = ["**bold**", "**bold*", "*one* _two_ ~three~", "2*3*4", "src/**/test/**", "int *a = b*c", "re**do**ne"]

/** What the keys leave in an empty editor. */
function typed(keys: string, policy: PolicyName): Node {
  const view = new EditorView(null, { state: EditorState.create({ schema, plugins: markdownFor(policy).plugins }) })
  for (const key of keys) {
    const { from, to } = view.state.selection
    const insert = (): EditorState["tr"] => view.state.tr.insertText(key)
    if (!view.someProp("handleTextInput", (handle) => handle(view, from, to, key, insert))) view.dispatch(insert())
  }
  view.destroy()
  return DOMSerializer.fromSchema(schema).serializeFragment(view.state.doc.content)
}

function row(keys: string): HTMLElement {
  const results = (Object.keys(POLICIES) as PolicyName[]).map((policy) => element("td", {}, typed(keys, policy)))
  return element("tr", {}, element("th", { scope: "row" }, element("code", {}, keys)), ...results)
}

export function showComparison(): void {
  const input = byId("keys", HTMLInputElement)
  input.oninput = showComparison
  byId("comparison", HTMLElement).replaceChildren(...[input.value, ...EXAMPLES].filter((keys) => keys.trim()).map(row))
}
