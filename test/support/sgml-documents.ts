import fc from "fast-check";
import { namesIn, TEXT } from "../../src/dtd/automaton.js";
import { DTD } from "../../src/dtd/index.js";

const WORDS = [
  "a",
  "two words",
  " padded ",
  "\n",
  "\n",
  "\n\n",
  "1 &lt; 2",
  "&amp;",
  "&#65;",
  "&amp\n",
  "x > y",
];
const SGML_WORDS = [
  "Fish & Chips",
  "a < b",
  "<![ CDATA [<a>&b\n]]>",
  "<![ IGNORE [<a><![[]]>]]>",
  "<![[\nin\n]]>",
  "<![ RCDATA [<&amp;]]>",
];
const ASIDES = ["<!-- note -->", "<?aside?>"];
const SPACES = ["", "", "", "\n", "\n  "];
const VALUES = ["v", "Two words", "a&amp;b", " line\nbreak\t", "", "&#65;", "1>0"];

/** The real DTDs have few omissible start tags and no entities that hold markup. */
const REPORT = `<!DOCTYPE report [
  <!ENTITY amp CDATA "&#38;"> <!ENTITY lt CDATA "&#60;">
  <!ENTITY plain "\nplain &amp; simple\n"> <!ENTITY marked "a<note>b</note>\n<!-- c -->&plain;">
  <!ELEMENT report  O O (front, part+, back?) +(note)>
  <!ELEMENT front   O O (title, (author & date?))>
  <!ELEMENT (title|author|date) O O (#PCDATA)>
  <!ELEMENT note    - - (#PCDATA) -- onsgmls loses a line end before an inclusion whose end it implies -->
  <!ELEMENT part    O O (title, para+, part*)>
  <!ELEMENT para    O O (#PCDATA|em|list|rule|code)*>
  <!ELEMENT em      - O (#PCDATA|em)* -(list)>
  <!ELEMENT list    - O (item+)>
  <!ELEMENT item    O O (para+)>
  <!ELEMENT rule    - O EMPTY>
  <!ELEMENT code    - O RCDATA>
  <!ELEMENT back    - O (title, #PCDATA)>
  <!ATTLIST (part|para) id ID #IMPLIED kind (plain|fancy) plain see IDREFS #IMPLIED>
]>`;

const report = DTD.parse(REPORT);
export const sparseDTD = { name: "a DTD that needs few tags", dtd: () => report, doctype: REPORT };

/** The fewest elements that each element can be written with. */
function sizesOf(dtd) {
  const sizes = new Map();
  const sizeOf = (model) => {
    if (typeof model === "string" || model.type === "text" || "?*".includes(model.occurrence || "!"))
      return 0;
    return needOf(model);
  };
  const needOf = (model) => {
    if (model.type === "text") return 0;
    if (model.type === "element") return sizes.get(model.name) ?? Infinity;
    const parts = model.items.map(sizeOf);
    return model.type === "choice" ? Math.min(...parts) : parts.reduce((sum, part) => sum + part, 0);
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const { name, content } of dtd.elements) {
      const size = 1 + sizeOf(content);
      if (size >= (sizes.get(name) ?? Infinity)) continue;
      sizes.set(name, size);
      changed = true;
    }
  }
  return { sizeOf, needOf };
}

/** Writes one document, taking each decision from a list of numbers, so that fast-check can shrink it. */
class Writer {
  tokens = [];
  ids = 0;
  at = 0;

  constructor(dtd, sizes, numbers) {
    Object.assign(this, { dtd, ...sizes, numbers, xml: dtd.syntax === "xml" });
  }

