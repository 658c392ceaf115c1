import { readFileSync } from "node:fs";
import { DTD } from "tagwright";
import {
  type Attributes,
  type AttributeValue,
  type Child,
  type CodeChild,
  type Content,
  chunks,
  compileTemplate,
  defineTags,
  type ElementChild,
  generateTags,
  html,
  indent,
  lazy,
  type Markup,
  type MarkupOf,
  type Optional,
  type Raw,
  raw,
  type Tags,
  type Template,
  tags,
} from "tagwright/build";
import { same } from "./same.js";

const { b, li, script, ul }: Tags = tags;
interface ItemAttributes extends Attributes {
  readonly title?: Optional<AttributeValue>;
}
const attributes: ItemAttributes = { title: '"' };
const child: Child<"b"> = ["a & ", b(1), null];
const item: MarkupOf<"li"> = li({ title: attributes.title }, child);
const items: ElementChild<"li"> = [item, false];
const list: Markup = ul(items);
same(list.toString(), '<ul><li title="&quot;">a &amp; <b>1</b></li></ul>');
same(indent(ul(li("a")), { dtd: "html5" }).trimEnd(), "<ul>\n  <li>a</li>\n</ul>");

const code: Raw = raw("1<2");
const body: CodeChild = [code];
same(String(script(body)), "<script>1<2</script>");
same(String(tags["user-card"]({ "data-id": 7 })), '<user-card data-id="7"></user-card>');
const content: Content = lazy(() => ["a", b("c")]);
same([...chunks(content, 4)].join(""), "a<b>c</b>");
same(String(html`<input value=${"<a>"} disabled=${false}>${"&"}`), '<input value="&lt;a&gt;">&amp;');
const template: Template = compileTemplate("<i>{{user.name}}</i>");
same([template.names, String(template({ user: { name: "<" } }))], [["user.name"], "<i>&lt;</i>"]);

// The modules in written/ call `defineTags` as the release did.
same(generateTags(DTD.parse("<!ELEMENT memo (#PCDATA)>")).includes(defineTags.name), true);

const report = readFileSync("api/tagwright-build.api.md", "utf8");
const names = [...report.matchAll(/^ {4}readonly "?([\w:-]+)"?: .*MarkupOf</gm)].map(([, name]) => name);
same([names.length, names.filter((name) => typeof tags[name as keyof Tags] !== "function")], [248, []]);

export const mistakes = () => [
  // @ts-expect-error A list holds no text.
  ul("text"),
  // @ts-expect-error There is no such attribute.
  b({ clas: "x" }),
];
