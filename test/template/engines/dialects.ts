// How each language spells the parts of a generated template. With `trim`, code swallows the white space beside it.
// The data are the conditions `a` and `b`, the list `rows` and the string `word`.

const TRICKY = "<i title='x'>";

const jinjaTag = (code, trim) => (trim ? `{%- ${code} -%}` : `{% ${code} %}`);
const mustache = (code, trim) => (trim ? `{{~${code}~}}` : `{{${code}}}`);
const scriptlet = (code, trim) => (trim ? `<%_ ${code} _%>` : `<% ${code} %>`);

const choiceOf = (open, otherwise, close) => (yes, no) =>
  open + yes + (no === null ? "" : otherwise + no) + close;

export const dialects = {
  jinja: {
    outputs: ["{{ word }}", "{{- word -}}", `{{ "${TRICKY}" }}`, '{{ "}}" | length }}', "{{ 2 > 1 }}"],
    silent: ['{# <a href="x"> #}', "{% set n = '<p>' %}", "{%- set n = 1 -%}"],
    verbatim: (content) => `{% raw %}${content}{% endraw %}`,
    choice: (name, trim) =>
      choiceOf(jinjaTag(`if ${name} and 2 > 1`, trim), jinjaTag("else", trim), jinjaTag("endif", trim)),
    loop: (content, trim) => jinjaTag("for row in rows", trim) + content + jinjaTag("endfor", trim),
  },
  handlebars: {
    outputs: [
      "{{@root.word}}",
      "{{~@root.word~}}",
      "{{{@root.word}}}",
      `{{echo "${TRICKY}"}}`,
      '{{echo "}}"}}',
    ],
    silent: ['{{!-- <a href="x"> }} --}}', "{{! <p> }}", "{{~! it's ~}}"],
    verbatim: (content) => `{{{{verbatim}}}}${content}{{{{/verbatim}}}}`,
    choice: (name, trim) =>
      choiceOf(mustache(`#if @root.${name}`, trim), mustache("else", trim), mustache("/if", trim)),
    loop: (content, trim) => mustache("#each @root.rows", trim) + content + mustache("/each", trim),
  },
  ejs: {
    outputs: ["<%= word %>", "<%- word -%>", `<%= "${TRICKY}" %>`, '<%= "}" %>', "<%= 2 > 1 %>"],
    silent: ['<%# <a href="x"> %>', "<% /* { <p> */ %>", "<%_ var n = '{' _%>"],
    choice: (name, trim) =>
      choiceOf(scriptlet(`if (${name} && 2 > 1) {`, trim), scriptlet("} else {", trim), scriptlet("}", trim)),
    loop: (content, trim) => scriptlet("rows.forEach((row) => {", trim) + content + scriptlet("})", trim),
  },
  php: {
    outputs: ["<?= $word ?>", '<?php echo ["k" => $word]["k"]; ?>', `<?= htmlspecialchars("?>${TRICKY}") ?>`],
    silent: ['<?php /* ?> <a href="x"> */ ?>', "<?php // it's <p> ?>", "<?php $n = <<<END\n?><p>{\nEND;\n?>"],
    choice: (name, braces) =>
      braces
        ? choiceOf(`<?php if ($${name} && 2 > 1) { ?>`, "<?php } else { ?>", "<?php } ?>")
        : choiceOf(`<?php if ($${name}): ?>`, "<?php else: ?>", "<?php endif; ?>"),
    loop: (content, braces) =>
      braces
        ? `<?php foreach ($rows as $row) { ?>${content}<?php } ?>`
        : `<?php foreach ($rows as $row): ?>${content}<?php endforeach ?>`,
  },
  vue: {
    compiled: true,
    outputs: ["{{ word }}", `{{ "${TRICKY}" }}`, "{{ 1<2 }}"],
    silent: ['<!-- <a href="x"> -->'],
    bound: [':title="word"', ":title=\"2 > 1 ? '<p>' : ''\""],
    between: ['@click="() => 1"', ':hidden="a"', 'v-bind="{ lang: word }"'],
    verbatim: (content) => `<div v-pre>${content}</div>`,
    choice: (name) =>
      choiceOf(`<template v-if="${name} && 2 > 1">`, "</template><template v-else>", "</template>"),
    loop: (content) => `<template v-for="row in rows">${content}</template>`,
    file: (content) => `<template>${content}</template>\n<script>export default { name: "<a>" };</script>\n`,
  },
  svelte: {
    compiled: true,
    outputs: ["{word}", `{"${TRICKY}"}`, '{"}"}', "{1<2}", "{`}`}"],
    silent: ['<!-- <a href="x"> { -->'],
    bound: ["title={word}", "title={2 > 1 ? '<p>' : ''}", 'title="t {word}"', 'title="t{"x"}"'],
    between: ["onclick={() => 1}", "hidden={a}", "{...{ lang: word }}"],
    choice: (name) => choiceOf(`{#if ${name} && 2 > 1}`, "{:else}", "{/if}"),
    loop: (content) => `{#each rows as row}${content}{/each}`,
    file: (content) => `<script>let { a, b, rows, word } = $props();</script>\n${content}`,
  },
};
