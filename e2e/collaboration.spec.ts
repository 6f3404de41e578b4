import { expect } from "@playwright/test"
import { schema } from "../src/schema/index.ts"
import { blocks } from "../test/documents.ts"
import { openHost, settle, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const sync = (page) => page.evaluate(() => window.editor.sync())

async function typeAs(page, index, keys) {
  await page.evaluate((at) => window.editor.views[at].focus(), index)
  await settle(page)
  await type(page, keys)
}

async function expectBoth(page, expected) {
  await sync(page)
  const docs = await page.evaluate(() => window.editor.views.map(({ state }) => state.doc.toJSON()))
  expect(docs.map((json) => blocks(schema.nodeFromJSON(json)))).toEqual([expected, expected])
}

for (const host of ["yjs", "collab"]) {
  test.describe(host, () => {
    test.beforeEach(async ({ sharedPage: page }) => {
      await openHost(page, host)
      await typeAs(page, 0, "x y ")
      await sync(page)
    })

    test("two people type markers in one paragraph at once", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "**oak** a")
      await typeAs(page, 1, "{Home}{Right} *elm* b")
      await expectBoth(page, 'paragraph("x ", em("elm"), " b y ", strong("oak"), " a")')
    })

    test("a pair that was typed empty converts when the caret leaves it", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "``{Left}a{Right} b")
      await expectBoth(page, 'paragraph("x y ", code("a"), " b")')
    })

    test("a marker marks the selection, and one undo takes that back", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "a{Shift+Left}**")
      await expectBoth(page, 'paragraph("x y ", strong("a"))')
      await type(page, "{Mod+Z}")
      await expectBoth(page, 'paragraph("x y ", em("a"))')
    })

    test("the browser's own undo takes back the typing, and not what stands at its offsets", async ({
      sharedPage: page,
    }) => {
      await typeAs(page, 0, "*oak* ash")
      await sync(page)
      await page.evaluate(() =>
        window.editor.views[1].dispatch(window.editor.views[1].state.tr.insertText("Far away ", 1)),
      )
      await sync(page)
      await page.evaluate(() => document.activeElement.blur())
      await page.keyboard.press("ControlOrMeta+z")
      await expectBoth(page, 'paragraph("Far away x y ", em("oak"))')
    })

    test("remote text never converts", async ({ sharedPage: page }) => {
      await page.evaluate(() => window.editor.view.dispatch(window.editor.view.state.tr.insertText("*a*")))
      await expectBoth(page, 'paragraph("x y *a*")')
    })

    test("a remote caret inside the span stays in place", async ({ sharedPage: page }) => {
      await typeAs(page, 0, "**oak*")
      await sync(page)
      await typeAs(page, 1, "{End}{Left}{Left}")
      await typeAs(page, 0, "*")
      await sync(page)
      await typeAs(page, 1, "!")
      await expectBoth(page, 'paragraph("x y ", strong("oa!k"))')
    })

    for (const [name, keys, expected] of [
      ["one undo restores the literal text, which stays text", "{Mod+Z} 5*", 'paragraph("!x y *oak* 5*")'],
      ["Backspace restores it too", "{Backspace} 5*", 'paragraph("!x y *oak* 5*")'],
      ["what is typed next is unmarked", " a", 'paragraph("!x y ", em("oak"), " a")'],
      ["what is typed next is its own undo step", " a{Mod+Z}", 'paragraph("!x y ", em("oak"))'],
      ["a letter takes the conversion back", "s", 'paragraph("!x y *oak*s")'],
    ]) {
      test(`after a remote change, ${name}`, async ({ sharedPage: page }) => {
        await typeAs(page, 0, "*oak*")
        await sync(page)
        await page.evaluate(() => window.editor.views[1].dispatch(window.editor.views[1].state.tr.insertText("!", 1)))
        await sync(page)
        await type(page, keys)
        await expectBoth(page, expected)
      })
    }
  })
}

const BADGES = '[![a](b)](c) [![d](e)](f "g") **[[Settings]]** *x<br>\ny* end\n\nlast\n'

