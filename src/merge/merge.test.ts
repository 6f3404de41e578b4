import { expect, test } from "vitest"
import merging from "../../test/cases/merging.json"
import reshaping from "../../test/cases/reshaping.json"
import { github, schema } from "../dialects/index.ts"
import { createCodec, merge } from "../parts.ts"

const codec = createCodec(schema)

function merged(texts, own = codec) {
  const conflicts = []
  return { text: merge(own, texts, { onConflict: (conflict) => void conflicts.push(conflict) }), conflicts }
}

const withLineEnds = (texts) => texts.map((text) => text && `${text}\n`)

test.each([...merging, ...reshaping])("$name", (given) => {
  const { text, conflicts } = merged(given)
  expect([text, conflicts.length]).toEqual([given.saved, given.conflicts])
})

test.each([
  ["an edit follows an item into a quote", "- a b\n- c d", "- a b\n- c x d", "- a b\n\n> c d", "- a b\n\n> c x d"],
  [
    "an edit follows a row",
    "|a|\n|-|\n|b c|\n|d|",
    "|a|\n|-|\n|b x c|\n|d|",
    "|a|\n|-|\n|d|\n|b c|",
    "|a|\n|-|\n|d|\n|b x c|",
  ],
  ["two splits of one paragraph both apply", "a b c d e f", "a b\n\nc d e f", "a b c d\n\ne f", "a b\n\nc d\n\ne f"],
  ["both pieces of a split are wrapped", "a b c d", "> a b c d", "a b\n\nc d", "> a b\n>\n> c d"],
  [
    "a new child follows the last piece of an item",
    "- a b c d",
    "- a b\n- c d",
    "- a b c d\n  - n",
    "- a b\n- c d\n  - n",
  ],
  ["a new item comes before a new paragraph", "- a", "- a\n\nmine", "- a\n- theirs", "- a\n- theirs\n\nmine"],
  ["a new paragraph comes before a new section", "a", "a\n\n# M\n\nm", "a\n\nt", "a\n\nt\n\n# M\n\nm"],
  [
    "a new item stays in its list",
    "- a\n- b\n\nc\n\n- d",
    "- a\n- b\n- n\n\nc\n\n- d",
    "- a\n\nc\n\n- d\n- b",
    "- a\n- n\n\nc\n\n- d\n- b",
  ],
  [
    "a new item goes along with its list",
    "- a\n- b\n\nc\n\nd\n\ne",
    "- a\n- b\n- n\n\nc\n\nd\n\ne",
    "c\n\nd\n\ne\n\n- a",
    "c\n\nd\n\ne\n\n- a\n- n",
  ],
  ["a new item joins lists that were joined", "- a\n\nb\n\n- c", "- a\n\nb\n\n- c\n- n", "- a\n- c", "- a\n- c\n- n"],
  ["a paragraph stays after an item that is lifted", "- a\n- b", "- a\n- b\n\nn", "- a\n\nb", "- a\n\nb\n\nn"],
  [
    "a numbered list that both split counts on",
    "1. a b\n2. c d\n3. e",
    "1. a b\n2. c\n\nd\n\n3. e",
    "1. a\n\nb\n\n2. c d\n3. e",
    "1. a\n\nb\n\n2. c\n\nd\n\n3. e",
  ],
  [
    "an edit survives the closing of a fence",
    "```\na\n\nb c\n\nd",
    "```\na\n\nb c\n\nd m",
    "```\na\n```\n\nb c\n\nd",
    "```\na\n```\n\nb c\n\nd m",
  ],
  [
    "a repeated line stays in its section",
    "# A\n\nTBD\n\n# B\n\nTBD",
    "# A\n\nm\n\n# B\n\nTBD",
    "# B\n\nTBD\n\n# A\n\nTBD",
    "# B\n\nTBD\n\n# A\n\nm",
  ],
  [
    "a repeated task stays in its section",
    "# A\n\n- [ ] a\n\n# B\n\n- [ ] a",
    "# A\n\n- [x] a\n\n# B\n\n- [ ] a",
    "# B\n\n- [ ] a\n\n# A\n\n- [ ] a",
    "# B\n\n- [ ] a\n\n# A\n\n- [x] a",
  ],
  [
    "an edit follows an item that is renumbered",
    "- Day 1: rest\n- Day 2: hike",
    "- Day 1: rest\n- Day 2: hike up",
    "- Day 1: fly\n- Day 2: rest\n- Day 3: hike",
    "- Day 1: fly\n- Day 2: rest\n- Day 3: hike up",
  ],
  [
    "both mend a typo, and one types on",
    "Prune befor the frost.",
    "Prune before we the frost.",
    "Prune before the frost.",
    "Prune before we the frost.",
  ],
  [
    "an unfinished sentence stays after one that is deleted",
    "A coat. Both are small.",
    "A coat. Both are small. Half typed",
    "A coat.",
    "A coat. Half typed",
  ],
  [
    "an unfinished sentence comes before a new one",
    "A coat.",
    "A coat. And a h",
    "A coat. It rains.",
    "A coat. And a h It rains.",
  ],
  [
    "an edit follows a setting",
    "---\na: 1\nb: 2\n---",
    "---\na: m\nb: 2\n---",
    "---\nb: 2\na: 1\n---",
    "---\nb: 2\na: m\n---",
  ],
  [
    "a new row follows a renamed column",
    "|a|b|\n|-|-|\n|dig|done|",
    "|a|b|\n|-|-|\n|dig|done|\n|sow|done|",
    "|a|n|c|\n|-|-|-|\n|dig|Ann|done|",
    "|a|n|c|\n|-|-|-|\n|dig|Ann|done|\n|sow||done|",
  ],
  ["an emoji that both sides have kept stays", "oak elm 🎉", "oak elm\n\n🎉", "oak elm ash\n\n🎉", "oak elm ash\n\n🎉"],
  ["an item that was indented outlasts its deleted parent", "- oak\n- elm", "- oak\n  - elm", "- elm", "- elm"],
  [
    "an edit follows a split around a new heading",
    "An oak. An elm.",
    "An oak.\n\n# H\n\nAn elm.",
    "An oak. An old elm.",
    "An oak.\n\n# H\n\nAn old elm.",
  ],
  ["two addresses of an unused definition stay", "[r]: /b", "[r]: /m", "[r]: /t", "[r]: /t\n\n[r]: /m"],
  [
    "an edit follows a piece that has grown",
    "An oak. An elm",
    "An oak.\n\nWe also saw one more: An elm",
    "An oak. An old elm",
    "An oak.\n\nWe also saw one more: An old elm",
  ],
  [
    "an edit follows words into the next paragraph",
    "a b c d e\n\nf g h",
    "a b\n\nc d e f g h",
    "a b c x e\n\nf g h",
    "a b\n\nc x e f g h",
  ],
  ["a phrase is replaced right before a split", "a b c d\ne f", "a x y z\ne f", "a b c d\n\ne f", "a x y z\n\ne f"],
  ["both wrap one paragraph", "a", "> a\n>\n> m", "> a\n>\n> t", "> a\n>\n> m\n>\n> t"],
  ["two new lists with an item in common are one", "a", "a\n\n- b\n- m", "a\n\n- b\n- t", "a\n\n- b\n- m\n- t"],
  [
    "two new sections keep a line that both have",
    "a",
    "a\n\n# M\n\nNew",
    "a\n\n# T\n\nNew",
    "a\n\n# M\n\nNew\n\n# T\n\nNew",
  ],
  ["one new heading gets both sides' marks", "a", "a\n\n# [T](/t)\n\nb", "a\n\n# T\n\nb", "a\n\n# [T](/t)\n\nb"],
  ["a link's address and its title", "[a](/b)", '[a](/b "m")', "[a](/t)", '[a](/t "m")'],
  ["both sides' spelling stays", "* a\n\n*b*\n\nc", "+ a\n\n*b*\n\nc", "* a\n\n_b_\n\nc t", "+ a\n\n_b_\n\nc t"],
  ["unused link definitions stay", "a", "a\n\n[m]: /m", "a\n\n[t]: /t", "a\n\n[t]: /t\n\n[m]: /m"],
  [
    "two footnotes get two labels",
    "a\n\nb",
    "a[^1]\n\nb\n\n[^1]: m",
    "a\n\nb[^1]\n\n[^1]: t",
    "a[^2]\n\nb[^1]\n\n[^2]: m\n\n[^1]: t",
  ],
  [
    "a new reference follows a renumbered footnote",
    "a[^1]\n\nb\n\n[^1]: oak",
    "a[^1]\n\nb[^1]\n\n[^1]: oak",
    "z[^1] a[^2]\n\nb\n\n[^1]: elm\n\n[^2]: oak",
    "z[^1] a[^2]\n\nb[^2]\n\n[^1]: elm\n\n[^2]: oak",
  ],
  [
    "their new reference follows a footnote that I have renamed",
    "a[^1]\n\nb\n\n[^1]: oak",
    "a[^x]\n\nb\n\n[^x]: oak",
    "a[^1]\n\nb[^1]\n\n[^1]: oak",
    "a[^x]\n\nb[^x]\n\n[^x]: oak",
  ],
  [
    "a new reference keeps a deleted footnote, whose label is taken by now",
    "a[^1] b[^2]\n\nc\n\n[^1]: oak\n\n[^2]: elm",
    "a[^1] b[^2]\n\nc[^1]\n\n[^1]: oak\n\n[^2]: elm",
    "a b[^1]\n\nc\n\n[^1]: elm",
    "a b[^1]\n\nc[^2]\n\n[^1]: elm\n\n[^2]: oak",
  ],
  [
    "a new reference keeps a deleted footnote that another has replaced",
    "a[^1]\n\nb\n\n[^1]: oak",
    "a[^1]\n\nb[^1]\n\n[^1]: oak",
    "z[^2] a\n\nb\n\n[^2]: elm",
    "z[^2] a\n\nb[^1]\n\n[^2]: elm\n\n[^1]: oak",
  ],
  [
    "a new sentence stays beside a deleted one",
    "A. Oaks are old.",
    "A.",
    "A. Oaks are old. So are yews.",
    "A. So are yews.",
  ],
  ["the same new item, which one side has typed on in", "- a", "- a\n- b c d e", "- a\n- b c d", "- a\n- b c d e"],
  ["a cell beyond the header's stays", "|a|\n|-|\n|b|", "|a|\n|-|\n|b|m|", "|a|\n|-|\n|t b|", "|a|\n|-|\n|t b|m|"],
  [
    "a new table keeps such a cell beside their edit",
    "a\n\nb",
    "a\n\n|h|\n|-|\n|c|m|\n\nb",
    "a\n\nt b",
    "a\n\n|h|\n|-|\n|c|m|\n\nt b",
  ],
  [
    "a new reference follows a changed definition",
    "[a][r]\n\nb\n\n[r]: /b",
    "[a][r]\n\n[b][r]\n\n[r]: /b",
    "[a][r]\n\nb\n\n[r]: /t",
    "[a][r]\n\n[b][r]\n\n[r]: /t",
  ],
  ["a definition stays when no block does", "a\n\nb", "b\n\n[r]: /m", "a", "[r]: /m"],
  [
    "a reference stays with the sentence that it touches",
    "A.",
    "A. Mine.",
    "A.[^1]\n\n[^1]: t",
    "A.[^1] Mine.\n\n[^1]: t",
  ],
  ["a list gets blank lines and another kind", "1. a\n2. b", "1. a\n\n2. b m", "- a\n- b", "- a\n- b m"],
  ["a new line after one that goes on", "```\na()\n```", "```\na()\nm()\n```", "```\na();\n```", "```\na();\nm()\n```"],
  ["a new line before one that starts anew", "```\na\n```", "```\nm a\n```", "```\nt\na\n```", "```\nt\nm a\n```"],
  [
    "a new link covers a word that is replaced in it",
    "an old oak",
    "an [old oak](/m)",
    "an old elm",
    "an [old elm](/m)",
  ],
  ["a word that is corrected becomes bold", "a teh b", "a **teh** b", "a the b", "a **the** b"],
  [
    "a definition that one side has moved stays",
    "[r]: /b\n\n- a",
    "- a\n\n[r]: /b",
    "[r]: /b\n\n- a\n- t",
    "- a\n- t\n\n[r]: /b",
  ],
  [
    "a definition stays outside of a fence that is left open",
    "```a\n```\n[r]: /b",
    "```\n[r]: /b",
    "```a\n```\n[r]: /t",
    "[r]: /t\n\n```\n[r]: /b",
  ],
  [
    "a link follows a number whose own link is reworded",
    "[a][1]\n\nb\n\n[1]: /a",
    "[a][1]\n\nb [m][1]\n\n[1]: /a",
    "[a t][1]\n\nb\n\n[1]: /t",
    "[a t][1]\n\nb [m][1]\n\n[1]: /t",
  ],
  [
    "a new reference follows a note that has taken in the one before",
    "a\n\n[^1]: oaks\n\n[^2]: old elms",
    "a\n\n[^2]: oaks old elms",
    "a[^2]\n\n[^1]: oaks\n\n[^2]: old elms",
    "a[^2]\n\n[^2]: oaks old elms",
  ],
  [
    "a link does not follow its number to another link's definition",
    "[a][1]\n\nb\n\n[1]: /a",
    "[a][1]\n\nb [m][1]\n\n[1]: /a",
    "[t][1]\n\nb\n\n[1]: /t",
    "[t][1]\n\nb [m](/a)\n\n[1]: /t",
  ],
  [
    "a new link keeps its address when the other side renumbers the definitions",
    "[a][1]\n\nb\n\n[1]: /a",
    "[a][1]\n\n[b][1]\n\n[1]: /a",
    "[z][1] [a][2]\n\nb\n\n[1]: /z\n[2]: /a",
    "[z][1] [a][2]\n\n[b](/a)\n\n[1]: /z\n[2]: /a",
  ],
  [
    "a new inline link follows no definition",
    "[a][r]\n\nb\n\n[r]: /b",
    "b [other](/b)\n\n[r]: /b",
    "[a][r]\n\nb\n\n[r]: /t",
    "b [other](/b)\n\n[r]: /t",
  ],
  [
    "a sentence that both have moved is where I put it",
    "Dig the bed. Water it all well.\n\nSow the peas.\n\nPick the kale.",
    "Dig the bed.\n\nSow the peas. Water it all well.\n\nPick the kale.",
    "Dig the bed.\n\nSow the peas.\n\nPick the kale. Water it all well.",
    "Dig the bed.\n\nSow the peas. Water it all well.\n\nPick the kale.",
  ],
  [
    "a sentence that they have moved into an item of its own is where I put it",
    "- Dig the bed. Water it all well.\n- Sow the peas.\n- Pick the kale.",
    "- Dig the bed.\n- Sow the peas. Water it all well.\n- Pick the kale.",
    "- Dig the bed.\n- Sow the peas.\n- Pick the kale.\n- Water it all well.",
    "- Dig the bed.\n- Sow the peas. Water it all well.\n- Pick the kale.",
  ],
  [
    "a sentence that both have copied stands three times",
    "Water it well.\n\nSow the peas.\n\nPick the kale.",
    "Water it well.\n\nSow the peas. Water it well.\n\nPick the kale.",
    "Water it well.\n\nSow the peas.\n\nPick the kale. Water it well.",
    "Water it well.\n\nSow the peas. Water it well.\n\nPick the kale. Water it well.",
  ],
  [
    "a new link does not get the address that has taken over its label",
    "[a][1] [b][2]\n\nc\n\n[1]: /a\n[2]: /b",
    "[a][1] [b][2]\n\n[c][1]\n\n[1]: /a\n[2]: /b",
    "[b][1]\n\nc\n\n[1]: /b",
    "[b][1]\n\n[c](/a)\n\n[1]: /b",
  ],
  [
    "a new reference follows a definition that is both renumbered and changed",
    "[a][1] [b][2]\n\nc\n\n[1]: /a\n[2]: /b",
    "[a][1] [b][2]\n\n[c][1]\n\n[1]: /a\n[2]: /b",
    "[a][2] [b][1]\n\nc\n\n[1]: /b\n[2]: /t",
    "[a][2] [b][1]\n\n[c](/t)\n\n[1]: /b\n[2]: /t",
  ],
  [
    "a new reference follows a definition that I have renumbered and they have changed",
    "[a][1] [b][2]\n\nc\n\n[1]: /a\n[2]: /b",
    "[a][2] [b][1]\n\n[c][2]\n\n[1]: /b\n[2]: /a",
    "[a][1] [b][2]\n\nc\n\n[1]: /t\n[2]: /b",
    "[a](/t) [b](/b)\n\n[c](/t)\n\n[1]: /t\n[2]: /b",
  ],
  [
    "a new reference follows two definitions that have swapped addresses",
    "[a][1] [b][2]\n\nc\n\n[1]: /a\n[2]: /b",
    "[a][1] [b][2]\n\n[c][1]\n\n[1]: /a\n[2]: /b",
    "[a][1] [b][2]\n\nc\n\n[1]: /b\n[2]: /a",
    "[a][1] [b][2]\n\n[c][1]\n\n[1]: /b\n[2]: /a",
  ],
  [
    "an old inline link does not follow a definition",
    "[a][r] [b](/b)\n\nc\n\n[r]: /b",
    "[b](/b)\n\nc\n\n[r]: /b",
    "[a][r] [b](/b)\n\nc t\n\n[r]: /t",
    "[b](/b)\n\nc t\n\n[r]: /t",
  ],
  ["a new link beside one whose address changes", "[a](/b)", "[a](/b) [m](/b)", "[a](/t)", "[a](/t) [m](/b)"],
  [
    "a footnote that both have rewritten has both texts",
    "a\n\n[^1]: oak\n\n[^2]: elm",
    "a\n\n[^2]: elm\n\n[^1]: m",
    "a\n\n[^2]: elm\n\n[^1]: t",
    "a\n\n[^2]: elm\n\n[^1]: m\n\n    t",
  ],
  ["a begun sentence is no part of theirs", "A.", "A. The", "A. The run goes on.", "A. The The run goes on."],
  ["two new lists at one place are one", "a", "a\n\n- m", "a\n\n- t", "a\n\n- m\n- t"],
  [
    "a new item follows a rewritten one in a list that has moved",
    "Intro.\n\n- Get the file\n- Unzip it",
    "Intro.\n\n- Get the file\n- Unzip it\n- Run",
    "- Get the file\n- Extract it\n\nIntro.",
    "- Get the file\n- Extract it\n- Run\n\nIntro.",
  ],
  [
    "an edit follows a setting past a list",
    "---\ntitle: Oak\ntags:\n  - a\n  - b\nby: Ann\n---",
    "---\ntitle: Oak\ntags:\n  - a\n  - b\nby: Ann Lee\n---",
    "---\nby: Ann\ntags:\n  - a\n  - b\ntitle: Oak\n---",
    "---\nby: Ann Lee\ntags:\n  - a\n  - b\ntitle: Oak\n---",
  ],
  ["an indented item follows its new parent", "- a\n- b\n- c", "- a\n- b\n  - c", "- b\n- a\n- c", "- b\n  - c\n- a"],
  ["an indented item comes before a new one", "- a\n- b", "- a\n  - b", "- a\n- t\n- b", "- a\n  - b\n- t"],
  [
    "a line of code goes before a new word",
    "```\na\nb(1)\nc\n```",
    "```\na\nc\n```",
    "```\na\nb(1)\nt c\n```",
    "```\na\nt c\n```",
  ],
  [
    "a last line of code goes after a new word",
    "```\na\nb(1)\n```",
    "```\na\n```",
    "```\na t\nb(1)\n```",
    "```\na t\n```",
  ],
  [
    "an edit stays on its line, whose sentence is repeated",
    "```\nGo.\nRun a.\n```",
    "```\nGo.\nRun m.\n```",
    "```\nGo. Run a.\nRun a.\n```",
    "```\nGo. Run a.\nRun m.\n```",
  ],
  ["two new sentences need no space in Chinese", "你好。", "你好。一。", "你好。二。", "你好。一。二。"],
  [
    "a new reference follows a new stop",
    "Oak?\n\n[^1]: n",
    "Oak.\n\n[^1]: n",
    "Oak?[^1]\n\n[^1]: n",
    "Oak.[^1]\n\n[^1]: n",
  ],
  ...["# a\n\nb\n\n## m\n\nn\n\n# c\n\nd", "# a\n\nb\n\n# c\n\nd\n\n## m\n\nn"].map((mine, index) => [
    "a new subsection follows its section",
    "# a\n\nb\n\n# c\n\nd",
    mine,
    "# c\n\nd\n\n# a\n\nb",
    ["# c\n\nd\n\n# a\n\nb\n\n## m\n\nn", "# c\n\nd\n\n## m\n\nn\n\n# a\n\nb"][index],
  ]),
  ["both sides' spelling of one line stays", "*a* b *c*", "_a_ b *c*", "*a* b _c_ t", "_a_ b _c_ t"],
])("%s", (_name, ...texts) => {
  const [base, mine, theirs, text] = withLineEnds(texts)
  expect(merged({ base, mine, theirs })).toEqual({ text, conflicts: [] })
})

