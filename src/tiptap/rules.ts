// Which of an editor's own rules give way to ours. They are changed in the extensions, and not switched off in the editor's
// options, which React sets again on each render.

import { type AnyExtension, type Editor, type Extension, InputRule, PasteRule } from "@tiptap/core"
import { Plugin, type Transaction } from "prosemirror-state"
import { ReplaceStep } from "prosemirror-transform"
import { leafText } from "../host/structure.ts"
import type { Setup } from "../typing/setup.ts"
import { shieldAt } from "../typing/site.ts"
import { fieldOf, rootOf, typeOf } from "./fields.ts"

type Paste = Parameters<PasteRule["handler"]>[0]

/** What takes the place of some of an extension's rules and plugins. */
interface Override {
  addInputRules?(rules: InputRule[]): InputRule[]
  addPasteRules?(rules: PasteRule[]): PasteRule[]
  addProseMirrorPlugins?(plugins: Plugin[]): Plugin[]
}

const onlyIf =
  (test: (paste: Paste) => boolean) =>
  (rules: PasteRule[]): PasteRule[] =>
    rules.map(
      ({ find, handler }) => new PasteRule({ find, handler: (paste) => (test(paste) ? handler(paste) : undefined) }),
    )

/** `applyPasteRules` makes up an event, which is never dispatched. */
const isAskedFor = ({ pasteEvent }: Paste): boolean => Boolean(pasteEvent?.clipboardData && !pasteEvent.target)

function isUnmarked({ state, range }: Paste, names = Object.keys(state.schema.marks)): boolean {
  return !names.some(
    (name) => state.schema.marks[name] && state.doc.rangeHasMark(range.from, range.to, state.schema.marks[name]),
  )
}

/** Tiptap's own plugins that read the clipboard's text themselves. They make a block even of a word, or keep `onPaste` from hearing. */
const READS_CLIPBOARD = /^(?:codeBlockVSCodeHandler|handlePasteLink)\$/

/** Ours convert what Tiptap's own rules would, and decline some of it, such as `2 * 3 * 4`. What the app has added stays. */
function replaced(
  editor: Editor,
  { roles: { nodes, marks } }: Setup,
  extension: AnyExtension,
  pastes: boolean,
): Override {
  const { name, options } = extension
  const root: AnyExtension = Object.create(rootOf(extension), { options: { value: options } })
  const usual = <Entry>(field: keyof Override): Entry[] => fieldOf<() => Entry[]>(editor, root, field)?.() ?? []
  const isUsual = (field: keyof Override): ((rule: InputRule | PasteRule) => boolean) => {
    const patterns = usual<InputRule>(field).map(({ find }) => String(find))
    return ({ find }) => patterns.includes(String(find))
  }
  const isUrlInHtml = (paste: Paste): boolean =>
    name === marks.link?.name &&
    Boolean(paste.pasteEvent?.clipboardData?.getData("text/html")) &&
    isUnmarked(paste, [name, marks.code?.name ?? name])
  const limited = onlyIf((paste) => isAskedFor(paste) || isUrlInHtml(paste))
  const isListPaste = ({ spec }: Plugin): boolean =>
    name === nodes.orderedList?.name &&
    usual<Plugin>("addProseMirrorPlugins").some(
      (own) => String(own.spec.props?.handlePaste) === String(spec.props?.handlePaste),
    )
  return {
    addInputRules: (rules) => rules.filter((rule) => !isUsual("addInputRules")(rule)),
    ...(pastes && {
      addPasteRules: (rules) => rules.flatMap((rule) => (isUsual("addPasteRules")(rule) ? limited([rule]) : rule)),
      addProseMirrorPlugins: (plugins) =>
        plugins.filter((plugin) => !READS_CLIPBOARD.test(Reflect.get(plugin, "key")) && !isListPaste(plugin)),
    }),
  }
}

/** No dash, fraction or emoji belongs in a URL, a formula or code that is still being typed. */
const shielded = (setup: Setup): Override => ({
  addInputRules: (rules) =>
    rules.map(
      (rule) =>
        new InputRule({
          ...rule,
          handler: (input) => (shieldAt(setup, input.state.selection.$from, []) ? null : rule.handler(input)),
        }),
    ),
})

/** Whether each node that a transaction puts in the place of text says all that the text did. */
const keepsText = ({ steps, docs }: Transaction): boolean =>
  steps.every((step, index) => {
    if (!(step instanceof ReplaceStep)) return true
    const old = docs[index]?.slice(step.from, step.to).content.firstChild
    const node = step.slice.content.firstChild
    return old?.marks.length === 0 && node && leafText(node) === old.text
  })

/** Emoji makes nodes of the characters in any new text, and would take their marks and their variation selectors. */
const KEEPING_TEXT: Override = {
  addPasteRules: onlyIf((paste) => isUnmarked(paste)),
  addProseMirrorPlugins: (plugins) =>
    plugins.map((plugin) => {
      const { appendTransaction: append } = plugin.spec
      if (!append) return plugin
      return new Plugin({
        ...plugin.spec,
        appendTransaction(...given) {
          const tr = append.apply(plugin, given)
          return tr && keepsText(tr) ? tr : null
        },
      })
    }),
}

function overridden(editor: Editor, extension: AnyExtension, override: Override): AnyExtension {
  const fields = Object.entries(override).map(([field, apply]) => [
    field,
    () => apply(fieldOf<() => unknown[]>(editor, extension, field)?.() ?? []),
  ])
  return (extension as Extension).extend(Object.fromEntries(fields))
}

/** `typed` has the names of the types that we have rules for, beside those with a role. */
export function adaptRules(editor: Editor, setup: Setup, typed: ReadonlySet<string>, pastes: boolean): void {
  const manager = editor.extensionManager
  manager.extensions = manager.extensions.map((extension) => {
    const { name } = extension
    const type = typeOf(editor, extension)
    if (name === "emoji") return overridden(editor, extension, { ...shielded(setup), ...KEEPING_TEXT })
    if (name === "typography") return overridden(editor, extension, shielded(setup))
    const isOurs = type && (setup.roles.roleOf(type) || (typed.has(name) && name !== "blockMath"))
    return isOurs ? overridden(editor, extension, replaced(editor, setup, extension, pastes)) : extension
  })
}

/** Has our rules answer `applyInputRules`, a moment later as Tiptap's do. */
export function askedForRules(editor: Editor, typing: Plugin): Plugin {
  function retypeLast(end: number): void {
    if (editor.isDestroyed || end > editor.state.doc.content.size) return
    const { view, state } = editor
    typing.props.handleTextInput?.call(typing, view, end - 1, end, state.doc.textBetween(end - 1, end), () => state.tr)
  }
  return new Plugin({
    appendTransaction([tr]) {
      const { from, text } = tr?.getMeta("applyInputRules") ?? {}
      if (text?.length) setTimeout(retypeLast, 0, from + text.length)
      return null
    },
  })
}
