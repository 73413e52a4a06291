// Packs a copy of the sources, and installs the tarball and the compilers in two projects outside the checkout.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import type { TestProject } from "vitest/node";
import { CHECKOUT, run, writeFiles } from "../support/programs.js";

export interface Installed {
  /** Holds the folders below, and has no node_modules of its own. */
  scratch: string;
  /** A git repository of the sources as they stand, with nothing built or installed. */
  repository: string;
  tarball: string;
  /** The paths in the tarball. */
  files: string[];
  /** A project with the package alone. */
  bare: string;
  /** A project with the package and every tool. */
  tooled: string;
}

declare module "vitest" {
  interface ProvidedContext {
    installed: Installed;
  }
}

const { devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

const TOOLS = [
  "typescript-5@npm:typescript@5.9.3",
  `typescript-6@npm:typescript@${devDependencies.typescript}`,
  "typescript-7@npm:typescript@7.1.2",
  "reflect-metadata-0.1@npm:reflect-metadata@0.1.14",
  "reflect-metadata-0.2@npm:reflect-metadata@0.2.2",
  ...["@types/node", "esbuild", "tsx", "vite", "vitest"].map((name) => `${name}@${devDependencies[name]}`),
];

async function copySources(to: string): Promise<void> {
  const filter = (path: string) => !/^(\.git|node_modules|dist|build|coverage)$/.test(relative(CHECKOUT, path));
  cpSync(CHECKOUT, to, { recursive: true, filter });
  await run(to, "git", "init", "--quiet");
  await run(to, "git", "add", "--all");
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  await run(to, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message=Copy");
}

export async function installIn(folder: string, ...packages: string[]): Promise<string> {
  writeFiles(folder, { "package.json": { private: true, type: "module" } });
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return folder;
}

async function install(scratch: string): Promise<Installed> {
  const repository = join(scratch, "repository");
  await copySources(repository);
  // Only for `npm pack` to find the compiler. The link is not in the commit.
  symlinkSync(join(CHECKOUT, "node_modules"), join(repository, "node_modules"), "junction");
  const [packed] = JSON.parse(await run(repository, "npm", "pack", "--json", "--pack-destination", scratch));
  const tarball = join(scratch, packed.filename);
  const bare = await installIn(join(scratch, "bare"), tarball);
  const tooled = await installIn(join(scratch, "tooled"), tarball, ...TOOLS);
  return { scratch, repository, tarball, files: packed.files.map(({ path }) => path), bare, tooled };
}

export default async function setup(project: TestProject) {
  const scratch = mkdtempSync(join(tmpdir(), "xml-bindery-package-"));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  try {
    project.provide("installed", await install(scratch));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
