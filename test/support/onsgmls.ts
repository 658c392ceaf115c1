import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "../../src/parser/index.js";
import { CATALOG } from "./real-dtds.js";

export const hasOnsgmls = spawnSync("onsgmls", ["--version"], { input: "" }).error === undefined;

function addText(events, text) {
  if (events.at(-1)?.[0] === "-") events[events.length - 1] += text;
  else events.push(`-${text}`);
}

const unescaped = (text) =>
  text.replace(/\\(\||n|\\|[0-7]{3}|#\d+;)/g, (_, code) => {
    if (code[0] === "#") return String.fromCodePoint(Number.parseInt(code.slice(1), 10));
    // Under its declaration for XML, OpenSP reports the start of each line too.
    return { "|": "", "012": "", n: "\n", "\\": "\\" }[code] ?? String.fromCharCode(Number.parseInt(code, 8));
  });

/** The sets of ISO entities spell their characters by name. */
const SDATA = { "[amp   ]": "&", "[lt    ]": "<", "[gt    ]": ">" };

/** What OpenSP makes of a document: its complaints, and its elements, attributes and text as a flat list. */
export function onsgmls(text, { declaration, prolog, xml = false } = {}) {
  // DocBook's declaration turns tag omission off, although its DTD has the flags.
  const preamble = [declaration, prolog].map((path) => (path ? readFileSync(path, "latin1") : "")).join("");
  const { stdout, stderr } = spawnSync("onsgmls", ["-c", CATALOG, ...(xml ? ["-wxml"] : [])], {
    input: preamble.replace(/OMITTAG\s+NO/, xml ? "$&" : "OMITTAG YES") + text,
    encoding: "utf8",
    env: { ...process.env, SP_CHARSET_FIXED: "YES", SP_ENCODING: "UTF-8" },
  });
  const fold = (name) => (xml ? name : name.toLowerCase());
  const events = [];
  let attributes = [];
  for (const line of stdout.split("\n")) {
    const rest = unescaped(line.slice(1)).replace(/\[\w+ +\]/g, (name) => SDATA[name] ?? name);
    if (line[0] === "A") {
      const [, name, type, value] = /^(\S+) (\S+) ?(.*)$/s.exec(rest);
      if (type !== "IMPLIED") attributes.push(`${fold(name)}=${type === "CDATA" ? value : fold(value)}`);
    } else if (line[0] === "(") {
      events.push(`(${fold(rest)}`, ...attributes.sort());
      attributes = [];
    } else if (line[0] === ")") events.push(`)${fold(rest)}`);
    else if (line[0] === "-") addText(events, rest);
  }
  const errors = stderr
    .split("\n")
    .filter((line) => /:[EXQ]: /.test(line) || (xml && /<OSFD>.*:W: (?!SGML declaration)/.test(line)));
  return { events, errors };
}

/** Our reading in the same form. OpenSP folds the case of all tokens, and we only that of enumerated values. */
export function eventsOf(text, options) {
  const events = [];
  const { dtd } = options;
  const handleStartTag = ({ name, attributes }) => {
    const isToken = (key) =>
      dtd?.syntax === "sgml" && dtd.getElement(name)?.attributes.get(key)?.type !== "CDATA";
    events.push(
      `(${name}`,
      ...[...attributes].map(([key, value]) => `${key}=${isToken(key) ? value.toLowerCase() : value}`).sort(),
    );
  };
  const handleEndTag = ({ name }) => events.push(`)${name}`);
  parse(text, { handleStartTag, handleEndTag, handleText: (data) => addText(events, data) }, options);
  return events;
}
