// The buttons above the editor, and images that are pasted or dropped into it.

import { insertFootnote, insertFormula, insertFrontMatter, toggleContainer } from "prosemirror-live-markdown/schema"
import { imageFiles } from "prosemirror-live-markdown/views"
import { Plugin } from "prosemirror-state"
import { byId, element } from "./dom.ts"

const COMMANDS = {
  Tip: toggleContainer("tip"),
  Warning: toggleContainer("warning"),
  Footnote: insertFootnote,
  Formula: insertFormula,
  "Front matter": insertFrontMatter,
}

/** In bytes. The demo has no server, so an image becomes a part of the draft, for which a browser has little room. */
const MAX_IMAGE_SIZE = 200_000

export const insertButtons = (say: (message: string) => void): Plugin =>
  new Plugin({
    view(view) {
      const buttons = Object.entries(COMMANDS).map(([label, command]) => {
        function onclick(): void {
          view.focus()
          if (!command(view.state, view.dispatch)) say(`"${label}" does not apply at the caret, or under this preset.`)
        }
        return element("button", { type: "button", onclick }, label)
      })
      byId("insert", HTMLElement).replaceChildren(...buttons)
      return {}
    },
  })

function asDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    if (file.size > MAX_IMAGE_SIZE) throw new Error("The demo has no server, and takes images of up to 200 KB.")
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result))
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(file)
  })
}

export const demoImages = (say: (message: string) => void): Plugin =>
  imageFiles({
    upload: asDataUrl,
    onError: (error, { name }) => say(`${name} was not added. ${(error as Error).message}`),
  })