test.each([
  ["a family", "👩‍👩‍👧", "👩‍👩‍👦", "👨‍👩‍👧"],
  ["a Thai syllable", "กิ", "ขิ", "กี"],
  ["a time", "10:30", "11:30", "10:45"],
  ["a date", "2026-01-31", "2026-01-30", "2026-02-31"],
  ["a version", "v1.2.3", "v1.2.4", "v2.2.3"],
  ["a setting", "---\na: 1\nb: 2\n---", "---\nk: m\na: 1\nb: 2\n---", "---\na: 1\nb: 2\nk: t\n---"],
  ["a setting's name", "---\nk: v\n---", "---\nm: v\n---", "---\nt: v\n---"],
  ["the lines and the indent of code", "```\na\n  b\n```", "```\na\n  m\n  b\n```", "```\na\n    b\n```"],
  ["a link that one side has replaced", "a [b](/b)", "a m", "a [b](/t)"],
  ["the columns of a table", "|a|\n|-|\n|b|", "|a|m|\n|-|-|\n|b|1|", "|a|t|\n|-|-|\n|b||"],
  ["a word that one side has linked", "a oak", "a [oak](/oak)", "a elm"],
  ["a table's header", "|a|\n|-|\n|b|", "|m|\n|-|\n|b|", "|t|\n|-|\n|b|"],
  ["the order of words and what follows one", "oak, fir and elm", "oak 2, fir and elm", "elm, fir and oak"],
  ["the order of words and what is beside one", "oak and elm", "oak 2 and elm", "elm and oak"],
  ["the order of words and the mark of one", "oak and elm", "**oak** and elm", "elm and oak"],
  ["a setting's list and its form", "---\nk:\n  - a\n---", "---\nk:\n  - a\n  - m\n---", "---\nk: [a]\n---"],
  ["an empty heading", "#", "# One.", "# Two."],
  ["an empty code block", "```\n```", "```\nOne.\n```", "```\nTwo.\n```"],
  ["an empty line of code", "```\nOld one.\n\n```", "```\n\nMy two.\n```", "```\nOld one.\nTheirs.\n```"],
  ["an empty first line of code", "```\n\nb()\n```", "```\nb()\n```", "```\na()\nb()\n```"],
  ["the last lines of code", "```\na()\nb()\n\n```", "```\na()\n```", "```\na()\nb()\nc()\n```"],
  ["a keycap", "1️⃣", "2️⃣", "1"],
])("two changes to %s conflict", (_name, base, mine, theirs) => {
  expect(merged({ base, mine, theirs }).conflicts).toEqual([{ base, mine, theirs }])
})

