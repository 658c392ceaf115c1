import { sep } from "node:path";
import type { Plugin } from "esbuild";

const LOADER = "require-package";
const LOADER_SOURCE = `
  export const requirePackage = (name) =>
    process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);
`;

/**
 * Makes Node load each of these packages when one of its exports is first used, so that a program which
 * only parses strings loads none. The source keeps its static imports, which other bundlers follow.
 */
export function lazyDependencies(packages: readonly string[]): Plugin {
  return {
    name: "lazy-dependencies",
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, ({ path, importer }) => {
        if (path === LOADER) return { path, namespace: "lazy" };
        if (!packages.some((name) => path === name || path.startsWith(`${name}/`))) return undefined;
        // The command needs its argument parser at once, and imports the rest with `import()`.
        if (importer.includes(`${sep}src${sep}cli${sep}`)) return { path, external: true };
        return { path, namespace: "lazy" };
      });
      build.onLoad({ filter: /./, namespace: "lazy" }, async ({ path }) => ({
        contents: path === LOADER ? LOADER_SOURCE : standIn(path, Object.keys(await import(path))),
      }));
    },
  };
}

/** A CommonJS module, since only such a module can have getters for exports. Its default export is a call. */
function standIn(path: string, names: readonly string[]): string {
  const getters = names
    .filter((name) => name !== "default")
    .map((name) => `${JSON.stringify(name)}: { get: () => load()[${JSON.stringify(name)}] }`);
  return `
    import { requirePackage } from "${LOADER}";
    let loaded;
    const load = () => (loaded ??= requirePackage(${JSON.stringify(path)}));
    const call = (...values) => (load().default ?? load())(...values);
    module.exports = Object.defineProperties(call, { ${getters.join(", ")} });
  `;
}
