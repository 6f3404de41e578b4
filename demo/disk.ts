// A real file, where the browser has the File System Access API.

import { decodeText } from "prosemirror-live-markdown"

declare global {
  var showOpenFilePicker: ((options: object) => Promise<FileSystemFileHandle[]>) | undefined
}

/** No event tells of a change, so the file is looked at this often, in milliseconds. */
const INTERVAL = 500

export interface DiskFile {
  /** Hears of any change first, and only then asks for the text to write. */
  save(textOf: () => string): Promise<void>
  close(): void
}

export interface DiskEvents {
  onChange(text: string): void
  onSaved(text: string): void
  onError(error: unknown): void
}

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

export function watch(
  handle: FileSystemFileHandle,
  opened: File,
  { onChange, onSaved, onError }: DiskEvents,
): DiskFile {
  const stampOf = ({ lastModified, size }: File): string => `${lastModified} ${size}`
  let [stamp, isOpen] = [stampOf(opened), true]
  // Reads and writes take turns, so that a text is never older than the last save.
  let queue = Promise.resolve()
  function inTurn(task: () => Promise<void>): Promise<void> {
    queue = queue.then(() => (isOpen ? task() : undefined)).catch(onError)
    return queue
  }

  async function look(): Promise<void> {
    const file = await handle.getFile()
    if (stampOf(file) === stamp) return
    const bytes = await file.arrayBuffer()
    if (isOpen) onChange(decodeText(bytes))
    stamp = stampOf(file)
  }

  const timer = setInterval(() => inTurn(look), INTERVAL)
  return {
    save: (textOf) =>
      inTurn(async () => {
        // This may wait for the person's permission, so the look comes after it.
        const writable = await handle.createWritable()
        await look()
        const text = textOf()
        await writable.write(text)
        await writable.close()
        if (isOpen) onSaved(text)
      }),
    close() {
      isOpen = false
      clearInterval(timer)
    },
  }
}
