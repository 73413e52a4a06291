// Statements. Each case is compiled by itself, after the prelude in types.slow.test.ts.

export const USAGE = {
  "nested collections and records in build": `
    class Plan { byOwner!: Map<string, Cat[]>; grid!: number[][]; env!: Record<string, string>; pets!: Record<string, Cat>; }
    build(Plan, { byOwner: { ann: [{ name: "", lives: 1 }] }, grid: [[1]], env: { A: "1" }, pets: { tom: { name: "", lives: 1 } } });
    export const row = listOf(xs.int);`,
  "decorators in a generic class, and as the standard library's types": `
    class Holder<T> { @Element({ type: Object }) item!: T; @ElementList({ type: Object }) items: T[] = []; @Attribute() name = ""; }
    const decorators: PropertyDecorator[] = [Attribute(), Element({ type: Dog }), Text(), Path("a")];`,
  "namings, and a binding's annotations": `
    @Root({ naming: "PascalCase" }) class Bucket {}
    @Root({ naming: (name) => name.toUpperCase() }) class Loud {}
    const binding: XMLBinding = new XMLBinding()
      .setNaming("kebab-case")
      .annotate(Dog, { class: [Alias("dog")], fields: { tricks: [Path("a"), Element({ type: xs.int })] } });`,
  "a factory, a getter and a typed wildcard": `
    @Construct((fields) => Money.of(fields))
    class Money {
      @Attribute({ type: xs.int }) readonly cents: number;
      @Attribute({ type: xs.string, writeOnly: true }) get shown(): string { return String(this.cents); }
      private constructor(cents: number) { this.cents = cents; }
      static of(fields: { cents: number }): Money { return new Money(fields.cents); }
    }
    class Purse {
      @AnyElement({ types: [Money, () => Dog] }) content: (Money | Dog | XMLNode)[] = [];
      @AnyElement({ types: () => [Cat] }) others: (Cat | XMLNode)[] = [];
    }
    typeOf(fromNode(Money, toNode(build(Money, { cents: 1 })))).is<Money>(true);`,

  "a first model": `
    class Line {
      @Attribute() sku!: string;
      @Attribute({ type: xs.int }) quantity = 1;
      @Element({ type: xs.decimal }) price!: BigDecimal;
    }
    @Root({ name: "order" })
    class Purchase {
      @Attribute({ type: xs.long }) id!: bigint;
      @Element({ required: false }) note?: string;
      @ElementList({ type: Line, entry: "line", inline: true }) lines: Line[] = [];
    }
    const order = fromXML(Purchase, new Uint8Array());
    typeOf(order).is<Purchase>(true);
    typeOf(toXML(order, { indent: "  ", references: true, limits: { depth: 5 } })).is<string>(true);`,

  "a hand-written format, with the object writer and reader": `
    class Point {
      x = 0;
      y = 0;
      static readonly XML = XMLFormat.of(Point, {
        write(point, xml) { xml.setAttribute("x", point.x); xml.setAttribute("y", point.y); },
        read(xml, point) { point.x = xml.getAttribute("x", 0); point.y = xml.getAttribute("y", 0); },
      });
    }
    let text = "";
    const binding = new XMLBinding().setAlias(Point, "Point");
    const writer = new XMLObjectWriter().setBinding(binding).setOutput({ write(chunk) { text += chunk; } });
    writer.write(new FastTable([new Point()]), "Points", FastTable);
    writer.close();
    const reader = new XMLObjectReader().setBinding(binding).setInput(text);
    while (reader.hasNext()) console.log(reader.read("Points", FastTable));`,

  "the values of scalars that are made from others": `
    typeOf(xs.enum(["a", "b"]).valueType).is<"a" | "b">(true);
    typeOf(xs.enum(Level).valueType).is<Level>(true);
    typeOf(xs.enum(Colour).valueType).is<Colour>(true);
    typeOf(xs.list(xs.int).valueType).is<number[]>(true);
    typeOf(xs.list(Boolean).valueType).is<boolean[]>(true);
    typeOf(xs.list(BigDecimal).valueType).is<BigDecimal[]>(true);
    typeOf(xs.restrict(Date, {}).valueType).is<Date>(true);
    typeOf(xs.restrict(BigInt, { minInclusive: 1 }).valueType).is<bigint>(true);
    typeOf(xs.packed(Float64Array).valueType).is<Float64Array<ArrayBuffer>>(true);
    typeOf(xs.packed(BigInt64Array).valueType).is<BigInt64Array<ArrayBuffer>>(true);`,

  "branded scalars": `
    type Sku = string & { readonly brand: "Sku" };
    type Cents = number & { readonly brand: "Cents" };
    type Price = BigDecimal & { readonly brand: "Price" };
    const sku = xs.brand<Sku>(xs.restrict(String, { length: 3 }));
    class Item {
      @Attribute({ type: sku }) sku!: Sku;
      @Attribute({ type: xs.brand<Cents>(xs.safeInteger) }) cents!: Cents;
      @Element({ type: xs.brand<Price>(xs.decimal) }) price!: Price;
      @Element({ type: xs.list(sku) }) related!: Sku[];
      @ElementList({ type: sku }) parts: Sku[] = [];
    }
    typeOf(sku.valueType).is<Sku>(true);
    typeOf(xs.brand<\`#\${string}\`>(xs.token).valueType).is<\`#\${string}\`>(true);`,

  "a subclass of XMLFormat, and one of XMLBinding": `
    class DogFormat extends XMLFormat<Dog> {
      write(dog: Dog, xml: OutputElement) { xml.add(dog.name, "name", String); }
      read(xml: InputElement, dog: Dog) { dog.name = xml.get("name", String) ?? ""; }
    }
    class Kennel extends XMLBinding {
      override getFormat(type: Class) { return type === Dog ? new DogFormat(Dog) : super.getFormat(type); }
    }
    new Kennel([Dog, Animal, Sealed]).setFormat(Dog, new DogFormat());`,

  "class decorators on abstract, generic and sealed classes": `
    @Root() @Alias("a") @Namespace({ uri: "urn:a", qualified: true }) abstract class A {}
    @Default() @Order({ elements: ["item"] }) class B<T> { @Element({ type: Object }) item!: T; }
    @Construct("n") class C { @Attribute({ type: xs.int }) readonly n: number; private constructor(n: number) { this.n = n; } }
    class D<T extends Animal> { @ElementList({ type: Object }) items: T[] = []; }
    typeOf(fromXML(A, "")).is<A>(true);
    typeOf(fromXML(C, "")).is<C>(true);`,

  "classes that refer to each other": `
    class A { @ElementList({ type: () => B }) all: B[] = []; @Element({ type: () => A, required: false }) next?: A; }
    class B { @Element({ type: () => A }) owner = new A(); }`,

  "what fromXML, editXML and readEach give": `
    typeOf(fromXML([Dog, Cat], "")).is<Dog | Cat>(true);
    typeOf(fromXML([Dog, Cat] as const, "")).is<Dog | Cat>(true);
    typeOf(fromXML(XMLNode, "")).is<XMLNode>(true);
    typeOf(fromXML(String, "")).is<string>(true);
    typeOf(fromXML(Object, "")).is<unknown>(true);
    typeOf(editXML(Dog, "").value).is<Dog>(true);
    for await (const pet of readEach([Dog, Cat], "", { path: "a/b" })) typeOf(pet).is<Dog | Cat>(true);
    for await (const text of writeEach([new Dog()], { root: "dogs" })) typeOf(text).is<string>(true);`,

  "a generic function around fromXML": `
    function byClass<T>(type: Class<T>, xml: string): T { return fromXML(type, xml); }
    function byConstructor<T>(type: new () => T, xml: string): T { return fromXML(type, xml); }
    typeOf(byClass(Dog, "")).is<Dog>(true);`,

  "what getAttribute, get and read give": `
    declare const xml: InputElement;
    declare const reader: XMLObjectReader;
    typeOf(xml.getAttribute("a")).is<string | undefined>(true);
    typeOf(xml.getAttribute("a", "")).is<string>(true);
    typeOf(xml.getAttribute("a", 0)).is<number>(true);
    typeOf(xml.getAttribute("a", 0n)).is<bigint>(true);
    typeOf(xml.getAttribute("a", false)).is<boolean>(true);
    typeOf(xml.getAttribute("a", new Date())).is<Date>(true);
    typeOf(xml.getAttribute("a", LargeInteger.ZERO)).is<LargeInteger>(true);
    typeOf(xml.getAttribute("a", xs.long)).is<bigint | undefined>(true);
    typeOf(xml.getAttribute("a", null)).is<string | null>(true);
    typeOf(xml.getNext()).is<unknown>(true);
    typeOf(xml.get<Dog>("a")).is<Dog | undefined>(true);
    typeOf(xml.get("a", Dog)).is<Dog | undefined>(true);
    typeOf(xml.get("a", Number)).is<number | undefined>(true);
    typeOf(xml.get("a", "urn:a", xs.int)).is<number | undefined>(true);
    typeOf(reader.read<Dog>()).is<Dog>(true);
    typeOf(reader.read("a", "urn:a")).is<unknown>(true);
    typeOf(reader.read("a", Sealed)).is<Sealed | undefined>(true);
    typeOf(reader.read("a", "urn:a", Dog)).is<Dog | undefined>(true);
    const dogs: FastTable<Dog> | undefined = xml.get("a", FastTable);
    const list: Dog[] | undefined = xml.get("a", Array);
    const map: Map<string, Dog> | undefined = xml.get("a", Map);`,

  "annotate and create": `
    annotate(Dog, { class: [Root({ name: "dog" })], fields: { name: [Attribute()], tricks: [Path("a"), Element({ type: xs.int })], bark: [Commit()] } });
    annotate(Sealed, { fields: { secret: [Attribute({ type: xs.int })] } });
    class Hidden { private note2 = ""; note = ""; }
    annotate(Hidden, { fields: { note2: [Element()] } });
    class Point { x = 0; name = ""; }
    annotate(Point, { fields: { y: [Element()], undeclared: [Element()], name: [Element()], names: [Element()] } });
    annotate<typeof Point>(Point, { fields: { x: [Attribute({ type: xs.int })] } });
    const byKey: Record<string, Function[]> = {};
    annotate(Point, { fields: byKey });
    annotate(class {} as any, { fields: { a: [Element()] } });
    function mapAny(type: Class) { annotate(type, { fields: { id: [Attribute()] } }); }
    function mapSome<C extends Class>(type: C) { return annotate(type, { fields: { id: [Attribute()] } }); }
    function mapDog<T extends Dog>(type: new () => T) { annotate(type, { fields: { name: [Attribute()] } }); }
    typeOf(create(Dog, { name: "Rex" })).is<Dog>(true);
    create(Box<number>, { item: 1 });
    create(Dog, {});`,
};

