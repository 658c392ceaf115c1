import { readFileSync } from "node:fs";
import {
  type AttributeDeclaration,
  type AttributeOptions,
  type AttributeType,
  type ContentModel,
  type DeclaredContent,
  DTD,
  DTDBuilder,
  type DTDBuilderOptions,
  DTDError,
  DTDExplorer,
  type DTDLimits,
  type DTDOptions,
  type DTDWarning,
  type ElementDeclaration,
  type ElementOptions,
  type EntityDeclaration,
  type GrammarPath,
  type NotationDeclaration,
  type Occurrence,
  type PathOptions,
  type PathStep,
  type ResolvedEntity,
  type Resolver,
  type Syntax,
} from "tagwright";
import { found, same, thrown } from "./same.js";

const items: ResolvedEntity = { location: "items.mod", text: "<!ELEMENT item - O (#PCDATA) -(list)>" };
const resolve: Resolver = (_publicId, systemId, _base) => (systemId === "items" ? items : null);
const limits: DTDLimits = {
  allGroupSize: 9,
  entityDepth: 9,
  entityExpansion: 9999,
  groupDepth: 9,
  modelSize: 99,
};
const syntax: Syntax = "sgml";
const options: DTDOptions = { name: "list", root: "list", syntax, resolve, limits };
const dtd = DTD.parse(
  `<!SHORTREF map "x" logo>
   <!ELEMENT list O O (item+, end?) +(mark)> <!ELEMENT (end | mark) - O EMPTY>
   <!ENTITY % items SYSTEM "items"> %items;
   <!ATTLIST item state (open | done) open>
   <!NOTATION png PUBLIC "image/png" "viewer"> <!ENTITY logo PUBLIC "Logo" "logo.png" NDATA png>`,
  options,
);
same([dtd.name, dtd.root, dtd.syntax], ["list", "list", "sgml"]);
same(
  dtd.elements.map(({ name }) => name),
  ["list", "end", "mark", "item"],
);
same(DTD.parse(dtd.toString()).elements.length, 4);

const list: ElementDeclaration = found(dtd.getElement("LIST"));
same(
  [list.omitStart, list.omitEnd, list.inclusions, dtd.getElement("item")?.exclusions],
  [true, true, ["mark"], ["list"]],
);
const occurrence: Occurrence = "+";
const content: ContentModel = {
  type: "sequence",
  occurrence: "",
  items: [
    { type: "element", name: "item", occurrence },
    { type: "element", name: "end", occurrence: "?" },
  ],
};
same(list.content, content);
const empty: DeclaredContent = "EMPTY";
same(dtd.getElement("end")?.content, empty);
const type: AttributeType = "ENUMERATION";
const state: AttributeDeclaration = found(dtd.getElement("item")?.attributes.get("state"));
same(
  [state.name, state.type, state.values, state.presence, state.defaultValue],
  ["state", type, ["open", "done"], "default", "open"],
);
const logo: EntityDeclaration = found(dtd.getEntity("logo"));
same(
  [logo.type, logo.notation, logo.publicId, logo.systemId, logo.text],
  ["ndata", "png", "Logo", "logo.png", undefined],
);
const png: NotationDeclaration = found(dtd.getNotation("png"));
same([png.name, png.publicId, png.systemId], ["png", "image/png", "viewer"]);
same([dtd.entities, dtd.notations], [[logo], [png]]);
const warning: DTDWarning = found(dtd.warnings[0]);
same(
  [warning.code, warning.source, warning.line, warning.column, warning.message.includes("SHORTREF")],
  ["unsupported-feature", "list", 1, 1, true],
);

const error = thrown(DTDError, () => DTD.parse("<!ELEMENT a - - (b, c | d)>", { name: "my.dtd" }));
same(
  [error.name, error.code, error.source, error.line, error.column],
  ["DTDError", "syntax-error", "my.dtd", 1, 23],
);
same(error.message, `my.dtd:1:23: ${error.reason}`);

DTD.register("list", dtd.extend('<!ENTITY more "text">'));
same(DTD.get("list").getEntity("more")?.text, "text");
for (const name of ["html5", "html401-strict", "html401-transitional", "html401-frameset", "html32"]) {
  const text = readFileSync(new URL(import.meta.resolve(`tagwright/dtds/${name}.dtd`)), "utf8");
  same([DTD.names().includes(name), DTD.get(name).root, DTD.parse(text).root], [true, "html", "html"]);
}
const link = found(DTD.get().getElement("a", "http://www.w3.org/2000/svg"));
same([link.name, link.localName, link.namespace], ["svg:a", "a", "http://www.w3.org/2000/svg"]);

const settings: DTDBuilderOptions = { base: dtd, name: "shelf", root: "shelf", syntax, limits };
const shelf: ElementOptions = {
  content: "(list*)",
  omitStart: false,
  omitEnd: true,
  inclusions: ["end"],
  exclusions: ["mark"],
};
const side: AttributeOptions = { type, values: ["left", "right"], presence: "default", defaultValue: "left" };
const built = new DTDBuilder(settings)
  .defineElement("shelf", shelf)
  .defineAttributes("shelf", { side })
  .defineEntity("one", "<item>", { markup: true })
  .build();
same(
  [built.root, built.getElement("shelf")?.attributes.get("side")?.defaultValue, built.getEntity("one")?.type],
  ["shelf", "left", "text"],
);

const explorer = new DTDExplorer(dtd);
same([explorer.dtd === dtd, explorer.root, explorer.nonLeafElements], [true, "list", ["list"]]);
same(explorer.leafElements, ["end", "mark", "item"]);
same([explorer.childrenOf("list"), explorer.parentsOf("item")], [["end", "mark", "item"], ["list"]]);
same(explorer.attributesOf("item"), [state]);
const bounds: PathOptions = {
  from: "list",
  maxDepth: 2,
  attributes: true,
  filter: ({ path }) => !path.endsWith("mark"),
};
const paths: GrammarPath[] = [...explorer.paths(bounds)];
same(
  paths.map(({ path }) => path),
  ["list", "list/item", "list/item/@state", "list/end"],
);
const step: PathStep = found(paths[1]?.steps.at(-1));
same(
  [step.type, step.name, step.min, step.max, paths[1]?.recursive],
  ["element", "item", 1, Infinity, false],
);
