// Tags that Markdown separates, folds, and wikilinks.

import { expect } from "@playwright/test"
import { settle, startIn, type } from "./editor.ts"
import { test } from "./shared-page.ts"

const saveOf = (page) => page.evaluate(() => window.editor.getMarkdown())
// biome-ignore lint/performance/useDomNodeTextContent: hidden text must not count
const seen = (page) => page.evaluate(() => window.editor.view.dom.innerText.replace(/\s+/g, " ").trim())
const word = (page, text) => page.getByText(text, { exact: true }).filter({ visible: true })

const DETAILS = "<details>\n<summary>More</summary>\n\nsecret\n\n</details>"

for (const host of ["correcting", "correcting-tiptap"]) {
  test.describe(host, () => {
    for (const [opener, closer, align] of [
      ['<div align="center">', "</div>", /center/],
      ["<p align=right>", "</p>", /right/],
      ["<CENTER>", "</CENTER>", /center/],
    ]) {
      test(`${opener} aligns the blocks up to its partner`, async ({ sharedPage: page }) => {
        await startIn(page, host, `${opener}\n\n# in\n\n${closer}\n\nout‸`)
        await expect(word(page, "in")).toHaveCSS("text-align", align)
        await expect(word(page, "out")).toHaveCSS("text-align", "start")
        expect(await seen(page)).toBe("in out")
      })
    }

    test("an inner pair wins, and ends at its own end tag", async ({ sharedPage: page }) => {
      await startIn(page, host, "<div align=right>\n\n<div align=center>\n\na\n\n</div>\n\nb\n\n</div>\n\nc‸")
      await expect(word(page, "a")).toHaveCSS("text-align", /center/)
      await expect(word(page, "b")).toHaveCSS("text-align", /right/)
    })

    test("a row keeps its table, though a blank line is between them", async ({ sharedPage: page }) => {
      await startIn(page, host, "<table>\n<tr><td>a</td></tr>\n\n<tr><td>b</td></tr>\n</table>\n\nc‸")
      await expect(page.locator("td")).toHaveText(["a", "b"])
    })

    test("HTML in a pair that the sanitizer would drop still shows", async ({ sharedPage: page }) => {
      await startIn(page, host, "<template>\n\n<p>slot</p>\n\n</template>\n\nend‸")
      expect(await seen(page)).toBe("template slot end")
    })

    test("inline pairs style their text, and a link around an image is a link", async ({ sharedPage: page }) => {
      await startIn(page, host, 'a <b>bold <kbd>key</kbd></b> <a href="/x?a&amp;b">![i](data:image/png,)</a> c‸')
      await expect(page.locator("b kbd")).toHaveText("key")
      await expect(page.locator('a[href="/x?a&b"] img')).toHaveCount(1)
      expect(await seen(page)).toBe("a bold key c")
    })

    test("a pair lets nothing through that acts", async ({ sharedPage: page }) => {
      const pairs = '<a href="javascript:x()" onclick="x()" style="top:0">b</a> <script>c</script> <button>d</button>'
      await startIn(page, host, `a ${pairs} e‸`)
      await expect(page.locator(".ProseMirror :is([href], [onclick], script, button, a[style])")).toHaveCount(0)
    })

    test("a tag shows while the caret is at it", async ({ sharedPage: page }) => {
      await startIn(page, host, "a <b>xy</b> c‸")
      await type(page, "{Left}{Left}")
      expect(await seen(page)).toBe("a xy</b> c")
      await type(page, "{Backspace}{End}")
      expect(await seen(page)).toBe("a <b>xy c")
    })

    test("a block's tag is reached by an arrow and by a click", async ({ sharedPage: page }) => {
      await startIn(page, host, "top\n\n<center>\n\nin‸\n\n</center>\n\nend")
      await type(page, "{Down}")
      expect(await seen(page)).toBe("top in </center> end")
      await page.locator(".markdown-tag").first().click()
      expect(await seen(page)).toBe("top <center> in end")
    })

    test("a click on a word of a preview goes to that word in the source", async ({ sharedPage: page }) => {
      await startIn(page, host, 'a‸\n\n<p title="oak elm">an oak &amp; <b>elm</b> tree</p>')
      const { x, y, width, height } = await word(page, "elm").boundingBox()
      await page.mouse.click(x + width - 1, y + height / 2)
      await type(page, "s")
      expect(await saveOf(page)).toBe('a\n\n<p title="oak elm">an oak &amp; <b>elms</b> tree</p>\n')
    })

    test("Mod+K in a pair of <a> edits its start tag", async ({ sharedPage: page }) => {
      await startIn(page, host, 'a <a href="/m">li‸nk</a>')
      await type(page, '{Mod+K}<a href="/n">{Enter}')
      expect(await saveOf(page)).toBe('a <a href="/n">link</a>\n')
    })

    for (const [doc, saved] of [
      ["<center>\n\na\n\n</center>‸", "<center>\n\na\n\n</center>\n\n*b*"],
      ["<!-- a‸ -->", "<!-- a\n\n*b* -->"],
    ]) {
      test(`Enter twice leaves HTML that a blank line ends: ${JSON.stringify(doc)}`, async ({ sharedPage: page }) => {
        await startIn(page, host, doc)
        await type(page, "{Enter}{Enter}*b*")
        expect(await saveOf(page)).toBe(`${saved}\n`)
      })
    }

    test("comments and anchors are marks, and a tag with no partner shows", async ({ sharedPage: page }) => {
      await startIn(page, host, '<!-- <b> -->\n\na <a name="x"></a> <i> b\n\n<div><p>c\n\nd‸')
      await expect(page.locator(".markdown-tag-mark")).toHaveCount(2)
      await expect(page.locator(".markdown-unpaired")).toHaveText(["<i>", "<div>"])
    })

    for (const [name, source] of [
      ["with its summary", DETAILS],
      ["with a blank line before its summary", DETAILS.replace("\n", "\n\n")],
      ["with a <div> inside", "<details>\n<summary>More</summary>\n<div>\n\nsecret\n\n</div>\n</details>"],
      ["with text before its end tag", "<details><summary>More</summary>\n\n<p>secret</p></details>"],
    ]) {
      test(`<details> ${name} folds by a click`, async ({ sharedPage: page }) => {
        await startIn(page, host, `a‸\n\n${source}\n\nb`)
        const before = await saveOf(page)
        expect(await seen(page)).toBe("a More b")
        await word(page, "More").click()
        expect(await seen(page)).toBe("a More secret b")
        await word(page, "More").click()
        expect([await seen(page), await saveOf(page)]).toEqual(["a More b", before])
      })
    }

    test("one block may end a fold and start the next", async ({ sharedPage: page }) => {
      const between = "<p>one</p></details><details><summary>B</summary>"
      await startIn(page, host, `a‸\n\n<details><summary>A</summary>\n\n${between}\n\ntwo\n\n</details>`)
      await word(page, "B").click()
      expect(await seen(page)).toBe("a A B two")
      await word(page, "A").click()
      expect(await seen(page)).toBe("a A one B two")
    })

    test("a fold opens when the caret enters, and stays open", async ({ sharedPage: page }) => {
      await startIn(page, host, `a\n\n${DETAILS}\n\nb‸`)
      await type(page, "{Up}{Up}!{Down}{Down}x{Enter}")
      expect(await seen(page)).toMatch(/^a More \S*secret\S* /)
      expect(await saveOf(page)).toContain("!")
    })

    test("the caret leaves a fold that is closed around it", async ({ sharedPage: page }) => {
      await startIn(page, host, `a\n\n${DETAILS.replace("secret", "secret‸")}\n\nb`)
      await word(page, "More").click()
      await type(page, "!")
      expect(await seen(page)).toBe("a! More b")
    })

    test("Shift and an arrow select no block unseen", async ({ sharedPage: page }) => {
      await startIn(page, host, `a\n\n${DETAILS}\n\n‸b`)
      await type(page, "{Shift+Left}")
      expect(await seen(page)).toBe("a More secret </details> b")
      expect(await page.evaluate(() => window.editor.view.state.selection.content().content.childCount)).toBe(2)
    })

    test("a tag within the selection is outlined", async ({ sharedPage: page }) => {
      await startIn(page, host, "<center>\n\na\n\n</center>\n\nb‸")
      await word(page, "a").click({ modifiers: ["Shift"] })
      await expect(page.locator(".markdown-tag").last()).toHaveCSS("outline-style", "solid")
      await expect(page.locator(".markdown-tag").first()).toHaveCSS("outline-style", "none")
    })

    test("the first caret of a file that starts with HTML is in its first text", async ({ sharedPage: page }) => {
      await startIn(page, host, "<p>logo</p>\n\nab")
      await page.evaluate(() => {
        const { state } = window.editor.view
        window.editor.view.updateState(state.constructor.create({ doc: state.doc, plugins: state.plugins }))
      })
      await type(page, "{Delete}")
      expect([await seen(page), await saveOf(page)]).toEqual(["logo b", "<p>logo</p>\n\nb\n"])
    })

    test("Up in a title that starts the file adds one line above its container", async ({ sharedPage: page }) => {
      await startIn(page, `${host}=obsidian`, "> [!tip] T‸\n> b")
      await type(page, "{Up}{Up}a")
      expect(await saveOf(page)).toBe("a\n\n> [!tip] T\n> b\n")
    })

    for (const [preset, source, title] of [
      ["github", DETAILS.replace("More", "<b>More</b>"), "More"],
      ["obsidian", "> [!tip]- More\n> secret", "More"],
      ["mkdocs", '??? tip "More"\n\n    secret', "More"],
      ["vitepress", "::: details More\nsecret\n:::", "More"],
    ]) {
      test(`${preset}'s own container folds`, async ({ sharedPage: page }) => {
        await startIn(page, `${host}=${preset}`, `a‸\n\n${source}\n\nb`)
        expect(await seen(page)).toBe(`a ${title} b`)
        await page.getByRole("button", { name: "Details", expanded: false }).click()
        expect(await seen(page)).toBe(`a ${title} secret b`)
        await page.getByRole("button", { name: "Details", expanded: true }).click()
        await type(page, "{Down}{End}{Right}!")
        expect(await seen(page)).toBe(`a ${title} !secret b`)
      })
    }

    test("a component is a frame with its name and its props", async ({ sharedPage: page }) => {
      const source = '<Tabs>\n<Tab when={a > 1} b="}">\n\none\n\n</Tab>\n</Tabs>\n\n<Toc />\n\nend <Key>k</Key> it‸'
      await startIn(page, `${host}=docusaurus`, source)
      await expect(page.locator(".markdown-tag-label")).toHaveText(["Tabs", 'Tab when={a > 1} b="}"', "Toc", "Key"])
      await expect(page.locator(".markdown-frame > .markdown-frame > p")).toHaveText("one")
      await expect(page.locator("span.markdown-frame")).toHaveText("k")
    })

    for (const doc of [
      "a <b>‸xy</b> c",
      "a <b>xy</b>‸",
      "a <b>‸</b> c",
      "a <b>‸xy‸</b> c",
      "a‸ <b>‸xy</b> c",
      'a <a href="/m">‸x‸</a>',
      "a <ul><li>‸x</li></ul>",
      '<div align="cen‸ter">\n\nb\n\n</div>',
    ]) {
      test(`an input method composes in ${doc}`, async ({ page }) => {
        await startIn(page, host, doc)
        await type(page, "{Shift}")
        const session = await page.context().newCDPSession(page)
        for (const text of ["に", "にほ"]) {
          await session.send("Input.imeSetComposition", {
            text,
            selectionStart: text.length,
            selectionEnd: text.length,
          })
          await settle(page)
        }
        await session.send("Input.insertText", { text: "日本" })
        await expect.poll(() => saveOf(page)).toBe(`${doc.replace(/‸(?:.*‸)?/, "日本")}\n`)
      })
    }

    // A browser writes the style of what it has deleted into the page again, where it would be read as a mark.
    for (const [doc, keys, saved] of [
      ["a <b>x‸</b> c", "{Backspace}yz", "a <b>yz</b> c"],
      ["a <b>‸xy‸</b> c", "z", "a <b>z</b> c"],
      ["a <i>xy z‸</i> c", "{Mod+Backspace}{Backspace}w", "a <i>xyw</i> c"],
      ["a <b>x‸y</b> c‸", "z", "a <b>xz"],
      ["a‸ <b>x‸y</b> c", "z", "azy</b> c"],
      ["a <b>x‸y</b> c", "{Backspace}{Delete}z", "a <b>z</b> c"],
      ['a <a href="/m">‸x‸</a> c', "{Compose:日}", 'a <a href="/m">日</a> c'],
      ["a <b>xy</b>‸ c", "z", "a <b>xy</b>z c"],
      ["<center>\n\n‸xy‸\n\n</center>\n\nb", "z{Enter}w", "<center>\n\nz\n\nw\n\n</center>\n\nb"],
      ["<b>\n\nx‸\n\n</b>\n\nb", "{Backspace}y", "<b>\n\ny\n\n</b>\n\nb"],
    ]) {
      test(`being shown changes nothing: ${keys} in ${JSON.stringify(doc)}`, async ({ sharedPage: page }) => {
        await startIn(page, host, doc)
        await settle(page)
        await type(page, keys)
        expect(await saveOf(page)).toBe(`${saved}\n`)
      })
    }
  })
}

test("a wikilink shows its alias or its target, and the app hears of a click", async ({ sharedPage: page }) => {
  await startIn(page, "correcting=obsidian")
  await page.evaluate(() => {
    window.opened = []
    const onOpen = (target) => window.opened.push(target)
    window.preview("[[Beds#North|the beds]] and [[Hoses]] x‸", { wikilink: window.views.renderWikilink }, { onOpen })
  })
  await page.getByRole("link", { name: "the beds" }).click()
  expect([await seen(page), await page.evaluate(() => window.opened)]).toEqual(["the beds and Hoses x", ["Beds#North"]])
})

test("an editor that refuses every transaction is asked once to show its caret", async ({ page }) => {
  await startIn(page, "correcting", "a")
  await page.evaluate(() => {
    const { view } = window.editor
    window.asked = 0
    view.setProps({ dispatchTransaction: () => window.asked++ < 50 && view.updateState(view.state) })
    window.start("<p>a‸</p>")
  })
  await settle(page)
  expect(await page.evaluate(() => window.asked)).toBe(1)
})
