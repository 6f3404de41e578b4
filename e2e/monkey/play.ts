// Plays an episode with real keys, and shrinks one that fails.

import { fillClipboard, settle, type } from "../editor.ts"

class Fault extends Error {}

/** What a key may do to the text around it. */
const rightsOf = (key) => ({
  mayConvert: !/^\{/.test(key) || /Enter|Backspace|Delete/.test(key),
  deletes: { "{Backspace}": "back", "{Delete}": "forward" }[key],
  isCut: key === "{Mod+X}",
  isPaste: key === "{Mod+V}",
  isTab: key.endsWith("Tab}"),
  actsElsewhere: key.endsWith("Z}") || key.startsWith("{Alt+"),
})

function playerOf(page, log) {
  const call = (name, ...args) => page.evaluate(([own, given]) => window.monkey[own](...given), [name, args])
  async function check(...args) {
    const fault = await call(...args)
    if (fault) throw new Fault(fault)
  }
  async function press(keys) {
    for (const key of keys.match(/\{[A-Z][\w+]*\}|(?:(?!\{[A-Z]).)+/g)) {
      log.push(key)
      await type(page, key)
      await check("afterKey", rightsOf(key))
    }
  }
  async function select(place) {
    const found = await call("select", place)
    if (found) log.push(` [${found}] `)
    return found
  }
  async function pasteCells(words, to) {
    if (!(await select(to))) return
    await call("note", "placed")
    await press("{Mod+V}")
    await check("hasPastedCells", words)
  }

  const moves = {
    type: ({ keys }) => press(keys),
    select: ({ at }) => select(at),
    async click({ at }) {
      if (!(await select(at))) return
      log.push("{Click}")
      await page.mouse.click(...(await call("pointAtCaret")))
      await settle(page)
      await check("afterKey", {})
    },
    async leave() {
      log.push("{Escape}{Tab}")
      await type(page, "{Escape}{Tab}")
      await check("afterKey", { leaves: true })
    },
    async shift({ key }) {
      await call("note", "unmoved")
      await press(key)
      await check("keepsLettersOf", "unmoved")
    },
    async putBack({ at }) {
      if (!(await select(at)) || !(await call("selectedText"))) return
      await call("note", "uncut")
      await press("{Mod+X}{Mod+V}")
      await check("isAsNoted", "uncut", "What was cut and pasted at once changed")
    },
    async moveLines({ at, to }) {
      if (!(await select(at)) || !(await call("selectedText"))) return
      await call("note", "uncut")
      await press("{Mod+X}")
      if (!(await select(to))) return
      await press("{Mod+V}")
      await check("keepsLinesOf", "uncut")
    },
    async drag({ at, to }) {
      if (!(await select(at)) || !(await call("selectedText"))) return
      await call("note", "unmoved")
      const place = await call("dragTo", to)
      if (!place) return
      log.push(`{Drag to ${place}}`)
      await check("afterKey", { actsElsewhere: true })
      await check("keepsLettersOf", "unmoved")
    },
    async copyText({ at, to }) {
      if (!(await select(at)) || !(await call("selectedText"))) return
      await call("note", "copied")
      await press("{Mod+C}")
      if (!(await select(to))) return
      await call("note", "placed")
      await press("{Mod+V}")
      await check("hasPasted")
    },
    async copyCells({ at, to }) {
      const words = (await select(at)) && (await call("selectedWords"))
      if (!words) return
      await press("{Mod+C}")
      await pasteCells(words, to)
    },
    async pasteTable({ clipboard, to }) {
      log.push(`{Copy ${JSON.stringify(clipboard.html ?? clipboard.text)}}`)
      await fillClipboard(page, clipboard)
      await pasteCells(clipboard.text.match(/\w+/g).join(" "), to)
    },
    async copyWord({ at, to }) {
      if (!(await select(at))) return
      const word = await call("selectedText")
      await press("{Mod+C}")
      await select(to)
      await call("note", "placed")
      await press(word)
      await call("note", "typed")
      await call("goBackTo", "placed")
      await press("{Mod+V}")
      await check("isAsNoted", "typed", "A pasted word differs from a typed one")
    },
  }
  return { call, check, moves }
}

/** Gives the first fault, with the keys that led to it. */
export async function play(page, { host, preset, blocks, moves }) {
  const log = []
  const player = playerOf(page, log)
  const source = `${blocks.join("\n\n")}\n`
  try {
    await player.call("open", { host, preset, source })
    // The clipboard starts with a known text.
    await page.evaluate(() => navigator.clipboard.writeText("- some *pasted*\n- items"))
    for (const move of moves) await player.moves[move.name](move)
    await player.check("undoAll")
    return undefined
  } catch (error) {
    const report = `${host} ${preset ?? ""} on ${JSON.stringify(source)}\nafter ${log.join("")}\n${error.message}`
    return { kind: error.message.split(/[\n"]/)[0], report }
  }
}

/** Leaves out moves and blocks for as long as the same kind of fault remains. */
export async function shrink(page, episode, fault) {
  let smallest = { episode, fault }
  for (const [part, sizes] of [
    ["moves", [8, 4, 2, 1]],
    ["blocks", [1]],
    ["moves", [1]],
  ]) {
    for (const size of sizes) {
      for (let end = smallest.episode[part].length; end > 0; end -= size) {
        const rest = smallest.episode[part].filter((_, index) => index < end - size || index >= end)
        const smaller = { ...smallest.episode, [part]: rest }
        const own = rest.length > 0 && (await play(page, smaller))
        if (own?.kind === fault.kind) smallest = { episode: smaller, fault: own }
      }
    }
  }
  return smallest.fault
}
