import { register } from "tsx/esm/api";

register();

/** Loads a module of `test/support`, so that a published count and its test are the same code. */
export const support = (name) => import(`../test/support/${name}.ts`);
