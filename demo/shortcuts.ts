import { byId, element } from "./dom.ts"

const MOD = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl"

const GROUPS: Record<string, Record<string, string>> = {
  "In a line": {
    "**text**": "Bold",
    "*text*": "Italic",
    "~~text~~": "Strike",
    "`text`": "Code",
    "==text==": "Highlight",
    "[text](url)": "Link",
    "![alt](url)": "Image",
    "[^1]": "Footnote",
    "@name": "Mention",
  },
  "At a line's start": {
    "#": "Heading",
    ">": "Quote",
    "-": "Bullet list",
    "1.": "Numbered list",
    "[]": "Task",
    "```": "Code block",
    "---": "Rule",
    "| a | b |": "Table",
    "<!-- a -->": "Raw HTML",
    "> [!NOTE]": "Alert",
    "[^1]:": "Footnote's text",
  },
  Keys: {
    Backspace: "Take a conversion back",
    [`${MOD} B`]: "Bold",
    [`${MOD} I`]: "Italic",
    [`${MOD} E`]: "Code",
    [`${MOD} K`]: "Edit a link, image or language",
    [`${MOD} /`]: "Edit the block's Markdown",
    "| in a header": "Add a column",
    [`${MOD} Enter`]: "Tick a task, or leave code",
    "Shift Enter": "Line break",
    "Alt ↑ or ↓": "Move an item, row, line or block",
    "Alt F10": "Open a table's menu",
    F8: "Next change to review",
    Tab: "Indent, or next cell",
    "Esc Tab": "Leave the editor",
  },
}

export function showShortcuts(): void {
  const groups = Object.entries(GROUPS).map(([title, shortcuts]) => {
    const rows = Object.entries(shortcuts).flatMap(([keys, effect]) => [
      element("dt", {}, element("kbd", {}, keys)),
      element("dd", {}, effect),
    ])
    return element("div", {}, element("h3", {}, title), element("dl", {}, ...rows))
  })
  byId("shortcuts", HTMLElement).replaceChildren(...groups)
}
