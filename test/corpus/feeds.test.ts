import { describe, expect, it } from "vitest";
import { Attribute, Element, ElementList, Namespace, Path, Root, Text, namespace, xs } from "xml-bindery";
import { NEEDS_SHARED, hasShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const optional = { required: false };

const sparkle = namespace("http://www.andymatuschak.org/xml-namespaces/sparkle", "sparkle");
const media = namespace("http://search.yahoo.com/mrss/", "media");

const mailDate = xs.custom({ parse: (text) => new Date(text), format: (date: Date) => date.toUTCString() });

class Guid {
  @Attribute({ type: Boolean, ...optional }) isPermaLink = true;
  @Text() text: string;
}

class Enclosure {
  @Attribute() url: string;
  @Attribute({ type: xs.long }) length: bigint;
  @Attribute() type: string;
  @Attribute({ name: sparkle("edSignature"), type: xs.base64Binary }) signature: Uint8Array;
}

class Item {
  @Element() title: string;
  @Element() link: string;
  @Element({ data: true, ...optional }) description?: string;
  @Element({ type: mailDate }) pubDate: Date;
  @Element({ type: Guid, ...optional }) guid?: Guid;
  @Element({ type: Enclosure, ...optional }) enclosure?: Enclosure;
  @Element({ name: sparkle("version"), ...optional }) version?: string;
  @Element({ name: sparkle("shortVersionString"), ...optional }) shortVersion?: string;
  @Element({ name: sparkle("minimumSystemVersion"), ...optional }) system?: string;
  @Element({ name: sparkle("releaseNotesLink"), type: xs.anyURI, ...optional }) notes?: string;
  @Element({ name: sparkle("fullReleaseNotesLink"), type: xs.anyURI, ...optional }) allNotes?: string;
}

@Root({ name: "rss" })
class Rss {
  @Attribute() version: string;
  @Path("channel") @Element() title: string;
  @Path("channel") @Element(optional) link?: string;
  @Path("channel") @Element() description: string;
  @Path("channel") @Element(optional) language?: string;
  @Path("channel") @Element({ type: mailDate, ...optional }) lastBuildDate?: Date;
  @Path("channel") @ElementList({ type: Item, inline: true }) items: Item[];
}

class Link {
  @Attribute() rel: string;
  @Attribute() type: string;
  @Attribute() href: string;
}

class Content {
  @Attribute() type: string;
  @Text() text: string;
}

class Thumbnail {
  @Attribute({ type: xs.int }) width: number;
  @Attribute({ type: xs.int }) height: number;
  @Attribute() url: string;
}

abstract class Titled {
  @Element() id: string;
  @Element() title: string;
  @Element({ type: Date }) updated: Date;
  @ElementList({ type: Link, inline: true }) links: Link[];
}

class Entry extends Titled {
  @Element({ type: Content }) content: Content;
  @Path("author") @Element({ name: "name" }) author: string;
  @Element({ name: media("thumbnail"), type: Thumbnail }) thumbnail: Thumbnail;
}

@Root({ name: "feed" })
@Namespace({ uri: "http://www.w3.org/2005/Atom" })
class Feed extends Titled {
  @Attribute({ name: "xml:lang" }) language: string;
  @ElementList({ type: Entry, inline: true }) entries: Entry[];
}

describe.skipIf(!hasShared)(`feeds ${NEEDS_SHARED}`, () => {
  it("reads RSS with escaped HTML", () => {
    const { version, title, items } = readAndRewrite(Rss, "rss/kernel-releases.xml");
    expect([version, title, items.length]).toEqual(["2.0", "Latest Linux Kernel Versions", 1]);
    expect(items[0].description).toContain('<tr><th align="right">Released:</th><td>2020-05-03</td></tr>');
    expect(items[0].pubDate).toEqual(new Date("2020-05-03T21:56:15Z"));
    expect(items[0].guid).toEqual({ isPermaLink: false, text: "kernel.org,mainline,5.7-rc4,2020-05-03" });
  });

  it("reads RSS with elements and attributes of another namespace, in any order", () => {
    const { items } = readAndRewrite(Rss, "rss/sparkle-appcast.xml");
    expect(items.map(({ version }) => version)).toEqual(["2.0", "1.5", "241"]);
    expect(items[0]).toMatchObject({ notes: "https://you.com/app/2.0.html", system: "10.13" });
    expect(items[2].enclosure.length).toBe(1472349n);
    expect(items[2].enclosure.signature).toHaveLength(64);
  });

  it("reads Atom", () => {
    const { language, updated, links, entries } = readAndRewrite(Feed, "atom/github-releases.xml");
    expect([language, updated]).toEqual(["en-US", new Date("2020-01-19T05:01:56Z")]);
    expect(links.map(({ rel }) => rel)).toEqual(["alternate", "self"]);
    expect(entries.map(({ title }) => title)).toEqual(["0.2.0", "0.1.3", "0.1.1", "0.1.0"]);
    expect(entries[1]).toMatchObject({
      author: "kumabook",
      content: { type: "html", text: "<p>Update version to 0.1.3</p>" },
      thumbnail: { width: 30, url: "https://avatars1.githubusercontent.com/u/753703?s=60&v=4" },
    });
  });
});
