// The parts of the package `xpath` that we use: its parser, values, operators and functions. It exports them, but
// its typings leave them out, so package.json names one version.
import untyped from "xpath";

/** A string, number, boolean or node set, with XPath's conversions. */
export interface Value {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

/** The library hands the context from an operator or function to its operands, and we let it read none of it. */
export interface Evaluator<Context> {
  evaluate(context: Context): Value;
}

/** A node of the syntax tree. Its class tells what it is. */
export type Syntax = object;

export interface OperationSyntax {
  /** The unary minus has none. */
  readonly lhs?: Syntax;
  readonly rhs: Syntax;
  readonly constructor: Operator;
}

export interface PathSyntax {
  readonly filter?: Syntax;
  readonly filterPredicates?: readonly Syntax[];
  readonly locationPath?: { readonly absolute: boolean; readonly steps: readonly StepSyntax[] };
}

export interface StepSyntax {
  readonly axis: number;
  readonly nodeTest: TestSyntax;
  readonly predicates: readonly Syntax[];
}

export interface TestSyntax {
  readonly type: number;
  readonly prefix?: string | null;
  readonly localName?: string;
  /** The target that `processing-instruction("…")` asks for. */
  readonly name?: string;
}

export type Tokens = [types: number[], texts: string[]];

type Operator = new <Context>(...operands: Evaluator<Context>[]) => Evaluator<Context>;
type CoreFunction = <Context>(context: Context, ...operands: Evaluator<Context>[]) => Value;
type Class<Instance> = abstract new () => Instance;

type OperatorName = "Or" | "And" | "Bar" | "Equals" | "NotEqual" | Comparison;
type Comparison = `${"Less" | "Greater"}Than${"" | "OrEqual"}`;
type TestName = "NAMETESTANY" | "NAMETESTPREFIXANY" | "NAMETESTQNAME" | "COMMENT" | "TEXT" | "PI" | "NODE";

interface Library extends Readonly<Record<`${OperatorName}Operation`, Operator>> {
  readonly XPathParser: new () => {
    tokenize(text: string): Tokens;
    parse(text: string): { expression: Syntax };
  };
  readonly PathExpr: Class<PathSyntax>;
  readonly FunctionCall: Class<{ readonly functionName: string; readonly arguments: readonly Syntax[] }>;
  readonly VariableReference: Class<{ readonly variable: string }>;
  readonly Step: { readonly STEPNAMES: Readonly<Record<number, string | undefined>> };
  readonly NodeTest: Readonly<Record<TestName, number>>;
  readonly XString: new (value: string) => Value;
  readonly XNumber: new (value: number | string) => Value;
  readonly XBoolean: new (value: boolean) => Value;
  readonly XNodeSet: new () => Value;
  readonly FunctionResolver: new () => { getFunction(name: string, namespace: ""): CoreFunction };
  readonly Utilities: { isLetter(code: number): boolean; isNCNameChar(code: number): boolean };
}

export const library = untyped as unknown as Library;
