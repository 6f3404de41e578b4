import type { Node } from "prosemirror-model"
import { posInTwin, type Shape } from "../host/shape.ts"

/** What to show after one more piece of the text. */
export interface Frame {
  /** The document for all of the text. Building it takes time for all that came before, so `ends` is tried first. */
  whole(): Node
  /** The last few blocks of the previous frame and of this one, which have all that differs. They are real from `floor` on. */
  ends?: { before: Node; after: Node; floor: number }
}

/** Frames may be skipped, and `ends` holds only from the one just before. */
export interface NumberedFrame extends Frame {
  number: number
  isLast: boolean
}

/** Gives the frame for each further piece, which has LF line ends. */
export type Frames = (piece: string) => Frame

export const inShape =
  ({ hostedSiblings: hosted }: Shape, frames: Frames): Frames =>
  (piece) => {
    const { whole, ends } = frames(piece)
    if (!ends) return { whole: () => hosted(whole()) }
    const [before, after] = [hosted(ends.before), hosted(ends.after)]
    return {
      whole: () => hosted(whole()),
      ends: { before, after, floor: before === ends.before ? ends.floor : posInTwin(ends.before, before, ends.floor) },
    }
  }
