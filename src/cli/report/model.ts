import type { HTMLDocument, MarkupElement, MarkupNode } from "../../document/index.js";
import { type Diagnostic, type ParserOptions, parse } from "../../parser/index.js";
import { isBlank, markupOutline, takesEndTag } from "../outline.js";

/** A line of the tree. Its index is how the rest of the report refers to its node. */
export interface Row {
  readonly node: MarkupNode;
  readonly depth: number;
  /** The faults that start in the node's own source, as indexes. */
  readonly repairs: number[];
}

/** A stretch of source that gave a node, or one of its tags. */
export interface Token {
  readonly kind: "tag" | "text" | "comment";
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** A tag that is not in the source, at the offset where it takes effect. */
export interface ImpliedTag {
  readonly text: string;
  readonly row: number;
  readonly at: number;
}

/** What the report shows of a document. */
export class Model {
  readonly source: string;
  readonly rows: Row[] = [];
  readonly impliedTags: ImpliedTag[] = [];
  readonly repairs: readonly Diagnostic[];
  private readonly tokens: Token[] = [];
  /** For each offset, the index of its token, or -1 where the source gave nothing. */
  private readonly owners: Int32Array;

  /** `options` are those that the document was parsed with. */
  constructor(
    readonly document: HTMLDocument,
    options: ParserOptions,
  ) {
    this.source = document.toHTML();
    this.repairs = document.diagnostics.toSorted((a, b) => a.start - b.start);
    const open: [MarkupElement, number][] = [];
    const closeTo = (depth: number): void => {
      for (const [element, row] of open.splice(depth).reverse()) this.addEndTag(element, row);
    };
    for (const { node, depth } of markupOutline(document)) {
      closeTo(depth);
      // White space has no row, and stands for its parent.
      const row = isBlank(node) ? (open.at(-1)?.[1] ?? -1) : this.rows.push({ node, depth, repairs: [] }) - 1;
      if (node.type === "element") {
        this.addStartTag(node, row);
        open.push([node, row]);
      } else this.tokens.push({ kind: node.type === "text" ? "text" : "comment", row, ...node.sourceRange });
    }
    closeTo(0);
    this.impliedTags.sort((a, b) => a.at - b.at);

    this.owners = this.ownersOf(options);
    for (const [index, { start, end }] of this.repairs.entries()) {
      if (end > start) this.rows[this.tokenAt(start)?.row ?? -1]?.repairs.push(index);
    }
  }

  tokenAt(offset: number): Token | undefined {
    const index = this.owners[offset];
    return index >= 0 ? this.tokens[index] : undefined;
  }

  /**
   * A text that was joined from several places spans other source. So shorter tokens are laid over longer ones,
   * and a text keeps only what the parser read as text.
   */
  private ownersOf(options: ParserOptions): Int32Array {
    const read = new Uint8Array(this.source.length);
    parse(
      this.source,
      { handleSourceRange: (start, end) => read.fill(1, start, end), handleText() {} },
      options,
    );
    const owners = new Int32Array(this.source.length).fill(-1);
    this.tokens.sort((a, b) => b.end - b.start - (a.end - a.start));
    for (const [index, { start, end }] of this.tokens.entries()) owners.fill(index, start, end);
    return owners.map((index, at) =>
      index >= 0 && this.tokens[index].kind === "text" && !read[at] ? -1 : index,
    );
  }

  private addStartTag(element: MarkupElement, row: number): void {
    const range = element.startTagRange;
    if (range !== null && !element.implied) this.tokens.push({ kind: "tag", row, ...range });
    else this.impliedTags.push({ text: `<${element.name}>`, row, at: element.sourceRange.start });
  }

  private addEndTag(element: MarkupElement, row: number): void {
    const range = element.endTagRange;
    if (range !== null) this.tokens.push({ kind: "tag", row, ...range });
    else if (this.lacksEndTag(element)) {
      this.impliedTags.push({ text: `</${element.name}>`, row, at: element.sourceRange.end });
    }
  }

  lacksEndTag(element: MarkupElement): boolean {
    if (element.endTagRange !== null || !takesEndTag(element)) return false;
    const { start, end } = element.sourceRange;
    const closesItself = end > start && element.firstChild === null && this.source.startsWith("/>", end - 2);
    return !closesItself;
  }
}
