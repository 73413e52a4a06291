// Reads one file with one contender, in a process of its own, and prints the peak resident size in kB.
import assert from "node:assert";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { readEach } from "xml-bindery";
import { CONTENDERS } from "./contenders.mjs";
import { RECORDS } from "./models.mjs";

const [label, file] = process.argv.slice(2);
if (label === "readEach") for await (const order of readEach(RECORDS.orders, createReadStream(file))) assert(order);
else CONTENDERS[label]?.read(readFileSync(file, "utf8"), "orders");

// On Linux, maxRSS starts from that of the parent process.
const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
console.log(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
