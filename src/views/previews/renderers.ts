// The app's renderers, and what is shown for their results.

import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import { spellingsOf } from "../../grammar/names.ts"
import { holdsTags, TAG_TYPES, tagsIn, tagsInTitle } from "../../host/tags/tags.ts"
import { label } from "../dom.ts"
import { GITHUB_TAGS } from "../tags/elements.ts"
import { alone, type Setting } from "../tags/layout.ts"
import { tagPreview } from "../tags/preview.ts"
import { isPromise, type Previewer, type Result } from "./node-view.ts"

export const WORDS = { fold: "Details" }

export interface PreviewOptions {
  /** The address to show for one in the document, such as a relative one. It holds for Markdown's own images too. */
  resolveUrl?(url: string): string
  /** Hears of a click on a link that `renderWikilink` shows. */
  onOpen?(target: string, event: MouseEvent): void
  words?: Partial<typeof WORDS>
}

export interface RenderContext extends PreviewOptions {
  node: Node
  /** For a block of HTML, the start tags that earlier blocks have left open, such as the `<table>` of a row. */
  within?: string
}

/** A string is shown as text. */
type Rendered = globalThis.Node | string | null | undefined

export type Renderer = (source: string, context: RenderContext) => Rendered | PromiseLike<Rendered>

export interface Renderers {
  /** The types that may have a preview. */
  names: string[]
  /** Tags are paired once the app renders a type that holds them. */
  pairsTags: boolean
  hasPreview(node: Node): boolean
  renderIn(view: EditorView): Previewer["render"]
}

const FENCE = "```"

function somethingIn(result: Rendered): globalThis.Node | string | null {
  if (typeof result === "string") return result.trim() ? result : null
  return result && (result.nodeType !== result.DOCUMENT_FRAGMENT_NODE || result.hasChildNodes()) ? result : null
}

/** Any other tag would vanish, and may be text, as in `List<T>`. */
function isHtmlTitle(node: Node): boolean {
  const tags = tagsInTitle(node)
  return tags.length > 0 && tags.every(({ name }) => GITHUB_TAGS.includes(name))
}

export function readRenderers(renderers: Readonly<Record<string, Renderer>>, options: PreviewOptions): Renderers {
  const byName = new Map(
    Object.entries(renderers).flatMap(([key, renderer]) => spellingsOf(key).map((name) => [name, renderer])),
  )
  const hasFences = Object.keys(renderers).some((key) => key.startsWith(FENCE))
  const codeBlocks = hasFences ? spellingsOf("code_block") : []
  const pairsTags = TAG_TYPES.some((name) => byName.has(name))

  function rendererOf(node: Node): Renderer | undefined {
    const { type, attrs } = node
    if (isHtmlTitle(node)) return byName.get("title") ?? byName.get("html_inline") ?? byName.get("html_block")
    const language = codeBlocks.includes(type.name) && /\S+/.exec(attrs.language ?? attrs.params ?? "")?.[0]
    return (language && byName.get(FENCE + language)) || byName.get(type.name)
  }

  function render(view: EditorView, source: string, node: Node, setting: Setting): Result | PromiseLike<Result> {
    const renderer = rendererOf(node)
    const hasTags = tagsIn(node).length > 0
    if (!renderer) return hasTags && tagPreview(view, node, source, setting, undefined)
    const shown = (own: Rendered): Result =>
      hasTags ? tagPreview(view, node, source, setting, somethingIn(own)) : (somethingIn(own) ?? label(view, source))
    const result = renderer(source.slice(setting.shownFrom), { ...options, node, within: setting.within })
    return isPromise(result) ? result.then(shown) : shown(result)
  }

  return {
    names: [...byName.keys(), ...codeBlocks, ...(pairsTags ? [...TAG_TYPES, "title"] : [])].filter(
      (name) => !name.startsWith(FENCE),
    ),
    pairsTags,
    hasPreview: (node) => rendererOf(node) !== undefined || (pairsTags && holdsTags(node)),
    renderIn: (view) => (source, node, setting) => render(view, source, node, setting ? JSON.parse(setting) : alone()),
  }
}