test("two new front matters conflict if they give one key two values", () => {
  const [base, mine, theirs] = ["a\n", "---\nk: m\n---\n\na\n", "---\nk: t\n---\n\na\n"]
  expect(merged({ base, mine, theirs }).conflicts).toEqual([
    { base: "", mine: "---\nk: m\n---", theirs: "---\nk: t\n---" },
  ])
})

test("two different wraps are a conflict, and both versions stay", () => {
  const [base, mine, theirs, text] = withLineEnds(["a b", "> a b", "- a b", "> a b\n\n- a b"])
  expect(merged({ base, mine, theirs })).toEqual({ text, conflicts: [{ base: "a b", mine: "> a b", theirs: "- a b" }] })
})

test.each(["a b", "> a b", "- a b", "1. a b"])("the answer %j decides between two wraps", (answer) => {
  const [base, mine, theirs, text] = withLineEnds(["a b", "> a b", "- a b", answer])
  expect(merge(codec, { base, mine, theirs }, { onConflict: () => answer })).toBe(text)
})

test("a callout that one side unwraps stays if the other changes its kind", () => {
  const [base, mine, theirs, text] = withLineEnds(["> [!NOTE]\n> a b", "> [!TIP]\n> a b", "a t", "> [!TIP]\n> a t"])
  expect(merged({ base, mine, theirs }, createCodec(schema, github))).toEqual({ text, conflicts: [] })
})

