import fc from "fast-check";

const PIECES = [
  ...["<Icon/>", "<Card>x</Card>", "<head>"],
  ...["x", " ", "\n", "{{ a }}", "{# <b> #}", "<!-- {{ c }} -->", "<br>", "<script>{{ s }}</script>"],
  ...['<a href="{{ u("x") }}">y</a>', "<img {% if i %}hidden{% endif %}>", "{% raw %}<i>r</i>{% endraw %}"],
  ...[
    "<div>",
    "</div>",
    "<p>",
    "</p>",
    "<li>",
    "<b>",
    "</b>",
    "<table>",
    "<tr>",
    "<td>",
    "</table>",
    "</body>",
  ],
];

/** Blocks that are well nested, around tags that need not be. */
export const { template } = fc.letrec((tie) => ({
  template: fc.array(tie("part"), { maxLength: 5, size: "max" }).map((parts) => parts.join("")),
  part: fc.oneof(
    { maxDepth: 2 },
    { weight: 5, arbitrary: fc.constantFrom(...PIECES) },
    tie("template").map((inner) => `<div>${inner}</div>`),
    tie("template").map((inner) => `{% for a in b %}${inner}{% endfor %}`),
    fc.tuple(tie("template"), tie("template")).map(([a, b]) => `{% if a %}${a}{% else %}${b}{% endif %}`),
  ),
}));
