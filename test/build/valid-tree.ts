import fc from "fast-check";
import { namesIn, startState, TEXT } from "../../src/dtd/automaton.js";
import { DTD } from "../../src/dtd/index.js";

const dtd = DTD.get("html5");
const flow = namesIn(dtd.getElement("body"));
const phrasing = namesIn(dtd.getElement("p"));
const blocks = [...flow].filter((name) => !phrasing.has(name));

// Where a content model cannot say it, the DTD allows more than HTML does, and than a parser would keep.
const NOT_CHILDREN = { div: ["dt", "dd", "option", "optgroup"] };
const NOT_DESCENDANTS = {
  nobr: ["nobr"],
  select: ["select", "input", "keygen", "textarea", "selectedcontent"],
  option: ["select", "input", "keygen", "textarea"],
};
const LEFT_EMPTY = ["script", "svg:script", "template", "svg:metadata", "math:annotation-xml"];

/** An element that html5 allows in a body, in the shape of the markup view. `text` supplies its texts. */
export function validTree(text) {
  // Shrinking a walk of this many choices takes minutes, and the trees are small as they are.
  return fc.noShrink(fc.gen()).map((generate) => {
    const pick = (items) => items[generate(() => fc.noBias(fc.nat(items.length - 1)))];
    return grow("div", 4, ["plaintext"], { pick, text: () => generate(() => text) });
  });
}

function grow(key, depth, barredAbove, random) {
  const declaration = dtd.getElement(key);
  const names = namesIn(declaration);
  const isInline = names.has("span") && !names.has("p");
  const barred = [
    ...barredAbove,
    ...declaration.exclusions,
    ...(NOT_DESCENDANTS[key] ?? []),
    ...(isInline ? blocks : []),
  ];
  const fits = (child) => !barred.includes(child) && !NOT_CHILDREN[key]?.includes(child);

  const childNodes = [];
  let state = startState(declaration);
  // Once no more children are wanted, the walk takes what ends the model soonest.
  for (let wanted = depth <= 0 || LEFT_EMPTY.includes(key) ? 0 : 3; wanted > 0 || !state.canEnd; wanted--) {
    const elements = state.expected.filter((child) => child !== TEXT && fits(child));
    const ending = wanted > 0 ? [] : elements.filter((child) => state.next(child).canEnd);
    if (wanted > 0 && state.next(TEXT) && childNodes.at(-1)?.type !== "text" && random.pick([true, false])) {
      const text = declaration.content === "CDATA" ? random.text().replace(/[<\r]/g, "") : random.text();
      if (text !== "") childNodes.push({ type: "text", text });
      state = state.next(TEXT);
    } else if (elements.length > 0) {
      const choices = ending.length > 0 ? ending : elements;
      const child = depth < 0 ? choices[0] : random.pick(choices);
      childNodes.push(grow(child, depth - 1, barred, random));
      state = state.next(child);
    } else if (wanted <= 0) break;
  }

  const required = [...declaration.attributes.values()].filter(({ presence }) => presence === "required");
  const attributes = [
    ["class", random.text()],
    ...required.map(({ name, values }) => [name, values[0] ?? "x"]),
  ];
  return {
    type: "element",
    key,
    name: declaration.localName,
    namespace: declaration.namespace,
    attributes,
    childNodes,
  };
}