test("an old value in a column that the other side has removed is a conflict", () => {
  const [base, mine, theirs] = ["|a|b|\n|-|-|\n|c|x|\n|d|y|\n", "|a|b|\n|-|-|\n|c|x|\n|d|x|\n", "|a|\n|-|\n|c|\n|d|\n"]
  expect(merged({ base, mine, theirs }).conflicts).toHaveLength(1)
})

test("an edit does not go to a row that only stands in its row's place", () => {
  const rows = ["|oak||\n|elm|ash|", "|oak||\n|elm m|ash|", "|beech|ash|\n|oak||\n|fir|yew|"]
  const [base, mine, theirs] = rows.map((own) => `|a|b|\n|-|-|\n${own}\n`)
  const { text, conflicts } = merged({ base, mine, theirs })
  expect(conflicts).toHaveLength(1)
  expect(text).toContain("|elm m|ash|")
  expect(text).toContain("|fir|yew|")
})

test("an answer takes the place of both versions, and decides whether a task is done", () => {
  const [base, mine, theirs] = ["a", "m", "t"].map((word) => `- [ ] ${word}\n  - b\n- [ ] c\n`)
  expect(merge(codec, { base, mine, theirs }, { onConflict: () => "- [x] z" })).toBe("- [x] z\n  - b\n- [ ] c\n")
})

