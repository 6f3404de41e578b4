import { type Definition, type Feature, rawBlock, verbatim } from "../syntax/index.ts"

type Search = (text: string) => (opener: number) => number

const block = { node: ["template"], whole: true }

/** On one line it is text. On lines of its own it is a block, since they could be taken for anything. */
const template = (opener: string, closer: string): Feature => [
  verbatim(opener, closer),
  rawBlock(opener, closer, block),
]

/** Authors write this to show a template without running it. */
const ESCAPED_BRACE: Definition = verbatim("&#123;", "")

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

/** Vue's `{{ }}`, and a heading's `{#id}`. */
export const vueTemplates: Feature = [...template("{{", "}}"), verbatim("{#", "}"), ESCAPED_BRACE]

/** Hugo's `{{< >}}` and `{{% %}}`, and Zola's `{{ }}` and `{% %}`. What a pair of `{{< >}}` encloses is no Markdown. */
export const shortcodes: Feature = [
  rawBlock("{{<", ">}}", {
    ...block,
    search: toLineEnd(paired(/\{\{<\s*(\/\s*)?([\w./-]+)(?:[^{]|\{(?!\{)){0,999}?>\}\}/g, true)),
  }),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  TEMPLATED_TAG,
  ESCAPED_BRACE,
]

function liquidBody(name: string): Feature {
  const search = paired(new RegExp(`\\{%-?\\s*(end)?(${name})\\b[^%\\n]*%\\}`, "g"), false)
  const closer = `{% end${name} %}`
  return [verbatim("{%", closer, { search }), rawBlock("{%", closer, { ...block, search: toLineEnd(search) })]
}

/** Liquid's tags and outputs, with the bodies of `highlight`, `raw` and `comment`, and kramdown's `{: }`. */
export const liquid: Feature = [
  ...["highlight", "raw", "comment"].flatMap(liquidBody),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  verbatim("{:", "}"),
  TEMPLATED_TAG,
  ESCAPED_BRACE,
]
