import type { EditorState, Plugin } from "prosemirror-state"

/** A plugin of ours goes before the host's. Where it only stands in for a default, it asks these first. */
export const pluginsAfter = ({ plugins }: EditorState, own: Plugin): readonly Plugin[] =>
  plugins.slice(plugins.indexOf(own) + 1)
