import { pickFile } from "./disk.ts"
import { byId, element } from "./dom.ts"

/** Calls `open` with each file that is chosen with the button, or dropped on the page. The editor takes images itself. */
export function acceptFiles(open: (file: File, handle?: FileSystemFileHandle) => void): void {
  const input = byId("file", HTMLInputElement)
  byId("open", HTMLButtonElement).onclick = async () => {
    if (!globalThis.showOpenFilePicker) return input.click()
    const handle = await pickFile()
    if (handle) open(await handle.getFile(), handle)
  }
  input.onchange = () => {
    const file = input.files?.[0]
    if (file) open(file)
    input.value = ""
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return
    const isImage = [...event.dataTransfer.items].some(({ type }) => type.startsWith("image/"))
    if (isImage && event.target instanceof Element && event.target.closest("#editor")) {
      document.body.classList.remove("dropping")
      return
    }
    event.preventDefault()
    event.stopPropagation()
    document.body.classList.toggle("dropping", event.type === "dragover")
    const file = event.type === "drop" && event.dataTransfer.files[0]
    if (file) open(file)
  }
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true })
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/markdown" }))
  element("a", { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 10_000)
}
