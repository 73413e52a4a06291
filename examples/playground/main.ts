// `npm run playground`: bundles the page and serves it. PORT chooses the port.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { serve, type Resources } from "./server.js";

const USUAL_PORT = 8040;

// This file runs from build/examples/playground.
const source = (name: string) => new URL(`../../../examples/playground/${name}`, import.meta.url);

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL("page.js", import.meta.url))],
  bundle: true,
  format: "esm",
  // The tree shows the names of classes.
  keepNames: true,
  // Takes the built package, as a user would, and not the sources that the checkout's tsconfig points to.
  tsconfigRaw: {},
  write: false,
});

const resources: Resources = new Map([
  ["/", ["text/html", readFileSync(source("index.html"))]],
  ["/page.css", ["text/css", readFileSync(source("page.css"))]],
  ["/model.txt", ["text/plain", readFileSync(source("model.ts"))]],
  ["/page.js", ["text/javascript", outputFiles[0].contents]],
]);

const { PORT } = process.env;
try {
  const { url } = await (PORT
    ? serve(resources, Number(PORT))
    : serve(resources, USUAL_PORT).catch(() => serve(resources, 0)));
  console.log(`The playground is at ${url}\nCtrl+C stops it.`);
} catch (error) {
  const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  console.error(
    `PORT=${PORT} ${isTaken ? "is in use" : "cannot be used"}. Give a free port up to 65535, or leave PORT unset.`,
  );
  process.exitCode = 1;
}
