// Generates templates that render valid HTML whichever branches are taken. Each element has its own `data-k`.

import fc from "fast-check";

/** A template, and the key and name of each of its elements. */
export const templatesIn = (dialect) =>
  fc.array(fc.nat(9999), { minLength: 150, maxLength: 150 }).map((choices) => write(dialect, choices));

function write(dialect, choices) {
  const { compiled } = dialect;
  const elements = [];
  let next = 0;
  // Once the choices have run out, the first option is taken, which is always a leaf.
  const pick = (options) => options[(choices[next++] ?? 0) % options.length];
  const any = (...makers) => pick(makers)();
  const flag = () => pick([false, false, true]);
  const some = (make) => Array.from({ length: pick([1, 2, 3]) }, () => make() + pick(["", "", " ", "\n"])).join("");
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
      ? pick(['title="t"', ...dialect.bound])
      : any(
          () => 'title="t &amp; u"',
          () => `title="t${output()}/u"`,
          () => `title='${output()}'`,
          () => `title=${dialect.outputs[0]}`,
          () => `title="t ${choice("x", "y")}"`,
          () => `${choice(' title="x"', ' title="y"')} dir=ltr`,
        );
  const between = () =>
    compiled
      ? pick(dialect.between)
      : any(
          () => choice(" hidden "),
          () => choice(' lang="en" ', " lang='fr' "),
          () => `data-${dialect.outputs[0]}="1"`,
          () => dialect.outputs[0],
          silent,
        );
  const start = (name, extra = "") => {
    const key = String(elements.length);
    elements.push({ key, name });
    const parts = [`data-k="${key}"`, extra, flag() ? "" : title(), flag() ? between() : ""];
    return `<${name} ${parts.filter((part) => part !== "").join(" ")}>`;
  };
  const pair = (name, content) => `${start(name)}${content()}</${name}>`;
  const omitting = (name, content) => (compiled || !flag() ? pair(name, content) : start(name) + content());

  const text = () => any(() => pick(["one", "two three", "a &lt; b", "it's"]), output);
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

  const content = pair("main", () => some(() => flow(2)));
  if (compiled) return { source: dialect.file(content), elements };
  if (flag()) return { source: content, elements };
  const head = pair("head", () => controlled(() => start("meta")) + pair("title", text) + silent());
  return { source: `<!DOCTYPE html>\n<html>${head}\n${pair("body", () => content)}</html>`, elements };
}
