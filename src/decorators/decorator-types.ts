// The compiler checks a model: a decorator is a function type that only a fitting field can be passed to.
import type { Class } from "../base/classes.js";
import type { FastList } from "../collections/fast-list.js";
import type { FastMap } from "../collections/fast-map.js";
import type { FastSet } from "../collections/fast-set.js";
import type { FastTable } from "../collections/fast-table.js";
import type { ValueOf, ValueType } from "../engine/value-type.js";
import type { CollectionType } from "./collection-type.js";

/** A class, one of `xs`, a `listOf` or `mapOf`, or a function that gives a class declared later. */
export type TypeOption = ValueType | CollectionType | (() => ValueType | CollectionType);

/** What a `type` option reads. It is `never`, which fits every field, where only the document can tell. */
export type Read<Type> = TypeOption extends Type
  ? never
  : Type extends undefined
    ? string
    : Type extends ObjectConstructor
      ? never
      : Type extends () => infer Later
        ? ValuesOf<Later extends ValueType | CollectionType ? Later : Type>
        : ValuesOf<Type>;

type ValuesOf<Type> = Type extends CollectionType<infer T> ? T : ValueOf<Type>;

/** What a list's `collection` option makes of its items. */
export type ListOf<Collection, Item> = Collection extends undefined | ArrayConstructor
  ? Item[]
  : Collection extends SetConstructor
    ? Set<Item>
    : Collection extends typeof FastTable
      ? FastTable<Item> & Subclass<Collection, FastTable<any>>
      : Collection extends typeof FastList
        ? FastList<Item> & Subclass<Collection, FastList<any>>
        : Collection extends typeof FastSet
          ? FastSet<Item> & Subclass<Collection, FastSet<any>>
          : Read<Collection>;

/** What a map's `collection` option makes of its entries. */
export type MapOf<Collection, Key, Value> = Collection extends undefined | MapConstructor
  ? Map<Key, Value>
  : Collection extends ObjectConstructor
    ? RecordOf<Key, Value>
    : Collection extends typeof FastMap
      ? FastMap<Key, Value> & Subclass<Collection, FastMap<any, any>>
      : Read<Collection>;

/** A document need not have every key of an enumeration. */
type RecordOf<Key, Value> = [Key] extends [string | number]
  ? {} extends Record<Key, 0>
    ? Record<Key, Value>
    : Partial<Record<Key, Value>>
  : { "a record needs strings or numbers as keys": Key };

type Subclass<Collection, Base> = Collection extends Class<infer T> ? (Base extends T ? unknown : T) : unknown;

/** The option of a union's members, with `undefined` for those that leave it out. */
export type OptionOf<Member, Option extends string> = Member extends { readonly [Key in Option]: infer T }
  ? T
  : undefined;

/** What the members of a union read, by the option that gives their type or else by `refersTo`. */
export type ReadBy<Member, Option extends string> = Member extends { readonly refersTo: infer Target }
  ? Read<Target>
  : Read<OptionOf<Member, Option>>;

/** Refuses a misspelt option in a union's members, which the compiler lets pass where it infers their type. */
export type OnlyKnown<Members, Options> = NoInfer<{
  readonly [Index in keyof Members]: {
    readonly [Key in Exclude<keyof Members[Index], keyof Options>]: { "unknown option": Key };
  };
}>;

/** The `collection` that any member of a union names. */
export type CollectionOf<Member> = [NonNullable<OptionOf<Member, "collection">>] extends [never]
  ? undefined
  : NonNullable<OptionOf<Member, "collection">>;

type FieldContext<V> =
  | ClassFieldDecoratorContext<any, V>
  | ClassAccessorDecoratorContext<any, V>
  | ClassGetterDecoratorContext<any, V>
  | ClassSetterDecoratorContext<any, V>;

type Fits<T, V> = [T] extends [V] ? unknown : { "field cannot hold": T };

