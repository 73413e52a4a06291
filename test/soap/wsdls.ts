import { classesFromSchema } from "xml-bindery/xsd";
import { codeBlocks, readPage } from "../support/markdown.js";

export const SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/";
export const SOAP_12 = "http://www.w3.org/2003/05/soap-envelope";
/** Never called: a test gives a `fetch` of its own, or the address of its own server. */
export const NOWHERE = "http://service.invalid/soap";

export const definitions = (content: string, namespace = "urn:t") => `
<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/"
    xmlns:t="urn:t" targetNamespace="${namespace}">${content}</definitions>`;

export const types = (content: string) =>
  `<types><xs:schema targetNamespace="urn:t" elementFormDefault="qualified">${content}</xs:schema></types>`;

/** A global element with a child for each `name:type`. */
export const element = (name: string, ...children: string[]) =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${children
    .map((child) => `<xs:element name="${child.split(":")[0]}" type="xs:${child.split(":")[1]}"/>`)
    .join("")}</xs:sequence></xs:complexType></xs:element>`;

export interface OperationText {
  name: string;
  /** The parts of each message. */
  input: string;
  output?: string;
  faults?: string[];
  action?: string;
  style?: string;
  /** What the binding says of each message, in place of a literal body. */
  boundInput?: string;
  boundOutput?: string;
  documentation?: string;
}

export const part = (name: string) => `<part name="${name}" element="t:${name}"/>`;
export const header = (message: string, name: string) =>
  `<soap:body use="literal"/><soap:header message="t:${message}" part="${name}" use="literal"/>`;

/** The messages `in0`, `out0`, `in1`…, a port type, and the service `Shop` with the ports `Old` (1.1) and `New` (1.2). */
export function shopOf(operations: OperationText[]): string {
  const each = (print: (operation: OperationText, index: number) => string) => operations.map(print).join("\n");
  const messages = each(
    ({ input, output = "", faults = [] }, at) =>
      `<message name="in${at}">${input}</message><message name="out${at}">${output}</message>` +
      faults.map((parts, index) => `<message name="fault${at}-${index}">${parts}</message>`).join(""),
  );
  const declared = each(
    ({ name, output, faults = [], documentation = "" }, at) => `<operation name="${name}">
      <documentation>${documentation}</documentation><input name="in${at}" message="t:in${at}"/>
      ${output === undefined ? "" : `<output message="t:out${at}"/>`}
      ${faults.map((_, index) => `<fault name="f${index}" message="t:fault${at}-${index}"/>`).join("")}</operation>`,
  );
  const literal = '<soap:body use="literal" namespace="urn:rpc"/>';
  const bound = each(
    ({ name, output, action = `urn:${name}`, style = "document", boundInput = literal, boundOutput = literal }, at) =>
      `<operation name="${name}"><soap:operation soapAction="${action}" style="${style}"/>
      <input name="in${at}">${boundInput}</input>${output === undefined ? "" : `<output>${boundOutput}</output>`}</operation>`,
  );
  const binding = `<soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>${bound}`;
  return `${messages}<portType name="Shopping">${declared}</portType>
    <binding name="OldBinding" type="t:Shopping">${binding}</binding>
    <binding name="NewBinding" type="t:Shopping">${binding.replaceAll("<soap:", "<soap12:")}</binding>
    <service name="Shop">
      <port name="Old" binding="t:OldBinding"><soap:address location="${NOWHERE}"/></port>
      <port name="New" binding="t:NewBinding"><soap12:address location="${NOWHERE}"/></port>
    </service>`;
}

export const SHOP_WSDL = definitions(
  types(`${element("GetQuote", "symbol:string", "count:int")}${element("GetQuoteResponse", "price:decimal")}
    ${element("Login", "user:string")}${element("Quota", "left:int")}${element("UnknownSymbol", "symbol:string")}
    ${element("Log", "text:string")}`) +
    shopOf([
      {
        name: "GetQuote",
        input: part("GetQuote") + part("Login"),
        output: part("GetQuoteResponse") + part("Quota"),
        boundInput: header("in0", "Login"),
        boundOutput: header("out0", "Quota"),
        faults: [part("UnknownSymbol")],
      },
      { name: "Log", input: part("Log") },
      {
        name: "Add",
        style: "rpc",
        input: '<part name="a" type="xs:int"/><part name="b" type="xs:int"/>',
        output: '<part name="sum" type="xs:int"/>',
      },
    ]),
);

/** The module for `main.wsdl`, and the warnings on the way. */
export function load(main: string, others: Record<string, string> = {}, options = {}): any {
  const warnings: string[] = [];
  const read = (path: string) => (path === "main.wsdl" ? main : others[path]);
  return {
    ...classesFromSchema("main.wsdl", read, { onWarning: (text) => warnings.push(text), ...options }),
    warnings,
  };
}

export const envelope = (body: string, headers = "", uri = SOAP_11) =>
  `<s:Envelope xmlns:s="${uri}" xmlns:t="urn:t">${headers && `<s:Header>${headers}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;

export const QUOTE_REQUEST = "<t:GetQuote><t:symbol>ACME</t:symbol><t:count>1</t:count></t:GetQuote>";
export const QUOTE_RESPONSE = "<t:GetQuoteResponse><t:price>10.50</t:price></t:GetQuoteResponse>";

/** The manual's WSDL, and then the programs that use it. */
export const manualBlocks = () =>
  ["xml", "text"].flatMap((wanted) =>
    codeBlocks(readPage("docs/soap.md")).flatMap(({ language, code }) => (language === wanted ? [code] : [])),
  );

export const ENCODING_11 = "http://schemas.xmlsoap.org/soap/encoding/";
export const ENCODING_12 = "http://www.w3.org/2003/05/soap-encoding";

export const arrayOf = (name: string, arrayType: string) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">
    <xs:attribute ref="enc:arrayType" wsdl:arrayType="${arrayType}"/></xs:restriction></xs:complexContent></xs:complexType>`;

/** A `Shop` in the rpc/encoded style. An operation answers with the parts that it takes, unless it has an `output`. */
export function encodedShop(schema: string, operations: OperationText[]): string {
  const use = `use="encoded" namespace="urn:rpc" encodingStyle="${ENCODING_11}"`;
  const body = `<soap:body ${use}/>`;
  const bound = (faults: string[] = []) =>
    `</output>${faults.map((_, at) => `<fault name="f${at}"><soap:fault name="f${at}" ${use}/></fault>`).join("")}<output>`;
  const shop = shopOf(
    operations.map((each) => ({
      style: "rpc",
      output: each.input,
      boundInput: body,
      boundOutput: body + bound(each.faults),
      ...each,
    })),
  )
    .replaceAll("<output></output>", "")
    .replace(/<binding name="NewBinding".*/s, (text) => text.replaceAll(ENCODING_11, ENCODING_12));
  return definitions(types(`<xs:import namespace="${ENCODING_11}"/>${schema}`) + shop).replace(
    "<definitions",
    `$& xmlns:enc="${ENCODING_11}" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"`,
  );
}

export const PEOPLE_WSDL = encodedShop(
  `<xs:simpleType name="Mood"><xs:restriction base="xs:string"><xs:enumeration value="glad"/></xs:restriction></xs:simpleType>
  <xs:complexType name="Address"><xs:all><xs:element name="city" type="enc:string"/></xs:all></xs:complexType>
  <xs:complexType name="Person"><xs:sequence>
    <xs:element name="name" type="xs:string"/>
    <xs:element name="age" type="xs:int" minOccurs="0"/>
    <xs:element name="mood" type="t:Mood" minOccurs="0"/>
    <xs:element name="home" type="t:Address" nillable="true"/>
    <xs:element name="friend" type="t:Person" nillable="true"/>
    <xs:element name="tags" type="t:Strings" nillable="true"/>
  </xs:sequence></xs:complexType>
  <xs:complexType name="Boss"><xs:complexContent><xs:extension base="t:Person"><xs:sequence>
    <xs:element name="staff" type="t:People" nillable="true"/>
  </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="Problem"><xs:sequence><xs:element name="codes" type="t:Strings"/></xs:sequence></xs:complexType>
  <xs:complexType name="Outage"><xs:sequence><xs:element name="hours" type="xs:int"/></xs:sequence></xs:complexType>
  ${arrayOf("Strings", "xs:string[]")}${arrayOf("People", "t:Person[]")}${arrayOf("Grid", "xs:int[][]")}`,
  [
    {
      name: "Meet",
      input: '<part name="people" type="t:People"/>',
      faults: ['<part name="fault" type="t:Problem"/>', '<part name="fault" type="t:Outage"/>'],
    },
    { name: "Pair", input: '<part name="a" type="t:Person"/><part name="b" type="t:Person"/>' },
    { name: "Sum", input: '<part name="grid" type="t:Grid"/>', output: '<part name="sum" type="xs:int"/>' },
    { name: "Rows", input: '<part name="grid" type="t:Grid"/>' },
    { name: "Keep", input: '<part name="value" type="xs:anyType"/>' },
    { name: "Save", input: '<part name="data" type="xs:base64Binary"/>' },
    { name: "Count", input: '<part name="count" type="xs:int"/>' },
    { name: "Stop", input: "" },
  ],
);
