import { describe, expect, test } from "vitest";
import { runNode } from "../support/programs.js";
import { folderIn, installed } from "./user-project.js";

/** What tsc emits for one legacy field, beside the application's own metadata. */
const PROGRAM = `
  function define(decorator) {
    class Counter {}
    Reflect.decorate([decorator, Reflect.metadata("design:type", Number)], Counter.prototype, "count", undefined);
    Reflect.defineMetadata("role", "service", Counter);
    return Counter;
  }
  const [first, second] = process.argv.slice(2);
  const decorator = (module) => module.Attribute?.() ?? (() => {});

  const Early = define(decorator(await import(first)));
  await import(second);
  const { Attribute, fromXML } = await import("xml-bindery");
  const Late = define(Attribute());

  const models = first === "xml-bindery" ? [Early, Late] : [Late];
  console.log(JSON.stringify({
    counts: models.map((model) => fromXML(model, '<counter count="41"/>').count),
    roles: [Early, Late].map((type) => Reflect.getMetadata("role", class extends type {})),
    types: [Early, Late].map((type) => Reflect.getMetadata("design:type", type.prototype, "count")?.name),
  }));`;

describe.each(["reflect-metadata", "reflect-metadata-0.2", "reflect-metadata-0.1"])(
  "an application's own %s",
  (own) => {
    const load = async (...order: string[]) =>
      JSON.parse(await runNode(folderIn(installed.tooled, { "main.js": PROGRAM }), "main.js", ...order));
    const metadata = { roles: ["service", "service"], types: ["Number", "Number"] };

    test("may load before the library", async () => {
      expect(await load(own, "xml-bindery")).toEqual({ counts: [41], ...metadata });
    });

    test("may load after the library and a model", async () => {
      expect(await load("xml-bindery", own)).toEqual({ counts: [41, 41], ...metadata });
    });
  },
);
