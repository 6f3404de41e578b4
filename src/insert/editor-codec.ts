// The codec of an editor, for commands and views that are given none. Only its type is imported, so they bundle no parser.

import { type EditorState, Plugin } from "prosemirror-state"
import type { Internals } from "../codec.ts"

export const codecPlugin = (codec: Internals): Plugin => new Plugin({ markdownCodec: codec })

export const codecIn = ({ plugins }: EditorState): Internals | undefined =>
  plugins.find(({ spec }) => spec.markdownCodec)?.spec.markdownCodec
