// One text streamed into this package and into Milkdown, with a screen update offered as often to each.

import { commandsCtx, editorViewCtx, Editor as Milkdown } from "@milkdown/core"
import {
  endStreamingCmd,
  pushChunkCmd,
  startStreamingCmd,
  streaming,
  streamingConfig,
} from "@milkdown/plugin-streaming"
import { commonmark } from "@milkdown/preset-commonmark"
import { gfm } from "@milkdown/preset-gfm"
import { EditorState } from "prosemirror-state"
import { EditorView } from "prosemirror-view"
import { ours } from "./contestants.ts"

const CHUNK = /.{1,20}/gsu
/** At 100 chunks a second, this is Milkdown's own pace. */
const CHUNKS_PER_UPDATE = 10

const MILLISECONDS_PER_UPDATE = 100

const now = performance.now.bind(performance)

const isDue = (index: number): boolean => (index + 1) % CHUNKS_PER_UPDATE === 0

/** The time for a stream, with the browser's layout after each update. */
async function timed(view: EditorView, stream: (layOut: () => void) => Promise<void>): Promise<number> {
  const start = now()
  await stream(() => view.dom.offsetHeight)
  const time = now() - start
  view.destroy()
  return time
}

export function streamOurs(text: string, isShown = true): Promise<number> {
  const { schema, plugins } = ours.view.state
  const state = EditorState.create({ schema, plugins })
  const viewless = {
    state,
    dom: {},
    destroy() {},
    dispatch: (tr) => Object.assign(view, { state: view.state.apply(tr) }),
  }
  const view = isShown ? new EditorView(document.body, { state }) : viewless
  // Frames are drawn on demand, so that no time goes into waiting for them. The stream's clock runs as if it had waited.
  let clock = 0
  performance.now = () => clock
  let draw: FrameRequestCallback | undefined
  const { requestAnimationFrame: own } = window
  window.requestAnimationFrame = (task) => {
    draw = task
    return 0
  }
  async function* chunks(layOut: () => void): AsyncGenerator<string> {
    for (const [index, chunk] of [...(text.match(CHUNK) ?? [])].entries()) {
      yield chunk
      if (!isDue(index)) continue
      clock += MILLISECONDS_PER_UPDATE
      await draw?.(0)
      layOut()
    }
  }
  return timed(view, (layOut) => ours.stream(view, chunks(layOut))).finally(() => {
    window.requestAnimationFrame = own
    performance.now = now
  })
}

export async function streamMilkdown(text: string): Promise<number> {
  const { ctx } = await Milkdown.make().use(commonmark).use(gfm).use(streaming).create()
  const [commands, config] = [ctx.get(commandsCtx), ctx.get(streamingConfig.key)]
  config.scrollFollow = false
  return timed(ctx.get(editorViewCtx), async (layOut) => {
    commands.call(startStreamingCmd.key)
    for (const [index, chunk] of [...(text.match(CHUNK) ?? [])].entries()) {
      config.throttleMs = isDue(index) ? 0 : 1e9
      commands.call(pushChunkCmd.key, chunk)
      if (isDue(index)) layOut()
    }
    commands.call(endStreamingCmd.key)
  })
}
