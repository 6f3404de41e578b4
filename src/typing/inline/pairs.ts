import type { Transform } from "prosemirror-transform"
import { charAt, isWord } from "../../grammar/characters.ts"
import { type Match, matchUpstream } from "../../matcher/match.ts"
import { type Conversion, markNamed, type Site } from "../setup.ts"
import { addMark, deleteMarkers } from "../site.ts"

const matchAt = (site: Site): Match | null => matchUpstream(site.text, site.caret, site)

export function pairConversion(site: Site, find: (site: Site) => Match | null = matchAt): Conversion | null {
  const match = find(site)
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
      if (isWord(charAt(typed, 0))) return !find({ ...site, text })
      // Under a policy that pairs unequal runs, the closer may still be growing.
      const longer = find({ ...site, text, caret: text.length })
      return longer?.opener.to === match.opener.to && longer.closer.to > match.closer.to
    },
  }
}
