import type { Transform } from "prosemirror-transform"
import { type Match, matchUpstream } from "../matcher/match.ts"
import { isWord } from "../syntax/characters.ts"
import { addMark, type Conversion, deleteMarkers, type Site } from "./conversion.ts"
import { markNamed } from "./setup.ts"

export function pairConversion(site: Site): Conversion | null {
  const match = matchUpstream(site.text, site.caret, site)
  if (!match) return null
  const spans = match.inner ? [match, match.inner] : [match]
  const literal = spans.flatMap(({ opener, closer }) => [opener, closer])

  const addMarks = (tr: Transform, { marks, content }: Match): boolean =>
    marks.every((name) => {
      const mark = markNamed(site.setup.roles, name)?.create()
      return mark && addMark(tr, site, content, mark)
    })

  return {
    literal,
    apply: (tr) => spans.every((span) => addMarks(tr, span)) && deleteMarkers(tr, site, literal),
    isRefutedBy(typed) {
      const text = site.text.slice(0, site.caret) + typed
      if (isWord([...typed][0] ?? "")) return !matchUpstream(text, site.caret, site)
      // Under a policy that pairs unequal runs, the closer may still be growing.
      const longer = matchUpstream(text, text.length, site)
      return longer?.opener.to === match.opener.to && longer.closer.to > match.closer.to
    },
  }
}
