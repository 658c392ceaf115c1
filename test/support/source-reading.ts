import { defaultTreeAdapter, Parser } from "parse5";

/** A tag, a comment, a doctype, or the text between two of those. */
export interface Token {
  kind: "start" | "end" | "comment" | "doctype" | "text" | "unfinished";
  name: string;
  start: number;
  end: number;
  text: string;
  /** The nodes that it made or added text to, or the element that it ended. A stray tag has none. */
  owners: Node[];
  /** Whether it came inside a template or foreign content, where `<body>` is not the page's. */
  enclosed?: boolean;
}

/** A node of parse5's, with the tokens that began and ended it. */
export interface Node {
  nodeName: string;
  tagName?: string;
  namespaceURI?: string;
  attrs?: { name: string; value: string }[];
  value?: string;
  data?: string;
  parentNode?: Node;
  childNodes?: Node[];
  content?: Node;
  /** Its own start tag. An implied element or a reopened copy has none. */
  startTag?: Token;
  /** The end tag of its name that ended it. */
  endTag?: Token;
  /** Where the parser made it, and where it was no longer open. */
  openedAt?: number;
  closedAt?: number;
  /** Whether an end tag ended it while an element inside it stayed open. */
  torn?: boolean;
}

export const HTML = "http://www.w3.org/1999/xhtml";
const familyOf = (name) => name.toLowerCase().replace(/^h[1-6]$/, "h1");

/** parse5's parser, which notes what each token does. Its tree builder tells its tokenizer where raw text is. */
class Recorder extends Parser {
  tokens = [];
  texts = [];
  closed = [];
  source = "";
  token;
  lastText;

  note(kind, { location, tagName = "" }, handle) {
    // A token that is handed on to another insertion mode comes again.
    if (this.token?.start === location.startOffset) return handle();
    const token = this.add(kind, location.startOffset, location.endOffset, tagName);
    token.enclosed = this.openElements.tmplCount > 0 || this.currentNotInHTML;
    this.closed = [];
    handle();
    if (kind !== "end") return;
    const element = this.closed.findLast((each) => familyOf(each.tagName) === familyOf(tagName));
    if (element === undefined) return;
    element.endTag = token;
    token.owners.push(element);
    const { items, stackTop } = this.openElements;
    const left = items.findLast((each, index) => index <= stackTop && each.openedAt < token.start);
    for (const each of this.closed) {
      if (left?.openedAt > each.openedAt || (each.openedAt === token.start && each.tagName !== "p"))
        each.torn = true;
    }
  }

  add(kind, start, end, name = "") {
    const text = this.source.slice(start, end);
    this.token = { kind, name, start, end: start + text.length, text, owners: [] };
    this.tokens.push(this.token);
    return this.token;
  }

  onStartTag(tag) {
    this.note("start", tag, () => super.onStartTag(tag));
  }
  onEndTag(tag) {
    this.note("end", tag, () => super.onEndTag(tag));
  }
  onComment(comment) {
    this.note("comment", comment, () => super.onComment(comment));
  }
  onDoctype(doctype) {
    this.note("doctype", doctype, () => super.onDoctype(doctype));
  }
  onEof(token) {
    const open = this.tokenizer.currentToken;
    if (open?.tagName !== undefined && this.token?.start !== this.source.length) {
      this.add("unfinished", open.location.startOffset, this.source.length);
    }
    this.token = { start: this.source.length, end: this.source.length, owners: [] };
    super.onEof(token);
  }
  onItemPop(element, isTop) {
    super.onItemPop(element, isTop);
    element.closedAt = this.token?.start ?? 0;
    this.closed.push(element);
  }
  _insertCharacters(characters) {
    super._insertCharacters(characters);
    const { startOffset } = characters.location;
    const last = this.texts.at(-1);
    // Words and spaces come one by one, and one note will do for all between two tags.
    if (last?.[1] !== this.lastText || last[2] !== this.token || this.pendingCharacterTokens.length > 0) {
      this.texts.push([startOffset, this.lastText, this.token]);
    }
  }
  _attachElementToTree(element, location, ...rest) {
    super._attachElementToTree(element, location, ...rest);
    const { token } = this;
    // A copy comes with the location of the tag that it repeats.
    if (token?.kind !== "start" || location?.startOffset !== token.start || token.owners.length > 0) return;
    element.startTag = token;
    token.owners.push(element);
  }
}

