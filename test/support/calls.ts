import { TextParser } from "../../src/parser/driver/text-parser.js";

/** Every callback for some chunks of text, as plain data. Adjacent pieces of one text are joined. */
export function callsOf(chunks, options = {}) {
  const calls = [];
  const tag = (type) => (each) => calls.push({ type, ...each, attributes: [...each.attributes] });
  let range;
  const parser = new TextParser(
    {
      handleStartTag: tag("start"),
      handleEndTag: tag("end"),
      handleSimpleTag: tag("simple"),
      handleSourceRange(start, end) {
        range = { start, end };
      },
      handleText(text) {
        const last = calls.at(-1);
        if (last?.type === "text" && last.end === range.start)
          Object.assign(last, { text: last.text + text, end: range.end });
        else calls.push({ type: "text", text, ...range });
      },
      handleComment: (text) => calls.push({ type: "comment", text, ...range }),
      handleDoctype: (doctype) => calls.push({ type: "doctype", ...doctype }),
      handleTitle: (text) => calls.push({ type: "title", text }),
      handleError: (error) => calls.push({ type: "error", error }),
      handleMove: ({ type, target }) => calls.push({ type: "move", move: type, target: target?.serial }),
      handleEndOfLineString: (eol) => calls.push({ type: "eol", eol }),
      flush: () => calls.push({ type: "flush" }),
    },
    options,
  );
  for (const chunk of [chunks].flat()) parser.write(chunk);
  parser.end();
  return calls;
}

/** The tags and texts on one line, with implied tags in brackets: `[html] p "a" [/p]`. */
export function outline(input, options = {}) {
  return callsOf(input, options)
    .flatMap(({ type, name, implied, text, move }) => {
      if (type === "text") return JSON.stringify(text);
      if (type === "move") return `{${move}}`;
      if (type === "comment") return "#comment";
      if (name === undefined || type === "doctype") return [];
      const tag = type === "end" ? `/${name}` : type === "simple" ? `${name}/` : name;
      return implied ? `[${tag}]` : tag;
    })
    .join(" ");
}

export const faultsOf = (input, options = {}) => callsOf(input, options).flatMap(({ error }) => error ?? []);
