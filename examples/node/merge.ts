import { equal } from "node:assert/strict"
// #region merge
import { createCodec, merge } from "prosemirror-live-markdown/parts"
import { schema } from "prosemirror-live-markdown/schema"

const text = merge(createCodec(schema), {
  base: "- dig\n- sow peas\n",
  mine: "- dig\n- sow early peas\n",
  theirs: "> sow peas\n\n- dig\n",
})
equal(text, "> sow early peas\n\n- dig\n")
// #endregion
