import { type Feature, unspaced } from "../syntax/index.ts"

/** Hangul, what Unicode calls wide, fullwidth or halfwidth less the emoji, and the selectors of ideographs' variants. */
const CJK =
  /(?!\p{EPres})[\p{sc=Hang}\u20a9\u2329\u232a\u2630-\u2637\u268a-\u268f\u2e80-\u303e\u3041-\u3247\u3250-\ua4c6\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6b\uff01-\uffee\u{16fe0}-\u{1b2fb}\u{1d300}-\u{1d376}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]|[\ufe00-\ufe02]|[\u{e0100}-\u{e01ef}]/u

/** `**注意：**请` is bold, as in the amendment to CommonMark of tats-u/markdown-cjk-friendly. */
export const cjkEmphasis: Feature = [unspaced(CJK)]
