// `node scripts/saxes-module.js FOLDER` gives the modules for bundlers the part of saxes that they use.
// saxes comes as one class in CommonJS, from which a bundler can drop nothing.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "rolldown";

/** Those that our subclasses replace, and those that only saxes' own interface, its namespaces or a fault lead to. */
const UNUSED_METHODS = `closeTag end fail handleTextOutsideRoot makeError off on openSelfClosingTag openTag parseEntity
  processAttribsNS processAttribsPlain pushAttribNS pushAttribPlain qname resolve sBegin sBeginWhitespace sEntity sOpenTag
  sAttribValueUnquoted write close closed columnIndex`.split(/\s+/);

const withoutUnused = (code) =>
  code
    .replace(new RegExp(`^ {4}(get )?(${UNUSED_METHODS.join("|")})\\(.*\\{\\n[^]*?^ {4}\\}\\n`, "gm"), "")
    // Our `fail` throws, so the assignments and calls that follow it in its block never run.
    .replace(/^( +)(this\.fail\(".*"\);\n)(?:\1(?:this\.|\/\/).*\n)+/gm, "$1$2")
    // Whatever is wrong in the XML declaration gets one message of ours.
    .replace(/^ {4}sXMLDecl\w+\(.*\n[^]*?^ {4}\}\n/gm, (method) =>
      method.replace(/this\.fail\(.*\);/g, 'this.fail("");'),
    )
    .replace(/^ *(this\.(isName|ENTITIES|positionAtNewLine)|const ATTRIB_VALUE_UNQUOTED_TERMINATOR) = .*\n/gm, "")
    // It is given no options.
    .replace(/^ {8}this\.(trackPosition|fileName) = .*\n/gm, "")
    .replace("this.opt.forceXMLVersion === true", "false")
    .replace("if (xmlnsOpt)", "if (false)");

/** For the CommonJS that TypeScript emits. */
const asModule = (code) =>
  code
    .replace(/^(Object\.defineProperty\(exports|exports\.\w+ = exports\.).*/gm, "")
    .replace(/^const (\w+) = require\((".*")\);/gm, "import * as $1 from $2;")
    .replace(/^exports\.(\w+) = \1;/gm, "export { $1 };")
    .replace(/^exports\.(\w+) =/gm, "export const $1 =")
    .replace(/exports\.|(new RegExp)/g, (_, call) => (call ? `/* @__PURE__ */ ${call}` : ""));

function credit(name) {
  const { version, license, author } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  return `${name} ${version}, by ${author.replace(/ <.*/, "")}, ${license} licence`;
}

const folder = join(process.argv[2], "xml/read");
const transform = (code, id) => asModule(id.endsWith("saxes.js") ? withoutUnused(code) : code);
await build({
  input: "saxes",
  platform: "browser",
  plugins: [{ name: "saxes", transform }],
  output: {
    file: join(folder, "saxes.js"),
    banner: `/*! ${["saxes", "xmlchars"].map(credit).join("; ")} */`,
    comments: { jsdoc: false },
  },
});
copyFileSync("node_modules/xmlchars/LICENSE", join(folder, "xmlchars.LICENSE"));
const importer = join(folder, "saxes-parser.js");
writeFileSync(importer, readFileSync(importer, "utf8").replace('from "saxes"', 'from "./saxes.js"'));
