/** The entry points beside the main one. `tagwright/NAME` is built from `src/NAME/index.ts`. */
export const SIDE_ENTRIES = ["node", "build", "schema", "xpath", "rewrite", "interop"] as const;
