// WebKitGTK behind as much of Puppeteer's interface as editor.ts uses.

import { spawn } from "node:child_process"
import { once } from "node:events"
import { createServer } from "node:net"
import { setTimeout as wait } from "node:timers/promises"
import { findWebKitDriver } from "./browsers.ts"

const KEY_CODES = {
  Backspace: "\ue003",
  Tab: "\ue004",
  Enter: "\ue006",
  Shift: "\ue008",
  Control: "\ue009",
  Alt: "\ue00a",
  Escape: "\ue00c",
  End: "\ue010",
  Home: "\ue011",
  ArrowLeft: "\ue012",
  ArrowUp: "\ue013",
  ArrowRight: "\ue014",
  ArrowDown: "\ue015",
  Delete: "\ue017",
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address()
  await once(server.close(), "close")
  return port
}

async function until(what, isReady) {
  for (let tries = 0; !(await isReady().catch(() => false)); tries++) {
    if (tries === 300) throw new Error(`Gave up waiting for ${what}`)
    await wait(100)
  }
}

function pageOf(send) {
  let url = ""
  const evaluate = (task, argument = null) =>
    send("execute/async", {
      script: `Promise.resolve((${task})(arguments[0])).then(arguments[1])`,
      args: [argument],
    })
  const act = (keys, ...types) =>
    send("actions", {
      actions: [
        {
          type: "key",
          id: "keyboard",
          actions: keys.flatMap((key) => types.map((type) => ({ type, value: KEY_CODES[key] ?? key }))),
        },
      ],
    })
  return {
    evaluate,
    url: () => url,
    async goto(target) {
      url = target
      await send("url", { url })
    },
    waitForSelector: (selector) => until(selector, () => evaluate((one) => !!document.querySelector(one), selector)),
    keyboard: {
      press: (key) => act([key], "keyDown", "keyUp"),
      type: (text) => act([...text], "keyDown", "keyUp"),
      down: (key) => act([key], "keyDown"),
      up: (key) => act([key], "keyUp"),
    },
  }
}

export async function launchWebKit() {
  const port = await freePort()
  // In a process group of its own, so that the display and the browser end with it.
  const driver = spawn("xvfb-run", ["-a", findWebKitDriver(), "--host=127.0.0.1", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  })
  const end = () => process.kill(-driver.pid)
  async function request(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: body && JSON.stringify(body) })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`WebDriver ${path}: ${value.error}, ${value.message}`)
    return value
  }
  try {
    await until("WebKitWebDriver", () => request("GET", "status"))
    const { sessionId } = await request("POST", "session", { capabilities: {} })
    return {
      newPage: () => pageOf((path, body) => request("POST", `session/${sessionId}/${path}`, body)),
      close: () => request("DELETE", `session/${sessionId}`).finally(end),
    }
  } catch (error) {
    end()
    throw error
  }
}