/** Text alone, or strings among other items. */
type FitsText<V> =
  NonNullable<V> extends readonly (infer Item)[]
    ? [Item] extends [string]
      ? Fits<string, V>
      : Fits<string, Item>
    : Fits<string, V>;

/** An enum, or other literals. At run time such a field looks like any string or number, and would take them all. */
type IsEnum<V> = [V] extends [string | number] ? ({} extends Record<V & (string | number), 0> ? false : true) : false;

/** Stands for the type that a legacy decorator finds for itself. */
type Implied = { readonly "implied by the field": true };

type FitsImplied<V> =
  IsEnum<NonNullable<V>> extends true ? { "field cannot hold": "any text. Give type: xs.enum(…)" } : unknown;

type FitsLegacy<T, Owner, Key> = Key extends keyof Owner
  ? [T, Implied] extends [Implied, T]
    ? FitsImplied<Owner[Key]>
    : Fits<T, Owner[Key]>
  : unknown;

/**
 * A decorator, in either style, for a field that can hold `T`. A legacy one may find the type for itself.
 * It has one signature for both, since TypeScript 7 reports only the last of several.
 */
export interface FieldDecorator<T = never, Legacy = T> {
  <Owner, Key extends string | symbol | object>(
    target: Owner,
    key: Key &
      (Key extends string | symbol
        ? FitsLegacy<Legacy, Owner, Key>
        : Key extends FieldContext<infer V>
          ? Fits<T, V>
          : never),
    descriptor?: PropertyDescriptor,
  ): void;
  /** Only the compiler sees this. */
  readonly reads?: T;
}

/** A decorator whose `type` may be left out, in which case a legacy one asks the field. */
export type TypedDecorator<Type> = FieldDecorator<Read<Type>, [Type] extends [undefined] ? Implied : Read<Type>>;

/** `@Text()` with no type, which may also mark mixed content. */
export interface TextDecorator {
  <Owner, Key extends string | symbol | object>(
    target: Owner,
    key: Key &
      (Key extends string | symbol
        ? FitsLegacy<Implied, Owner, Key>
        : Key extends FieldContext<infer V>
          ? FitsText<V>
          : never),
    descriptor?: PropertyDescriptor,
  ): void;
}

/** A decorator, in either style, for a class. */
export type TypeDecorator = (target: Function, context?: ClassDecoratorContext<any>) => void;

/** A decorator, in either style, for a method that takes nothing or the Map of the current read or write. */
export interface CallbackDecorator {
  (method: (session: Map<any, any>) => unknown, context: ClassMethodDecoratorContext<any, any>): void;
  (target: object, key: string | symbol, descriptor: PropertyDescriptor): void;
}

/** A word, and each that is left of it when one letter goes. Two words that share one of these differ by a slip. */
type Shortenings<Word extends string, Before extends string = ""> = Word extends `${infer First}${infer Rest}`
  ? `${Before}${Rest}` | Shortenings<Rest, `${Before}${First}`>
  : Before;

/** Names of one or two letters are all alike. */
type Outlines<Word extends string> = Extract<Shortenings<Lowercase<Word>>, `${any}${any}${any}${any}`>;

type Lookalikes<Key extends string, Field> = Field extends string
  ? [Outlines<Key> & Outlines<Field>] extends [never]
    ? never
    : Field
  : never;

/**
 * Refuses a key of `annotate` that is a slip away from a field which is left out. Any other key that `T` lacks may be
 * that of a private or an undeclared member, and so may any key at all if `T` has private members.
 */
export type SpellingCheck<T, Key extends string, Keys> = Key extends keyof T
  ? unknown
  : { [Field in keyof T]: T[Field] } extends T
    ? [Lookalikes<Key, Exclude<keyof T, Keys>>] extends [never]
      ? unknown
      : { "did you mean the field": Lookalikes<Key, Exclude<keyof T, Keys>> }
    : unknown;
