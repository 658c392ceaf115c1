// Template languages that a document's DTD may not read. We know only how to recognize each, and what may be its code.

export interface OtherLanguage {
  readonly name: string;
  /** The endings of its files, with spaces between them. */
  readonly endings: string;
  /** An ending that other languages use too. It counts only if no bundled DTD claims the file. */
  readonly sharedEnding?: string;
  /** What only this language has, as a pattern that begins with one of the `KEYS`. It counts outside scripts and samples. */
  readonly signs?: string;
  /**
   * Matches a piece of code. If the match ends in an opening bracket, the code goes on to the closing one. A match with
   * the group `plain` is no code, and is passed over.
   */
  readonly code: RegExp;
  /** Whether its blocks are in brackets, and hold markup, as in `@if (a) { <p>b</p> }`. */
  readonly nestsMarkup?: true;
  /** Whether a bundled DTD reads it. */
  readonly isBundled?: true;
}

export const OTHER_LANGUAGES: readonly OtherLanguage[] = [
  {
    name: "Razor",
    endings: ".cshtml .vbhtml .razor",
    signs: String.raw`\B@(?:(?:model|inject|inherits|using|page) ["A-Z]|for(?:each)? ?\((?:var |\w+ \w+ (?:in|=) )|if ?\(!?(?:Model|User|View)|(?:Html|Url|Model|ViewBag)\.[A-Z]|ViewData\[|Render\w+\(|\{\s|code \{|section \w+\s*\{)|-(?<= asp-)(?:for|action|page)=`,
    code: /<(?<plain>script|style)\b[^@]*?(?:<\/\1|$)|@\*.*?(?:\*@|$)|(?<![^\n])[ \t]*@(?:model|inject|inherits|implements|typeparam|attribute|page|layout|using(?! ?\()) [^\n]*|\B@(?:await )?[\w.?]*(?:\s*[({]|\[)?|\{/gs,
    nestsMarkup: true,
  },
  {
    name: "Astro",
    endings: ".astro",
    signs: String.raw`^---\r?\n(?:import|const|export|interface) `,
    code: /^\s*---.*?\n---|<(?<plain>script|style)\b[^<>{]*(?<!\/)>.*?(?:<\/\1|$)|\{/gs,
    nestsMarkup: true,
  },
  {
    name: "Smarty or Latte",
    endings: ".smarty .latte",
    sharedEnding: ".tpl",
    signs: String.raw`\{(?<![{$]\{)(?:\$[a-z_]\w*[^{}\s]*\}|(?:if|foreach|for) [^{}\n]*\$|[a-z_]+ [a-z_]+=['"$]| */(?:for|foreach|section|literal|block) *\})`,
    code: /\{\*.*?(?:\*\}|$)|\{(?=\S| +(?:\/\w+|\$[\w.]+|\w*else) *\}| +(?:if|elseif|foreach|section) [^(])/gs,
  },
  {
    name: "FreeMarker",
    endings: ".ftl .ftlh",
    signs: String.raw`#(?<=</?#)(?:if|list|assign|include|import|macro)\b`,
    code: /<#--.*?(?:-->|$)|<\/?[#@](?:"[^"]*"|\([^()]*\)|[^>])*>?|[$#]\{/gs,
  },
  {
    name: "Velocity",
    endings: ".vm .vtl",
    signs: String.raw`#(?:if|foreach|set) ?\( ?!?\$`,
    code: /##[^\n]*|#\*.*?(?:\*#|$)|#\{?(?:end|(?:else|stop|break)\b)\}?|#@?\w+\s*\(|\$!?(?:\{|[a-z_][\w.]*[([]?)/gis,
  },
  {
    name: "Template Toolkit",
    endings: ".tt .tt2",
    signs: String.raw`%(?<=\[%)-?\s*(?:IF|FOREACH|END|INCLUDE|PROCESS|WRAPPER)\b`,
    code: /\[%.*?(?:%\]|$)/gs,
  },
  {
    name: "ColdFusion",
    endings: ".cfm .cfml .cfc",
    signs: String.raw`<(?:cf|CF)(?:if|IF|loop|LOOP|output|OUTPUT|set|SET)\b`,
    // Any `#` begins an expression, even that of `&#35;`.
    code: /<(cfscript|cfquery)\b.*?(?:<\/\1>|$)|<\/?cf(?:"[^"]*"|[^>])*>?|#(?:[^#\n]*#)?/gis,
  },
  {
    name: "Knockout or server-side includes",
    endings: ".shtml",
    // A directive that stands on its own between tags is a comment, which any DTD reads rightly.
    signs: String.raw`#(?<=<!--#)(?:(?:if|endif)\b|(?<==["']?<!--#))|-- *\/ko\b`,
    code: /<!--(?:#| *\/?ko\b).*?(?:-->|$)/gs,
  },
  {
    name: "ASP, EEx or Mako",
    endings: ".asp .aspx .ascx .master .eex .leex .heex .mako",
    signs: String.raw`%(?:(?<=<%)\s*(?:(?:Next|NEXT|Loop|[Ww]end|[Ff]or [Ee]ach)\b|[Ee]nd [Ii]f\s*%>|[Ff]or \w+ ?=)|(?<=\n[ \t]*%) ?end(?:for|if|while)\b)`,
    code: /<%.*?(?:%>|$)|(?<![^\n])[ \t]*(?:%|##)[^\n]*|\$?\{/gs,
  },
  {
    name: "a programming language",
    endings: ".js .jsx .mjs .ts .tsx .mdx .marko .templ .pug .haml .slim",
    code: /.+/gs,
  },
  {
    name: "PHP",
    endings: "",
    signs: String.raw`\?(?<=<\?)(?:php\s|=|\s*(?:\}|end(?:if|for|foreach|while|switch)\b))`,
    code: /<\?.*?(?:\?>|$)/gs,
    isBundled: true,
  },
  {
    name: "Blade",
    endings: "",
    signs: String.raw`\B@(?:end(?:if|unless|for|foreach|forelse|while|switch|isset|can|auth|guest|section|push)\b|(?:extends|section) ?\(['"])`,
    code: /\B@\w+(?:[ \t]*\()?|\{(?=[{!])/g,
    isBundled: true,
  },
  {
    name: "Angular",
    endings: "",
    signs: String.raw`\B@(?:if|for|switch|defer) ?\([^{}]{1,300}\)\s*\{(?![{!])`,
    code: /\B@\w+\s*[({]|\{/g,
    nestsMarkup: true,
    isBundled: true,
  },
  {
    name: "Svelte",
    endings: "",
    signs: String.raw`\{(?<!\{\{)(?:#(?:if|each|await|key|snippet) |/(?:each|await|key|snippet)\})`,
    code: /\{/g,
    isBundled: true,
  },
  {
    name: "ERB, EJS or JSP",
    endings: "",
    signs: String.raw`%(?<=<%)-?\s*(?:@|\}|[Ee]nd\b)`,
    code: /<%.*?(?:%>|$)/gs,
    isBundled: true,
  },
  {
    name: "Jinja, Handlebars or their like",
    endings: "",
    signs: String.raw`\{%-? *(?:end[a-z]+|extends|include)\b|\{\{(?:/\w+|-? *end *-?)\}\}`,
    code: /\{(?=[{%#])/g,
    isBundled: true,
  },
  // Nearly any other language ends a block with a mark and "end", as in `#endfor`, or with a slash, as in `{/posts}`.
  {
    name: "Leaf, Edge, HTML::Template or their like",
    endings: ".leaf .edge .dust",
    signs: String.raw`[#@](?<![^\s>].)end(?:if|for|each)?(?![^\s<])|\$end(?:if|for)\$|\{(?<!\{\{)(?:/(?!if\})[\w:.]*\}|if \w)|<(?:TMPL|tmpl)_`,
    code: /(?<!&)[#@$]!?(?:[\w.]*[ \t]*\(|[a-z]\w*)|\{|<\/?tmpl_[^>]*/gi,
  },
];

/** The language that has no bundled DTD, and that a file of this name is in. */
export function otherLanguageNamed(fileName: string): OtherLanguage | undefined {
  const ending = /\.\w+$/.exec(fileName)?.[0].toLowerCase();
  return ending === undefined
    ? undefined
    : OTHER_LANGUAGES.find(({ endings }) => endings.split(" ").includes(ending));
}

/** Scripts, samples and comments show code and don't run it. */
const SHOWN_CODE = /<(script|style|pre|code|textarea)\b.*?(?:<\/\1|$)|<!--(?!#| *\/ko\b).*?(?:-->|$)/gis;

/** Looking for these, and trying the signs only there, is several times quicker than one search for all signs. */
const KEYS = ["@", "{", "#", "%", "$", "?", "-", "<c", "<C", "<tm", "<TM"];

let signs: RegExp | undefined;

/** The languages of which a text has signs. */
export function otherLanguagesIn(text: string): OtherLanguage[] {
  signs ??= new RegExp(OTHER_LANGUAGES.map((each) => `(${each.signs ?? "(?!)"})`).join("|"), "sy");
  const hits: RegExpExecArray[] = [];
  for (const key of KEYS) {
    for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
      signs.lastIndex = at;
      const hit = signs.exec(text);
      if (hit !== null) hits.push(hit);
    }
  }
  const samples = text.matchAll(SHOWN_CODE);
  const found = new Set<number>();
  let [start, end] = [0, 0];
  for (const hit of hits.sort((a, b) => a.index - b.index)) {
    while (end <= hit.index) {
      const sample = samples.next().value;
      start = sample?.index ?? text.length;
      end = start + (sample?.[0].length ?? 0);
    }
    // Each group is that of one language.
    if (hit.index < start) found.add(hit.lastIndexOf(hit[0]) - 1);
  }
  return OTHER_LANGUAGES.filter((_, index) => found.has(index));
}
