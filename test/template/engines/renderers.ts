// The real engines. Each takes templates and sets of data, and gives for each template its pages or an error.

import { createRequire } from "node:module";
import { runScript } from "./programs.js";

const require = createRequire(import.meta.url);

/** `load` gives a function that compiles a template to a function of the data. */
const inProcess = (load) => async (sources, sets) => {
  const compile = await load();
  const results = [];
  for (const source of sources) {
    try {
      const render = compile(source);
      results.push({ pages: await Promise.all(sets.map((data) => render({ ...data }))) });
    } catch (error) {
      results.push({ error: String(error.message) });
    }
  }
  return results;
};

export const renderers = {
  php: (sources, sets) => runScript("render.php", [sources, sets]),
  ejs: inProcess(() => (source) => require("ejs").compile(source)),
  jinja: inProcess(() => (source) => {
    const template = require("nunjucks").compile(source);
    return (data) => template.render(data);
  }),
  handlebars: inProcess(() => {
    const handlebars = require("handlebars").create();
    handlebars.registerHelper({ echo: (text) => text, verbatim: (options) => options.fn() });
    return (source) => handlebars.compile(source);
  }),
  vue: inProcess(() => (source) => {
    const { descriptor, errors } = require("vue/compiler-sfc").parse(source, { sourceMap: false });
    if (errors.length > 0) throw errors[0];
    const { createSSRApp } = require("vue");
    const compilerOptions = { isCustomElement: (name) => name.includes("-") };
    const component = {
      template: descriptor.template.content,
      props: ["a", "b", "rows", "word"],
      compilerOptions,
    };
    return (data) => require("vue/server-renderer").renderToString(createSSRApp(component, data));
  }),
  svelte: inProcess(async () => {
    const { compile } = require("svelte/compiler");
    const [runtime, { render }] = [await import("svelte/internal/server"), await import("svelte/server")];
    return (source) => {
      const { code } = compile(source, { generate: "server" }).js;
      const body = code.replace(/^import .*$/gm, "").replace("export default", "return");
      const component = new Function("$", body)(runtime);
      return (props) => render(component, { props }).body;
    };
  }),
};
