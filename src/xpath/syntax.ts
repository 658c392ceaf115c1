import { UsageError } from "../errors.js";
import { library, type Syntax } from "./library.js";

const MOST_REMEMBERED = 200;
const LONGEST_QUOTED = 80;

/** Variables get this before their name, or the library would take `$div` for a division. */
const VARIABLE_MARK = "_";

const parser = new library.XPathParser();
const remembered = new Map<string, Syntax>();

/** What is wrong with an expression. `xpath` adds which expression that is. */
export function fault(reason: string): UsageError {
  return new UsageError("invalid-xpath", reason);
}

export function faultIn(expression: string, { code, message }: UsageError): UsageError {
  const quoted = expression.length > LONGEST_QUOTED ? `${expression.slice(0, LONGEST_QUOTED)}…` : expression;
  return new UsageError(code, `cannot evaluate the XPath \`${quoted}\`: ${message}`);
}

export function parseExpression(expression: string): Syntax {
  let syntax = remembered.get(expression);
  if (syntax === undefined) {
    syntax = parse(respell(expression));
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(expression, syntax);
  }
  return syntax;
}

export function variableName({ variable }: { readonly variable: string }): string {
  return variable.slice(VARIABLE_MARK.length);
}

/** Whether an expression can spell this name, with a prefix or without. */
export function isSpellable(name: string): boolean {
  const { isLetter, isNCNameChar } = library.Utilities;
  const parts = name.split(":");
  const isPart = (part: string): boolean =>
    (part[0] === "_" || isLetter(part.charCodeAt(0))) &&
    [...part].every((c) => isNCNameChar(c.charCodeAt(0)));
  return parts.length <= 2 && parts.every(isPart);
}

/**
 * The library's lexer departs from section 3.7 of XPath 1.0: it allows no space in `count (` and `child ::`, sees an
 * operator in `, div` and `, *`, and stops at a null character. This says the same in a way that it reads.
 */
function respell(expression: string): string {
  return expression.replace(/"[^"]*"|'[^']*'|[^"']+|["']/g, (part) => {
    if (part === '"' || part === "'") throw fault(`a string lacks its closing ${part}`);
    if (/^["']/.test(part)) return part;
    if (part.includes("\0")) throw fault("it has a null character");
    return part
      .replace(/[ \t\r\n]+/g, " ")
      .replace(/ (?=[()]|::)/g, "")
      .replace(/, ?(?=\*|(?:div|mod|and|or)(?![\w.:(\u0080-\uffff-]))/g, ",child::")
      .replace(/\$(?=[A-Za-z_\u0080-\uffff])/g, `$$${VARIABLE_MARK}`)
      .replace(/\$ /g, () => {
        throw fault("a variable's name must follow the $");
      });
  });
}

function parse(text: string): Syntax {
  if (text.trim() === "") throw fault("it is empty");
  try {
    return parser.parse(text).expression;
  } catch {
    throw fault(reasonAgainst(text));
  }
}

/** The parser does not say where it stopped, so this watches which token it takes last. */
function reasonAgainst(text: string): string {
  const watched = new library.XPathParser();
  let reason: string | undefined;
  watched.tokenize = () => {
    const [types, texts] = parser.tokenize(text);
    const get = (_: string[], key: string): string => {
      const index = Number(key);
      const place = index === 0 ? "at the start" : `after \`${texts[index - 1]}\``;
      reason = index >= texts.length - 1 ? "it ends too early" : `\`${texts[index]}\` cannot stand ${place}`;
      return texts[index];
    };
    return [types, new Proxy(texts, { get })];
  };
  try {
    watched.parse(text);
  } catch (error) {
    reason ??= (error as Error).message.replace(
      /^Unexpected character (.*)/s,
      "`$1` is no part of XPath 1.0",
    );
  }
  return reason ?? "it cannot be read";
}
