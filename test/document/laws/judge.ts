// Judges one edit by its input and output alone. It knows the laws, and nothing of how an editor keeps them.
import {
  align,
  alikeExcept,
  areNeedless,
  type Extra,
  excerpt,
  FORMATTING,
  isOmitted,
  isOuter,
  type Piece,
  tagAt,
} from "../../support/source-alignment.js";
import {
  childrenOf,
  HTML,
  type Node,
  noscriptTest,
  outerTags,
  readSource,
  subtreeOf,
  type Token,
} from "../../support/source-reading.js";
import {
  extentOf,
  hasCertainEnd,
  isHTML,
  isPageEnd,
  isPagePart,
  isStray,
  type Page,
  VOID,
  writtenTags,
} from "./places.js";

export interface Edit {
  method: string;
  target: Node;
  /** The markup, the text, the attribute's value or the element's name. */
  value?: string;
  attribute?: string;
  destination?: Node;
  placement?: string;
}

/** An element by this name exists only if text was taken for markup. */
export const INTRUDER = "x-intruder";

export const PLACEMENTS = {
  insertBeforeStart: "beforeStart",
  insertAfterStart: "afterStart",
  insertBeforeEnd: "beforeEnd",
  insertAfterEnd: "afterEnd",
};

const ESCAPES = { "<": ["&lt;"], ">": ["&gt;"], "&": ["&amp;"], "</>": ["&lt;/&gt;", "&lt;/>"] };
const RESPELLINGS = {
  "<": ["&lt;", "&#60;"],
  "&": ["&amp;", "&#38;"],
  "\r": ["\n", "\r\n", "&#10;"],
  "\0": ["\ufffd"],
};
const RAW = "script style title textarea xmp iframe noembed noframes plaintext".split(" ");
const TABLE_PARTS = "caption colgroup tbody thead tfoot tr td th".split(" ");
const isTag = ({ kind }: Token) => kind === "start" || kind === "end";

type OldPiece = Piece & { token: Token; start: number };

/** The input as pieces that must all stay: each tag and comment, and each character of text. */
function piecesOf(page: Page): OldPiece[] {
  return page.tokens.flatMap((token) => {
    const { kind, text, start } = token;
    const piece = { token, text, start, hidden: page.hides(token) };
    if (kind === "unfinished") return { ...piece, optional: true };
    if (kind === "comment" && token.end === page.source.length) {
      return { ...piece, spellings: ["-->", "->", ">"].map((close) => text + close) };
    }
    if (kind !== "text") return piece;
    return [...text.matchAll(/<!\[CDATA\[|\]\]>|<\/>|./gsu)].map(({ 0: part, index }) => ({
      token,
      text: part,
      start: start + index,
      hidden: page.inNoscript(start + index, start + index + part.length),
      // Only at the end of a text is there a seam. U+0000 is U+FFFD in SVG and MathML, and nothing outside them.
      respellings: /^(?:<|&\w*|\r)$|^\0/.test(text.slice(index)) ? RESPELLINGS[part] : undefined,
    }));
  });
}

/** Source that makes no text, so that it can belong to what is before it or after it. */
const isBlank = ({ text }: Piece) => ["<![CDATA[", "]]>", "</>", "\0"].includes(text);

/** Whether a piece is the line end that a parser drops after `<pre>`. */
const isGuard = (page: Page, { text, start }: OldPiece) =>
  /^[\r\n]$/.test(text) &&
  page.tokens.some(
    ({ kind, name, end }) =>
      kind === "start" &&
      /^(?:pre|listing|textarea)$/.test(name) &&
      /^\r?$/.test(page.source.slice(end, start)) &&
      end <= start,
  );

/** New markup as pieces. A tag that means nothing at the place may be left out. */
const markupPieces = (markup: string): Piece[] =>
  markup.match(/<[^>]*>|[^<]+/g).map((text, index) => ({
    text,
    joined: index > 0,
    optional: /^<\/?(?:tr|td)>|^<\/noscript>/.test(text),
  }));