  /** Once the numbers have run out this is 0, which always means the least that will do. */
  below(count) {
    return (this.numbers[this.at++] ?? 0) % count;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  add(type, text) {
    if (text !== "") this.tokens.push({ type, text });
  }

  element(name, exceptions) {
    const declaration = this.dtd.getElement(name);
    const { content, omitStart, omitEnd } = declaration;
    const written = this.xml || this.below(2) ? name : name.toUpperCase();
    const attributes = [...declaration.attributes.values()]
      .map((attribute) => this.attribute(attribute))
      .join("");
    const closes = content === "EMPTY" && this.xml ? this.pick(["/>", `></${name}>`]) : ">";
    if (!omitStart || attributes !== "" || this.below(6) < 5)
      this.add("start", `<${written}${attributes}${closes}`);
    if (content === "EMPTY") return;
    if (content === "CDATA" || content === "RCDATA") this.add("text", this.pick(["", "\na < b &amp; <c>\n"]));
    else if (content !== "ANY") {
      const inner = {
        included: [...exceptions.included, ...declaration.inclusions],
        excluded: [...exceptions.excluded, ...declaration.exclusions],
        mixed: namesIn(declaration).has(TEXT),
      };
      this.model(content, inner);
      this.between(inner);
    }
    if (!omitEnd || this.below(3) === 0)
      this.add("end", !this.xml && this.below(12) === 11 ? "</>" : `</${written}>`);
  }

  model(model, exceptions) {
    if (model.type === "text") {
      const words = [...WORDS, ...ASIDES, ...(this.xml ? ["<![CDATA[<a>&b\n]]>"] : SGML_WORDS)];
      if (this.dtd === report) words.push("&plain;", "&plain\n", "&marked;");
      for (let count = this.below(4); count > 0; count--)
        this.add("text", this.pick(words).replace(this.xml ? "&amp\n" : "\0", "&gt;"));
      return;
    }
    const least = "?*".includes(model.occurrence || "!") ? 0 : 1;
    const more = { "": 1, "?": 2, "*": 4, "+": 3 }[model.occurrence];
    const fits = (item) => this.needOf(item) < Infinity && !exceptions.excluded.includes(item.name);
    for (let count = least + (fits(model) ? this.below(more) : 0); count > 0; count--) {
      if (model.type === "element") {
        this.between(exceptions);
        this.element(model.name, exceptions);
      } else if (model.type === "choice") {
        const items = model.items.filter(fits).sort((a, b) => this.sizeOf(a) - this.sizeOf(b));
        const text = items.find((item) => item.type === "text");
        if (items.length > 0) this.model(text && this.below(2) ? text : this.pick(items), exceptions);
      } else {
        const items = model.type === "all" && this.below(2) ? model.items.toReversed() : model.items;
        for (const item of items) this.model(item, exceptions);
      }
    }
  }

  between(exceptions) {
    if (!exceptions.mixed) this.add("space", this.pick(SPACES));
    const included = exceptions.included.filter((name) => !exceptions.excluded.includes(name));
    if (included.length > 0 && this.below(8) === 7) this.element(this.pick(included), exceptions);
    else if (this.below(16) === 15) this.add("aside", this.pick(ASIDES));
  }

  attribute({ name, type, values, presence, defaultValue }) {
    const possible = !/ENTIT|NOTATION/.test(type) && presence !== "conref";
    if (
      presence !== "required" &&
      (!possible || (type.startsWith("IDREF") && this.ids === 0) || this.below(24) < 23)
    )
      return "";
    let value = defaultValue;
    if (presence !== "fixed") {
      if (values.length > 0) value = this.pick(values);
      else if (type === "ID") value = `id${this.ids++}`;
      else if (type.startsWith("IDREF")) value = "id0";
      else if (type === "CDATA") value = this.pick(VALUES);
      else value = type.startsWith("NU") ? this.pick(["1", " 42 "]) : this.pick(["en", " Word\n"]);
    }
    const forms = [`${name}="${value}"`, `${name} = '${value}'`];
    if (!this.xml && /^\w+$/.test(value)) forms.push(`${name.toUpperCase()}=${value}`);
    if (!this.xml && values.length > 0) forms.push(value, value.toUpperCase());
    return ` ${this.pick(forms)}`;
  }
}

/**
 * Documents of a DTD as lists of `{ type, text }`, with omissible tags dropped at random. Most are valid, but a
 * tag whose flag says `O` cannot be dropped everywhere.
 */
export function documentsOf(dtd, root = dtd.root, decisions = 1500) {
  const sizes = sizesOf(dtd);
  return fc.array(fc.noBias(fc.nat(719_999)), { maxLength: decisions, size: "max" }).map((numbers) => {
    const writer = new Writer(dtd, sizes, numbers);
    writer.element(root, { included: [], excluded: [] });
    return writer.tokens;
  });
}

export const spell = (tokens) => tokens.map(({ text }) => text).join("");

/** Functions that do one kind of damage to a document's tokens. */
export function damagesOf(dtd) {
  const inserted = fc.oneof(
    fc.constantFrom("stray text", "<nosuch>", "&nosuch;", "]]>", "<!-- a -- b -->", "<![CDATA[", "\n"),
    fc.constantFrom(...dtd.elements.flatMap(({ name }) => [`<${name}>`, `</${name}>`])),
  );
  const attribute = fc.constantFrom(
    'nosuch="1"',
    "nosuch",
    'id="id0"',
    'id="1"',
    'dir="up"',
    'lang="a b"',
    "id=a?b",
    'id="x" id="y"',
  );
  const changes = fc.oneof(
    fc.constant(() => []),
    fc.constant((text) => [text, text]),
    inserted.map((extra) => (text) => [text, extra]),
    attribute.map((extra) => (text) => [text.replace(/^<[\w.]+/, `$& ${extra}`)]),
    fc.constant((text) => [text.replace(/^(<\w+) [^>]*[^/]>$/, "$1>")]),
  );
  return fc.tuple(fc.noBias(fc.nat()), changes).map(
    ([place, change]) =>
      (tokens) =>
        tokens.flatMap((token, index) =>
          index === place % tokens.length ? change(token.text).map((text) => ({ text })) : token,
        ),
  );
}
