// Real templates, which are read where their packages have put them.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { unpacked } from "../../support/needs.js";
import { djangoFolder, hasPHP } from "./programs.js";

const THEME = "usr/share/wordpress/wp-content/themes/twentytwentyone";
/** The theme's package depends on a web server, so `.ci/run` only unpacks it. */
const theme = existsSync(join("/", THEME)) ? join("/", THEME) : unpacked(THEME);

const fromNpm = (name, folder, ending, dtd, reader = dtd) => ({
  name,
  needs: `the npm package ${name}`,
  folder: fileURLToPath(new URL(`../../../node_modules/${name}/${folder}`, import.meta.url)),
  ending,
  dtd,
  reader,
});

export const corpora = [
  {
    name: "Django",
    needs: "Debian's python3-django",
    folder: djangoFolder(),
    ending: ".html",
    dtd: "jinja",
    reader: "django",
  },
  {
    name: "Twenty Twenty-One",
    needs: "Debian's php-cli and wordpress-theme-twentytwentyone",
    folder: hasPHP() ? theme : null,
    ending: ".php",
    dtd: "php",
    reader: "php",
  },
  fromNpm("hexo-theme-next", "layout", ".njk", "jinja", "nunjucks"),
  fromNpm("hexo-theme-landscape", "layout", ".ejs", "ejs"),
  fromNpm("typedoc-default-themes", "bin", ".hbs", "handlebars"),
  fromNpm("primevue", "", ".vue", "vue"),
  fromNpm("@sveltestrap/sveltestrap", "dist", ".svelte", "svelte"),
];

export const filesOf = ({ folder, ending }) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => ({ name, source: readFileSync(join(folder, name), "utf8") }));