test.each([
  ["an item", "- a b c\n- d e f", "- a b\n- c d e f", "- a b c", "- a b\n- c"],
  [
    "a paragraph",
    "Dig the bed. Water the **bed**.\n\nb\n\nSow peas.",
    "Dig the bed.\n\nb\n\nSow beans. Water the **bed**.",
    "Dig the bed. Water the **bed**.\n\nb\n\nSow kale.",
    "Dig the bed.\n\nb\n\nSow kale.\n\nWater the **bed**.",
  ],
])("words that were moved into %s outlast an answer that lacks them", (_name, ...texts) => {
  const [base, mine, theirs, text] = withLineEnds(texts)
  expect(merge(codec, { base, mine, theirs }, { onConflict: ({ theirs }) => theirs })).toBe(text)
  expect(merge(codec, { base, mine, theirs }, { onConflict: ({ mine }) => mine })).toBe(mine)
})

test.each([
  ["a sentence that one has also edited", "Water it all well.", "Water it all well.", "Water it all daily."],
  ["less than a sentence", "in long rows", "in long rows", "in long rows"],
  ["a word", "twice", "twice", "twice"],
])("two pastes of %s are a conflict at both places", (_name, old, own, other) => {
  const [base, mine, theirs, both] = withLineEnds([
    `Dig the bed. ${old}\n\n# May\n\nSow peas\n\nPick kale`,
    `Dig the bed.\n\n# May\n\nSow peas ${own}\n\nPick kale`,
    `Dig the bed.\n\n# May\n\nSow peas\n\nPick kale ${other}`,
    `Dig the bed.\n\n# May\n\nSow peas ${own}\n\nPick kale ${other}`,
  ])
  expect(merged({ base, mine, theirs })).toEqual({
    text: both,
    conflicts: [
      { base: "Sow peas", mine: `Sow peas ${own}`, theirs: "Sow peas" },
      { base: "Pick kale", mine: "Pick kale", theirs: `Pick kale ${other}` },
    ],
  })
  expect(merge(codec, { base, mine, theirs }, { onConflict: ({ mine }) => mine })).toBe(mine)
  expect(merge(codec, { base, mine, theirs }, { onConflict: ({ theirs }) => theirs })).toBe(theirs)
})

