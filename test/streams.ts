// Streaming without a browser, with a frame after each chunk.

import { vi } from "vitest"

/** `onFrame` runs once each chunk has been shown. */
export async function streamed(markdown, view, chunks, onFrame = () => {}, options = {}) {
  let draw = () => {}
  vi.stubGlobal("requestAnimationFrame", (task) => (draw = task))
  // So much time passes between chunks that even a long block gets each frame.
  let time = 0
  const clock = vi.spyOn(performance, "now").mockImplementation(() => time)
  async function* source() {
    for (const [index, chunk] of [...chunks].entries()) {
      time += 60_000
      yield chunk
      await draw()
      onFrame(index)
    }
  }
  try {
    await markdown.stream(view, source(), options)
  } finally {
    vi.unstubAllGlobals()
    clock.mockRestore()
  }
  return view.state.doc
}

export const cut = (text, size) => text.match(new RegExp(`[^]{1,${size}}`, "g")) ?? []
