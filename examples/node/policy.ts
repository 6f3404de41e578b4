import { deepEqual, equal } from "node:assert/strict"
import { balanced, matchUpstream, type Policy } from "prosemirror-live-markdown/matcher"
import { schema } from "prosemirror-live-markdown/schema"
import { typingPlugins } from "prosemirror-live-markdown/typing"

// snip: start match
equal(matchUpstream("**oak*", 6), null)
deepEqual(matchUpstream("**oak**", 7), {
  opener: { from: 0, to: 2 },
  content: { from: 2, to: 5 },
  closer: { from: 5, to: 7 },
  marks: ["bold"],
})
// snip: end match

// snip: start policy
const policy: Policy = {
  ...balanced,
  markers: { ...balanced.markers, "--": { marks: ["strike"] } },
  // Keep Python's __init__ as text.
  canOpen: (run) => balanced.canOpen(run) && !(run.text === "__" && /^[a-z]+$/.test(run.content)),
}
const plugins = typingPlugins(schema, { policy, rules: { heading: false } })
// snip: end policy

equal(plugins.length, 1)
equal(matchUpstream("__init__", 8, { policy }), null)
deepEqual(matchUpstream("--a--", 5, { policy })?.marks, ["strike"])
