import { UsageError } from "../../errors.js";
import { DTDError, type Place } from "../error.js";
import { FEATURE_WORDS } from "../features.js";
import { parseRule, type Rule } from "../rules.js";
import { readAttributeList } from "./attributes.js";
import { readElement } from "./elements.js";
import { readEntity, readExternalIdentifier, readNotation } from "./entities.js";
import { expandRule } from "./literals.js";
import { isName, type Scanner } from "./scanner.js";
import { followDeclaration } from "./sgml-declaration.js";
import { readMapUse, readShortReferences } from "./short-references.js";

const SYNTAXES = new Map(Object.entries({ browser: "html", sgml: "sgml", xml: "xml" } as const));

/** All of an SGML declaration after its keyword, up to the `>`. */
const SGML_DECLARATION = /(?:--.*?--|"[^"]*"|'[^']*'|[^>"'-]+|-(?!-))*/sy;

/** Reads a sequence of declarations: a DTD's whole text, or the subsets of a DOCTYPE. */
export class SubsetReader {
  readonly #scanner: Scanner;
  /** Whether a DOCTYPE's external identifier is followed. */
  readonly #readsExternal: boolean;
  #doctype: "none" | "open" | "closed" = "none";
  /** Set once an internal subset has declared elements, which then win over those of the external one. */
  #mayRepeat = false;

  constructor(scanner: Scanner, readsExternal: boolean) {
    this.#scanner = scanner;
    this.#readsExternal = readsExternal;
  }

  read(): void {
    this.#readDeclarations();
    if (!this.#scanner.atEnd) this.#scanner.unexpected("a declaration");
  }

  /** Stops at the end of the text, or at a `]` that ends no marked section. */
  #readDeclarations(): void {
    const scanner = this.#scanner;
    const sections: (() => Place)[] = [];
    for (scanner.skipToDeclaration(); !scanner.atEnd; scanner.skipToDeclaration()) {
      if (scanner.accept("<![")) {
        const place = scanner.mark(3);
        if (this.#readSectionStart(place)) sections.push(place);
      } else if (scanner.accept("<!")) this.#readDeclaration();
      else if (scanner.accept("<?")) this.#readInstruction();
      else if (sections.length > 0 && scanner.accept("]]>")) sections.pop();
      else if (scanner.sees("]")) break;
      else scanner.unexpected("a declaration");
    }
    const unclosed = sections.pop();
    if (unclosed) throw unterminatedSection(unclosed);
  }

  #readDeclaration(): void {
    const scanner = this.#scanner;
    if (scanner.sees("--") || scanner.sees(">")) {
      while (scanner.accept("--")) {
        scanner.until("--", "this comment", 2);
        scanner.match(/\s+/y);
      }
      if (!scanner.accept(">")) scanner.unexpected('">", since "--" ends a comment');
      return;
    }
    const keyword = scanner.name("a declaration, such as ELEMENT").toUpperCase();
    switch (keyword) {
      case "DOCTYPE":
        this.#readDoctype();
        return;
      case "ELEMENT":
        readElement(scanner, this.#mayRepeat);
        break;
      case "ATTLIST":
        readAttributeList(scanner);
        break;
      case "ENTITY":
        readEntity(scanner);
        break;
      case "NOTATION":
        readNotation(scanner);
        break;
      case "SGML": {
        const place = scanner.mark(keyword.length + 2);
        followDeclaration(scanner, scanner.match(SGML_DECLARATION) ?? "", place, true);
        break;
      }
      case "SHORTREF":
        scanner.definitions.usesSGML = true;
        readShortReferences(scanner);
        break;
      case "USEMAP":
        scanner.definitions.usesSGML = true;
        readMapUse(scanner);
        break;
      case "LINKTYPE":
      case "LINK":
      case "IDLINK":
      case "USELINK":
        scanner.fail("unsupported-feature", "link processes (LINK) are not supported", keyword.length + 2);
        break;
      default:
        scanner.fail("syntax-error", `there is no declaration <!${keyword}>`, keyword.length + 2);
    }
    scanner.expect(">", `to end the ${keyword} declaration`);
  }

  #readDoctype(): void {
    const scanner = this.#scanner;
    if (this.#doctype === "open") scanner.fail("syntax-error", "a DOCTYPE cannot stand inside another", 9);
    if (this.#doctype === "closed") {
      scanner.fail("unsupported-feature", "a second DOCTYPE (CONCUR) is not supported", 9);
    }
    this.#doctype = "open";
    const place = scanner.mark(9);
    const root = scanner.name("the name of the root element");
    scanner.definitions.doctypeName ??= root;
    const identifier = readExternalIdentifier(scanner);
    scanner.skip();
    if (scanner.accept("[")) {
      this.#readDeclarations();
      scanner.expect("]", "to end the DOCTYPE's declarations");
    }
    scanner.expect(">", "to end the DOCTYPE");
    this.#doctype = "closed";
    if (identifier === undefined || !this.#readsExternal) return;
    this.#mayRepeat = scanner.definitions.elements.length > 0;
    this.#doctype = "none";
    scanner.openExternal({ ...identifier, name: root, isDTD: true }, place);
  }

  /** Reads up to the `[` of an included section, or to the end of an ignored one. Says if it is included. */
  #readSectionStart(place: () => Place): boolean {
    const scanner = this.#scanner;
    let ignored = false;
    for (scanner.skip(); !scanner.accept("["); scanner.skip()) {
      const status =
        scanner.keyword("INCLUDE", "IGNORE", "TEMP") ?? scanner.unexpected('INCLUDE, IGNORE or "["');
      ignored ||= status === "IGNORE";
    }
    for (let depth = ignored ? 1 : 0; depth > 0; ) {
      const passed = scanner.match(/.*?(?:<!\[|\]\]>)/sy);
      if (passed === undefined) throw unterminatedSection(place);
      depth += passed.endsWith("[") ? 1 : -1;
    }
    return !ignored;
  }

