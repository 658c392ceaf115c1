import type { ContentModel, DeclaredContent, Occurrence } from "../declarations.js";
import { DTDError } from "../error.js";
import type { Scanner } from "./scanner.js";

const GROUP_TYPES = { ",": "sequence", "|": "choice", "&": "all" } as const;
const OCCURRENCES: readonly Occurrence[] = ["?", "*", "+"];
const OMISSION_FLAG = /-|[oO](?![\w.:-])/y;

/** Reads one name, or a group of them, as ELEMENT and ATTLIST begin with. */
export function readElementNames(scanner: Scanner): string[] {
  const readName = (): string => scanner.name("an element name");
  const group = scanner.group(readName);
  if (group !== undefined) scanner.definitions.usesSGML = true;
  return group ?? [readName()];
}

/** Reads what follows `<!ELEMENT`. With `mayRepeat`, declaring an element again is no fault. */
export function readElement(scanner: Scanner, mayRepeat: boolean): void {
  scanner.skip();
  const place = scanner.mark();
  const names = readElementNames(scanner);
  scanner.skip();
  if (scanner.match(/(?=\d)/y) !== undefined) {
    scanner.fail("unsupported-feature", "ranked elements (RANK) are not supported");
  }
  const startFlag = scanner.match(OMISSION_FLAG);
  scanner.skip();
  const endFlag =
    startFlag === undefined
      ? undefined
      : (scanner.match(OMISSION_FLAG) ?? scanner.unexpected('a second omission flag, "-" or "O"'));
  const content = readContent(scanner);
  const exclusions = readExceptions(scanner, "-");
  const inclusions = readExceptions(scanner, "+");
  if (startFlag || content === "CDATA" || content === "RCDATA") scanner.definitions.usesSGML = true;
  scanner.definitions.elements.push({
    names,
    omitStart: startFlag !== undefined && startFlag !== "-",
    omitEnd: endFlag !== undefined && endFlag !== "-",
    content,
    inclusions,
    // SGML puts exclusions first, but the other order has only one meaning.
    exclusions: exclusions.length > 0 ? exclusions : readExceptions(scanner, "-"),
    duplicateError: mayRepeat
      ? undefined
      : (name) => new DTDError("duplicate-element", `the element ${name} is already declared`, place()),
  });
}

function readExceptions(scanner: Scanner, sign: "-" | "+"): string[] {
  scanner.skip();
  if (!scanner.accept(sign)) return [];
  scanner.definitions.usesSGML = true;
  return scanner.group(() => scanner.name("an element name")) ?? scanner.unexpected(`"(" after "${sign}"`);
}

export function readContent(scanner: Scanner): DeclaredContent | ContentModel {
  const declared = scanner.keyword("EMPTY", "ANY", "CDATA", "RCDATA");
  if (declared !== undefined) return declared;
  if (!scanner.accept("(")) scanner.unexpected("a content model in parentheses, EMPTY, ANY, CDATA or RCDATA");
  let size = 0;

  const readOccurrence = (): Occurrence => OCCURRENCES.find((sign) => scanner.accept(sign)) ?? "";

  const readItem = (depth: number): ContentModel => {
    scanner.limit("modelSize", ++size, "the size of this content model");
    if (scanner.keyword("#PCDATA")) {
      scanner.accept("*");
      return { type: "text" };
    }
    if (scanner.accept("(")) return readGroup(depth + 1);
    if (scanner.sees("[")) scanner.fail("unsupported-feature", "data tag groups (DATATAG) are not supported");
    const name = scanner.name('an element name, #PCDATA or "("');
    return { type: "element", name, occurrence: readOccurrence() };
  };

  const readGroup = (depth: number): ContentModel => {
    scanner.limit("groupDepth", depth, "the nesting of groups");
    const items = [readItem(depth)];
    let connector: keyof typeof GROUP_TYPES | undefined;
    for (scanner.skip(); !scanner.accept(")"); scanner.skip()) {
      const next = ([",", "|", "&"] as const).find((sign) => scanner.accept(sign));
      if (next === undefined)
        return scanner.unexpected(`${connector ? `"${connector}"` : '",", "|", "&"'} or ")"`);
      connector ??= next;
      if (next !== connector) {
        scanner.fail("syntax-error", `one group cannot mix "${connector}" and "${next}"; add parentheses`, 1);
      }
      items.push(readItem(depth));
      if (connector === "&") {
        scanner.definitions.usesSGML = true;
        scanner.limit("allGroupSize", items.length, 'the size of this "&" group');
      }
    }
    return { type: GROUP_TYPES[connector ?? ","], items, occurrence: readOccurrence() };
  };

  return readGroup(1);
}