test("a note that one side has deleted and the other rewritten is a conflict, and keeps its new reference", () => {
  const [base, mine, theirs] = withLineEnds(["oak[^1]\n\n[^1]: old", "oak new[^1]\n\n[^1]: mine", "oak"])
  expect(merged({ base, mine, theirs })).toEqual({
    text: mine,
    conflicts: [{ base: "[^1]: old", mine: "[^1]: mine", theirs: "" }],
  })
})

test("a new reference to a note whose text is now in the body is a conflict", () => {
  const [base, mine, theirs, text] = withLineEnds([
    "Oak.[^1]\n\nElm.\n\n[^1]: Planted in May.",
    "Oak.[^1]\n\nElm.[^1]\n\n[^1]: Planted in May.",
    "Oak. Planted in May.\n\nElm.",
    "Oak. Planted in May.\n\nElm.[^1]\n\n[^1]: Planted in May.",
  ])
  const note = "[^1]: Planted in May."
  expect(merged({ base, mine, theirs })).toEqual({ text, conflicts: [{ base: note, mine: note, theirs: "" }] })
  expect(merge(codec, { base, mine, theirs }, { onConflict: () => "", onLoss() {} }).match(/Planted/g)).toHaveLength(1)
})

test("a note's text is never joined with the body's", () => {
  const [base, mine, theirs] = withLineEnds(["a\n\nb c\n\n[^1]: d e", "a\n\n[^1]: d e b c", "a b c\n\n[^1]: d e"])
  expect(merged({ base, mine, theirs }).text.match(/d e/g)).toHaveLength(1)
})

