// The types that Tiptap lacks, derived from the bundled specs.

import { type Attribute, type Attributes, Extension, Mark, mergeAttributes, Node } from "@tiptap/core"
import type { Attrs, DOMOutputSpec, MarkSpec, NodeSpec } from "prosemirror-model"
import { bareIn, marks, nodes } from "../dialects/schema.ts"
import { camelCase } from "../grammar/names.ts"
import { schema as bundled } from "../schema/index.ts"
import { toDefinitions } from "../syntax/shorthand.ts"
import { LiveMarkdown, type LiveMarkdownOptions } from "./extension.ts"
import type { LiveMarkdownStorage } from "./writers.ts"

export interface LiveMarkdownKitOptions extends LiveMarkdownOptions {
  /** The types to leave out, such as those that the app has extensions for: `["highlight", "details"]`. */
  without?: readonly string[]
}

declare module "@tiptap/core" {
  interface Commands<ReturnType> {
    liveMarkdownCode: Record<"setCode" | "toggleCode" | "unsetCode", () => ReturnType>
  }
}

const ALWAYS = [
  "html_block",
  "html_inline",
  "front_matter",
  "footnote_definition",
  "footnote_reference",
  "alert",
  "code",
]

/**
 * The app's own extension wins where it has one. Of two types for one construct the earlier in the schema does, and of two
 * with one name the later.
 */
const priorityOf = (name: string): number => (name === "details" || name === "highlight" ? 101 : 99)

/** The spec's own rules read and write them. */
const attributesOf = ({ attrs = {} }: NodeSpec | MarkSpec): Attributes =>
  Object.fromEntries(
    Object.entries(attrs).map(([name, own]) => [
      name,
      { default: own.default, rendered: false, parseHTML: () => null },
    ]),
  )

/** Other extensions add attributes of theirs, such as an id. */
function withAttributes(output: DOMOutputSpec | undefined, more: Attrs): DOMOutputSpec {
  const [tag, own, ...content] = output as [string, Attrs, ...unknown[]]
  return [tag, mergeAttributes(more, own), ...content]
}

export function nodeFrom(name: string): Node {
  const spec = nodes[name] as NodeSpec
  const { attrs: _attrs, parseDOM, toDOM, leafText, ...fields } = spec
  return Node.create({
    ...fields,
    name: camelCase(name),
    priority: priorityOf(name),
    addAttributes: () => attributesOf(spec),
    parseHTML: () => parseDOM,
    renderHTML: ({ node, HTMLAttributes }) => withAttributes(toDOM?.(node), HTMLAttributes),
    renderText: leafText && (({ node }) => leafText(node)),
  })
}

function markFrom(name: string, { code, parseDOM, toDOM }: MarkSpec): Mark {
  return Mark.create({
    name,
    code,
    priority: priorityOf(name),
    parseHTML: () => parseDOM,
    renderHTML: ({ mark }) => toDOM?.(mark, true) as DOMOutputSpec,
  })
}

/** It has the commands and keys of Tiptap's Code, whose place it takes. */
const withCodeCommands = (code: Mark): Mark =>
  code.extend({
    exitable: true,
    addCommands: () => ({
      setCode:
        () =>
        ({ commands }) =>
          commands.setMark("code"),
      toggleCode:
        () =>
        ({ commands }) =>
          commands.toggleMark("code"),
      unsetCode:
        () =>
        ({ commands }) =>
          commands.unsetMark("code"),
    }),
    addKeyboardShortcuts() {
      return { "Mod-e": () => this.editor.commands.toggleMark("code") }
    },
  })

const tightLists = (): Extension =>
  Extension.create({
    name: "tightLists",
    addGlobalAttributes: () => [
      {
        types: ["bulletList", "orderedList", "taskList"],
        attributes: {
          tight: {
            default: true,
            parseHTML: (list) => list.getAttribute("data-tight") !== "false",
            renderHTML: ({ tight }) => ({ "data-tight": String(tight) }),
          },
        },
      },
    ],
  })

/** Gives Link the attribute `bare` of the dialects' schema, if the preset's site leaves some URLs as text. */
function bareLinks({ syntax = [] }: LiveMarkdownOptions): Extension[] {
  if (!toDefinitions(syntax).some((one) => one.kind === "autolinks" && one.bare)) return []
  const bare: Attribute = {
    default: null,
    parseHTML: bareIn,
    renderHTML: ({ bare }) => (bare === null ? null : { "data-bare": bare }),
  }
  return [
    Extension.create({ name: "bareLinks", addGlobalAttributes: () => [{ types: ["link"], attributes: { bare } }] }),
  ]
}

/** The bundled types that a preset's definitions ask for. */
function typesOf({ syntax = [], softBreaks }: LiveMarkdownOptions): string[] {
  const names = toDefinitions(syntax).flatMap(
    (one) => ("node" in one ? one.node : "mark" in one ? one.mark : null) ?? [],
  )
  const own = names.filter((name) => !bundled.nodes[name] && !bundled.marks[name])
  const hasTitle = own.some((name) => nodes[name]?.content?.startsWith("title"))
  return [...own, ...(hasTitle ? ["title"] : []), ...(softBreaks === "keep" ? ["soft_break"] : [])]
}

/** `LiveMarkdown`, and the types that Markdown has and Tiptap lacks. */
export const LiveMarkdownKit: Extension<LiveMarkdownKitOptions, LiveMarkdownStorage> =
  LiveMarkdown.extend<LiveMarkdownKitOptions>({
    addExtensions() {
      const { without = [] } = this.options
      const types = [...new Set([...ALWAYS, ...typesOf(this.options)])].flatMap((name) => {
        const mark = marks[name]
        if (mark) return name === "code" ? withCodeCommands(markFrom(name, mark)) : markFrom(name, mark)
        return nodes[name] ? nodeFrom(name) : []
      })
      const own = [...types, tightLists(), ...bareLinks(this.options)]
      return [...(this.parent?.() ?? []), ...own.filter(({ name }) => !without.includes(name))]
    },
  })
