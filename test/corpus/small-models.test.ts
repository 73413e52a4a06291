// Real files, read by models that name a few of their parts and leave the rest to @AnyElement.
import { describe, expect, it } from "vitest";
import {
  AnyAttribute,
  AnyElement,
  Attribute,
  Element,
  ElementList,
  ElementMap,
  Root,
  Text,
  fromXML,
  namespace,
  toXML,
  xs,
  type XMLNode,
} from "xml-bindery";
import type { BigDecimal } from "xml-bindery/math";
import { scratch } from "../node/files.js";
import { firstDifference } from "../support/document-tree.js";
import { failure } from "../support/failure.js";
import { NEEDS_SHARED, hasShared, readShared } from "../support/shared.js";
import { WAYS_TO_READ } from "../support/ways-to-read.js";

const optional = { required: false };
const android = namespace("http://schemas.android.com/apk/res/android", "android");

class Open {
  @AnyElement() others: XMLNode[] = [];
}

class WideOpen extends Open {
  @AnyAttribute() attributes = new Map<string, string>();
}

class Dependency extends Open {
  @Element() artifactId: string;
  @Element(optional) version?: string;
}

class Project extends Dependency {
  @ElementMap({ keyFromName: true }) properties: Map<string, string>;
  @ElementList({ type: Dependency, entry: "dependency" }) dependencies: Dependency[];
}

class Titled extends Open {
  @Element() title: string;
}

class Channel extends Titled {
  @ElementList({ type: Titled, entry: "item", inline: true }) items: Titled[];
}

class Rss {
  @Attribute() version: string;
  @Element({ type: Channel }) channel: Channel;
}

class Entry extends Titled {
  @Element({ type: Date }) updated: Date;
}

class Feed extends Entry {
  @ElementList({ type: Entry, entry: "entry", inline: true }) entries: Entry[];
}

class Page extends Open {
  @Element() loc: string;
}

class Sitemap {
  @ElementList({ type: Page, entry: "url", inline: true }) pages: Page[];
}

class Timed extends WideOpen {
  @Attribute(optional) name?: string;
  @Attribute({ type: xs.decimal, ...optional }) time?: BigDecimal;
}

class Suite extends Timed {
  @ElementList({ type: Timed, entry: "testcase", inline: true }) cases: Timed[];
}

class Report extends Timed {
  @ElementList({ type: Suite, entry: "testsuite", inline: true }) suites: Suite[];
}

class Component extends WideOpen {
  @Attribute({ name: android("name") }) name: string;
}

class Application extends Component {
  @ElementList({ type: Component, entry: "activity", inline: true }) activities: Component[];
}

class Manifest extends Open {
  @Attribute() package: string;
  @Element({ type: Application }) application: Application;
}

class Message {
  @Attribute() name: string;
  @AnyAttribute() attributes = new Map<string, string>();
  @Text() @AnyElement() content: (XMLNode | string)[];
}

class Resources extends Open {
  @ElementList({ type: Message, entry: "string", inline: true }) messages: Message[];
}

const textOf = (file: string) => new TextDecoder().decode(readShared(`corpus/${file}`));

describe.skipIf(!hasShared)(`small models ${NEEDS_SHARED}`, () => {
  describe.each<[string, any, (value: any) => unknown[]]>([
    ["maven/commons-cli.pom.xml", Project, ({ dependencies }) => dependencies],
    ["maven/xunit-plugin.pom.xml", Project, ({ dependencies }) => dependencies],
    ["rss/kernel-releases.xml", Rss, ({ channel }) => channel.items],
    ["rss/sparkle-appcast.xml", Rss, ({ channel }) => channel.items],
    ["atom/github-releases.xml", Feed, ({ entries }) => entries],
    ["sitemap/httpx-docs.xml", Sitemap, ({ pages }) => pages],
    ["junit/testng-failure.xml", Suite, ({ cases }) => cases],
    ["junit/pulsar-merged.xml", Report, ({ suites }) => suites],
    ["android/AndroidManifest.xml", Manifest, ({ application }) => application.activities],
    ["android/strings.xml", Resources, ({ messages }) => messages],
  ])("%s", (file, type, records) => {
    it.each(Object.keys(WAYS_TO_READ))(
      "comes back with the same names, namespaces, attributes and text, through %s",
      async (way) => {
        const text = textOf(file);
        const value = await WAYS_TO_READ[way](type, text, {}, scratch());
        expect(records(value).length).toBeGreaterThan(0);
        for (const indent of [undefined, "  "]) expect(firstDifference(text, toXML(value, { indent }))).toBeUndefined();
      },
    );
  });

  it("refuses Android's strings with the cause, where the model has no place for their text", () => {
    class Markup extends WideOpen {}

    @Root({ name: "resources" })
    class Plain extends Open {
      @ElementList({ type: Markup, entry: "string", inline: true }) messages: Markup[];
    }

    const error = failure(() => fromXML(Plain, textOf("android/strings.xml")));
    expect(error).toMatchObject({
      code: "unexpected",
      path: "/resources/string",
      message: expect.stringContaining("Google Authenticator"),
    });
  });
});
