// A DocBook manual as people write one: prose with inline markup, lists, listings and tables, and few end tags.
const WORDS = `the parser reads each element of a document and checks it against its content model so that
  an author may leave out tags which follow from their place while every tool still sees one tree`.split(
  /\s+/,
);

/** The same numbers on every run. */
function numbers() {
  let state = 1;
  return (below) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % below;
  };
}

function writer() {
  const below = numbers();
  const words = (count) => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(" ");
  const several = (most, make) => Array.from({ length: 1 + below(most) }, (_, index) => make(index)).join("");
  const phrases = [
    () => `<emphasis>${words(2)}</emphasis>`,
    () => `<filename class=directory>/etc/${words(1)}</filename>`,
    () => `<ulink url="https://example.org/${words(1)}?a=1&amp;b=2">${words(3)}</ulink>`,
    () => `<xref linkend="c0">`,
    () => `<literal>&lt;${words(1)}&gt;</>`,
    () => `&mdash; ${words(2)}`,
    () => words(3),
    () => words(3),
  ];
  const para = () =>
    `<para>\n${several(6, () => `${words(8)} ${phrases[below(phrases.length)]()}.\n`)}</para>\n`;
  const row = () => `<row><entry>${words(1)}<entry align=right>${below(1000)}<entry>${words(5)}\n`;
  const blocks = [
    para,
    para,
    para,
    () => `<itemizedlist>\n${several(5, () => `  <listitem><para>${words(10)}\n`)}</itemizedlist>\n`,
    () =>
      `<programlisting><![ CDATA [\n${several(6, () => `if (a < b && ${words(1)}) next();\n`)}]]></programlisting>\n`,
    () => `<informaltable><tgroup cols=3><tbody>\n${several(8, row)}</informaltable>\n`,
  ];
  const section = (id) =>
    `<sect1 id="${id}"><title>${words(4)}</title>\n${several(12, () => blocks[below(blocks.length)]())}\n`;
  return (id) =>
    `<chapter id="${id}"><title>${words(3)}</title>\n${several(10, (index) => section(`${id}-s${index}`))}</chapter>\n`;
}

/**
 * A valid document of at least `size` characters, with what it takes to read it from Debian's `docbook`:
 * `loadDTD(dtdPath, { catalogs: [catalog] })`, or `onsgmls -c catalog declaration file`.
 */
export function sgmlInput(size = 5_000_000) {
  const chapter = writer();
  let text = '<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook V4.5//EN">\n<book>\n';
  for (let index = 0; text.length < size; index++) text += chapter(`c${index}`);
  return {
    text: `${text}</book>\n`,
    dtdPath: "/usr/share/sgml/docbook/dtd/4.5/docbook.dtd",
    catalog: "/etc/sgml/catalog",
    // DocBook's own SGML declaration forbids leaving out tags.
    declaration: "/usr/share/sgml/declaration/opensp-implied.dcl",
  };
}
