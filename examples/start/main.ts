// `npm start [-- pom.xml]`: reads a POM into classes, changes them, and prints the XML. The file itself is left alone.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { create, editXML } from "xml-bindery";
import { Dependency, Project } from "./maven.js";

// This file runs from build/examples/start.
const SAMPLE = fileURLToPath(new URL("../../../examples/start/pom.xml", import.meta.url));

/** Raises the last number of a version such as `1.4.2-SNAPSHOT`. One that is inherited, or a `${property}`, stays. */
function raiseVersion(project: Project): void {
  project.version = project.version?.replace(
    /^(\s*(?:\d+\.)*)(\d+)/,
    (_all, start: string, last: string) => `${start}${BigInt(last) + 1n}`,
  );
}

function addDependency({ dependencies }: Project, groupId: string, artifactId: string, version: string): void {
  if (dependencies.some((known) => known.groupId === groupId && known.artifactId === artifactId)) return;
  dependencies.push(create(Dependency, { groupId, artifactId, version }));
}

// npm runs a script in the package's folder, and names the user's own in INIT_CWD.
const path = resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? SAMPLE);

try {
  // Unlike fromXML and toXML, editXML keeps what the classes do not name, with its comments and layout.
  const pom = editXML(Project, await readFile(path));
  raiseVersion(pom.value);
  addDependency(pom.value, "org.jspecify", "jspecify", "1.0.0");
  process.stdout.write(pom.toBytes());
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  console.error(`${path}: ${code === "ENOENT" ? "There is no such file. Give the path of a pom.xml." : message}`);
  process.exitCode = 1;
}