test.each([
  ["a container", "a b c", "> a b m", "- a b t"],
  [
    "a paragraph of two sentences",
    "---\n  - k\n---\n> Dig the bed\nin May\n\n> Sow\n\nOaks grow. Elms fall.",
    "---\n  - k\n---\n> Dig the bed\nOaks grow. Elms fall.\nin May\n\n> Sow",
    "---\n  - k\nOaks grow. Elms fall.\n---\n> Dig the bed\nin May\n\n> Sow",
  ],
  [
    "two rows",
    "|a|b|\n|-|-|\n|beech tree|oak|\n|birch|larch|",
    "|a|b|\n|-|-|\n|beech tree oak||\n|birch|larch|",
    "|a|b|\n|-|-|\n|beech tree||\n|birch|larch oak|",
  ],
])("answers that all choose one side give that side's version of %s", (_name, ...texts) => {
  const [base, mine, theirs] = withLineEnds(texts)
  for (const [side, text] of Object.entries({ mine, theirs })) {
    const result = merge(codec, { base, mine, theirs }, { onConflict: (conflict) => conflict[side] })
    expect(String(codec.parse(result))).toBe(String(codec.parse(text)))
  }
})

test("a common word that both have deleted at one place and typed at another is no conflict", () => {
  const [base, mine, theirs, text] = withLineEnds([
    "Dig the bed.\n\nSow peas.\n\nPick kale.\n\nLock the shed.",
    "Dig a bed.\n\nSow the peas.\n\nPick kale.\n\nLock the shed.",
    "Dig a bed.\n\nSow peas.\n\nPick the kale.\n\nLock the shed.",
    "Dig a bed.\n\nSow the peas.\n\nPick the kale.\n\nLock the shed.",
  ])
  expect(merged({ base, mine, theirs })).toEqual({ text, conflicts: [] })
})

