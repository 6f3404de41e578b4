// What is known of the HTML that each app puts on the clipboard. The other files here act on it.

/** A string is a selector, unless it names an attribute. */
interface Habits {
  /** What the app adds to the content. It is removed. */
  extra?: string
  /** The box at the start of a task. */
  box?: string
  /** A task that is ticked, or its box. */
  ticked?: string
  /** An item that is a task, though it may have no box. */
  task?: string
  /** A box that is the first text of an item. Its group matches if that is ticked. */
  boxText?: RegExp
  /** An element that is a callout. */
  callout?: string
  /** The text at the start of a callout's first paragraph, and the last line of its last block. */
  calloutText?: [opener: RegExp, closer: RegExp]
  /** An image that may be an emoji. */
  emoji?: string
  /** The attribute that has an emoji's text, where `alt` may not. */
  emojiText?: string
  /** A rendered formula. */
  formula?: string
  /** A formula that is a block, or a part of one. */
  displayed?: string
  /** An element whose text is a formula's TeX. */
  tex?: string
  /** The attribute that has a formula's TeX. */
  texAttribute?: string
  /** What in the HTML shows that its tables are ranges of a spreadsheet. */
  sheetSign?: RegExp
}

export const MATHJAX_2_SCRIPT = 'script[type^="math/tex"]'

const APPS: Record<string, Habits> = {
  Discord: { emoji: "[data-type=emoji]", emojiText: "data-name" },
  Excel: { sheetSign: /urn:schemas-microsoft-com:office:excel|content="?Excel\.Sheet/ },
  "Facebook and X": { emoji: '[src*="/emoji"]' },
  GitHub: {
    extra: "[data-footnote-backref], [data-footnotes] > .sr-only",
    box: "input[type=checkbox]",
    ticked: "[checked]",
    formula: "math-renderer",
  },
  Gmail: { emoji: "[data-emoji], [goomoji]", emojiText: "data-emoji" },
  "Google Docs": {
    box: "img[aria-roledescription=checkbox], li[role=checkbox] > img",
    ticked: "[aria-checked=true]",
    task: "[role=checkbox]",
  },
  "Google Sheets": { sheetSign: /<google-sheets-html-origin|<table[^>]* data-sheets-root=/ },
  KaTeX: { formula: ".katex-display, .katex", displayed: ".katex-display" },
  "MathJax 2": {
    extra: ".MathJax_Preview",
    formula: `.MathJax, ${MATHJAX_2_SCRIPT}`,
    displayed: '[type*="mode=display"]',
    tex: MATHJAX_2_SCRIPT,
  },
  "MathJax 3": { formula: "mjx-container", displayed: '[display="true"]', texAttribute: "data-latex" },
  MathML: {
    formula: "math",
    displayed: '[display="block"]',
    tex: 'annotation[encoding="application/x-tex"]',
    texAttribute: "alttext",
  },
  // It renders its own Markdown, without tasks and with HTML escaped. An icon that is no emoji is an `img` tag there.
  Notion: {
    boxText: /^\s*\[(?: |(x))\](?:\s+|$)/i,
    calloutText: [/^\s*<aside>\s*(?:<img [^>]*>\s*)?/, /(?:^|\n)\s*<\/aside>\s*$/],
  },
  "Notion's export": { box: ".checkbox-on, .checkbox-off", ticked: ".checkbox-on", callout: "figure.callout" },
  Slack: { emoji: "[data-stringify-emoji]", emojiText: "data-stringify-emoji" },
  Teams: { emoji: '[itemtype$="/Emoji"]' },
  "Twemoji, and GitHub's own emoji": { emoji: "[class*=emoji]" },
  Wikipedia: { formula: ".mwe-math-element" },
  // Each paragraph ends in a space that nobody typed.
  "Word on the web": { extra: ".EOP" },
  WordPress: { emoji: ".wp-smiley" },
}

/** What all apps have for one habit. */
export const known = <Name extends keyof Habits>(name: Name): NonNullable<Habits[Name]>[] =>
  Object.values(APPS)
    .map((habits) => habits[name])
    .filter((habit) => habit !== undefined)

type SelectorName = { [Name in keyof Habits]-?: Habits[Name] extends string | undefined ? Name : never }[keyof Habits]

/** The selector for a habit of any app. */
export const selectorOf = (name: SelectorName): string => `:is(${known(name).join()})`
