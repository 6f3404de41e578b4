import { Mark, type Node } from "prosemirror-model"
import { underMarks } from "../../host/structure.ts"
import { checkDepth } from "../budget.ts"
import { holdsNode, loseAt, type Piece, type Scan, type Span } from "./scan.ts"

/** Turns a scan's pieces and spans into inline nodes. */
export function inlineNodes(scan: Scan): Node[] {
  const { schema } = scan.reader.roles
  const { spans, pieces } = scan
  const only = pieces.length === 1 ? pieces[0] : undefined
  if (only?.text && !only.mark && !only.node && !only.isHtml && spans.length === 0) {
    return [schema.text(only.text)]
  }
  if (spans.length > 1) spans.sort((a, b) => a.from - b.from)
  const nodes: Node[] = []
  let active: Span[] = []
  let next = 0
  /** Where the next span starts or ends. */
  let changesAt = 0
  let marks = Mark.none
  let text = ""
  let textMarks = marks

  for (const piece of pieces) {
    if (!piece.text && !piece.node) continue
    if (piece.from >= changesAt) {
      if (active.length > 0) active = stillActive(active, piece.from)
      for (; next < spans.length && (spans[next] as Span).from < piece.from; next++) {
        if ((spans[next] as Span).to > piece.from) activate(scan, active, spans[next] as Span)
      }
      marks = Mark.none
      changesAt = next < spans.length ? (spans[next] as Span).from + 1 : scan.text.length
      for (const { mark, to } of active) {
        marks = addMark(scan, marks, mark, piece)
        changesAt = Math.min(changesAt, to)
      }
    }
    const own = piece.mark ? withOwnMark(scan, marks, piece.mark, piece) : marks
    if (piece.isHtml) piece.node = htmlNode(scan, piece)
    const { node } = piece
    if (text && (node || !Mark.sameSet(own, textMarks))) {
      nodes.push(schema.text(text, textMarks))
      text = ""
    }
    if (node) nodes.push(underMarks(node, own))
    else text += piece.text
    textMarks = own
  }
  if (text) nodes.push(schema.text(text, textMarks))
  // The document keeps this array, and a copy has none of the spare room of one that has grown.
  return nodes.slice()
}

const stillActive = (spans: readonly Span[], at: number): Span[] => spans.filter(({ to }) => to > at)

function activate(scan: Scan, active: Span[], span: Span): void {
  const same = active.find(({ mark }) => mark.eq(span.mark))
  if (same) same.to = Math.max(same.to, span.to)
  else checkDepth(scan.reader.budget, active.push(span), "Marks", scan.block.from)
}

function addMark(scan: Scan, set: readonly Mark[], mark: Mark, { from }: Piece): readonly Mark[] {
  if (set.length === 0) return [mark]
  const result = mark.addToSet(set)
  if (result.length > set.length) return result
  const lost = [mark, ...set].find(({ type }) => !type.isInSet(result))?.type
  if (lost)
    loseAt(scan, from, lost.name, `The schema does not allow "${lost.name}" together with this text's other marks`)
  return result
}

/** Where code excludes links, the link is kept and the backticks show, so that the URL is not lost. */
function withOwnMark(scan: Scan, set: readonly Mark[], mark: Mark, piece: Piece): readonly Mark[] {
  const { link } = scan.reader.roles.marks
  if (set.length === 0 || !link?.isInSet(set) || link.isInSet(mark.addToSet(set)))
    return addMark(scan, set, mark, piece)
  loseAt(scan, piece.from, mark.type.name)
  piece.text = scan.text.slice(piece.from, piece.to)
  piece.start = piece.from
  piece.mark = null
  return set
}

function htmlNode(scan: Scan, { text, from }: Piece): Node | null {
  const { roles } = scan.reader
  const type = roles.nodes.htmlInline
  return holdsNode(scan, type, "html", from) ? type.create(roles.attrs(type, { html: text })) : null
}