  #readInstruction(): void {
    const scanner = this.#scanner;
    const place = scanner.mark(2);
    if (scanner.match(/tagwright(?![\w.:-])/iy) !== undefined) {
      const text = scanner.until(">", "this rule", 11);
      this.#addRule(expandRule(scanner, text.replace(/\?$/, "")), place);
      return;
    }
    if (scanner.match(/xml\s/y) !== undefined) scanner.definitions.declaresXML = true;
    // XML ends an instruction at "?>" and SGML at the first ">". Markup after a ">" tells them apart.
    const { declaresXML, usesSGML } = scanner.definitions;
    if (scanner.match(/[^>]*(?<!\?)>[^<]*?\?>/y) !== undefined) return;
    scanner.until(declaresXML && !usesSGML ? "?>" : ">", "this processing instruction", 2);
  }

  #addRule(text: string, place: () => Place): void {
    const { definitions } = this.#scanner;
    const malformed = (usage: string): DTDError =>
      new DTDError("malformed-rule", `this rule is written <?tagwright ${usage}>`, place());
    let rule: Rule;
    try {
      rule = parseRule(text);
    } catch (error) {
      throw error instanceof UsageError ? new DTDError(error.code, error.message, place()) : error;
    }
    const { name, subjects, values } = rule;
    if ([...subjects, ...values].some((word) => /[">]/.test(word)) || text.split('"').length % 2 === 0) {
      throw new DTDError(
        "malformed-rule",
        'a word in a rule cannot hold ">", and quotes must go around all of it',
        place(),
      );
    }
    if (name === "syntax") {
      const syntax = SYNTAXES.get(subjects.join(" ").toLowerCase());
      if (syntax === undefined) throw malformed("syntax browser|sgml|xml");
      definitions.syntax = syntax;
    } else if (name === "root") {
      if (subjects.length !== 1 || !isName(subjects[0])) throw malformed("root NAME");
      definitions.root = subjects[0];
    } else if (name === "namespace" && (subjects.length > 1 || values.length !== 1)) {
      throw malformed('namespace PREFIX : "URI"');
    } else if (name === "features") {
      const known: readonly string[] = FEATURE_WORDS;
      if (values.length > 2 || !subjects.every((word) => known.includes(word)))
        throw malformed(`features ${known.join("|")} : "NAME STARTS" "NAME CHARACTERS"`);
      this.#scanner.follow(rule);
      definitions.rules.push(rule);
    } else definitions.rules.push(rule);
  }
}

function unterminatedSection(place: () => Place): DTDError {
  return new DTDError("unterminated", "this marked section has no closing ]]>", place());
}