/** Each way in which a first peer's shared document gets its text. */
const SEEDS = {
  "before the editor is made": (text) => {
    const { join, binding } = window.editor
    join(({ markdown, shared }) => binding.prosemirrorToYXmlFragment(markdown.parse(text), shared))
  },
  "after the editor is made": (text) => {
    const { markdown, shared } = window.editor.join()
    window.editor.binding.prosemirrorToYXmlFragment(markdown.parse(text), shared)
  },
  "with shareMarks": (text) => {
    const { join, binding, shareMarks } = window.editor
    join(({ markdown, shared }) => {
      const doc = markdown.parse(text)
      binding.prosemirrorToYXmlFragment(doc, shared)
      shareMarks(doc, shared)
      markdown.parse("other")
    })
  },
  "through the editor": (text) => {
    const { markdown, view } = window.editor.join()
    view.dispatch(markdown.update(view.state.tr, text).setMeta("addToHistory", false))
  },
}

for (const binding of ["y-prosemirror", "y-tiptap"]) {
  test.describe(`marks on inline nodes, with ${binding}`, () => {
    const join = (page) => page.evaluate(() => Boolean(window.editor.join()))
    const expectAll = async (page, text) => expect([...new Set(await sync(page))]).toEqual([text])
    const seedPair = async (page, text) => {
      await page.evaluate(SEEDS["before the editor is made"], text)
      await join(page)
    }
    const update = (page, index, text) =>
      page.evaluate(
        ([at, own]) => {
          const { markdown, view } = window.editor.peers[at]
          view.dispatch(markdown.update(view.state.tr, own))
        },
        [index, text],
      )
    async function press(page, index, keys) {
      await page.evaluate((at) => window.editor.peers[at].view.focus(), index)
      await settle(page)
      await type(page, keys)
    }
    test.beforeEach(({ sharedPage: page }) => openHost(page, `peers=${binding}`))

    for (const [name, seed] of Object.entries(SEEDS)) {
      test(`survive keys and reach a late peer, when seeded ${name}`, async ({ sharedPage: page }) => {
        await page.evaluate(seed, BADGES)
        await join(page)
        await expectAll(page, BADGES)
        await press(page, 1, "{Mod+End}!")
        await expectAll(page, BADGES.replace("last", "last!"))
        await press(page, 0, "{Mod+End}{Up}{End}?")
        await sync(page)
        await join(page)
        await expectAll(page, BADGES.replace("last", "last!").replace("end", "end?"))
      })
    }

    for (const [name, from, to] of [
      ["adding a mark", "x ![a](b) y\n", "x [![a](b)](c) y\n"],
      ["changing a mark", "x [![a](b)](c) y\n", "x [![a](b)](d) y\n"],
      ["removing a mark", "x **[[a]]** y\n", "x [[a]] y\n"],
      ["exchanging a mark", "x **[[a]]** y\n", "x *[[a]]* y\n"],
      ["deleting a marked node", "x [![a](b)](c) y\n", "x y\n"],
      ["retyping its block", "x [![a](b)](c) y\n\nz\n", "# x [![a](b)](c) y\n\nz\n"],
    ]) {
      test(`${name} reaches a peer, and is undone and redone`, async ({ sharedPage: page }) => {
        await seedPair(page, from)
        await update(page, 1, to)
        await expectAll(page, to)
        await press(page, 1, "{Mod+Z}")
        await expectAll(page, from)
        await press(page, 1, "{Mod+Shift+Z}")
        await sync(page)
        await join(page)
        await expectAll(page, to)
      })
    }

    test("two people mark one node at once", async ({ sharedPage: page }) => {
      await seedPair(page, "x ![a](b) y\n")
      await update(page, 0, "x **![a](b)** y\n")
      await update(page, 1, "x [![a](b)](c) y\n")
      const [first, second] = await sync(page)
      expect(first).toMatch(/^x (\*\*\[!\[a\]\(b\)\]\(c\)\*\*|\[\*\*!\[a\]\(b\)\*\*\]\(c\)) y\n$/)
      expect(second).toBe(first)
    })

    test("a peer who has parsed an older text does not bring a removed link back", async ({ sharedPage: page }) => {
      await seedPair(page, "[![a](b)](c)\n")
      await update(page, 0, "![a](b)\n")
      await page.evaluate(() => Boolean(window.editor.join(({ markdown }) => markdown.parse("[![a](b)](c)\n"))))
      await expectAll(page, "![a](b)\n")
    })

    test("a document that was stored without them opens unchanged, and takes new ones", async ({
      sharedPage: page,
    }) => {
      await page.evaluate(() => {
        const { join, binding } = window.editor
        join(({ markdown, shared }) => {
          binding.prosemirrorToYXmlFragment(markdown.parse("**a** [![b](c)](d) [[e]]"), shared)
          markdown.parse("other")
        })
      })
      await join(page)
      await expectAll(page, "**a** ![b](c) [[e]]\n")
      await update(page, 1, "**a** ![b](c) *[[e]]*\n")
      await expectAll(page, "**a** ![b](c) *[[e]]*\n")
    })

    test("an unknown mark is passed over", async ({ sharedPage: page }) => {
      await seedPair(page, "[![a](b)](c)\n")
      await page.evaluate(() => window.editor.peers[0].shared.get(0).get(0).setAttribute("mark:other", "[{}]"))
      await expectAll(page, "[![a](b)](c)\n")
    })

    test("a server reads them, and no editor's JSON shows how they travel", async ({ sharedPage: page }) => {
      await seedPair(page, BADGES)
      await update(page, 1, `${BADGES}\n**[[b]]**\n`)
      await sync(page)
      const { read, json } = await page.evaluate(() => {
        const { peers, binding } = window.editor
        const [{ markdown, shared, view }] = peers
        const { schema } = view.state
        const docs = [
          binding.yXmlFragmentToProseMirrorRootNode(shared, schema),
          schema.nodeFromJSON(binding.yXmlFragmentToProsemirrorJSON(shared)),
        ]
        return {
          read: docs.map((doc) => markdown.serialize(doc)),
          json: JSON.stringify(peers.map(({ view }) => view.state.doc)),
        }
      })
      expect(read).toEqual(Array(2).fill(`${BADGES}\n**[[b]]**\n`))
      expect(json).not.toContain("mark:")
    })

    test("a shared document opens with the caret after its front matter", async ({ sharedPage: page }) => {
      await seedPair(page, "---\na: 1\n---\n\nx\n")
      await press(page, 1, "y")
      await expectAll(page, "---\na: 1\n---\n\nyx\n")
    })
  })
}

