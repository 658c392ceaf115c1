export { catalogResolver } from "./catalog.js";
export { readDocument, writeDocument } from "./files.js";
export { loadDTD } from "./load-dtd.js";
