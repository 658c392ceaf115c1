import {
  type CascadeOptions,
  type Form,
  type FormControl,
  type FormOption,
  HTMLDocument,
  type ImageMap,
  type Link,
  type LinkedSheet,
  type MapArea,
  type RadioGroup,
  type StyleDeclaration,
  type StyleRule,
  type StyleSheet,
} from "tagwright";
import { found, same } from "./same.js";

const doc = HTMLDocument.parse(
  `<base href=/docs/><link rel=stylesheet href=a.css media=print>
   <style>@media (min-width: 1px) { form { color: red !important } }</style>
   <form name=order action=send method=post><input type=radio name=size value=m checked>
   <select name=to><optgroup label=South><option value=r>Rome</select></form>
   <img usemap=#rooms><map name=rooms><area shape=circle coords=5,5,2 href=hall alt=Hall></map>`,
  { baseURL: "https://example.com/" },
);
same(
  [doc.baseURL, doc.base, doc.resolveURL("../a")],
  ["https://example.com/", "https://example.com/docs/", "https://example.com/a"],
);

const form: Form = found(doc.forms[0]);
same(
  [form.name, form.action, form.method, form.element.name],
  ["order", "https://example.com/docs/send", "post", "form"],
);
same(form.entries, [
  ["size", "m"],
  ["to", "r"],
]);
const radio: FormControl = found(doc.controls[0]);
same(
  [radio.type, radio.name, radio.value, radio.checked, radio.disabled, radio.element.name, radio.form?.name],
  ["radio", "size", "m", true, false, "input", "form"],
);
const group: RadioGroup = found(form.radioGroups[0]);
same([group.name, group.value, group.buttons.length], ["size", "m", 1]);
const option: FormOption = found(form.controls[1]?.options[0]);
same(
  [option.value, option.label, option.group, option.selected, option.disabled, option.element.name],
  ["r", "Rome", "South", true, false, "option"],
);

const sheet: StyleSheet = doc.styleSheet;
const linked: LinkedSheet = found(sheet.links[0]);
same([linked.href, linked.media, linked.element.name], ["https://example.com/docs/a.css", "print", "link"]);
const rule: StyleRule = found(sheet.rules[0]);
same(
  [rule.selector, rule.conditions, rule.declarations.length, rule.element.name],
  ["form", ["@media (min-width: 1px)"], 1, "style"],
);
const cascade: CascadeOptions = { holds: (condition) => condition.includes("min-width") };
const color: StyleDeclaration = found(sheet.declarationsFor(form.element, cascade).get("color"));
same([color.property, color.value, color.important, color.rule.selector], ["color", "red", true, "form"]);

const map: ImageMap = found(doc.getImageMap(found(doc.querySelector("img"))));
same([map.name, map.element.name, map.areas.length, doc.imageMaps.length], ["rooms", "map", 1, 1]);
const area: MapArea = found(map.areaAt(5, 6));
same(
  [area.shape, area.coords, area.href, area.alt, area.element.name],
  ["circle", [5, 5, 2], "https://example.com/docs/hall", "Hall", "area"],
);

const frames = HTMLDocument.parse("<frameset><frame name=main src='a.html'></frameset>");
const link: Link = { href: "b.html", target: "main" };
same(frames.followLink(link)?.outerHTML, "<frame name=main src='b.html'>");
