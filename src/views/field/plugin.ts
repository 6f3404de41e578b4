import { keydownHandler } from "prosemirror-keymap"
import { type Command, type EditorState, Plugin } from "prosemirror-state"
import { Decoration, DecorationSet, type EditorView } from "prosemirror-view"
import { type Codec, internalsOf } from "../../codec.ts"
import { exactMapping } from "../../compare/between.ts"
import { MarkdownError } from "../../errors.ts"
import type { MarkdownFile } from "../../file/file.ts"
import type { Roles } from "../../host/roles.ts"
import { mapRange } from "../../host/steps.ts"
import { endUndoStep, startUndoStep } from "../../host/undo-step.ts"
import { urlOf } from "../../host/urls.ts"
import { byHand } from "../../insert/hand-edits.ts"
import type { Parsed } from "../../parse/parser.ts"
import { meaningOf } from "../../parse/recent.ts"
import { type Floating, float, under } from "../floating.ts"
import { bindings } from "../keys.ts"
import { type Lasting, lasting } from "../lasting.ts"
import { blockTarget, likelySource } from "./block.ts"
import { createAddressBar, createField } from "./boxes.ts"
import { inlineTarget } from "./inline.ts"
import { linkAt, openLink } from "./links.ts"
import { type Range, type Target, WORDS, type Words } from "./target.ts"

const KEYS = { inline: "Mod-k", block: "Mod-/", open: "Alt-Enter" }

export interface SourceFieldOptions {
  /** In prosemirror-keymap's notation. `false` takes one away. */
  keys?: Partial<Record<keyof typeof KEYS, string | false>>
  words?: Partial<Words>
  /** The open file, or what gives it. A block is shown as the file has it, and keeps the spelling that is typed. */
  file?: MarkdownFile | (() => MarkdownFile)
  /** With no `file`, the text whose spelling a block is shown in. By default that is the one which the codec has parsed the document from. */
  source?(): string
  /** Opens an address other than a `#heading`. The default is a new tab. */
  onOpen?(href: string): void
}

interface FieldState {
  open?: { target: Target; range: Range }
  /** The parse that the document came from. */
  source?: Parsed
}

interface Setup {
  plugin: Plugin<FieldState>
  roles: Roles
  words: Words
  editInline: Command
  followLink: Command
}

function commit({ plugin, words }: Setup, view: EditorView, text: string): string | undefined {
  const { state } = view
  const { tr } = state
  const { target, range } = plugin.getState(state)?.open ?? {}
  try {
    const reason = !view.editable ? "readOnly" : range && text !== target?.text && target?.apply(tr, text, range)
    if (reason) return words[reason]
  } catch (error) {
    if (error instanceof MarkdownError) return error.message
    throw error
  }
  view.dispatch(byHand(startUndoStep(state, tr)).setMeta(plugin, false))
  endUndoStep(view)
  view.focus()
  return undefined
}

/** Shows the open field, or else the address of the link at the caret. */
function boxesOf(setup: Setup, view: EditorView): Lasting {
  const { plugin, roles, words, editInline, followLink } = setup
  let shown: { subject: Target | string; box: HTMLElement; floating: Floating } | undefined
  const run = (command: Command) => (): unknown => command(view.state, view.dispatch, view)

  function cancel(returns: boolean): void {
    view.dispatch(view.state.tr.setMeta(plugin, false))
    if (returns) view.focus()
  }

  function update(event?: unknown): void {
    const { state, dom } = view
    const focused =
      event instanceof FocusEvent && event.type === "focusout" ? event.relatedTarget : view.root.activeElement
    const hasFocus = focused === dom || shown?.box.contains(focused as Node | null)
    const link = hasFocus ? linkAt(roles.marks.link, state) : undefined
    const subject = plugin.getState(state)?.open?.target ?? (link && urlOf(roles, link.mark))
    if (subject === shown?.subject) shown?.floating.place()
    else replace(subject)
  }

  function replace(subject: Target | string | undefined): void {
    const old = shown
    shown = undefined
    old?.floating.remove()
    if (!subject) return
    const { box, focus } =
      typeof subject === "string"
        ? { box: createAddressBar(view, subject, words, { open: run(followLink), edit: run(editInline) }), focus() {} }
        : createField(view, subject, words, { commit: (text) => commit(setup, view, text), cancel })
    if (typeof subject === "string") box.addEventListener("focusout", update)
    const floating = float(view, box, (size) => under(view, view.coordsAtPos(view.state.selection.head), size))
    shown = { subject, box, floating }
    focus()
  }

  for (const type of ["focusin", "focusout"]) view.dom.addEventListener(type, update)
  return {
    update,
    destroy() {
      for (const type of ["focusin", "focusout"]) view.dom.removeEventListener(type, update)
      shown?.floating.remove()
    },
  }
}

/** A small field at the caret, for what a rich-text editor does not show: an address, an image, a language, or a block's Markdown. */
export function sourceField(codec: Codec, options: SourceFieldOptions = {}): Plugin {
  const internals = internalsOf(codec)
  const { roles, recent, defaults, parse } = internals

  const opening =
    (targetOf: (state: EditorState) => Target | undefined): Command =>
    (state, dispatch, view) => {
      const target = view?.editable === false ? undefined : targetOf(state)
      if (target) dispatch?.(state.tr.setMeta(plugin, target))
      return target !== undefined
    }

  function sourceOf(state: EditorState): Parsed | undefined {
    if (options.source) return parse(options.source(), meaningOf(defaults))
    const { source } = plugin.getState(state) ?? {}
    return likelySource(source ? [...recent.all(), source] : recent.all(), state) ?? source
  }

  const editInline = opening((state) => inlineTarget(internals, state))
  const followLink: Command = (state, _dispatch, view) => {
    const link = linkAt(roles.marks.link, state)
    const href = link && urlOf(roles, link.mark)
    if (href && options.onOpen && !href.startsWith("#")) options.onOpen(href)
    else if (href && view) openLink(roles, view, href)
    return Boolean(href)
  }
  const commands = {
    inline: editInline,
    block: opening((state) => {
      const file = typeof options.file === "function" ? options.file() : options.file
      return blockTarget(codec, state, file ? { file } : { source: sourceOf(state) })
    }),
    open: followLink,
  }

  const plugin: Plugin<FieldState> = new Plugin<FieldState>({
    state: {
      init: (_config, { doc }) => ({
        source: recent.all().find((parsed) => parsed.doc.textContent === doc.textContent),
      }),
      apply(tr, field) {
        const target: Target | false | undefined = tr.getMeta(plugin)
        if (target !== undefined) return { ...field, open: target ? { target, range: target } : undefined }
        return field.open && tr.docChanged
          ? { ...field, open: { ...field.open, range: mapRange(field.open.range, exactMapping(tr)) } }
          : field
      },
    },
    view: lasting((view) =>
      boxesOf({ plugin, roles, words: { ...WORDS, ...options.words }, editInline, followLink }, view),
    ),
    props: {
      handleKeyDown: keydownHandler(bindings(commands, KEYS, options.keys)),
      decorations(state) {
        const { from = 0, to = 0 } = plugin.getState(state)?.open?.range ?? {}
        return from < to
          ? DecorationSet.create(state.doc, [Decoration.inline(from, to, { class: "markdown-field-target" })])
          : null
      },
    },
  })
  return plugin
}