test("merged lines do not overrule a conflict if one side's label would find the other's definition", () => {
  const [base, mine, theirs] = withLineEnds([
    "```\na\n\nb\n\nc\n\nd\n\ne",
    "```\na\n```\n\nb [m][1]\n\n[1]: /m\n\nc\n\nd\n\ne",
    "```\na\n```\n\nb\n\nc\n\nd\n\ne [t][1]\n\n[1]: /t",
  ])
  const text = codec.serialize(codec.parse(merged({ base, mine, theirs }).text))
  expect(text).toContain("[m](/m)")
  expect(text).toContain("[t](/t)")
})

test("words that were moved out of a conflict are not added again", () => {
  const [base, mine, theirs] = withLineEnds([
    "The old shop by the river was small. It shut at dawn.\n\nC.\n\nThe new one is large.",
    "The old shop by the river was small.\n\nC.\n\nIt shut at dawn. The new one is large.",
    "The old shop by the river was small. It shut at six.\n\nC.\n\nThe new one is large.",
  ])
  expect(merge(codec, { base, mine, theirs })).toContain(theirs.split("\n")[0])
  expect(merge(codec, { base, mine, theirs }, { onConflict: ({ mine }) => mine })).toBe(mine)
})

test("the version that an answer chooses keeps its links, whatever their labels mean to the other side", () => {
  const [base, mine, theirs] = withLineEnds(["a b", "a [m][1]\n\n[1]: /m", "a [t][1]\n\n[1]: /t"])
  const text = merge(codec, { base, mine, theirs }, { onConflict: ({ mine }) => mine })
  expect(codec.serialize(codec.parse(text))).toBe("a [m](/m)\n")
})

test("a text that is missing is named", () => {
  expect(() => merge(codec, { base: "", mine: "" })).toThrow('merge needs "theirs" as a string')
})
