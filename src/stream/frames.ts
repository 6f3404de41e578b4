import { Fragment, type Node } from "prosemirror-model"
import { posInTwin, type Shape } from "../host/shape.ts"

/** What to show after one more piece of the text. */
export interface Frame {
  /** The document for all of the text. Building it takes time for all that came before, so `ends` is tried first. */
  whole(): Node
  /** The last few blocks of the previous frame and of this one, which have all that differs. They are real from `floor` on. */
  ends?: { before: Node; after: Node; floor: number }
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

/** The document of no text, with a text in it. */
export function holding(empty: Node, text: string): Node {
  if (!text) return empty
  return empty.copy(Fragment.from(empty.inlineContent ? empty.type.schema.text(text) : holding(empty.child(0), text)))
}

/** In code, a text is no Markdown. */
export function literalFrames(empty: Node): Frames {
  let text = ""
  return (piece) => {
    text += piece
    const doc = holding(empty, text)
    return { whole: () => doc }
  }
}
