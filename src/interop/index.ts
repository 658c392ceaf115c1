export { type RehypeOptions, rehypeTagwright, rehypeTagwright as default } from "./plugin.js";
export { applyTree, toDomHandler, toHast } from "./trees.js";
