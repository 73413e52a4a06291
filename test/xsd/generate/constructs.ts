import { XSI, schema, type Schemas } from "./round-trip.js";

export interface Construct {
  readonly schemas: Schemas;
  /** Valid, and to be written back with nothing lost, moved or invented. */
  readonly documents: readonly string[];
}

const el = (name: string, type = "xs:string", more = "") => `<xs:element name="${name}" type="${type}" ${more}/>`;
const ref = (name: string, more = "") => `<xs:element ref="${name}" ${more}/>`;
const at = (name: string, type = "xs:string", more = "") => `<xs:attribute name="${name}" type="${type}" ${more}/>`;
const seq = (...parts: string[]) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const choice = (...parts: string[]) => `<xs:choice>${parts.join("")}</xs:choice>`;
const anyOf = (...parts: string[]) => `<xs:choice ${MANY}>${parts.join("")}</xs:choice>`;
const any = (more: string) => `<xs:any processContents="lax" ${more}/>`;
const root = (body: string, more = "", name = "r") =>
  `<xs:element name="${name}"><xs:complexType ${more}>${body}</xs:complexType></xs:element>`;
const type = (name: string, body: string, more = "") =>
  `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;
const derived = (content: string, how: string) => (base: string, body: string) =>
  `<xs:${content}><xs:${how} base="${base}">${body}</xs:${how}></xs:${content}>`;
const extend = derived("complexContent", "extension");
const narrow = derived("complexContent", "restriction");
const extendText = derived("simpleContent", "extension");
const narrowText = derived("simpleContent", "restriction");
const facet = (kind: string, ...values: string[]) => values.map((value) => `<xs:${kind} value="${value}"/>`).join("");
const simple = (name: string, base: string, facets: string) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const inNamespace = (uri: string, more = 'elementFormDefault="qualified"') =>
  `targetNamespace="${uri}" xmlns="${uri}" ${more}`;

const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const NIL = 'nillable="true"';

const plain = (body: string, ...documents: string[]): Construct => ({
  schemas: { "main.xsd": schema(body) },
  documents,
});
const qualified = (body: string, ...documents: string[]): Construct => ({
  schemas: { "main.xsd": schema(body, inNamespace("urn:t")) },
  documents,
});

const SHAPES =
  type("Shape", seq(el("label", "xs:string", OPTIONAL)) + at("id")) +
  type("Circle", extend("Shape", seq(el("radius", "xs:int")))) +
  type("Ring", extend("Circle", at("hole", "xs:int")));
const PRICE = type("Price", extendText("xs:decimal", at("currency", "xs:string", 'use="required"')));
const BUILTINS = Object.entries({
  decimal: "10.50",
  dateTime: "2031-01-02T03:04:05.1234560+05:30",
  date: "2031-01-02Z",
  time: "24:00:00",
  duration: "P1Y0M",
  gYearMonth: "2031-01",
  long: "9007199254740993",
  unsignedByte: "255",
  double: "-INF",
  float: "0.1",
  boolean: "false",
  hexBinary: "0AFF",
  base64Binary: "AQID",
  NMTOKENS: "a b",
  anySimpleType: " x ",
  language: "en-GB",
});
const ODD_NAMES =
  `class constructor __proto__ toString Element Date Object Map Text roots xs name Name NAME a-b a.b a_b _
  _1 größe 名前 Later SchemaLocations undefined prototype static get set declare override accessor readonly async new`.split(
    /\s+/,
  );

export const CONSTRUCTS: Record<string, Construct> = {
  "built-in types": plain(
    root(seq(...BUILTINS.map(([name]) => el(name, `xs:${name}`)))),
    `<r>${BUILTINS.map(([name, text]) => `<${name}>${text}</${name}>`).join("")}</r>`,
  ),
  "roots of simple type and of no type": plain(
    el("n", "xs:int", NIL) + '<xs:element name="free"/>' + root(""),
    "<n>4</n>",
    `<n ${XSI} xsi:nil="true"/>`,
    '<free class="x" b="1">a<i c="2">b</i>c</free>',
    `<free ${XSI} xmlns:s="http://www.w3.org/2001/XMLSchema" xsi:type="s:int">4</free>`,
    `<r ${XSI} xsi:noNamespaceSchemaLocation="main.xsd"/>`,
  ),
  "elements of no type": plain(
    root(seq('<xs:element name="a"/>', anyOf('<xs:element name="b"/>', el("c", "xs:anyType")))),
    '<r><a x="1">t<u/></a><c/><b y="2"><v>w</v></b><c>z</c></r>',
  ),
  "a choice and xs:all": plain(
    root(choice(el("a"), seq(el("b"), el("c", "All")))) +
      type("All", `<xs:all>${el("x")}${el("y", "xs:int", OPTIONAL)}</xs:all>`),
    "<r><a/></r>",
    "<r><b>1</b><c><x/></c></r>",
  ),
  "a repeated choice of one type": plain(
    root(anyOf(el("a"), el("b"), el("c", "Price"), el("d", "Price"))) + PRICE,
    '<r><b>1</b><a>2</a><d currency="X">1.0</d><b/><c currency="Y">2</c></r>',
    "<r/>",
  ),
  "a repeated sequence and a repeated group": plain(
    root(seq(el("head"), `<xs:group ref="g" maxOccurs="3"/>`, el("foot"))) +
      `<xs:group name="g">${seq(el("k"), el("v", "xs:int", OPTIONAL))}</xs:group>`,
    "<r><head/><k>a</k><v>1</v><k>b</k><k>c</k><v>3</v><foot/></r>",
  ),
  "one name in two places": plain(
    root(choice(seq(el("a"), el("b", "xs:int", OPTIONAL), el("c"), el("a")), seq(el("c"), el("b", "xs:int")))),
    "<r><a>1</a><b>2</b><c/><a>3</a></r>",
    "<r><c/><b>2</b></r>",
  ),
  "particles that cannot occur": plain(
    root(seq(el("no", "xs:int", 'minOccurs="0" maxOccurs="0"'), "<xs:sequence/>", choice("<xs:sequence/>", el("a")))),
    "<r/>",
    "<r><a/></r>",
  ),
  "recursive types, elements and groups": plain(
    el("a", "A") +
      type(
        "A",
        seq(el("b", "B", OPTIONAL), el("self", "A", OPTIONAL), el("sub", "C", OPTIONAL), '<xs:group ref="g"/>'),
      ) +
      type("B", seq(ref("a"))) +
      type("C", extend("A", at("x"))) +
      `<xs:group name="g">${seq(`<xs:element name="n" ${MANY}><xs:complexType><xs:group ref="g"/></xs:complexType></xs:element>`)}</xs:group>`,
    '<a><b><a><self/></a></b><sub x="1"><n/></sub><n><n/><n/></n></a>',
  ),
  "attribute references, groups and forms": qualified(
    root(`<xs:attribute ref="g"/><xs:attributeGroup ref="outer"/>${at("q", "xs:int", 'form="qualified"')}${at("g")}`) +
      at("g", "xs:int") +
      `<xs:attributeGroup name="outer"><xs:attributeGroup ref="inner"/><xs:attribute name="u"/></xs:attributeGroup>` +
      `<xs:attributeGroup name="inner">${at("i", "xs:boolean", 'use="required"')}</xs:attributeGroup>`,
    `<r xmlns="urn:t" xmlns:t="urn:t" t:g="1" g="x" t:q="2" u="" i="true" ${XSI} xsi:schemaLocation="urn:t main.xsd"/>`,
  ),
  "both element forms": {
    schemas: {
      "main.xsd": schema(
        root(seq(el("a"), el("a", "xs:int", 'form="qualified"'), ref("r", OPTIONAL))),
        inNamespace("urn:t", ""),
      ),
    },
    documents: ['<r xmlns="urn:t"><a xmlns="">x</a><a>1</a><r><a xmlns=""/><a>2</a></r></r>'],
  },
  "xsi:type in a field, in a choice and on roots": qualified(
    SHAPES +
      el("shape", "Shape") +
      el("other", "Shape") +
      el("Circle", "Circle") +
      root(seq(el("one", "Shape"), anyOf(el("a", "Shape"), el("b", "Shape"), el("c", "Circle"), el("d", "Ring")))),
    `<r xmlns="urn:t" ${XSI}><one xsi:type="Circle"><radius>1</radius></one><b xsi:type="Ring" hole="1"><radius>2</radius></b>` +
      '<a xsi:type="Circle"><radius>3</radius></a><c xsi:type="Ring"><radius>4</radius></c><d><radius>5</radius></d><b/></r>',
    `<shape xmlns="urn:t" ${XSI} xsi:type="Ring" hole="1"><radius>2</radius></shape>`,
    `<other xmlns="urn:t" ${XSI} xsi:type="Circle"><label/><radius>2</radius></other>`,
    `<Circle xmlns="urn:t" ${XSI} xsi:type="Ring"><radius>2</radius></Circle>`,
  ),
  "abstract types": plain(
    type("Pet", at("name"), 'abstract="true"') +
      type("Cat", extend("Pet", "")) +
      el("animal", "Pet") +
      root(seq(el("pet", "Pet", `${MANY} ${NIL}`))),
    `<r ${XSI}><pet xsi:type="Cat" name="Tom"/><pet xsi:type="Cat" xsi:nil="true"/></r>`,
    `<animal ${XSI} xsi:type="Cat"/>`,
  ),
  "substitution groups": qualified(
    SHAPES +
      el("shape", "Shape") +
      el("circle", "Circle", 'substitutionGroup="shape"') +
      el("ring", "Ring", 'substitutionGroup="circle"') +
      '<xs:element name="blob" substitutionGroup="shape"/>' +
      el("note", "xs:string", 'abstract="true"') +
      el("hint", "xs:token", 'substitutionGroup="note"') +
      '<xs:element name="tip" substitutionGroup="note"/>' +
      root(seq(ref("note"), ref("shape", MANY))),
    `<r xmlns="urn:t" ${XSI}><tip>x</tip><ring><radius>1</radius></ring><blob/><shape xsi:type="Circle"><radius>2</radius></shape>` +
      '<circle><radius>3</radius></circle><blob xsi:type="Ring"><radius>4</radius></blob><shape/></r>',
    '<r xmlns="urn:t"><hint>y</hint></r>',
    '<blob xmlns="urn:t" id="1"/>',
  ),
  "a substitute that takes its head's anonymous type": plain(
    root(at("x"), "", "head") + '<xs:element name="sub" substitutionGroup="head"/>' + root(seq(ref("head", MANY))),
    '<r><sub x="1"/><head x="2"/></r>',
    "<sub/>",
  ),
  "an extension that repeats a name of its base": plain(
    type("B", seq(el("a"), el("b"), el("c"))) +
      type("D", extend("B", seq(el("b"), el("d")))) +
      root(seq(el("x", "B", MANY))),
    `<r ${XSI}><x><a/><b/><c/></x><x xsi:type="D"><a>0</a><b>1</b><c>2</c><b>3</b><d>4</d></x></r>`,
  ),
  "restrictions of content and attributes": plain(
    type(
      "B",
      seq(
        el("a", "xs:decimal", MANY),
        el("b", "xs:string", OPTIONAL),
        el("c", "xs:string", OPTIONAL),
        el("s", "Shape", OPTIONAL),
      ) +
        at("x") +
        at("y") +
        at("z") +
        "<xs:anyAttribute/>",
    ) +
      type(
        "D",
        narrow(
          "B",
          seq(el("a", "xs:int"), el("c", "Mode"), el("s", "Small", OPTIONAL)) +
            at("x", "Mode", 'use="required"') +
            '<xs:attribute name="y" use="prohibited"/>' +
            at("w"),
        ),
      ) +
      type("E", extend("D", seq(el("b")))) +
      simple("Mode", "xs:string", facet("enumeration", "on", "off")) +
      SHAPES +
      type("Small", narrow("Shape", "")) +
      root(seq(el("v", "B", MANY))),
    `<r ${XSI}><v y="1"><a>1.5</a><a>2</a><b/></v><v xsi:type="D" x="on" z="1" w="2"><a>1</a><c>off</c><s id="1"/></v>` +
      '<v xsi:type="E" x="off"><a>1</a><c>on</c><b>late</b></v></r>',
  ),
  "a restriction that fixes a value": plain(
    type("B", seq(el("n", "xs:int"))) + type("D", narrow("B", seq(el("n", "xs:int", 'fixed="1"')))) + el("r", "B"),
    `<r ${XSI} xsi:type="D"><n/></r>`,
  ),
  "an element that has the name of another's type": plain(
    SHAPES + root(extend("Shape", at("x")), "", "Circle") + root(seq(el("s", "Shape"))),
    `<r ${XSI}><s xsi:type="Circle"><radius>1</radius></s></r>`,
    '<Circle x="1"/>',
  ),
  "a restriction whose element has a narrower type with subtypes": plain(
    SHAPES +
      type("Dot", narrow("Shape", "")) +
      type("B", seq(el("s", "Shape", MANY), el("free", "xs:anyType"), ref("head"))) +
      type("D", narrow("B", seq(el("s", "Dot"), el("free", "xs:int"), ref("sub")))) +
      el("head", "xs:decimal") +
      el("sub", "xs:int", 'substitutionGroup="head"') +
      el("r", "B") +
      el("d", "D", NIL),
    `<r ${XSI} xsi:type="D"><s id="1"/><free>1</free><sub>2</sub></r>`,
    `<r ${XSI}><s xsi:type="Dot"/><free/><head>2.0</head></r>`,
    "<d><s/><free>1</free><sub>2</sub></d>",
  ),
  "elements of any simple type": plain(
    root(seq(el("v", "xs:anySimpleType", `${MANY} ${NIL}`), el("w", "xs:anySimpleType", NIL))),
    `<r ${XSI} xmlns:s="http://www.w3.org/2001/XMLSchema"><v xsi:type="s:int">1</v><v>x</v><v xsi:nil="true"/><w xsi:nil="true"/></r>`,
  ),
  "xsi:type on elements of simple types that have classes": qualified(
    simple("Code", "xs:token", "") + el("g") + root(anyOf(el("p"), el("q", "xs:int", NIL))),
    `<g xmlns="urn:t" ${XSI} xsi:type="Code">a</g>`,
    `<r xmlns="urn:t" ${XSI} xmlns:s="http://www.w3.org/2001/XMLSchema"><p xsi:type="s:string">a</p><q xsi:type="s:short">1</q><q xsi:type="s:int" xsi:nil="true"/><p/></r>`,
  ),
  "qualified names in unions": qualified(
    '<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:QName"/></xs:simpleType>' +
      root(seq(el("u", "U", MANY)) + at("a", "U")),
    '<t:r xmlns:t="urn:t" xmlns:k="urn:k" a="k:x"><t:u>k:y</t:u><t:u>07</t:u><t:u>t:z</t:u><t:u>bare</t:u></t:r>',
  ),
  "enumerations of lists and unions of qualified names": qualified(
    '<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:QName"/></xs:simpleType>' +
      '<xs:simpleType name="L"><xs:list itemType="xs:QName"/></xs:simpleType>' +
      simple("SomeU", "U", facet("enumeration", "1", "x")) +
      simple("SomeL", "L", facet("enumeration", "x xs:y")) +
      root(at("u", "SomeU") + at("l", "SomeL")),
    '<t:r xmlns:t="urn:t" u="t:x"/>',
    '<t:r xmlns:t="urn:t" u="01"/>',
  ),
  "a restriction that changes an element's type and adds a default or an attribute": plain(
    type("B", seq(el("n", "xs:decimal", MANY), el("p", "xs:decimal", OPTIONAL))) +
      type("D", narrow("B", seq(el("n", "xs:int", 'default="1"'), el("p", "Price", OPTIONAL)))) +
      PRICE +
      el("r", "B"),
    `<r ${XSI} xsi:type="D"><n/><p currency="EUR">1.0</p></r>`,
  ),
  "unions of enumerations, and attribute wildcards that are combined": plain(
    simple("A", "xs:token", facet("enumeration", "a")) +
      simple("SameA", "A", "") +
      simple("Z", "xs:token", facet("enumeration", "z")) +
      '<xs:simpleType name="AZ"><xs:union memberTypes="SameA Z"/></xs:simpleType>' +
      '<xs:attributeGroup name="g"><xs:anyAttribute namespace="urn:a urn:b" processContents="lax"/></xs:attributeGroup>' +
      type(
        "B",
        `${at("v", "AZ")}<xs:attributeGroup ref="g"/><xs:anyAttribute namespace="urn:a" processContents="lax"/>`,
      ) +
      root(extend("B", '<xs:anyAttribute namespace="##local" processContents="lax"/>')),
    '<r xmlns:a="urn:a" v="z" a:x="1" class="c"/>',
  ),
  "rare Unicode blocks in patterns": plain(
    simple("S", "xs:string", facet("pattern", String.raw`\p{IsTamil}[a\p{IsGothic}][\p{IsLao}-[ກ]]\P{IsOgham}`)) +
      el("r", "S"),
    "<r>அ𐌰ຂx</r>",
  ),
  "empty values": plain(
    simple("Blank", "xs:string", facet("length", "0")) +
      '<xs:simpleType name="MaybeInt"><xs:union memberTypes="xs:int Blank"/></xs:simpleType>' +
      root(
        seq(
          ...["base64Binary", "hexBinary", "anyURI", "token"].map((name) => el(name, `xs:${name}`, OPTIONAL)),
          el("m", "MaybeInt", OPTIONAL),
          el("e", "Empty", OPTIONAL),
        ),
      ) +
      type("Empty", ""),
    "<r><base64Binary/><hexBinary/><anyURI/><token/><m/><e/></r>",
  ),
  "nothing but simple types": plain(simple("S", "xs:int", "")),
  "restrictions of a choice, of xs:all and of a wildcard": plain(
    type("Choice", anyOf(el("a"), el("b"), el("c"))) +
      type("Fewer", narrow("Choice", anyOf(el("a"), el("b")))) +
      type("Fixed", narrow("Choice", seq(el("b"), el("a")))) +
      type("All", `<xs:all>${el("a")}${el("b")}</xs:all>`) +
      type("Turned", narrow("All", seq(el("b"), el("a")))) +
      type("Open", seq(any(MANY))) +
      type("Closed", narrow("Open", seq(el("a")))) +
      type("Long", narrow("xs:anyType", seq(el("a")))) +
      root(seq(el("c", "Choice", MANY), el("t", "Turned"), el("o", "Open"), el("l", "Long"))),
    `<r ${XSI}><c xsi:type="Fewer"><b/><a/><b/></c><c xsi:type="Fixed"><b/><a/></c><t><b/><a/></t><o xsi:type="Closed"><a/></o><l><a/></l></r>`,
  ),
  "simple content, extended and restricted": plain(
    PRICE +
      type("Taxed", extendText("Price", at("value"))) +
      type("Small", narrowText("Taxed", facet("maxInclusive", "9.5"))) +
      type("Noted", extend("Price", at("note"))) +
      root(seq(el("p", "Price", MANY))),
    `<r ${XSI}><p currency="A">1.10</p><p xsi:type="Small" currency="B" value="v">9.50</p><p xsi:type="Noted" currency="C" note="n">0</p></r>`,
  ),
  "mixed content, and its extension": plain(
    type("Words", at("lang"), 'mixed="true"') +
      type("P", extend("Words", anyOf(el("b"), el("i", "P"))), 'mixed="true"') +
      type("Q", extend("P", seq(el("cite", "xs:int"))), 'mixed="true"') +
      type("Count", narrowText("Words", '<xs:simpleType><xs:restriction base="xs:int"/></xs:simpleType>')) +
      root(seq(el("p", "Words", MANY))),
    `<r ${XSI}><p>only text</p><p/><p xsi:type="P">a <b>b</b> c <i>d<b/></i>!</p><p xsi:type="Q">x<b>y</b>z<cite>1</cite>.</p><p xsi:type="Count">3</p></r>`,
  ),
  "wildcards between and after elements": qualified(
    root(
      seq(el("a"), any(`namespace="##other" ${MANY}`), el("b"), any(`namespace="##local" ${OPTIONAL}`), el("c")) +
        '<xs:anyAttribute processContents="skip"/>',
    ) +
      root(seq(el("a", "xs:string", OPTIONAL), el("b", "xs:int"), any(MANY)), "", "open") +
      root(seq(any(""), el("a")), "", "first"),
    '<r xmlns="urn:t" xmlns:o="urn:o" o:x="1" class="c" y="2"><a/><o:b>1</o:b><o:z k="v"/><b>2</b><c xmlns="">3</c><c>4</c></r>',
    '<open xmlns="urn:t"><b>1</b><a>late</a><z/><b>not a number</b></open>',
    '<first xmlns="urn:t"><a>1</a><a>2</a></first>',
    '<first xmlns="urn:t"><z/><a>2</a></first>',
  ),
  "a wildcard beside elements in no namespace": plain(
    root(seq(el("a", "xs:string", OPTIONAL), any(`namespace="##other" ${MANY}`))),
    '<r><a xmlns="urn:o">1</a></r>',
  ),
  "lists and unions": plain(
    '<xs:simpleType name="Ints"><xs:list itemType="xs:int"/></xs:simpleType>' +
      simple("Pair", "Ints", facet("length", "2")) +
      simple("Auto", "xs:token", facet("enumeration", " auto ", "none")) +
      `<xs:simpleType name="Size"><xs:union memberTypes="xs:int Auto Pair"><xs:simpleType><xs:restriction base="xs:date"/></xs:simpleType></xs:union></xs:simpleType>` +
      simple("Few", "Size", facet("enumeration", "1", "auto")) +
      '<xs:simpleType name="Autos"><xs:list itemType="Auto"/></xs:simpleType>' +
      root(seq(el("i", "Ints", MANY), el("s", "Size", MANY)) + at("p", "Pair") + at("f", "Few") + at("a", "Autos")),
    '<r p="1 2" f="auto" a="none auto"><i/><i>1 2 3</i><s>007</s><s>auto</s><s>1 2</s><s>2031-01-01</s></r>',
  ),
  facets: plain(
    simple("Zip", "xs:int", facet("pattern", "\\d{5}")) +
      simple("Code", "xs:string", facet("pattern", "[A-Z]+", "\\d+") + facet("maxLength", "3")) +
      simple("Level", "xs:decimal", facet("enumeration", "1.0", "2.5") + facet("whiteSpace", "collapse")) +
      simple("Since", "xs:dateTime", facet("minInclusive", "2000-01-01T00:00:00Z")) +
      simple("Big", "xs:long", facet("maxInclusive", "9007199254740993")) +
      root(at("z", "Zip") + at("c", "Code") + at("l", "Level") + at("s", "Since") + at("b", "Big")),
    '<r z="01067" c="12" l="1.00" s="2031-01-01T00:00:00.000-08:00" b="9007199254740993"/>',
  ),
  "qualified names as values": qualified(
    simple("Known", "xs:QName", facet("enumeration", "xs:int", "own")) +
      root(seq(el("q", "xs:QName", MANY)) + at("k", "Known")),
    '<t:r xmlns:t="urn:t" xmlns:o="urn:o" k="t:own"><t:q>o:x</t:q><t:q>bare</t:q></t:r>',
  ),
  "nillable elements": plain(
    PRICE +
      type("Box", seq(el("in")) + at("id")) +
      type("Bare", seq(el("in"))) +
      el("box", "Box", NIL) +
      el("bare", "Bare", NIL) +
      root(
        seq(
          el("s", "xs:string", `${NIL} ${MANY}`),
          el("p", "Price", NIL),
          el("x", "Box", `${NIL} ${MANY}`),
          anyOf(el("a", "xs:int", NIL), el("b", "xs:int", NIL), el("c", "Bare", NIL)),
        ),
      ),
    `<r ${XSI}><s xsi:nil="true"/><s/><p currency="EUR" xsi:nil="true"/><x xsi:nil="true"/><x id="1" xsi:nil="true"/><x><in/></x>` +
      '<b xsi:nil="true"/><c xsi:nil="true"/><a>1</a><a xsi:nil="true"/></r>',
    `<box ${XSI} id="1" xsi:nil="true"/>`,
    `<bare ${XSI} xsi:nil="true"/>`,
  ),
  "default and fixed values": plain(
    PRICE +
      simple("Mode", "xs:string", facet("enumeration", "on", "off")) +
      root(
        seq(
          el("n", "xs:int", 'default="5"'),
          el("o", "xs:boolean", `default="true" ${OPTIONAL}`),
          el("m", "Mode", `default="on" ${MANY}`),
          el("f", "xs:string", 'fixed="F"'),
          el("p", "Price", 'default="1.5"'),
          anyOf(el("a", "xs:int", 'fixed="1"'), el("b")),
        ) +
          at("d", "xs:int", 'default="7"') +
          at("v", "xs:string", 'fixed="1.1" use="required"') +
          at("w", "xs:decimal", 'fixed="1.0"'),
      ),
    '<r v="1.1"><n/><o/><m/><m>off</m><f/><p currency="A"/><a/><a>1</a></r>',
    '<r v="1.1" d="7" w="1.00"><n>5</n><f>F</f><p currency="A">2</p></r>',
  ),
  "identity constraints and notations": plain(
    `<xs:notation name="gif" public="image/gif"/><xs:element name="r"><xs:complexType>${seq(el("k", "xs:int", MANY))}</xs:complexType>` +
      '<xs:unique name="u"><xs:selector xpath="k"/><xs:field xpath="."/></xs:unique></xs:element>',
    "<r><k>1</k><k>2</k></r>",
  ),
  "imports and includes in a cycle": {
    schemas: {
      "main.xsd": schema(
        `<xs:import namespace="urn:b" schemaLocation="sub/b.xsd"/><xs:include schemaLocation="sub/part.xsd"/>${type("Item", seq(el("next", "b:Item", OPTIONAL)))}`,
        `${inNamespace("urn:a")} xmlns:b="urn:b"`,
      ),
      "sub/part.xsd": schema(`<xs:include schemaLocation="../main.xsd"/>${el("item", "Item")}`, inNamespace("urn:a")),
      "sub/b.xsd": schema(
        `<xs:import namespace="urn:a" schemaLocation="../main.xsd"/>${type("Item", extend("b:Item", seq(el("next", "xs:int"))))}${el("item", "Item")}`,
        `${inNamespace("urn:b")} xmlns:b="urn:a"`,
      ),
    },
    documents: [
      '<item xmlns="urn:a" xmlns:b="urn:b"><next><next><b:next>1</b:next></next><b:next>2</b:next></next></item>',
      `<item xmlns="urn:a" xmlns:b="urn:b" ${XSI} xsi:type="b:Item"><b:next>2</b:next></item>`,
      '<item xmlns="urn:b"><next>2</next></item>',
    ],
  },
  "a chameleon in two namespaces": {
    schemas: {
      "main.xsd": schema(
        `<xs:include schemaLocation="shared.xsd"/><xs:import namespace="urn:b" schemaLocation="b.xsd"/>${root(seq(el("x", "Box"), el("y", "b:Box")))}`,
        `${inNamespace("urn:a")} xmlns:b="urn:b"`,
      ),
      "b.xsd": schema('<xs:include schemaLocation="shared.xsd"/>', inNamespace("urn:b")),
      "shared.xsd": schema(
        type("Box", seq(el("in", "Code"))) + simple("Code", "xs:int", ""),
        'elementFormDefault="qualified"',
      ),
    },
    documents: ['<r xmlns="urn:a"><x><in>1</in></x><y><in xmlns="urn:b">2</in></y></r>'],
  },
  "xs:redefine": {
    schemas: {
      "main.xsd": schema(
        `<xs:redefine schemaLocation="old.xsd">${type("T", extend("T", seq(el("more", "T", OPTIONAL))))}${simple("S", "S", facet("maxLength", "2"))}` +
          `<xs:group name="g">${seq('<xs:group ref="g"/>', el("h"))}</xs:group></xs:redefine>`,
      ),
      "old.xsd": schema(
        el("r", "T") +
          type("T", `<xs:group ref="g"/>${at("s", "S")}`) +
          simple("S", "xs:string", "") +
          `<xs:group name="g">${seq(el("g"))}</xs:group>`,
      ),
    },
    documents: ['<r s="ab"><g/><h/><more><g/><h/></more></r>'],
  },
  "names that JavaScript has taken, or that differ only by case": plain(
    root(seq(...ODD_NAMES.map((name) => ref(name))) + ODD_NAMES.map((name) => at(name)).join("")) +
      ODD_NAMES.map((name) => el(name, name) + type(name, extendText("xs:int", at(name)))).join(""),
    `<r ${ODD_NAMES.map((name, index) => `${name}="${index}"`).join(" ")}>` +
      `${ODD_NAMES.map((name, index) => `<${name} ${name}="x">${index}</${name}>`).join("")}</r>`,
  ),
  "text that looks like code": {
    schemas: {
      "main.xsd": schema(
        `<xs:simpleType name="E"><xs:annotation><xs:documentation>*/ throw 1; /* @internal \u2028 x **/</xs:documentation></xs:annotation>` +
          `<xs:restriction base="xs:string">${facet("enumeration", "a&quot;b", "c\\", "${d}`", "", "e&#10;f", "*/")}</xs:restriction></xs:simpleType>` +
          root(at("e", "class:E", 'default="*/"')),
        `targetNamespace="urn:*/'" xmlns:class="urn:*/'"`,
      ),
    },
    documents: ["a&quot;b", "c\\", "${d}`", "", "e&#10;f"].map((value) => `<r xmlns="urn:*/'" e="${value}"/>`),
  },
};
