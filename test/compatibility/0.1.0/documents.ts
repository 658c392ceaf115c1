import {
  type AttributeRange,
  BlockElement,
  type ChangeListener,
  type CommentNode,
  type Content,
  type DoctypeNode,
  type DocumentEvent,
  type DocumentOptions,
  type EditTarget,
  type Format,
  GapBuffer,
  HTMLDocument,
  type HTMLReader,
  InlineElement,
  type InstructionNode,
  type Mark,
  type Marks,
  MarkupElement,
  type MarkupInput,
  type MarkupNode,
  type ParentNode,
  type Parser,
  type Placement,
  type Position,
  parse,
  RunElement,
  type SourceRange,
  type TagAction,
  type TagHandler,
  type TextMatch,
  type TextNode,
  type Visitor,
  type WriteOptions,
} from "tagwright";
import { tags } from "tagwright/build";
import { found, same } from "./same.js";

const SOURCE = "<!DOCTYPE html><!--c--><title>T</title>\n<P id=a>one <b class='x'>two</b></P>";
const doc = HTMLDocument.parse(Buffer.from(SOURCE), { encoding: "utf-8" });
same([doc.toHTML(), doc.toString(), Buffer.from(doc.toBytes()).toString()], [SOURCE, SOURCE, SOURCE]);
same(
  [doc.type, doc.encoding, doc.title, doc.dtd.name, doc.parentNode],
  ["document", "utf-8", "T", "html5", null],
);
same(
  [doc.head?.name, doc.body?.implied, doc.root.name, doc.additionalComments],
  ["head", true, "html", ["c"]],
);
same(
  [doc.diagnostics, doc.validate(), doc.getText(), doc.length, doc.toText()],
  [[], [], "one two\n", 8, "one two"],
);

const doctype: DoctypeNode = found(doc.doctype);
same(
  [doctype.type, doctype.name, doctype.publicId, doctype.systemId, doctype.mode],
  ["doctype", "html", "", "", "no-quirks"],
);
const nodes: readonly MarkupNode[] = doc.childNodes;
same(
  [doc.firstChild === doctype, doc.lastChild === nodes[2], doctype.nextSibling === nodes[1]],
  [true, true, true],
);
same(
  nodes.filter((node): node is CommentNode => node.type === "comment").map(({ text }) => text),
  ["c"],
);
const sgml = HTMLDocument.parseFragment("<?pi>", { dtd: "html32" }).childNodes;
same(
  sgml.filter((node): node is InstructionNode => node.type === "instruction").map(({ text }) => text),
  ["pi"],
);

const p: MarkupElement = found(doc.getElement("a"));
const b = found(doc.getElement(p, "class", "x"));
const text: TextNode = found(p.firstChild?.type === "text" ? p.firstChild : null);
const parent: ParentNode = found(b.parentNode);
same(
  [parent === p, p.lastChild === b, b.previousSibling === text, b.document === doc, b.isConnected],
  [true, true, true, true, true],
);
same(
  [
    p instanceof MarkupElement,
    p instanceof BlockElement,
    b instanceof InlineElement,
    b instanceof BlockElement,
  ],
  [true, true, true, false],
);
same(
  [text.text, p.textContent, p.innerHTML, b.outerHTML, p.toText()],
  ["one ", "one two", "one <b class='x'>two</b>", "<b class='x'>two</b>", "one two"],
);
same(
  [b.getAttribute("class"), b.hasAttribute("id"), b.attributes.size, b.startOffset, b.endOffset],
  ["x", false, 1, 4, 7],
);
same(
  [b.matches("p > .x"), b.closest("p") === p, p.querySelector("b") === b, p.querySelectorAll("*").length],
  [true, true, true, 1],
);
same([doc.querySelectorAll("p, b").length, [...doc.getIterator("b")].length], [2, 1]);
same(
  ["li", "em"].map((name) => doc.getInsertable(p, b).includes(name)),
  [false, true],
);
const formats: Format[] = ["normalized", "pretty"];
same(
  formats.map((format) => b.toHTML({ format } satisfies WriteOptions).trim()),
  ['<b class="x">two</b>', '<b class="x">two</b>'],
);
same(b.toHTML({ format: "xml" }), '<b xmlns="http://www.w3.org/1999/xhtml" class="x">two</b>');

const spelled = (range: SourceRange | null): string => SOURCE.slice(found(range).start, found(range).end);
const attribute: AttributeRange = found(b.getAttributeRange("class"));
same([p.startTagRange, p.endTagRange, attribute, attribute.value, doc.getSourceRange(4, 2)].map(spelled), [
  "<P id=a>",
  "</P>",
  "class='x'",
  "x",
  "tw",
]);
const { line, column, endLine, endColumn } = p.sourceRange;
same([line, column, endLine, endColumn, doc.getTextOffset(SOURCE.indexOf("two"))], [2, 1, 2, 37, 4]);

const run: RunElement = doc.getCharacterElement(5);
same(
  [run instanceof RunElement, run.type, run.name, run.text, run.startOffset, run.endOffset],
  [true, "run", "content", "two", 4, 7],
);
same(
  [run.marks[0] === b, run.node === b.firstChild, run.parent === p, run.document === doc, run.isConnected],
  [true, true, true, true, true],
);
same([doc.getParagraphElement(5) === p, p.parent?.name, p.children.length], [true, "body", 3]);
const match: TextMatch = found(doc.findText(/e (t)/, 1));
same(
  [match.offset, match.length, match.text, match.captures, doc.findAllText("o").length],
  [2, 3, "e t", ["t"], 2],
);

const seen: string[] = [];
const visitor: Visitor = {
  enter: (node) => seen.push(node.type),
  leave: (element) => seen.push(`/${element.name}`),
};
p.walk(visitor);
doc.walk({ enter: (node) => (node.type === "element" ? "stop" : seen.push(node.type)) });
same(seen.splice(0), ["text", "element", "text", "/b", "doctype", "comment"]);

