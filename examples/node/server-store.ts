import { equal } from "node:assert/strict"
import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { text as bodyOf } from "node:stream/consumers"
import { decodeText, type Store } from "prosemirror-live-markdown"

// #region store
function serverStore(url: string): Store {
  function check(response: Response): Response {
    if (!response.ok) throw new Error(`The server answered ${response.status}`)
    return response
  }
  return {
    guarded: true,
    read: async () => decodeText(await check(await fetch(url, { cache: "no-store" })).arrayBuffer()),
    async write(text, expected) {
      const response = await fetch(url, { method: "PUT", body: text, headers: { "If-Match": await tagOf(expected) } })
      return response.status !== 412 && check(response)
    },
  }
}

/** The server makes its ETag in the same way, from the text and not from the file's bytes. */
async function tagOf(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))
  return `"${btoa(String.fromCharCode(...new Uint8Array(hash)))}"`
}
// #endregion

let stored = { text: "Oak\n", tag: await tagOf("Oak\n") }
const server = createServer(async (request, response) => {
  const text = await bodyOf(request)
  const tag = await tagOf(text)
  if (request.method === "PUT" && request.headers["if-match"] !== stored.tag) response.statusCode = 412
  else if (request.method === "PUT") stored = { text, tag }
  response.end(stored.text)
})
await once(server.listen(0, "127.0.0.1"), "listening")

const store = serverStore(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
await store.write("Elm\n", "Oak\n")
equal(await store.write("Ash\n", "Oak\n"), false)
equal(await store.read(), "Elm\n")
server.close()