/** Reads a page with parse5, and gives its tree and tokens that cover the source without a gap. */
export function readSource(source: string, scripting = false) {
  const treeAdapter = {
    ...defaultTreeAdapter,
    // Only the tokens' locations are wanted.
    setNodeSourceCodeLocation() {},
    getNodeSourceCodeLocation: () => null,
    updateNodeSourceCodeLocation() {},
    createElement(...args) {
      const element = defaultTreeAdapter.createElement(...args);
      element.openedAt = parser.token?.start ?? 0;
      if (parser.token?.kind === "end" && parser.token.name === "br" && element.tagName === "br") {
        parser.token.owners.push(element);
      }
      return element;
    },
    createCommentNode(data) {
      const comment = defaultTreeAdapter.createCommentNode(data);
      parser.token.owners.push(comment);
      return comment;
    },
    insertText(parent, text) {
      defaultTreeAdapter.insertText(parent, text);
      parser.lastText = parent.childNodes.at(-1);
    },
    insertTextBefore(parent, text, next) {
      defaultTreeAdapter.insertTextBefore(parent, text, next);
      parser.lastText = parent.childNodes[parent.childNodes.indexOf(next) - 1];
    },
  };
  const parser = new Recorder({ scriptingEnabled: scripting, sourceCodeLocationInfo: true, treeAdapter });
  parser.source = source;
  parser.tokenizer.write(source, true);

  const tokens: Token[] = [];
  let next = 0;
  const addText = (end) => {
    const start = tokens.at(-1)?.end ?? 0;
    if (end <= start) return;
    const owners = new Set<Node>();
    for (; next < parser.texts.length && parser.texts[next][0] <= end; next++)
      owners.add(parser.texts[next][1]);
    tokens.push({ kind: "text", name: "", start, end, text: source.slice(start, end), owners: [...owners] });
  };
  for (const token of parser.tokens) {
    addText(token.start);
    tokens.push(token);
  }
  addText(source.length);
  return { source, tokens, root: parser.document as Node };
}

export type Reading = ReturnType<typeof readSource>;

export const childrenOf = (node: Node) => (node.content ?? node).childNodes ?? [];

/** A node and all that is in it, in tree order. */
export function subtreeOf(node: Node, children = childrenOf, found: Node[] = []) {
  found.push(node);
  for (const child of children(node)) subtreeOf(child, children, found);
  return found;
}

/** Gives a function that says whether a browser that runs scripts has a stretch of the source in a `noscript`. */
export function noscriptTest(source: string) {
  if (!/<noscript/i.test(source)) return () => false;
  const ranges = subtreeOf(readSource(source, true).root)
    .filter(({ tagName, namespaceURI }) => tagName === "noscript" && namespaceURI === HTML)
    .map(({ startTag, endTag }) => [startTag.end, endTag?.start ?? source.length]);
  return (start: number, end = start) => ranges.some(([from, to]) => from <= start && end <= to);
}

/** The tree of a page as a string. With scripting on, the text of a `noscript` is left out. */
export function shapeOf(source: string, scripting: boolean) {
  const shape = (node) => {
    if (scripting && node.tagName === "noscript" && node.namespaceURI === HTML) return "noscript";
    const attributes = node.attrs?.map(({ name, value }) => `${name}=${value}`).sort();
    return [
      node.nodeName,
      node.namespaceURI,
      node.mode,
      node.value ?? node.data,
      attributes,
      childrenOf(node).map(shape),
    ];
  };
  return JSON.stringify(shape(Parser.parse(source, { scriptingEnabled: scripting })));
}

/**
 * The tags that the author wrote for `html`, `head` or `body`, even if the parser ignored or merged them: the
 * first start tag and the last end tag. Those inside a `noscript` do not count, and the head's last
 * end tag is the last before `<body>`, if there is one there.
 */
export function outerTags(reading: Reading, name: string, inNoscript) {
  const tags = reading.tokens.filter((token) => token.name === name && !inNoscript(token.start, token.end));
  const ends = tags.filter(({ kind }) => kind === "end");
  const body = name === "head" ? outerTags(reading, "body", inNoscript).start : undefined;
  const end = ends.findLast(({ start }) => start < body?.start) ?? ends.at(-1);
  return { start: tags.find(({ kind }) => kind === "start"), end };
}
