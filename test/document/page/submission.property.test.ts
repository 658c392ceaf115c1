import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { SHOWN, useBrowserPage } from "../../support/browser-page.js";
import { describeWithChromium } from "../../support/chromium.js";
import { runs } from "../../support/runs.js";

const pick = (text) => fc.constantFrom(...text.split("|"));
const entriesOf = (html) => HTMLDocument.parse(html).forms[0].entries.join(" ");

describe("a form's entries", () => {
  it("have the values that a browser fills in", () => {
    const html = `<form><input type=range name=r><input type=color name=c><input type=hidden name=_charset_>
      <input name=t dirname=d><input type=date name=e value=2023-02-29>`;
    expect(entriesOf(html)).toBe("r,50 c,#000000 _charset_,UTF-8 t, d,ltr e,");
  });

  it("follow the standard for dirname, in lower case and not for a button", () => {
    expect(entriesOf("<form dir=RTL><input name=a dirname=d><input type=submit name=b dirname=e>")).toBe(
      "a, d,rtl",
    );
  });

  it("follow the standard for dirname in a bdi, which takes the direction of its text", () => {
    expect(entriesOf("<form><bdi>שלום<input name=a dirname=d>")).toBe("a, d,rtl");
    expect(entriesOf("<form dir=rtl><bdi>x<input name=a dirname=d>")).toBe("a, d,ltr");
  });

  const UNKNOWN = expect.objectContaining({ code: "unknown-value" });

  it.each([
    ...[
      "Canvas",
      "ButtonFace",
      "rgb(calc(1 + 2) 3 4)",
      "color-mix(in srgb, red, blue)",
      "rgb(from red r g 9)",
    ],
    ...["color(rec2020 1 0 0)", "light-dark(red, blue)", "r\\65 d", "red/**/", "hsl(9 150 30)"],
  ])("are refused with the colour %s, and all else can be read", (color) => {
    const doc = HTMLDocument.parse(`<form><input type=color name=c value="${color}"><input value=a>`);
    const [form] = doc.forms;
    expect(() => form.entries).toThrow(UNKNOWN);
    expect(() => form.controls[0].value).toThrow(UNKNOWN);
    expect(form.controls[1].value).toBe("a");
    expect(doc.querySelectorAll("input:valid:not(:in-range, :placeholder-shown)")).toHaveLength(2);
    expect(doc.toHTML({ format: "pretty" })).toContain(color);
  });

  it.each([
    ["<textarea name=t wrap=hard cols=5>", "aaa aaa"],
    ["<textarea name=t wrap=PHYSICAL>", "a".repeat(21)],
    ["<textarea name=t wrap=hard cols=5>", "漢字漢字"],
    ["<textarea name=t wrap=hard style='width: 1em'>", "a a"],
    ["<link rel=StyleSheet href=a.css><textarea name=t wrap=hard>", "a a"],
  ])("are refused where %s might wrap %s", (tag, text) => {
    const [form] = HTMLDocument.parse(`<form>${tag}${text}</textarea>`).forms;
    expect(() => form.entries).toThrow(UNKNOWN);
    expect(form.controls[0].value).toBe(text);
  });

  it("have the text of a textarea that adds no line ends", () => {
    expect(entriesOf("<form><textarea name=t wrap=hard cols=3>a a\nb</textarea>")).toBe("t,a a\nb");
    expect(entriesOf("<form><textarea name=t wrap=hard style></textarea>")).toBe("t,");
    expect(entriesOf("<form><textarea name=t cols=1>a a</textarea>")).toBe("t,a a");
    expect(entriesOf("<form><textarea name=t cols=1 wrap=hard disabled>a a</textarea>")).toBe("");
  });

  it("do not end at text that looks like an end tag", () => {
    expect(entriesOf('<div><form></div><input name=a value="</form>"><input name=b>')).toBe("a,</form> b,");
  });
});

