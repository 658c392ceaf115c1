import { expect, it, vi } from "vitest";
import { HTMLDocument } from "../../src/index.js";

const library = vi.hoisted(() => ({ failure: new Error() }));

vi.mock("css-what", async (original) => ({
  ...(await original()),
  parse: () => {
    throw library.failure;
  },
}));

it.each([
  Object.assign(new Error("Cannot find module 'css-what'"), { code: "MODULE_NOT_FOUND" }),
  new TypeError("parse is not a function"),
  new ReferenceError("require is not defined"),
])("does not blame the selector for %s", (failure) => {
  library.failure = failure;
  const doc = HTMLDocument.parse("<style>p.a{color:red}</style><p class=a>");
  expect(() => doc.querySelector("p.a")).toThrow(failure);
});
