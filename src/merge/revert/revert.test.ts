import { expect, test } from "vitest"
import { markdown } from "../../../test/documents.ts"
import { reverted } from "./revert.ts"

test.each([
  [
    "the person's words come after the original's",
    "the old oak",
    "the young oak",
    "the young green oak",
    "the old green oak",
  ],
  ["a word before a change stays before it", "the old oak", "the young oak", "the very young oak", "the very old oak"],
  ["an edited word takes the place of its own original", "old bridge", "north gate", "north gates", "old gates"],
  ["an original that was typed again comes once", "an oak, a fir", "an elm, a yew", "an oak, a yew", "an oak, a fir"],
  [
    "a typed sentence keeps what it shares by chance",
    "Top.",
    "Top. Net the kale.",
    "Top. Water the beans.",
    "Top. Water the beans.",
  ],
  [
    "a deleted rewrite gives the whole original",
    "Hi. We meet on Monday.",
    "Hi. They meet at noon.",
    "Hi.",
    "Hi. We meet on Monday.",
  ],
  [
    "a moved sentence takes its change along",
    "We pay 100 now. So.\n\nEnd.",
    "We pay 900 now. So.\n\nEnd.",
    "So.\n\nEnd. We pay 900 now.",
    "So.\n\nEnd. We pay 100 now.",
  ],
  ["a change goes with its block", "Top.\n\nPay 100 now.", "Top.\n\nPay 900 now.", "Top.", "Top."],
  [
    "a join stays, with the removed block after it",
    "One.\n\nGone.\n\nTwo.",
    "One.\n\nTwo.",
    "One. Two.",
    "One. Two.\n\nGone.",
  ],
  [
    "a removed item moves with its list",
    "- one\n- two\n\nEnd.",
    "- one\n\nEnd.",
    "End.\n\n- one",
    "End.\n\n- one\n- two",
  ],
  ["typing in a link gets its old address", "[the map](/a)", "[the map](/b)", "[the big map](/b)", "[the big map](/a)"],
  [
    "a line of code stays a line",
    "```\none\n```",
    "```\none\nnew line\n```",
    "```\none\nnew mine line\n```",
    "```\none\nmine\n```",
  ],
  [
    "a block of short words that is moved and edited is not taken for deleted",
    "Water is.\n\n## the the oak",
    "Water is.\n\n## the the",
    "## the green the young trees\n\nWater is.",
    "## the green the young trees\n\nWater is.\n\n## oak",
  ],
  [
    "another word in a proposed one's place leaves the original too",
    "an oak here",
    "an elm here",
    "an ash here",
    "an oak ash here",
  ],
  [
    "a short word that starts like a proposed one is no edit of it",
    "eat plums now",
    "eat apples now",
    "eat a pear now",
    "eat plums a pear now",
  ],
  ["another number takes the original's place", "for 10 days", "for 15 days", "for 20 days", "for 20 days"],
  [
    "a word that the proposal has put into the next block stays when its old block moves",
    "Top.\n\nMiddle.\n\n1. one two three last.\n2. tree and the long rest.",
    "Top.\n\nMiddle.\n\n1. one two three\n\nlast. 2. tree and the long rest.",
    "1. one two three\n\nTop.\n\nMiddle.\n\nlast. 2. tree and the long green rest.",
    "1. one two three\n\nTop.\n\nMiddle.\n\n1. last. tree and the long green rest.",
  ],
  ["Chinese gets no spaces", "下雨。", "下雨。天很冷。", "下雨。天真很冷。", "下雨。真"],
  [
    "a new table keeps the row with the person's text",
    "a",
    "a\n\n| b |\n| - |\n| c |\n| d |",
    "a\n\n| b |\n| - |\n| c mine |\n| d |",
    "a\n\n| |\n| - |\n| mine |",
  ],
])("%s", (_name, ...texts) => {
  const [original, proposed, current, expected] = texts.map((text) => markdown.parse(text))
  expect(markdown.serialize(reverted({ original, proposed, current }))).toBe(markdown.serialize(expected))
})
