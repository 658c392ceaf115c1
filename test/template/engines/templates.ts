// Generates templates that render valid HTML whichever branches are taken. Each element has its own `data-k`.

import fc from "fast-check";

/** A template, and the key and name of each of its elements. */
export const templatesIn = (dialect) =>
  fc.array(fc.nat(9999), { minLength: 200, maxLength: 200 }).map((choices) => write(dialect, choices));

function write(dialect, choices) {
  const { compiled } = dialect;
  const elements = [];
  let next = 0;
  // Once the choices have run out, the first option is taken, which is always a leaf.
  const pick = (options) => options[(choices[next++] ?? 0) % options.length];
  const any = (...makers) => pick(makers)();
  const flag = () => pick([false, false, true]);
  const some = (make) =>
    Array.from({ length: pick([1, 2, 3]) }, () => make() + pick(["", "", " ", "\n"])).join("");
  const output = () => pick(dialect.outputs);
  const silent = () => pick(dialect.silent);
  const choice = (yes, no = null) => dialect.choice(pick(["a", "b"]), flag())(yes, no);
  const controlled = (make) =>
    any(
      make,
      make,
      make,
      () => choice(make()),
      () => choice(make(), make()),
      () => dialect.loop(make(), flag()),
      () => silent() + make(),
    );

  const title = () =>
    compiled
      ? pick(['title="t"', 'title="t &amp; u"', "title='t'", pick(dialect.bound)])
      : any(
          () => 'title="t &amp; u"',
          () => `title="t${output()}/u"`,
          () => `title='${output()}'`,
          () => `title=${dialect.outputs[0]} dir="ltr"`,
          () => `title="t ${choice("x", "y")}"`,
          () => `dir="ltr" ${choice(' title="x"', ' title="y"')} translate="no"`,
        );
  const between = () =>
    compiled
      ? pick(dialect.between)
      : any(
          () => choice(' hidden="" '),
          () => choice(' lang="en" ', " lang='fr' "),
          () => `data-${dialect.outputs[0]}="1"`,
          () => `${dialect.outputs[0]} rev="r"`,
          silent,
        );
  const start = (name, extra = "") => {
    const key = String(elements.length);
    elements.push({ key, name, chained: extra !== "" });
    const parts = [extra, flag() ? "" : title(), flag() ? between() : ""];
    parts.splice(pick([0, 0, 0, 2, 3]), 0, `data-k="${key}"`);
    const written = parts.filter((part) => part !== "");
    // Code that swallows white space must have a quote before it.
    if (!/^[a-z:@]/.test(written[0])) written.unshift('id="i"');
    return `<${name} ${written.join(" ")}>`;
  };
  const pair = (name, content) => `${start(name)}${content()}</${name}>`;
  const omitting = (name, content) => (compiled || !flag() ? pair(name, content) : start(name) + content());

  const text = () => any(() => pick(["one", "one", "two three", "a &lt; b", "it's"]), output);
  const phrase = () =>
    controlled(() =>
      any(
        text,
        () => start("img"),
        () => pair("a", () => some(text)),
        () => pair(pick(["span", "b"]), () => controlled(text)),
      ),
    );
  const row = (depth) => omitting("tr", () => controlled(() => omitting("td", () => flow(depth))));
  const rows = (depth) => some(() => controlled(() => row(depth)));
  const verbatim = () => {
    const key = String(elements.length);
    elements.push({ key, name: "span" });
    return dialect.verbatim(`<span data-k="${key}" title="{{ t }}">{{ shown }}</span>`);
  };
  const chain = (depth) =>
    `${start("div", 'v-if="a"')}${flow(depth)}</div>${start("div", "v-else")}${flow(depth)}</div>`;
  const acrossBranches = (depth) =>
    any(
      () => `${choice(start("div"), start("div"))}${flow(depth)}</div>`,
      () => `${start("div")}${flow(depth)}${choice(`${text()}</div>`, `</div>${text()}`)}`,
      () => {
        const when = dialect.choice(pick(["a", "b"]), false);
        return when(start("section"), null) + flow(depth) + when("</section>", null);
      },
      () => {
        const when = dialect.choice(pick(["a", "b"]), false);
        return when(start("a"), start("span")) + text() + when("</a>", "</span>");
      },
      () => {
        const when = dialect.choice(pick(["a", "b"]), false);
        return `${when(start("div"), null)}${when("", start("div"))}${flow(depth)}</div>`;
      },
      () => `${choice(start("div"), choice(start("div"), start("div")))}${flow(depth)}</div>`,
      () => `${start("div")}${flow(depth)}${choice(`</div>${start("div")}`)}${flow(depth)}</div>`,
      () => `${start("div")}${dialect.loop(`${text()}</div>${start("div")}`, flag())}${flow(depth)}</div>`,
      () => {
        const when = dialect.choice(pick(["a", "b"]), false);
        return when(start("div"), null) + pair("div", () => flow(depth)) + when("</div>", null);
      },
    );
  const onServer = (depth) =>
    any(
      () => acrossBranches(depth),
      () => acrossBranches(depth),
      () => `${start("script")}let s = "${output()}"; ${choice("f(1 < 2);")}</script>`,
      () => `<!-- <a> ${output()} -->`,
      () => pair("textarea", () => controlled(text)),
      () => pair("select", () => some(() => controlled(() => omitting("option", text)))),
    );
  const block = (depth) =>
    any(
      phrase,
      () => pair("p", () => some(phrase)),
      () => pair("div", () => some(() => flow(depth))),
      () => pair("ul", () => some(() => controlled(() => omitting("li", () => flow(depth))))),
      () => pair("table", () => (compiled || flag() ? pair("tbody", () => rows(depth)) : rows(depth))),
      () => (dialect.verbatim && flag() ? verbatim() : phrase()),
      () => (!compiled ? onServer(depth) : dialect.verbatim ? chain(depth) : phrase()),
      () => (compiled ? phrase() : onServer(depth)),
    );
  const flow = (depth) => (depth === 0 ? phrase() : controlled(() => block(depth - 1)));

  const tangled = () => pair("div", () => some(() => controlled(() => acrossBranches(pick([0, 1])))));
  const content = pair("main", !compiled && flag() ? tangled : () => some(() => flow(2)));
  if (compiled) return { source: dialect.file(content), elements };
  if (flag()) return { source: content, elements };
  const head = pair("head", () => controlled(() => start("meta")) + pair("title", text) + silent());
  return { source: `<!DOCTYPE html>\n<html>${head}\n${pair("body", () => content)}</html>`, elements };
}
