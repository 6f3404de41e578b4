import { Plugin } from "prosemirror-state"

// #region plugin
export const flowingText: Plugin = new Plugin({
  props: {
    nodeViews: { soft_break: () => ({ dom: Object.assign(document.createElement("span"), { textContent: " " }) }) },
  },
})
// #endregion
