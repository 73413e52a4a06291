import { describe, expect, it } from "vitest";
import {
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Order,
  Path,
  Root,
  XMLBinding,
  create,
  editXML,
  fromXML,
  generated,
  toXML,
  xs,
} from "xml-bindery";
import { make, model } from "../support/annotated.js";
import { failure } from "../support/failure.js";
import { expectEverywhere } from "../support/interfaces.js";

class AccessGrant {
  @Attribute() userID = "u";
}

@Root({ naming: "PascalCase" })
class StorageBucket {
  @Attribute() isPublic = "no";
  @Element({ name: "givenName" }) displayName = "b";
  @Path("somePath") @Element() eTag = "e";
  @ElementList({ type: AccessGrant }) allGrants = [new AccessGrant()];
}

describe("a class's naming", () => {
  it("spells the names that are not given, in every interface", () =>
    expectEverywhere(
      new StorageBucket(),
      '<StorageBucket IsPublic="no"><givenName>b</givenName><somePath><ETag>e</ETag></somePath>' +
        '<AllGrants><AccessGrant userID="u"/></AllGrants></StorageBucket>',
    ));

  it.each([
    ["camelCase", "gpsTrack ownerID userIDs line1 maxSize firstName"],
    ["PascalCase", "GPSTrack OwnerID UserIDs Line1 MaxSize FirstName"],
    ["kebab-case", "gps-track owner-id user-ids line1 max-size first-name"],
    ["snake_case", "gps_track owner_id user_ids line1 max_size first_name"],
    ["SCREAMING_SNAKE_CASE", "GPS_TRACK OWNER_ID USER_IDS LINE1 MAX_SIZE FIRST_NAME"],
    [(name) => `x${name}`, "xGPSTrack xownerID xuserIDs xline1 xMAX_SIZE xfirst_name"],
  ] as const)("%s", (naming, expected) => {
    const keys = ["GPSTrack", "ownerID", "userIDs", "line1", "MAX_SIZE", "first_name"];
    const A = model(Object.fromEntries(keys.map((key) => [key, [Attribute({ empty: "" })]])), [Root({ naming })]);
    expect(
      toXML(new A())
        .match(/\S+(?==)/g)
        .join(" "),
    ).toBe(expected);
  });

  it("covers the default names of entries, but not the name given to an enumeration", () => {
    const A = model({ m: [ElementMap({ valueType: xs.enum(["x"], "mode") })] }, [Root({ naming: "PascalCase" })]);
    expect(toXML(make(A, { m: new Map([["k", "x"]]) }))).toBe(
      "<A><M><Entry><String>k</String><mode>x</mode></Entry></M></A>",
    );
  });

  it("is inherited, and a subclass's own covers the inherited fields and their order", () => {
    @Root({ naming: "PascalCase" })
    @Order({ elements: ["LastName"] })
    class Person {
      @Element() firstName = "a";
      @Element() lastName = "b";
    }
    @Root({ name: "heir" })
    class Heir extends Person {}
    @Root({ naming: "kebab-case" })
    class BlackSheep extends Person {}
    expect(toXML(new Heir())).toBe("<heir><LastName>b</LastName><FirstName>a</FirstName></heir>");
    expect(toXML(new BlackSheep())).toBe(
      "<black-sheep><last-name>b</last-name><first-name>a</first-name></black-sheep>",
    );
  });

  it.each([
    ["kebab", /is no naming/],
    [() => "a b", /must give an XML name/],
    [() => "same", /taken by/],
    [() => JSON.parse(""), /the naming threw/],
  ])("is a model error if it is faulty (%#)", (naming: any, message) => {
    const error = failure(() => toXML(new (model({ a: [Element()], b: [Element()] }, [Root({ naming })]))()));
    expect(error).toMatchObject({ code: "model", message: expect.stringMatching(message) });
  });
});

describe("a binding's naming", () => {
  const binding = new XMLBinding().setNaming("kebab-case");
  const xml =
    '<storage-bucket is-public="no"><givenName>b</givenName><somePath><e-tag>e</e-tag></somePath>' +
    '<all-grants><access-grant user-id="u"/></all-grants></storage-bucket>';

  it("wins over a class's, in every interface", () => expectEverywhere(new StorageBucket(), xml, { binding }));

  it("still reads the model's names, and holds for no other binding", () => {
    expect(fromXML(StorageBucket, toXML(new StorageBucket()), { binding })).toStrictEqual(new StorageBucket());
    expect(failure(() => fromXML(StorageBucket, xml)).code).toBe("unexpected");
  });

  it("starts from the field's name, and gives way to setName and setFieldName", () => {
    const own = new XMLBinding()
      .setFieldName(StorageBucket, "eTag", "t")
      .setNaming((name) => `_${name}`)
      .setName(AccessGrant, "g");
    expect(toXML(new StorageBucket(), { binding: own })).toBe(
      '<_storageBucket _isPublic="no"><givenName>b</givenName><somePath><t>e</t></somePath>' +
        '<_allGrants><g _userID="u"/></_allGrants></_storageBucket>',
    );
    expect(toXML(create(AccessGrant, {}), { binding: own.reset() })).toBe('<accessGrant userID="u"/>');
  });

  it("names what an edit adds", () => {
    const file = editXML(StorageBucket, xml, { binding });
    file.value.allGrants.push(create(AccessGrant, { userID: "v" }));
    expect(file.toString()).toBe(xml.replace("</all", '<access-grant user-id="v"/></all'));
  });

  it("leaves the names that come from a schema", () => {
    class FromSchema {
      firstName = "a";
    }
    generated(FromSchema, () => ({ class: [Root({ name: "r" })], fields: { firstName: [Element()] } }));
    expect(toXML(new FromSchema(), { binding })).toBe("<r><firstName>a</firstName></r>");
  });
});