function edited(edit: (doc: HTMLDocument, p: MarkupElement, b: MarkupElement) => unknown): string {
  const doc = HTMLDocument.parseFragment("<p id=a>x<b>y</b></p>");
  edit(doc, found(doc.querySelector("p")), found(doc.querySelector("b")));
  return doc.toHTML();
}
const markup: MarkupInput = tags.br();
const placement: Placement = "afterStart";
const mark: Mark = { name: "a", attributes: { href: "/" } };
const marks: Marks = { i: true, b: false };
same(
  edited((doc, _, b) => doc.insertBeforeStart(b, markup)),
  "<p id=a>x<br><b>y</b></p>",
);
same(
  edited((doc, _, b) => doc.insertAfterStart(b, "<br>")),
  "<p id=a>x<b><br>y</b></p>",
);
same(
  edited((doc, _, b) => doc.insertBeforeEnd(b, "<br>")),
  "<p id=a>x<b>y<br></b></p>",
);
same(
  edited((doc, _, b) => doc.insertAfterEnd(b, "<br>")),
  "<p id=a>x<b>y</b><br></p>",
);
same(
  edited((doc, p) => doc.setInnerHTML(p, "<br>")),
  "<p id=a><br></p>",
);
same(
  edited((doc, _, b) => doc.setOuterHTML(b, "<br>")),
  "<p id=a>x<br></p>",
);
same(
  edited((doc) => doc.insertHTML(1, "<br>")),
  "<p id=a>x<br><b>y</b></p>",
);
same(
  edited((doc, _, b: EditTarget) => doc.removeElement(b)),
  "<p id=a>x</p>",
);
same(
  edited((doc, p) => doc.setText(p, "<")),
  "<p id=a>&lt;</p>",
);
same(
  edited((doc, p) => doc.setAttribute(p, "lang", "en")),
  '<p id=a lang="en">x<b>y</b></p>',
);
same(
  edited((doc, p) => doc.removeAttribute(p, "id")),
  "<p>x<b>y</b></p>",
);
same(
  edited((doc, _, b) => doc.renameElement(b, "i")),
  "<p id=a>x<i>y</i></p>",
);
same(
  edited((doc, _, b) => doc.wrapElement(b, "i")),
  "<p id=a>x<i><b>y</b></i></p>",
);
same(
  edited((doc, _, b) => doc.unwrapElement(b)),
  "<p id=a>xy</p>",
);
same(
  edited((doc, p, b) => doc.moveElement(b, p, placement)),
  "<p id=a><b>y</b>x</p>",
);
same(
  edited((doc, p, b) => doc.cloneElement(b, p, placement)),
  "<p id=a><b>y</b>x<b>y</b></p>",
);
same(
  edited((doc) => doc.insertString(0, "z", [mark])),
  '<p id=a><a href="/">z</a>x<b>y</b></p>',
);
same(
  edited((doc) => doc.remove(0, 1)),
  "<p id=a><b>y</b></p>",
);
same(
  edited((doc) => doc.replace(1, 1, "z")),
  "<p id=a>x<b>z</b></p>",
);
same(
  edited((doc) => doc.setCharacterAttributes(0, 2, marks, false)),
  "<p id=a><i>xy</i></p>",
);
same(
  edited((doc) => doc.setParagraphAttributes(0, 1, { lang: "en" }, true)),
  '<p lang="en">x<b>y</b></p>',
);

const listener: ChangeListener = ({ cause, type, offset, length, text, elements, document }: DocumentEvent) =>
  seen.push(`${cause} ${type} ${offset}+${length} ${text} ${Array.isArray(elements) && document === doc}`);
const position: Position = doc.createPosition(4);
doc.addChangeListener(listener);
same(
  doc.transaction(() => doc.insertString(1, "zz") ?? 7),
  7,
);
same([position.offset, doc.canUndo, doc.undo(), position.offset, doc.canRedo], [6, true, true, 4, true]);
doc.removeChangeListener(listener);
same([doc.redo(), doc.getText(0, 5)], [true, "ozzne"]);
same(seen.splice(0), ["edit insert 1+2 zz true", "undo remove 1+2 zz true"]);

const buffer: Content = new GapBuffer("abc");
buffer.insertString(1, "xy");
buffer.remove(0, 1);
same(buffer.getString(0, buffer.length), "xybc");

const parser: Parser = (input, callback, options) => {
  seen.push("parser");
  parse(input, callback, options);
};
const content = new GapBuffer();
const options: DocumentOptions = {
  content,
  parser,
  history: false,
  preservesUnknownTags: false,
  tokenThreshold: 1,
};
class Page extends HTMLDocument {}
const page: Page = await Page.load(["<p><blurb>a", "</blurb>"], options);
page.insertString(0, "b");
same(
  [page instanceof Page, page.toHTML(), page.canUndo, content.getString(0, 2), seen.splice(0)[0]],
  [true, "<p>ba", false, "ba", "parser"],
);
same((await new HTMLDocument().load(new Blob(["<p>a"]).stream())).toHTML(), "<p>a");

const blank = new HTMLDocument();
const action: TagAction = "hidden";
const handler: TagHandler = {
  action,
  start: ({ name }) => seen.push(name),
  end: ({ name }) => seen.push(`/${name}`),
};
const reader: HTMLReader = blank.getReader();
reader.registerTag("x-note", handler);
blank.registerTag("x-icon", "special");
parse("<p>a<x-note>b</x-note><x-icon>c</x-icon>", reader);
same([blank.getText(), seen], ["a\ufffc\n", ["x-note", "/x-note"]]);
