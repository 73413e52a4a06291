// `node scripts/short-names.js FOLDER` shortens the names of internal members, in the modules for bundlers.
// A minifier cannot do that, since it does not know which names a program or a file relies on.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { parseAst } from "rolldown/parseAst";

/** These call the platform and other libraries, and put keys into JSON, files and generated code. */
const OUTER = /modules.(dom|io|json|node|soap|xsd|xml.encoding)\W/;
/** The members of values show in a comparison or a log. */
const VALUES = /modules.(base|collections|math)\W/;
const PLATFORM = ["typescript/lib", "@types/node", "minizlib/dist/esm", "@remix-run/multipart-parser/dist"];

const filesIn = (home, pattern) =>
  readdirSync(home, { recursive: true }).flatMap((name) => (pattern.test(name) ? join(home, name) : []));

const wordsIn = (files) =>
  new Set(
    files.flatMap(
      (file) =>
        readFileSync(file, "utf8")
          .replace(/\/\*\*[^]*?\*\//g, "")
          .match(/[\w$]+/g) ?? [],
    ),
  );

function visit(node, meet) {
  meet(node);
  for (const child of Object.values(node)) if (child && typeof child === "object") visit(child, meet);
}

/** The commonest first. */
function internalNames(modules) {
  const declarations = PLATFORM.flatMap((home) => filesIn(`node_modules/${home}`, /(?<!webworker|typescript)\.d\.ts$/));
  const language = declarations.filter((file) => /lib\.(es|decorators)/.test(file));
  const platform = wordsIn(declarations);
  const kept = wordsIn(["api-report.txt", "node_modules/reflect-metadata/index.d.ts", ...language]);
  const counts = new Map();
  for (const file of modules) {
    const code = readFileSync(file, "utf8");
    const [isOuter, isValue] = [OUTER.test(file), VALUES.test(file)];
    const callsPlatform = isOuter || /\b(Text(En|De)coder|Buffer|globalThis)\b/.test(code);
    visit(parseAst(code), ({ type, value, computed, property, key, properties }) => {
      if (type === "Literal") kept.add(value);
      if (type === "ObjectExpression" && isOuter) for (const each of properties) kept.add(each.key?.name);
      const member = computed ? undefined : (property ?? key);
      if (member?.type !== "Identifier") return;
      if (isValue || (callsPlatform && platform.has(member.name))) kept.add(member.name);
      // The keys of a table are data, and no code names them after a dot.
      else if (!isOuter && property) counts.set(member.name, (counts.get(member.name) ?? 0) + 1);
    });
  }
  const names = [...counts.keys()].filter((name) => /^[a-z]\w\w/.test(name) && !kept.has(name));
  return names.sort((a, b) => counts.get(b) - counts.get(a));
}

/** A, B, …, A0, B0, …: no member of a user's subclass is likely to be named so. */
const shortName = (index) =>
  String.fromCharCode(65 + (index % 26)) + (index < 26 ? "" : (Math.floor(index / 26) - 1).toString(36));

const modules = filesIn(process.argv[2], /\.js$/);
const names = internalNames(modules);
const mangleCache = Object.fromEntries(names.map((name, index) => [name, shortName(index)]));
const mangleProps = new RegExp(`^(${names.join("|")})$`);
for (const file of modules) writeFileSync(file, transformSync(readFileSync(file), { mangleProps, mangleCache }).code);
