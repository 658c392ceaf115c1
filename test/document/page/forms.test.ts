import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { SHOWN, useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";
import { pages } from "../../support/pages.js";

const ORDER = `<form id=f name=order action=send method=POST>
  <input name=who value="A&#10;B"><input type=Checkbox name=gift checked><input type=checkbox name=no>
  <input type=radio name=size value=s checked><input type=radio name=size value=m checked>
  <select name=to><option disabled>-<optgroup label=EU><option> Paris  1 <option value=r label=Roma>Rome</select>
  <select name=with multiple><option selected>a<option>b<option selected>c</select>
  <fieldset disabled><legend><input name=on></legend><input name=off></fieldset>
  <textarea name=note>\nhi\n</textarea><button name=go>Go</button>
</form><input name=far form=f><input type=radio name=size checked>`;

const BROKEN = [
  "<table><form id=a><tr><td><input name=1><!--</form>--><input name=2></tr></form></table><input name=3>",
  "<div><form id=a></div><input name=1></form><input name=2><form id=b><input name=3 form=nope>",
];

describe("forms", () => {
  const doc = HTMLDocument.parse(ORDER, { baseURL: "https://example.com/shop/" });
  const [form] = doc.forms;

  it("say where they go and what they would send", () => {
    expect(form).toMatchObject({ name: "order", action: "https://example.com/shop/send", method: "post" });
    expect(String(new URLSearchParams(form.entries))).toBe(
      "who=AB&gift=on&size=m&to=Paris+1&with=a&with=c&on=&note=hi%0A&far=",
    );
  });

  it("have options", () => {
    expect(form.controls.find(({ name }) => name === "to").options).toMatchObject([
      { value: "-", group: null, selected: false, disabled: true },
      { value: "Paris 1", label: "Paris 1", group: "EU", selected: true },
      { value: "r", label: "Roma", selected: false },
    ]);
  });

  it("have radio groups, each with one button checked", () => {
    expect(form.radioGroups).toMatchObject([
      { name: "size", value: "m", buttons: [{ checked: false }, { checked: true }] },
    ]);
    expect(doc.controls.at(-1)).toMatchObject({ form: null, checked: true });
  });

  it("keep their controls when broken nesting ends them early", () => {
    const names = (html) =>
      HTMLDocument.parse(html).forms.map(({ controls }) => controls.map(({ name }) => name));
    expect(BROKEN.map(names)).toEqual([[["1", "2"]], [["1"], []]]);
  });

  it("are read again after an edit", () => {
    const own = HTMLDocument.parse("<form><input name=q>");
    own.setAttribute(own.controls[0].element, "value", "x");
    expect(own.forms[0].entries).toEqual([["q", "x"]]);
  });
});

describeWithChromium("controls in Chromium", () => {
  const run = useBrowserPage();
  const READ = `(html) => (${SHOWN})(html, (doc) => {
    const all = Document.prototype.querySelectorAll.bind(doc);
    return [...all("input, select, textarea, button, output")].map((e) =>
      [e.type, e.name, e.value, e.matches(":checked"), e.matches(":disabled"), [...all("form")].indexOf(e.form),
        [...(e.options ?? [])].map((option) => [option.value, option.label, option.selected])]);
  })`;

  it("are the same", async () => {
    const real = pages.filter((_, index) => index % 16 === 0).map(({ text }) => text());
    for (const html of [ORDER, ...BROKEN, ...real]) {
      const { controls, forms } = HTMLDocument.parse(html);
      const read = controls.map(({ type, name, value, checked, disabled, form, options }) => [
        ...[type, name, value, checked, disabled],
        forms.findIndex(({ element }) => element === form),
        options.map((option) => [option.value, option.label, option.selected]),
      ]);
      expect(read).toEqual(await run(READ, html));
    }
  }, 120_000);
});