test.describe("yjs, with a rule selected at the document's end", () => {
  test.beforeEach(async ({ sharedPage: page }) => {
    await openHost(page, "yjs")
    await typeAs(page, 0, "a{Enter}---")
    await page.evaluate(() => {
      const { state, dispatch } = window.editor.view
      dispatch(state.tr.delete(state.doc.content.size - 2, state.doc.content.size))
    })
    await sync(page)
    await typeAs(page, 0, "{Mod+Home}{Down}")
    expect(await selectionOf(page)).toBe("node")
  })

  const selectionOf = (page) => page.evaluate(() => window.editor.view.state.selection.toJSON().type)

  test("a peer's change that removes the rule arrives", async ({ sharedPage: page }) => {
    await typeAs(page, 1, "{Mod+Home}b{Down}{Backspace}")
    await expectBoth(page, 'paragraph("ba")')
  })

  test("a peer's other changes leave it selected", async ({ sharedPage: page }) => {
    await typeAs(page, 1, "{Mod+Home}{Delete}b")
    await expectBoth(page, 'paragraph("b"), horizontal_rule')
    expect(await selectionOf(page)).toBe("node")
  })

  test("a cut of the rule can be undone and redone", async ({ sharedPage: page }) => {
    // Yjs joins what is done within half a second into one undo step.
    await page.waitForTimeout(600)
    await type(page, "{Mod+X}{Mod+Z}")
    await expect(page.locator(".ProseMirror").first().locator("hr")).toHaveCount(1)
    await type(page, "{Mod+Shift+Z}")
    await expectBoth(page, 'paragraph("a")')
  })
})
