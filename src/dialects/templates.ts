import { type Definition, entities, type Feature, rawBlock, reserved, verbatim } from "../syntax/index.ts"
import { isAttributeList } from "./attributes.ts"
import { isExpression } from "./expressions.ts"

type Search = (text: string) => (opener: number) => number

const block = { node: ["template"], whole: true }

/** An output starts with a name, a literal or a comment, and a tag with its name. A shortcode ends as it starts. */
const isTemplate = (source: string): boolean =>
  /^(?:\{\{[<%-]?\s*(?:\/\*|(?:\/\s*)?\w|[.$]\w|["'([])|\{%-?\s*[a-z#]|\$\$.*\w)/is.test(source) &&
  !/^\{\{<.*[^>]\}\}$|^\{\{%.*[^%]\}\}$/s.test(source)

/** On one line it is text. On lines of its own it is a block, since they could be taken for anything, and so is a line that a
 * block touches, as the `{% endfor %}` under a list. */
const template = (opener: string, closer: string, pipes = true, plausible = isTemplate): Feature => [
  verbatim(opener, closer, { pipes, plausible }),
  rawBlock(opener, closer, block),
  rawBlock(opener, closer, { ...block, touching: true }),
]

/** Authors write these to show a template without running it. */
const ESCAPED_BRACES: Feature = [
  ...["&#123;", "{&#37;", "{\\%", "\\{\\%"].map((spelling) => verbatim(spelling, "")),
  // The serializer's own escapes, in a destination or before another opener, are no such spelling.
  ...["}}", "\\}\\}"].map((closer) =>
    verbatim("\\{\\{", closer, { accepts: (text) => /^(?![%:#\\])[^{)"]+$/.test(text) }),
  ),
]

/** A tag that one of Vue's shorthands has made invalid as HTML. */
const VUE_TAG: Definition = verbatim("<", ">", {
  search: (text) => (opener) => {
    const tag = /<[a-z][\w.-]*(?:\s+[^\s<>"'=]+(?:=(?:"[^"<]*"|'[^'<]*'))?)+\s*>/iy
    tag.lastIndex = opener
    return /\s[@#]/.test(tag.exec(text)?.[0] ?? "") ? tag.lastIndex : -1
  },
})

/** An HTML tag that a template in it has made invalid. */
const TEMPLATED_TAG: Definition = verbatim("<", ">", {
  accepts: (tag) => /^[a-z][a-z\d-]*\s[\s\S]*(?:\{%|\{\{[^{}]*")/i.test(tag),
})

/**
 * The search for a tag and all up to its end tag. `tags` has the name as its second group, and the first is there in an end
 * tag. With `nests`, a start tag goes with the nearest end tag that no later one has.
 */
function paired(tags: RegExp, nests: boolean): Search {
  return (text) => {
    const ends = new Map<number, number>()
    const starts = new Map<string, number[]>()
    for (const { 0: tag, 1: isEnd, 2: name = "", index } of text.matchAll(tags)) {
      const open = starts.get(name) ?? []
      starts.set(name, open)
      if (!isEnd) open.push(index)
      else for (const start of open.splice(nests ? -1 : 0)) ends.set(start, index + tag.length)
    }
    return (opener) => ends.get(opener) ?? -1
  }
}

/** A block takes in what follows its end tag on that line, or else its body would be read as Markdown. */
const toLineEnd =
  (search: Search): Search =>
  (text) => {
    const find = search(text)
    return (opener) => {
      const end = find(opener)
      const lineEnd = end < 0 ? end : text.indexOf("\n", end)
      return end >= 0 && lineEnd < 0 ? text.length : lineEnd
    }
  }

/** Vue's `{{ }}` and tags, and a heading's `{#id}`. */
export const vueTemplates: Feature = [
  ...template("{{", "}}", false, (source) => isExpression(source.slice(2, -2))),
  verbatim("{#", "}", { plausible: isAttributeList }),
  VUE_TAG,
  ...ESCAPED_BRACES,
  reserved(/\{\{/, ["paragraph", "item", "heading", "cell", "title"]),
  entities("{"),
]

const shortcodePair: Search = paired(/\{\{<\s*(\/\s*)?([\w./-]+)(?![\w./-])(?:[^{]|\{(?!\{)){0,999}?>\}\}/g, true)

/** Hugo's `{{< >}}` and `{{% %}}`, and Zola's `{{ }}` and `{% %}`. What a pair of `{{< >}}` encloses is no Markdown. */
export const shortcodes: Feature = [
  verbatim("{{<", ">}}", { search: shortcodePair }),
  rawBlock("{{<", ">}}", { ...block, search: toLineEnd(shortcodePair) }),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  TEMPLATED_TAG,
  ...ESCAPED_BRACES,
  reserved(/\{\{[<%]/),
  entities("{"),
]

function liquidBody(name: string): Feature {
  const search = paired(new RegExp(`\\{%-?\\s*(end)?(${name})\\b[^%\\n]*%\\}`, "g"), false)
  const closer = `{% end${name} %}`
  return [verbatim("{%", closer, { search }), rawBlock("{%", closer, { ...block, search: toLineEnd(search) })]
}

/** Liquid's tags and outputs, with the bodies of `highlight`, `raw` and `comment`, and kramdown's `{: }` and `$$`. */
export const liquid: Feature = [
  ...["highlight", "raw", "comment"].flatMap(liquidBody),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  verbatim("{:", "}", { plausible: isAttributeList }),
  ...template("$$", "$$"),
  TEMPLATED_TAG,
  ...ESCAPED_BRACES,
  reserved(/\{[{%]/),
  entities("{"),
]
