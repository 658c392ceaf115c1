import { describe, expect, it } from "vitest";
import { events, parse } from "../../src/parser/index.js";

const collapsed = (input) => [...events(input, { whitespace: "collapse" })];
const texts = (input) => collapsed(input).filter((event) => event.type === "text");

describe('whitespace: "collapse"', () => {
  it.each([
    ["<b>blah <i> <strike> foo", ["blah ", "foo"]],
    ["<p> a \n\t b </p> <p>c", ["a b", "c"]],
    ["<b>a</b> <i>b</i> ", ["a", " ", "b"]],
    ["<b>a </b><div> b", ["a", "b"]],
    ["a <br> b", ["a", "b"]],
    ["a <img> b", ["a ", " b"]],
    ["a <!-- c --> b", ["a ", "b"]],
    ["a <script> x  y </script> b", ["a ", " x  y ", "b"]],
    ["<p>a <script></script></p>", ["a"]],
    ["a <pre> b <i> c </i></pre> d", ["a", " b ", " c ", "d"]],
    ["a <textarea> b </textarea> c", ["a ", " b ", " c"]],
    ["<title> a  b </title>", ["a b"]],
    ["a&nbsp; &nbsp;", ["a\u00a0 \u00a0"]],
  ])("%j gives %j", (input, expected) => {
    expect(texts(input).map((event) => event.text)).toEqual(expected);
  });

  it.each([
    ["\n\n\nblah", 3],
    ["<p>\r\n\r\nblah", 7],
    ["<p> &#32;&Tab;blah", 14],
  ])("places the text of %j at its first character", (input, position) => {
    const calls = [];
    parse(input, { handleText: (...call) => calls.push(call) }, { whitespace: "collapse" });
    expect(calls).toEqual([["blah", position]]);
  });

  it("collapses the title", () => {
    const titles = [];
    parse(
      "<title> a \n b </title>",
      { handleTitle: (title) => titles.push(title) },
      { whitespace: "collapse" },
    );
    expect(titles).toEqual(["a b"]);
  });

  it("drops the move of a text that it drops", () => {
    const input = "<p>a</p></body> </html> ";
    const moves = (list) => list.filter((event) => event.type === "move");
    expect(moves([...events(input)])).not.toEqual([]);
    expect(moves(collapsed(input))).toEqual([]);
  });

  it("does not wait for ever on a space", () => {
    expect(texts(`a ${"<i></i>".repeat(6000)}`).map((event) => event.text)).toEqual(["a "]);
  });
});