/** Each with a part of the complaint. */
export const WRONG_USAGE = [
  ['new XMLBinding().setNaming("kebab")', "not assignable"],
  ["new XMLBinding().annotate(Dog, { fields: { tricks: [Element({ type: xs.string })] } })", "not assignable"],
  ["new XMLBinding().annotate(Dog, { fields: { trick: [Element({ type: xs.int })] } })", "did you mean the field"],
  ["class Purse { @AnyElement({ types: [Dog] }) content: XMLNode[] = []; }", "field cannot hold"],
  ['xs.brand<string & { brand: "Sku" }>(xs.int);', "'number' is not assignable"],
  ['xs.brand<Date & { brand: "Due" }>(xs.date);', "'string' is not assignable"],
  ["create(Dog, { name: 1 });", "'number' is not assignable"],
  ['create(Dog, { nmae: "Rex" });', "nmae"],
  ["create(Dog, { bark() {} });", "bark"],
  ["create(Animal, {});", "abstract"],
  ["annotate(Dog, { fields: { name: [Attribute({ type: xs.int })] } });", "'number' is not assignable"],
  ["annotate(Dog, { fields: { nme: [Attribute()] } });", "did you mean the field"],
  ["annotate(Dog, { fields: { name: [Attribute()], Tricks: [Element()] } });", "did you mean the field"],
  ["annotate(Dog, { fields: { nmae: [Attribute()] } });", "did you mean the field"],
  ['const cat: Cat = fromXML(Dog, "");', "lives"],
  ['fromXML(new Dog(), "");', "'Dog' is not assignable"],
  ['fromXML(Dog, "", { unknown: "ignore" });', "ignore"],
  ["XMLFormat.of(Dog, { write(dog) { dog.lives; } });", "lives"],
  ["@Element() class A {}", "decorator"],
  ["typeOf(1 as any).is<number>(true);", "false"],
];
