import { describe, expect, it } from "vitest";
import { fragment, refusalOf } from "../support/documents.js";

function eventsOf(doc) {
  const events = [];
  doc.addChangeListener(({ type, offset, length, cause, elements }) => {
    events.push(`${cause} ${type} ${offset}+${length} ${elements.map(({ name }) => name)}`);
  });
  return events;
}

describe("history", () => {
  it("has one step for each call, and forgets what was undone at the next edit", () => {
    const doc = fragment("<p>a</p>");
    doc.replace(0, 1, "b\nc");
    doc.setAttribute(doc.firstChild, "id", "x");
    expect([doc.undo(), doc.toHTML()]).toEqual([true, "<p>b</p><p>c</p>"]);
    expect([doc.undo(), doc.toHTML(), doc.undo(), doc.canUndo]).toEqual([true, "<p>a</p>", false, false]);
    expect([doc.redo(), doc.toHTML(), doc.canRedo]).toEqual([true, "<p>b</p><p>c</p>", true]);
    doc.remove(0, 1);
    expect(doc.redo()).toBe(false);
  });

  it.each([
    [2, "<p>a</p>"],
    [false, "<p>cba</p>"],
  ])("with the option %j goes back as far as %s", (history, result) => {
    const doc = fragment("<p></p>", { history });
    for (const letter of "abc") doc.insertString(0, letter);
    while (doc.undo());
    expect(doc.toHTML()).toBe(result);
  });
});

describe("a transaction", () => {
  it("is one step, and gives what its function gives", () => {
    const doc = fragment("a");
    const result = doc.transaction(() => {
      doc.insertString(1, "b");
      doc.insertString(2, "c");
      return doc.getText();
    });
    doc.undo();
    expect([result, doc.toHTML()]).toEqual(["abc\n", "a"]);
  });

  it("is rolled back whole if it throws, without an event, also with history off", () => {
    const doc = fragment("<p>ab</p>", { history: false });
    const [events, position, error] = [eventsOf(doc), doc.createPosition(1), new Error("stop")];
    const work = () => {
      doc.removeElement(doc.firstChild);
      throw error;
    };
    expect(refusalOf(doc, () => doc.transaction(work))).toBe(error);
    expect([events, position.offset]).toEqual([[], 1]);
  });

  it("goes on after one inside it has failed", () => {
    const doc = fragment("a");
    doc.transaction(() => {
      doc.insertString(1, "b");
      expect(() => doc.transaction(() => [doc.insertString(2, "c"), doc.remove(9, 1)])).toThrow();
      doc.insertString(2, "d");
    });
    expect(doc.toHTML()).toBe("abd");
  });

  it("can neither wait nor undo", () => {
    const doc = fragment("a");
    expect(refusalOf(doc, () => doc.transaction(async () => doc.remove(0, 1)))).toBe("async-transaction");
    expect(refusalOf(doc, () => doc.transaction(() => doc.undo()))).toBe("transaction-open");
  });
});

describe("listeners", () => {
  it("are told the offset, the length and the elements", () => {
    const doc = fragment("<div><p>aa</p><p>aa</p></div>");
    const events = eventsOf(doc);
    const [first, second] = doc.querySelectorAll("p");
    doc.insertString(1, "a");
    doc.setAttribute(second, "id", "x");
    doc.removeElement(first);
    doc.undo();
    doc.replace(0, 3, "ba");
    doc.setCharacterAttributes(1, 1, ["b"]);
    expect(events).toEqual([
      "edit insert 1+1 p",
      "edit change 4+3 p",
      "edit remove 0+4 p,div",
      "undo insert 0+4 p,div",
      "edit remove 0+3 p",
      "edit insert 0+2 p",
      "edit change 1+1 b,p",
    ]);
  });

  it("can be removed, cannot edit, and do not keep each other from being called", () => {
    const doc = fragment("a");
    const stop = doc.addChangeListener(() => doc.remove(0, 1));
    const events = eventsOf(doc);
    expect(() => doc.insertString(0, "x")).toThrow(expect.objectContaining({ code: "edit-in-listener" }));
    stop();
    doc.insertString(0, "y");
    expect([doc.toHTML(), events.length]).toEqual(["yxa", 2]);
  });
});

describe("positions", () => {
  it("follow edits, and come back on undo", () => {
    const doc = fragment("<p>abcd</p>");
    const positions = [0, 1, 2, 4].map((offset) => doc.createPosition(offset));
    const offsets = () => positions.map(({ offset }) => offset);
    doc.insertString(1, "xx");
    expect(offsets()).toEqual([0, 3, 4, 6]);
    doc.remove(2, 3);
    expect(offsets()).toEqual([0, 2, 2, 3]);
    doc.undo();
    expect(offsets()).toEqual([0, 3, 4, 6]);
  });

  it("stay with text whose markup changes", () => {
    const doc = fragment("a<b>bc</b>d");
    const position = doc.createPosition(2);
    doc.renameElement(doc.querySelector("b"), "p");
    doc.setCharacterAttributes(0, doc.length, ["i"]);
    expect(doc.getText(position.offset, 1)).toBe("c");
  });
});