it("a pattern that could take for ever is refused", () => {
  const invalid = (pattern) =>
    HTMLDocument.parse(`<input pattern=${pattern} value=${"a".repeat(60)}!>`).querySelectorAll(":invalid");
  for (const pattern of ["(a+)+", "a*".repeat(30)])
    expect(() => invalid(pattern)).toThrow(expect.objectContaining({ code: "costly-pattern" }));
  expect(invalid("a+")).toHaveLength(1);
});

const NUMBERS = "|0|1|-3|7|.5|0.1|0.3|2.50|010|99.9|250|1.|+1| 1|1e999|x";
const TEXTS = "|a|ab1| a&#10;b |&nbsp;a|1 שלום|a@b.c| a@b , c@d |a@-b|a@é.fr|é@a|http://a/| x:y |//a";
const VALUES = {
  number: NUMBERS,
  range: NUMBERS,
  date: "|2024-02-29|2023-02-29|2024-03-07|0000-01-01|0001-01-01|02020-01-01|275760-09-14|2024-1-1",
  month: "|2024-02|2024-13|2024-00|1969-12|2025-03|24-01",
  week: "|2020-W53|2021-W53|2021-W01|2021-W00|1969-W08|2021-w01|275760-W38",
  time: "|10:00|23:59:59|10:00:00.5|02:30:00|24:00|10:00:00.1234|1:00",
  "datetime-local":
    "|2020-01-01 10:00:00|2020-01-01T10:00:10.100|02020-01-02T00:00|2020-01-01T10:07:00.000|2020-01-01t10:00",
  color:
    "|#ABC|#abcd|#A1b2C3| #a1b2c380 |#abcde|a1b2c3|Red|darkred|rebeccapurple|nope|transparent|rgb(1, 2, 300)|" +
    "rgba(10% 20% 30% / .5)|hsl(200 60% 40%)|hsla(-0.2turn, 100%, 70%, 1)|rgb(1,2)|" +
    "OKLCH(70% 0.1 200)|oklch(.7 .4 30deg / none)|oklab(.5 25% -.1)|lab(50 20 30)|lab(0 50 0)|lch(50% 40 1turn)|" +
    "hwb(120 20% 40%)|hwb(0 90 60)|color(srgb 1 .2 none)|color(srgb-linear 10% .6 2)|color(display-p3 1 .5 0)|" +
    "rgb(1 2 3|rgb(10%20%40%)|rgb(1%, 2, 3)|rgb(1 2 3 4)|rgb(1deg 2 3)|rgb(none,2,3)|hsl(120,50,50)|hsl(9% 9% 9%)|" +
    "lab(50, 20, 30)|var(--x)|currentcolor|{{ color }}",
  ...Object.fromEntries(
    "text tel url EMAIL password hidden checkbox radio file reset image chec\u212Abox"
      .split(" ")
      .map((type) => [type, TEXTS]),
  ),
};

const maybe = (name, values) =>
  fc.option(
    pick(values).map((value) => ` ${name}="${value}"`),
    { freq: 2, nil: "" },
  );
const flags = fc
  .array(
    pick("required|required|readonly|disabled|multiple|checked|placeholder=p|dirname=d|dir=auto|dir=rtl"),
    {
      maxLength: 3,
    },
  )
  .map((names) => names.map((name) => ` ${name}`).join(""));
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const input = fc
  .constantFrom(...Object.entries(VALUES))
  .chain(([type, values]) =>
    joined(
      fc.constant(`<input type=${type}`),
      pick(" name=a| name=a| name=b|"),
      ...["value", "min", "max"].map((name) => maybe(name, values)),
      maybe("step", "2|0.1|7|0|ANY|1.5"),
      maybe("pattern", "[a-z]+|.*\\d|(|"),
      flags,
      fc.constant(">"),
    ),
  );
