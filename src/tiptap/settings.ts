// What an editor's configuration means for ours.

import type { AnyExtension, EnableRules, PasteRule } from "@tiptap/core"
import type { Roles } from "../host/roles.ts"
import type { MarkdownOptions } from "../markdown.ts"
import type { Rules } from "../matcher/policy.ts"
import { extensionNamed, fieldOf, type Host, typeOf } from "./fields.ts"

const isEnabled = (enabled: EnableRules, { name }: AnyExtension): boolean =>
  Array.isArray(enabled) ? enabled.some((item) => (typeof item === "string" ? item : item.name) === name) : enabled

/** Ours stand in for Tiptap's input rules, so those that it has switched off are off. */
function enabledRules(editor: Host, roles: Roles): Rules {
  const rules: Rules = {}
  for (const extension of editor.extensionManager.extensions) {
    const type = typeOf(editor, extension)
    if (!type || isEnabled(editor.options.enableInputRules, extension)) continue
    const role = roles.roleOf(type)
    rules[role === "taskItem" ? "task" : (role ?? type.name)] = false
  }
  return rules
}

/** Tiptap refuses any scheme that it does not know. Unless the app lists its own, that is no reason to unlink a file. */
function linkCheck({
  options: { isAllowedUri, protocols = [], defaultProtocol },
}: AnyExtension): MarkdownOptions["allowsLink"] {
  return (href) => {
    const allowed = protocols.length > 0 ? protocols : (/^[a-z][a-z\d+.-]*(?=:)/i.exec(href) ?? [])
    // Our own check has passed by now.
    return Boolean(isAllowedUri?.(href, { defaultValidate: () => true, protocols: allowed, defaultProtocol }) ?? true)
  }
}

/** Link's paste rule has its search for links, with `protocols` and `shouldAutoLink` applied. */
function linkSearch(editor: Host, link: AnyExtension): MarkdownOptions["findLinks"] {
  const find = fieldOf<() => PasteRule[]>(editor, link, "addPasteRules")?.()[0]?.find
  if (typeof find !== "function") return undefined
  return (word) =>
    (find(word) ?? []).map(({ index, text, data }) => ({ from: index, to: index + text.length, href: data?.href }))
}

/** The options that follow from the editor's. The app's own come first. */
export function withSettings(editor: Host, roles: Roles, options: MarkdownOptions): MarkdownOptions {
  const link = extensionNamed(editor, roles.marks.link?.name)
  // Markdown cannot be pasted by halves, so with any of these off the rest is left to Tiptap.
  const paste = editor.extensionManager.extensions.every((extension) => {
    const type = typeOf(editor, extension)
    const hasRules = type && roles.roleOf(type) && fieldOf(editor, extension, "addPasteRules")
    return !hasRules || isEnabled(editor.options.enablePasteRules, extension)
  })
  return {
    headingLevels: extensionNamed(editor, roles.nodes.heading?.name)?.options.levels,
    allowsLink: link && linkCheck(link),
    findLinks: link && linkSearch(editor, link),
    ...options,
    // In Tiptap `$$x$$` is typed for an inline formula, and a block has a rule of its own.
    rules: { ...enabledRules(editor, roles), blockMath: false, autolink: link?.options.autolink, ...options.rules },
    clipboard: options.clipboard !== false && {
      paste: paste && editor.options.enablePasteRules !== false,
      link: link?.options.linkOnPaste,
      ...options.clipboard,
    },
  }
}