const textPieces = (text: string): Piece[] =>
  [...text].map((each, index) => ({ text: each, spellings: ESCAPES[each], joined: index > 0 }));

/** Where an insertion belongs, if a written tag says, and whether that is in a `noscript`, if that is certain. */
function placeAt(page: Page, old: OldPiece[], element: Node, placement: string) {
  const tags = writtenTags(page, element);
  const tag = placement.endsWith("Start") ? tags.start : tags.end;
  const isInner = placement === "afterStart" || placement === "beforeEnd";
  const own = page.tokens.filter(({ owners }) => owners.some((owner) => subtreeOf(element).includes(owner)));
  const isNoscript = isInner && isHTML(element, "noscript");
  if (tag === undefined || tags.doubtful || (isInner && tags.start === tags.end)) {
    if (isPagePart(element)) return { hidden: tags.doubtful ? undefined : false };
    const edges = [element.openedAt, tag?.start, ...own.map(({ start }) => start)];
    const mayHide = isNoscript || edges.some((at) => at !== undefined && page.inNoscript(at));
    return { hidden: mayHide ? undefined : false };
  }
  const at = placement.startsWith("before") ? tag.start : tag.end;
  let last = at;
  if (placement === "afterStart") {
    for (const piece of old) if (piece.start === last && isGuard(page, piece)) last++;
  }
  const hidden = page.inNoscript(at);
  // An element that begins on one side of a `noscript` tag and ends on the other has its edge on either.
  const straddles =
    !isPagePart(element) &&
    !isHTML(element, "noscript") &&
    page.inNoscript(element.startTag?.start ?? element.openedAt) !== hidden;
  return { anchor: tag, window: [at, last] as const, hidden: straddles ? undefined : hidden };
}

/** What the output should be made of. */
interface Expectation {
  old: OldPiece[];
  fresh: Piece[];
  /** The written tags that mark the place. Without any, law 4 has nothing to say. */
  anchors: Token[];
  /** The names of the new elements, which a stray end tag could end. */
  names?: string[];
  /** Tags that may be written for the target itself, where it had none. */
  ownTag?: (tag) => boolean;
}

const namesIn = (markup: string) => [...markup.matchAll(/<([a-z]+)/g)].map(([, name]) => name);
const placed = (pieces: Piece[], { window, hidden }) => pieces.map((piece) => ({ ...piece, window, hidden }));

/** An element that loses its slash gets an end tag for it. */
function endTagForSlash({ namespaceURI, startTag, tagName }: Node): Piece[] {
  if (namespaceURI === HTML || !startTag?.text.endsWith("/>")) return [];
  const spelled = startTag.text.slice(1, 1 + tagName.length);
  return [{ text: `</${tagName}>`, spellings: [`</${spelled}>`], optional: true }];
}

/** Markup with `noscript` tags of its own is in and out of one, wherever it stands. */
function placeMarkup(markup: string, place, parent: Node) {
  // In a title markup is text, and the same text if it is escaped.
  const pieces = (isHTML(parent, "title", "textarea") ? textPieces(markup) : markupPieces(markup)).map(
    (piece, index) => {
      // A browser's own methods drop what a frameset or a colgroup cannot hold, and white space before a body.
      const hasFrames = isHTML(parent, "html") && childrenOf(parent).some((node) => isHTML(node, "frameset"));
      if (hasFrames || isHTML(parent, "frameset", "colgroup")) {
        return { ...piece, optional: true, spellings: piece.text.match(/^\s+/) ?? undefined };
      }
      return index === 0 && isHTML(parent, "html")
        ? { ...piece, spellings: [piece.text.trimStart()] }
        : piece;
    },
  );
  return [
    ...placed(pieces, markup.includes("noscript") ? { ...place, hidden: undefined } : place),
    ...endTagForSlash(parent),
  ];
}

function insertion(page: Page, { method, target, value }: Edit): Expectation {
  const old = piecesOf(page);
  const place = placeAt(page, old, target, PLACEMENTS[method]);
  const parent = /AfterStart|BeforeEnd/.test(method) ? target : target.parentNode;
  return { old, fresh: placeMarkup(value, place, parent), anchors: [place.anchor], names: namesIn(value) };
}

