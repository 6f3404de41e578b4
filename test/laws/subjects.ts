// The instances that each law is checked in: with built-in syntax, with custom syntax, and under each preset.

import fc from "fast-check"
import { schema as dialectSchema } from "../../src/dialects/index.ts"
import { createMarkdown } from "../../src/index.ts"
import { schema } from "../../src/schema/index.ts"
import { customSchema } from "../custom.ts"
import { PRESETS, samplesOf } from "../dialects.ts"
import { custom, markdown, meaning, normalize } from "../documents.ts"
import { documents, runs, sourceWith } from "../generators.ts"
import { lessSpelling } from "../meaning.ts"

function subject(name, instance, target, samples) {
  const source = samples ? sourceWith(samples.whole) : sourceWith()
  const unusual = { spans: "cross", bullet: "+", emphasis: "_", fence: "~" }
  const runsOf = (quick) => runs(Math.ceil(quick / (samples ? 40 : 3)))
  return {
    ...instance,
    name,
    target,
    samples,
    source,
    sources: fc.oneof(
      source,
      fc.array(source, { minLength: 8, maxLength: 10 }).map((parts) => parts.join("\n\n")),
      documents(target, samples).map((doc) => instance.serialize(doc, unusual)),
    ),
    runsOf,
    holds: (quick, ...args) => fc.assert(fc.property(...args), runsOf(quick)),
    meaning: (doc, ignored) => meaning(samples ? lessSpelling(normalize(doc)) : doc, ignored),
  }
}

export const SUBJECTS = [
  subject("built-in syntax", markdown, schema),
  subject("custom syntax", custom, customSchema),
  ...Object.entries(PRESETS).flatMap(([name, preset]) => {
    // Bare URLs have their own law, since text that looks like one becomes a link.
    const under = (target) => createMarkdown(target, { ...preset, autolinks: "angle", onLoss() {} })
    const samples = samplesOf(name)
    return [
      subject(name, under(dialectSchema), dialectSchema, samples),
      subject(`${name} without its types`, under(schema), schema, { pieces: samples.pieces, whole: samples.whole }),
    ]
  }),
]

/** Counterexamples are shown as Markdown rather than as objects. */
export const shown = (arbitrary) => arbitrary.map((doc) => ({ doc, [fc.toStringMethod]: () => doc.toString() }))
