// The words of the rules for templates are plain text, or regular expressions between slashes.

import { UsageError } from "../errors.js";

const EXPRESSION = /^\/(.+)\/(i?)$/s;

/** A rule ends at `>` and a word at `"`, so those two are written as references. */
export function textOfWord(word: string): string {
  return word.replaceAll("&gt;", ">").replaceAll("&quot;", '"');
}

export function isExpression(word: string): boolean {
  return EXPRESSION.test(word);
}

export function quotePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** The source of a regular expression that matches what the word stands for. */
export function sourceOfWord(word: string): string {
  const text = textOfWord(word);
  return EXPRESSION.exec(text)?.[1] ?? quotePattern(text);
}

/** The word as a regular expression, in which `.` matches line ends too. */
export function patternOf(word: string, flags: string, source = sourceOfWord(word)): RegExp {
  try {
    return new RegExp(source, `s${flags}${EXPRESSION.exec(word)?.[2] ?? ""}`);
  } catch (error) {
    throw new UsageError("malformed-rule", (error as Error).message);
  }
}

/** The source of an expression that matches any of the words, and nothing if there are none. */
export function anyOf(words: readonly string[]): string {
  return words.map((word) => `(?:${sourceOfWord(word)})`).join("|") || "(?!)";
}