/** The pieces that are left when a node or its content is taken out, and the place of what comes instead. */
function cut(page: Page, target: Node, contentOnly: boolean) {
  const { fates, from, to, tags, isOwn, headEnd } = extentOf(page, target, contentOnly);
  const all = piecesOf(page);
  const fateOf = (piece: OldPiece) => {
    const fate = fates.get(piece.token);
    const { token, start } = piece;
    // White space before the body begins is no part of the text that follows it.
    const [blanks] = /^(?:\s|<\/>|&#(?:9|10|12|13|32);)*/.exec(token.text);
    const isSkipped = start < token.start + blanks.length && /^\S/.test(token.owners[0]?.value ?? "");
    const isLoose = isBlank(piece) || isGuard(page, piece) || isSkipped;
    return fate === "goes" && isLoose ? "either" : fate;
  };
  const old = all
    .filter((piece) => fateOf(piece) !== "goes")
    .map((piece) => (fateOf(piece) === "either" ? { ...piece, optional: true } : piece));
  const start = placeAt(page, all, target, contentOnly ? "afterStart" : "beforeStart");
  const end = placeAt(page, all, target, contentOnly ? "beforeEnd" : "afterEnd");
  const window = start.window && ([start.window[0], end.window?.[1] ?? Math.max(to, headEnd)] as const);
  const place = { window, hidden: start.hidden, anchor: start.anchor };
  return { all, old, place, fateOf, from, to, tags, isOwn };
}

function replacement(page: Page, { method, target, value }: Edit): Expectation {
  const { old, place } = cut(page, target, method === "setInnerHTML");
  const parent = method === "setInnerHTML" ? target : target.parentNode;
  return { old, fresh: placeMarkup(value, place, parent), anchors: [place.anchor], names: namesIn(value) };
}

function removal(page: Page, { target }: Edit): Expectation {
  return { old: cut(page, target, false).old, fresh: [], anchors: [] };
}

function newText(page: Page, { target, value }: Edit): Expectation {
  const isElement = target.tagName !== undefined;
  const { old, place, from, to } = cut(page, target, isElement);
  // A line end that stays of the old text is spelled as it was.
  const kept = page.source.slice(from, to).match(/\r\n?|\n|&#10;/g) ?? [];
  // It also stays on its side of an ignored tag, so the new text is one piece only if the old one was.
  const [only, ...others] = isElement ? childrenOf(target) : [target];
  const isParted =
    others.length === 0 &&
    only?.nodeName === "#text" &&
    page.tokens.filter(({ owners }) => owners.includes(only)).length > 1;
  const pieces = value.match(/\r\n?|./gsu).map((text, index) => ({
    text,
    spellings: /[\r\n]/.test(text) ? kept : ESCAPES[text],
    joined: index > 0 && !isParted,
  }));
  if (isElement)
    return {
      old,
      fresh: [...placed(pieces, place), ...endTagForSlash(target)],
      anchors: [place.anchor],
    };
  const own = page.tokens.filter(({ owners }) => owners.includes(target));
  const sides = new Set(own.map(page.hides));
  // White space after `</body>` belongs to the body, so the text that replaces it may go before that tag,
  // and before the ignored tags that lead up to it.
  const bodyEnd = page.tokens.find(isPageEnd);
  const content = page.tokens.findLast((token) => token.start < bodyEnd?.start && !isStray(token));
  const least = target.value?.trim() === "" && bodyEnd?.start < from ? (content?.end ?? 0) : from;
  const here = { window: [least, to] as const, hidden: sides.size === 1 ? sides.has(true) : undefined };
  const fresh = target.nodeName === "#comment" ? [{ text: `<!--${value}-->` }] : pieces;
  return { old, fresh: placed(fresh, here), anchors: [own[0]] };
}

function attributeChange(page: Page, { method, target, attribute }: Edit): Expectation {
  const { tagName } = target;
  // A `<body>` ends SVG and MathML, and then gives its attributes as any other does.
  const breaksOut = ({ name, start }: Token) =>
    name === "body" &&
    !page.tokens.some((token) => token.kind === "start" && token.name === "template" && token.start < start);
  const isMerged = isHTML(target, "html", "body");
  const tags = page.tokens.filter((token) =>
    isMerged
      ? token.kind === "start" && token.name === tagName && (!token.enclosed || breaksOut(token))
      : token === target.startTag,
  );
  const has = (tag) => tagAt(tag).attributes.some(({ name }) => name === attribute);
  const marked = isMerged ? writtenTags(page, target) : { start: target.startTag };
  const anchor = marked.doubtful ? undefined : marked.start;
  const isNew = !tags.some(({ text }) => has(text));
  const old = piecesOf(page).map((piece) => {
    const { token, text } = piece;
    // `</br>` makes an element, but cannot hold an attribute.
    if (token.name === "br" && token.kind === "end" && token.owners.includes(target))
      return { ...piece, optional: true };
    if (!tags.includes(token)) return piece;
    const mustHave = method === "setAttribute" && (isNew ? token === anchor : has(text) && tags.length === 1);
    const isRight = (tag) => (method === "setAttribute" ? has(tag) || !mustHave : !has(tag));
    return { ...piece, accepts: (tag) => alikeExcept(attribute, text, tag) && isRight(tag) };
  });
  const ownTag = (tag) => !tag.isEnd && tag.name === tagName && anchor === undefined && has(tag.text);
  return { old, fresh: [], anchors: [anchor], ownTag };
}

/**
 * Whether no wrapper can reach from an element to its late end tag: the parent has ended by then, or the tag stands
 * in a later part of a table, which a wrapper cannot hold.
 */
function isOutOfReach(page: Page, target: Node, tag?: Token) {
  if (tag === undefined || tag === target.endTag || !(target.closedAt < tag.start)) return false;
  const holdsTag = (node: Node) =>
    node.openedAt >= target.closedAt &&
    node.openedAt < tag.start &&
    isHTML(node, ...TABLE_PARTS) &&
    !(node.closedAt <= tag.start);
  const parentHasEnded = !isPagePart(target.parentNode) && target.parentNode.closedAt < tag.start;
  return parentHasEnded || subtreeOf(page.root).some(holdsTag);
}

function wrapping(page: Page, { target, value }: Edit): Expectation {
  const all = piecesOf(page);
  const { from, to } = extentOf(page, target, false);
  const [before, after] = ["beforeStart", "afterEnd"].map((side) => placeAt(page, all, target, side));
  const isNoscript = value === "noscript";
  // A form among the parts of a table is empty, and no wrapper there can hold the rows up to its end tag.
  const isAmongRows =
    isHTML(target, "form") && isHTML(target.parentNode, "table", "tbody", "thead", "tfoot", "tr");
  const old = all.map((piece) =>
    isNoscript && piece.start >= from && piece.start < to ? { ...piece, hidden: undefined } : piece,
  );
  const fresh = [
    { text: `<${value}>`, window: before.window, hidden: before.hidden },
    {
      text: `</${value}>`,
      window: isAmongRows || isOutOfReach(page, target, after.anchor) ? undefined : after.window,
      hidden: isNoscript ? undefined : after.hidden,
    },
  ];
  return { old, fresh, anchors: [before.anchor, after.anchor], names: [value] };
}

/** The pieces once an element has lost its name. Its content stays, but may have to be spelled for another context. */
function retagged(page: Page, target: Node, freesNoscript: boolean) {
  const { from, to, tags } = extentOf(page, target, false);
  const isRaw = isHTML(target, ...RAW);
  const old = piecesOf(page).map((piece) => {
    const { token, text, start } = piece;
    if (start < from || start >= to) return piece;
    return {
      ...piece,
      hidden: freesNoscript ? undefined : piece.hidden,
      spellings: piece.spellings ?? (isRaw || target.namespaceURI !== HTML ? ESCAPES[text] : undefined),
      optional: piece.optional || (token.kind === "text" && (isBlank(piece) || isGuard(page, piece))),
      droppable: isStray(token) && !isOuter(token.name),
    };
  });
  const isEnd = (token) =>
    token === tags.end ||
    token === tags.rival ||
    token === target.endTag ||
    (token.kind === "end" && token.owners.includes(target));
  // An end tag that a copy used, or that may be another's, can stay or go.
  const endIsCertain = hasCertainEnd(target, tags);
  return { old, tags, isEnd: (token) => token !== tags.start && isEnd(token), endIsCertain };
}

function unwrapping(page: Page, { target }: Edit): Expectation {
  const { old, tags, isEnd, endIsCertain } = retagged(page, target, isHTML(target, "noscript"));
  const left = old.flatMap((piece) => {
    const { token } = piece;
    if (isPagePart(target)) return token.name === target.tagName ? { ...piece, optional: true } : piece;
    if (token === tags.start || (isEnd(token) && endIsCertain)) return [];
    return isEnd(token) ? { ...piece, optional: true } : piece;
  });
  return { old: left, fresh: [], anchors: [] };
}

function renaming(page: Page, { target, value }: Edit): Expectation {
  const { old, tags, isEnd, endIsCertain } = retagged(
    page,
    target,
    isHTML(target, "noscript") || value === "noscript",
  );
  const renamed = (text) => text.replace(/(?<=^<\/?)[^\s/>]+/, value);
  const pieces = old.map((piece) => {
    const { token, text } = piece;
    if (token === tags.start && !tags.doubtful) {
      // The slash of `<br/>` means nothing on an element with content.
      return {
        ...piece,
        text: renamed(text),
        spellings: [renamed(text).replace(/\s*\/>$/, ">")],
        droppable: false,
      };
    }
    if (isEnd(token) && endIsCertain) return { ...piece, text: renamed(text), hidden: undefined };
    const mayBeOwn =
      isEnd(token) || token === tags.start || (isPagePart(target) && token.name === target.tagName);
    return mayBeOwn ? { ...piece, spellings: [renamed(text)], optional: true, hidden: undefined } : piece;
  });
  const anchors = tags.doubtful ? [] : [tags.start];
  // An end tag that was omitted may be written under the new name, needed or not.
  const fresh = endIsCertain ? [] : [{ text: `</${value}>`, optional: true }];
  const ownTag = (tag) => tag.name === value && !tag.isEnd && anchors[0] === undefined;
  return { old: pieces, fresh, anchors, names: [value], ownTag };
}

/** Outside SVG and MathML a slash closes nothing, so `<mi/>` may move as `<mi></mi>`. */
const withEndTag = ({ text, owners }: Token) =>
  owners.flatMap(endTagForSlash).map(({ spellings: [end] }) => text.replace(/\s*\/>$/, ">") + end);

function moving(page: Page, { target, destination, placement }: Edit): Expectation {
  const { all, old, fateOf, isOwn, from, to } = cut(page, target, false);
  const marked = placeAt(page, all, destination, placement);
  // A stray tag that moves with the element cannot mark where that goes.
  const movesAlong = marked.anchor?.start > from && marked.anchor.start < to && isStray(marked.anchor);
  const place: typeof marked = movesAlong ? { hidden: undefined } : marked;
  const nodes = subtreeOf(target);
  const hasNoscript = nodes.some((node) => isHTML(node, "noscript"));
  const taken = all.filter((piece) => fateOf(piece) !== "stays");
  const fresh = taken.map((piece, index) => ({
    text: piece.text,
    respellings: piece.respellings,
    spellings:
      piece.token.kind === "text" ? ESCAPES[piece.text] : (piece.spellings ?? withEndTag(piece.token)),
    // Stray tags may be left behind, and the tags of the moved elements are settled by the tree.
    optional: fateOf(piece) === "either" || !isOwn(piece.token),
    joined: index > 0,
    window: place.window,
    hidden: hasNoscript ? undefined : place.hidden,
  }));
  const names = nodes.flatMap(({ tagName }) => tagName?.toLowerCase() ?? []);
  return { old, fresh, anchors: [place.anchor], names };
}

/** Whether a move asks for the place that its element has. */
function isInPlace({ target, destination, placement }: Edit) {
  if (destination === undefined) return false;
  const siblings = childrenOf(target.parentNode);
  const index = siblings.indexOf(target);
  return {
    beforeStart: siblings[index + 1] === destination,
    afterEnd: siblings[index - 1] === destination,
    afterStart: childrenOf(destination)[0] === target,
    beforeEnd: childrenOf(destination).at(-1) === target,
  }[placement];
}

const EXPECTATIONS = {
  ...Object.fromEntries(Object.keys(PLACEMENTS).map((method) => [method, insertion])),
  setInnerHTML: replacement,
  setOuterHTML: replacement,
  removeElement: removal,
  setAttribute: attributeChange,
  removeAttribute: attributeChange,
  setText: newText,
  wrapElement: wrapping,
  unwrapElement: unwrapping,
  renameElement: renaming,
  moveElement: moving,
};
export const METHODS = Object.keys(EXPECTATIONS);

/**
 * Whether the extras are end tags of new elements, without which the parser would ignore the end tag that follows.
 * That changes what the author's tag means, even at the end of a page, where the tree does not show it.
 */
function keepEndTagWorking(extras: Extra[], output: string, names: string[]) {
  if (!extras.every(({ now }) => names.some((name) => now === `</${name}>`))) return false;
  // The new element would take the author's own end tag.
  const tagsFrom = (at: number) => /^(?:<\/\w+>)*/.exec(output.slice(at))[0];
  const hasTwin = ({ at, now }: Extra) => output.endsWith(now, at) || tagsFrom(at + now.length).includes(now);
  if (extras.every(hasTwin)) return true;
  const plain = extras.reduceRight(
    (text, { at, now }) => text.slice(0, at) + text.slice(at + now.length),
    output,
  );
  const ignored = (source: string) => readSource(source).tokens.filter(isStray).length;
  return ignored(plain) > ignored(output);
}

/** The extras without each `</noscript>` that law 5 requires, since the source after it would be hidden otherwise. */
function exceptNoscriptEnds(extras: Extra[], output: string) {
  return extras.filter(({ at, now }) => {
    if (now !== "</noscript>") return true;
    const added = extras.filter((extra) => extra.at >= at).reduce((sum, extra) => sum + extra.now.length, 0);
    const rest = output.slice(at + now.length);
    const hidesRest = noscriptTest(output.slice(0, at) + rest)(at, at + 1);
    return !(at + added < output.length && hidesRest);
  });
}

/** The ways in which an edit can be judged. Each gives a fault, or undefined. */
export function judge(page: Page, given: Edit) {
  // New source has the page's first line end.
  const [lineEnd] = /\r\n?|\n/.exec(page.source) ?? ["\n"];
  const edit = { ...given, value: given.value?.replaceAll("\n", lineEnd) };
  const { old: pieces, fresh, anchors: marks, names = [], ownTag } = EXPECTATIONS[edit.method](page, edit);
  const anchors = marks.filter(Boolean);
  const old = pieces.map((piece) => {
    const { token } = piece;
    const wouldEnd =
      token.kind === "end" && isStray(token) && names.includes(token.name) && !isOuter(token.name);
    // `<svg/>` must lose its slash to have content.
    if (token === (edit.destination ?? edit.target).startTag && token.text.endsWith("/>") && !piece.accepts) {
      return { ...piece, spellings: [piece.text.replace(/\/>$/, ">"), piece.text.replace(/\s*\/>$/, ">")] };
    }
    return wouldEnd && !VOID.includes(token.name) && !anchors.includes(token)
      ? { ...piece, droppable: true }
      : piece;
  });
  const bodyTag = outerTags(page, "body", page.inNoscript).start;
  // Once the author has begun the body, a `<head>` or a `</head>` is no tag of the head.
  const isTooLate = ({ name, start }: Token) => name === "head" && start > bodyTag?.start;
  // White space before the body is dropped, so a text that begins with some needs a `<body>` before it.
  const mayLead = ({ kind, name }: Token) =>
    kind === "start" && name === "body" && edit.method === "setText" && /^\s/.test(edit.value);
  // A comment after `</body>` stays outside the body only if new text before it is followed by that tag again.
  const mayClose = ({ kind, name, start }: Token) =>
    kind === "end" &&
    name !== "head" &&
    edit.method === "setText" &&
    page.tokens.some((token) => token.start > start && token.owners.includes(edit.target)) &&
    page.tokens.some((token) => token.start > start && token.kind === "comment");
  // A `</body>` from before the author's `<body>` is not the end of what that begins.
  const isTooEarly = ({ kind, name, start }: Token) =>
    kind === "end" && name === "body" && start < bodyTag?.start;
  const written = new Set(
    old
      .filter(
        ({ token, optional }) =>
          isTag(token) && isOuter(token.name) && !optional && !token.enclosed && !page.hides(token),
      )
      .filter(({ token }) => !isTooLate(token) && !isTooEarly(token) && !mayLead(token) && !mayClose(token))
      .map(({ token }) => `${token.kind} ${token.name}`),
  );
  const known = new Set([...page.tokens.map(({ name }) => name), ...names]);
  // In SVG and MathML no name is void.
  const isForeign = (name: string) =>
    subtreeOf(page.root).some((node) => node.tagName === name && node.namespaceURI !== HTML);
  const isPossible = ({ isEnd, name }) =>
    isEnd ? !VOID.includes(name) || isForeign(name) : !FORMATTING.includes(name) || known.has(name);
  const mayAdd = (tag) => (isOmitted(tag, written) && isPossible(tag)) || ownTag?.(tag);
  const explain = (output, rules = {}) =>
    output === page.source && isInPlace(edit)
      ? { extras: [] }
      : align(old, fresh, output, { mayAdd, ...rules });
  const where = ({ stuck }, output) =>
    `${excerpt(page.source, stuck.input)} became ${excerpt(output, stuck.output)}`;
  const changed = (output) => {
    const result = explain(output);
    return result.stuck && `other source changed: ${where(result, output)}`;
  };

  return {
    hasWrittenPlace: anchors.length > 0,
    2(output: string) {
      const { extras } = explain(output);
      if (extras === undefined) return changed(output);
      // Which tags count as added can depend on where the new markup is taken to be.
      const { extras: atPlace = extras } = explain(output, { placed: true });
      // The start tag of a renamed element that had none is the edit's own markup.
      const isOwn = ({ now }: Extra) =>
        edit.method === "renameElement" && now === `<${edit.value}>` && ownTag(tagAt(now));
      const added = (list: Extra[]) => exceptNoscriptEnds(list, output).filter((extra) => !isOwn(extra));
      if (!areNeedless(added(extras), output) || !areNeedless(added(atPlace), output)) return undefined;
      if (keepEndTagWorking(extras, output, names)) return undefined;
      // Of two equal tags, either can be taken for the added one.
      const { extras: others } = explain(output, {
        mayAdd: (tag, at) => mayAdd(tag) && extras.every((extra) => extra.at !== at),
      });
      if (others?.length === extras.length && !areNeedless(others, output)) return undefined;
      return `the plain splice gives the same tree, without ${JSON.stringify(extras.map(({ was, now }) => now || `dropping ${was}`))}`;
    },
    4(output: string) {
      if (!explain(output, { placed: true }).stuck) return undefined;
      return (
        changed(output) ??
        `not at ${anchors.map(({ text, start }) => `${text} (offset ${start})`).join(" and ")}`
      );
    },
    5(output: string) {
      for (const scripting of [false, true]) {
        if (
          edit.value?.includes(INTRUDER) &&
          readSource(output, scripting).tokens.some(({ name }) => name === INTRUDER)
        ) {
          return `text became markup with scripting ${scripting ? "on" : "off"}`;
        }
      }
      const result = explain(output, { inNoscript: noscriptTest(output) });
      return (
        result.stuck && (changed(output) ?? `something entered or left a noscript: ${where(result, output)}`)
      );
    },
  };
}
