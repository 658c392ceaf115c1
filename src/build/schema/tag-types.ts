// What a schema's module needs for a name that has several types or namespaces.
import type { Child, MarkupOf } from "../tag-types.js";

/** An element's name, marked with each of its `Variants` that the element can pass for. */
export type Typed<Name extends string, Variants extends PropertyKey> = Name & {
  readonly [Key in Variants]: true;
};

type AttributesIn<Arguments extends readonly unknown[]> = Exclude<Arguments[0], Child<string> | boolean>;

/** Inferred arguments get no check for excess properties, so this makes one. */
type Takes<Form, Given extends readonly unknown[]> = Form extends readonly unknown[]
  ? Given extends Form
    ? [AttributesIn<Given>] extends [never]
      ? true
      : keyof AttributesIn<Given> extends keyof AttributesIn<Form>
        ? true
        : never
    : never
  : never;

type Taking<Variants, Given extends readonly unknown[]> = {
  [Key in keyof Variants]: [Takes<Variants[Key], Given>] extends [never] ? never : Key;
}[keyof Variants];

/**
 * The function for such a name. `Variants` has the arguments of each variant. The result passes for all those that
 * take the given arguments, and the parent asks for the one that it declares.
 */
export type VariedTag<Name extends string, Variants extends Record<keyof Variants, unknown[]>> = <
  const Given extends Variants[keyof Variants],
>(
  ...given: [Taking<Variants, Given>] extends [never] ? Variants[keyof Variants] : Given
) => MarkupOf<Typed<Name, Taking<Variants, Given>>>;
