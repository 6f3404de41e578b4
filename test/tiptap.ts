// The extensions of a Tiptap app with far more than StarterKit.

import { Details, DetailsContent, DetailsSummary } from "@tiptap/extension-details"
import Emoji from "@tiptap/extension-emoji"
import Highlight from "@tiptap/extension-highlight"
import Image from "@tiptap/extension-image"
import { TaskItem, TaskList } from "@tiptap/extension-list"
import { Mathematics } from "@tiptap/extension-mathematics"
import Mention from "@tiptap/extension-mention"
import { TableKit } from "@tiptap/extension-table"
import Youtube from "@tiptap/extension-youtube"

export const GFM = [TaskList, TaskItem.configure({ nested: true }), TableKit, Image.configure({ inline: true })]

export const MORE = [Mention, Emoji, Highlight, Mathematics, Details, DetailsSummary, DetailsContent, Youtube, ...GFM]
