// A real file as a store, where the browser has the File System Access API.

import { decodeText, type Store } from "prosemirror-live-markdown"

declare global {
  var showOpenFilePicker: ((options: object) => Promise<FileSystemFileHandle[]>) | undefined
}

/** No event tells of a change, so the file is looked at this often, in milliseconds. */
const INTERVAL = 500

/** It is `undefined` if the person cancels. */
export async function pickFile(): Promise<FileSystemFileHandle | undefined> {
  const types = [{ description: "Markdown", accept: { "text/markdown": [".md", ".mdx", ".markdown", ".txt"] } }]
  try {
    return (await globalThis.showOpenFilePicker?.({ types }))?.[0]
  } catch (error) {
    if ((error as Error).name !== "AbortError") throw error
    return undefined
  }
}

type Encode = (text: string) => Uint8Array<ArrayBuffer>

const utf16 =
  (isLittleEndian: boolean): Encode =>
  (text) => {
    const view = new DataView(new ArrayBuffer(text.length * 2))
    for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), isLittleEndian)
    return new Uint8Array(view.buffer)
  }

/** All that `decodeText` reads. It leaves a byte-order mark in the text. */
const ENCODINGS: Encode[] = [(text) => new TextEncoder().encode(text), utf16(true), utf16(false)]

/** The encoding that gives these bytes for their text. */
function encodingOf(bytes: Uint8Array, text: string): Encode {
  const found = ENCODINGS.find((encode) => {
    const own = encode(text)
    return own.length === bytes.length && own.every((byte, index) => byte === bytes[index])
  })
  if (!found) throw new Error("Its encoding cannot be kept.")
  return found
}

const stores = new Map<FileSystemFileHandle, Store>()

/** A file keeps its store, so that its autosave goes on when it is opened again. */
export async function storeOf(handle: FileSystemFileHandle): Promise<Store> {
  for (const [known, store] of stores) if (await known.isSameEntry(handle)) return store
  const store = diskStore(handle)
  stores.set(handle, store)
  return store
}

function diskStore(handle: FileSystemFileHandle): Store {
  async function look(): Promise<{ bytes: Uint8Array; text: string }> {
    const bytes = new Uint8Array(await (await handle.getFile()).arrayBuffer())
    return { bytes, text: decodeText(bytes) }
  }

  return {
    read: async () => (await look()).text,
    async write(text, expected) {
      // This may wait for the person's permission, so the look comes after it.
      const writable = await handle.createWritable()
      try {
        const present = await look()
        if (present.text !== expected) return false
        await writable.write(encodingOf(present.bytes, present.text)(text))
        await writable.close()
      } finally {
        // Unless it was closed, this leaves the file as it is.
        await writable.abort().catch(() => {})
      }
      return true
    },
    watch(changed) {
      let stamp = ""
      const timer = setInterval(async () => {
        const next = await handle.getFile().then(({ lastModified, size }) => `${lastModified} ${size}`, String)
        if (next !== stamp) changed()
        stamp = next
      }, INTERVAL)
      return () => clearInterval(timer)
    },
  }
}
