import { expect, it, vi } from "vitest";
import { HTMLDocument } from "../../src/index.js";

const library = vi.hoisted(() => ({ failure: new Error() }));

vi.mock("../../src/markup/selectors/reader.js", () => ({
  readSelectors: () => {
    throw library.failure;
  },
}));

it.each([
  Object.assign(new Error("Cannot find module 'reader.js'"), { code: "MODULE_NOT_FOUND" }),
  new TypeError("parse is not a function"),
  new ReferenceError("require is not defined"),
])("does not blame the selector for %s", (failure) => {
  library.failure = failure;
  const doc = HTMLDocument.parse("<style>p.a{color:red}</style><p class=a>");
  expect(() => doc.querySelector("p.a")).toThrow(failure);
});
