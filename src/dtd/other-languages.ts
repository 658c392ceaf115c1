// Template languages that a document's DTD may not read. We know only how to recognize each, and what may be its code.

export interface OtherLanguage {
  readonly name: string;
  /** The endings of its files, with spaces between them. */
  readonly endings: string;
  /** An ending that other languages use too. It counts only if no bundled DTD claims the file. */
  readonly sharedEnding?: string;
  /** What only this language has, as a pattern. It counts outside scripts and samples. */
  readonly signs?: string;
  /** Matches a piece of code. If the match ends in an opening bracket, the code goes on to the closing one. */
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
    signs: String.raw`\B@(?:(?:model|inject|inherits|using|page) ["A-Z]|for(?:each)? ?\(\w+ \w+ (?:in|=) |if ?\(!?(?:Model|User|View)|(?:Html|Url|Model|ViewBag)\.[A-Z]|ViewData\[|Render\w+\(|\{\s|code \{|section \w+\s*\{)| asp-(?:for|action|page)=`,
    code: /@\*.*?(?:\*@|$)|(?<![^\n])[ \t]*@(?:model|inject|inherits|implements|typeparam|attribute|page|layout|using(?! ?\()) [^\n]*|\B@(?:await )?[\w.?]*(?:\s*[({]|\[)?|\{/gs,
    nestsMarkup: true,
  },
  {
    name: "Astro",
    endings: ".astro",
    signs: String.raw`^---\r?\n(?:import|const|export|interface) `,
    code: /^\s*---.*?\n---|\{/gs,
    nestsMarkup: true,
  },
  {
    name: "Smarty or Latte",
    endings: ".smarty .latte",
    sharedEnding: ".tpl",
    signs: String.raw`\{(?<![{$]\{)(?:\$[a-z_]\w*[^{}\s]*\}|(?:if|foreach|for) [^{}\n]*\$|[a-z_]+ [a-z_]+=['"$]|/(?:foreach|section|literal|block)\})`,
    code: /\{\*.*?(?:\*\}|$)|\{(?!\s)/gs,
  },
  {
    name: "FreeMarker",
    endings: ".ftl .ftlh",
    signs: String.raw`</?#(?:if|list|assign|include|import|macro)\b`,
    code: /<#--.*?(?:-->|$)|<\/?[#@](?:"[^"]*"|\([^()]*\)|[^>])*>?|[$#]\{/gs,
  },
  {
    name: "Velocity",
    endings: ".vm .vtl",
    signs: String.raw`#(?:if|foreach|set) ?\( ?!?\$`,
    code: /##[^\n]*|#\*.*?(?:\*#|$)|#\{?(?:end|else\b)\}?|#\w+ ?\(|\$!?(?:\{|[a-z][\w.]*[([]?)/gis,
  },
  {
    name: "Template Toolkit",
    endings: ".tt .tt2",
    signs: String.raw`\[%-?\s*(?:IF|FOREACH|END|INCLUDE|PROCESS|WRAPPER)\b`,
    code: /\[%.*?(?:%\]|$)/gs,
  },
  {
    name: "ColdFusion",
    endings: ".cfm .cfml .cfc",
    signs: String.raw`<(?:cf|CF)(?:if|IF|loop|LOOP|output|OUTPUT|set|SET)\b`,
    code: /<(cfscript|cfquery)\b.*?(?:<\/\1>|$)|<\/?cf(?:"[^"]*"|[^>])*>?|#[a-z][^#\n]*#/gis,
  },
  {
    name: "server-side includes",
    endings: ".shtml",
    // A directive that stands on its own between tags is a comment, which any DTD reads rightly.
    signs: String.raw`<!--#(?:if|endif)\b|=["']?<!--#`,
    code: /<!--#.*?(?:-->|$)/gs,
  },
  {
    name: "ASP, EEx or Mako",
    endings: ".asp .aspx .ascx .master .eex .leex .heex .mako",
    code: /<%.*?(?:%>|$)|(?<![^\n])[ \t]*%[^\n]*|\$?\{/gs,
  },
  {
    name: "a programming language",
    endings: ".js .jsx .mjs .ts .tsx .mdx .marko .templ .pug .haml .slim",
    code: /.+/gs,
  },
  { name: "PHP", endings: "", signs: String.raw`<\?(?:php\s|=)`, code: /<\?.*?(?:\?>|$)/gs, isBundled: true },
  {
    name: "ERB, EJS or JSP",
    endings: "",
    signs: String.raw`<%-?\s*(?:@|\}|[Ee]nd\b)`,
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
];

/** The language that has no bundled DTD, and that a file of this name is in. */
export function otherLanguageNamed(fileName: string): OtherLanguage | undefined {
  const ending = /\.\w+$/.exec(fileName)?.[0].toLowerCase();
  return ending === undefined
    ? undefined
    : OTHER_LANGUAGES.find(({ endings }) => endings.split(" ").includes(ending));
}

/** Scripts, samples and comments show code and don't run it. */
const SHOWN_CODE = String.raw`<(script|style|pre|code|textarea|SCRIPT|STYLE|PRE|CODE|TEXTAREA)\b.*?(?:</\1|$)|<!--(?!#).*?(?:-->|$)`;

let signs: RegExp | undefined;

/** The languages of which a text has signs. */
export function otherLanguagesIn(text: string): OtherLanguage[] {
  signs ??= new RegExp(
    [SHOWN_CODE, ...OTHER_LANGUAGES.map((each) => `(${each.signs ?? "(?!)"})`)].join("|"),
    "gs",
  );
  // After the name of a sample, each group is that of one language.
  const found = new Set<number>();
  for (const match of text.matchAll(signs)) found.add(match.lastIndexOf(match[0]) - 2);
  return OTHER_LANGUAGES.filter((_, index) => found.has(index));
}