const other = fc.oneof(
  joined(
    pick("<select name=s|<select name=s size=2"),
    flags,
    pick("><option>|><option value=''>a<option selected>b|><optgroup><option>|>|><option disabled>a"),
    fc.constant("</select>"),
  ),
  joined(fc.constant("<textarea name=t"), flags, pick("></textarea>|>שלום</textarea>")),
  pick(
    "<button></button>|<button readonly></button>|<input type=submit name=go>|<input name=q dirname=d>|<button command=a></button>|<input type=radio name=r>|<input type=radio name=r required>|" +
      "<input type=radio name=r checked>|<output></output>|<progress></progress>|<fieldset>|<fieldset disabled>|" +
      "</fieldset>|<div dir=rtl>|<div dir=auto>|<bdi>|שלום|a|</div>|<datalist>|</datalist>",
  ),
);
const nesting = pick(
  "<form>|<form>|</form>|</FORM x>|<div>|</div>|<table>|<tr>|<td>|</table>|<input name=a>|<input name=b>|" +
    "<input type=hidden name=c value='</form>'>|<!--</form>-->|<textarea name=t></form></textarea>|<p title='<!--'>|" +
    "<template></form><form></template>|<svg><form></form></svg>|<svg></form></svg>|<style></form></style>|" +
    "<svg><![CDATA[</form>]]></svg>|</div title='</form>'>|<input name=d form=no>|<b>|</b>|<p>",
);

const STATES = "required optional valid invalid in-range out-of-range default indeterminate placeholder-shown"
  .split(" ")
  .concat("read-write", "dir(rtl)");

describeWithChromium("forms in Chromium", () => {
  const run = useBrowserPage();
  const READ = `([pages, states, inFrame]) => (${SHOWN})("", (frame) => pages.map((html) => {
    const doc = inFrame ? frame : new DOMParser().parseFromString(html, "text/html");
    if (inFrame) {
      doc.open();
      doc.write(html);
      doc.close();
    }
    return {
      values: [...doc.querySelectorAll("input, select, textarea, button, output")].map((e) => e.value),
      states: [...doc.querySelectorAll("body *")].map((e) => states.filter((s) => e.matches(":" + s)).join()),
      entries: [...doc.forms].map((form) => [...new FormData(form)].filter(([, v]) => typeof v === "string")),
    };
  }))`;

  /** A frame is slow, but only there does Chromium keep the controls of a form that was cut short. */
  async function compare(pages, { inFrame = true } = {}) {
    const expected = await run(READ, [pages, STATES, inFrame]);
    for (const [index, html] of pages.entries()) {
      const doc = HTMLDocument.parse(html);
      const statesOf = (element) => STATES.filter((state) => element.matches(`:${state}`)).join();
      const found = {
        values: doc.controls.map(({ value }) => value),
        states: doc.querySelectorAll("body *").map(statesOf),
        entries: doc.forms.map(({ entries }) => entries),
      };
      expect(found, html).toEqual(expected[index]);
    }
  }
  const sample = (item, maxLength, count) =>
    fc
      .sample(fc.array(item, { minLength: 1, maxLength }), runs(count))
      .map((items) => `<div><form>${items.join("")}`);

  it("give each type of input the same value and states", () =>
    compare(sample(input, 1, 1000), { inFrame: false }));

  it("relate controls to one another alike", () =>
    // For `dirname` alone, Chromium passes over a `bdi` that has no `dir`. The standard does not, nor its own `:dir()`.
    compare(sample(other, 6, 500).map((html) => html.replace(/<bdi>(?=.*dirname)/g, "<bdi dir=auto>"))));

  it("lose the controls that a repair moves", () =>
    compare([
      "<div><form></div><b><p><input name=a></b><input name=b>",
      "<b><div><span><form></span><input name=a></b><input name=b>",
      "<b><div><table><form><tr><td><input name=a></table></b><input name=b>",
      "<b><div><table><form></table><input name=a></b><input name=b>",
      "<table><form><tr><td><a><div><input name=a></a><input name=b>",
      "<table><form><b><tr><input name=a></table>",
      "<b><div><table><form></table></b><input name=a>",
      "<form id=f><div><table><td></form></table></div><div><form></div><input name=a>",
      "<div><form></div><template><table></template><input name=a>",
    ]));

  it("own the same controls, however they are nested", () =>
    compare(sample(nesting, 10, 500).map((html) => html.replace("<form>", "<form></div>"))));
});
