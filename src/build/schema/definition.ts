// All that tag functions need of a schema at run time. Released modules hold these, so the shapes are kept.

/** What writing a value has to heed: `false` is a value, items are set apart, or a prefix must be declared. */
export type ValueTrait = "boolean" | "list" | "qname";

export interface ElementDefinition {
  readonly name: string;
  /** `""` for no namespace. */
  readonly prefix: string;
  /** An index into the types. */
  readonly type: number;
  readonly global?: boolean;
}

export interface AttributeDefinition {
  /** The key that it is given under. */
  readonly key: string;
  /** The name that is written, if that is not the key. */
  readonly name?: string;
  readonly value?: readonly ValueTrait[];
}

export interface TypeDefinition {
  /** What `xsi:type` calls it. */
  readonly name?: string;
  /** Indexes into the elements. */
  readonly children?: readonly number[];
  /** The prefixes of the global elements that its wildcards let in. */
  readonly any?: readonly string[];
  readonly value?: readonly ValueTrait[];
  /** Only those that need more than to be written as they are given. */
  readonly attributes?: readonly AttributeDefinition[];
}

export interface SchemaDefinition {
  readonly namespaces: readonly (readonly [prefix: string, namespace: string])[];
  /** The prefix of the schema's own namespace. */
  readonly target: string;
  readonly elements: readonly ElementDefinition[];
  readonly types: readonly TypeDefinition[];
}
