import { XMLError, fromXML, toXML } from "xml-bindery";
import { Editor } from "./editor.js";
import { Order } from "./model.js";
import { objectTree } from "./object-tree.js";
import { SAMPLES } from "./samples.js";

const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;

const editor = new Editor(byId("editor"));
const samples = byId<HTMLSelectElement>("samples");
const picker = byId<HTMLInputElement>("picker");
const skipUnknown = byId<HTMLInputElement>("skip-unknown");
const goToFault = byId<HTMLButtonElement>("go-to-fault");

/** A file is read from its bytes, so that the library detects their encoding, until its text is edited. */
let file: { name: string; bytes: Uint8Array } | undefined;
let fault: XMLError | undefined;

function showStatus(text: string, isFault: boolean): void {
  byId("message").textContent = text;
  byId("status").classList.toggle("fault", isFault);
}

function update(): void {
  const input = file?.bytes ?? editor.area.value;
  fault = undefined;
  try {
    const order = fromXML(Order, input, { unknown: skipUnknown.checked ? "skip" : "error" });
    byId("written").textContent = toXML(order, { indent: "  " });
    byId("tree").replaceChildren(objectTree(order));
    showStatus(file ? `Read an Order from the ${input.length} bytes of ${file.name}.` : "Read an Order.", false);
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    fault = error;
    for (const id of ["written", "tree"]) byId(id).replaceChildren();
    showStatus(`${error.code}: ${error.message}`, true);
  }
  editor.refresh(fault?.line);
  goToFault.hidden = fault?.line === undefined;
  goToFault.textContent = `Go to line ${fault?.line}`;
}

/** The bytes as the editor shows them. The library does its own, strict, decoding. */
function textToShow(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  const wide = /^(\xff\xfe|<\0)/.test(start) ? "utf-16le" : /^(\xfe\xff|\0<)/.test(start) ? "utf-16be" : undefined;
  try {
    return new TextDecoder(wide ?? declared).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

async function openFile(chosen: File | undefined): Promise<void> {
  if (!chosen) return;
  try {
    file = { name: chosen.name, bytes: new Uint8Array(await chosen.arrayBuffer()) };
  } catch {
    return showStatus(`${chosen.name} cannot be read as a file.`, true);
  }
  editor.area.value = textToShow(file.bytes);
  samples.value = picker.value = "";
  update();
}

function openSample(): void {
  file = undefined;
  editor.area.value = SAMPLES.get(samples.value)!;
  update();
}

editor.area.addEventListener("input", () => {
  file = undefined;
  samples.value = "";
  update();
});
samples.addEventListener("change", openSample);
skipUnknown.addEventListener("change", update);
picker.addEventListener("change", () => void openFile(picker.files?.[0]));
byId("open").addEventListener("click", () => picker.click());
goToFault.addEventListener("click", () => editor.goTo(fault?.line ?? 1, fault?.column ?? 1));

document.addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void openFile(event.dataTransfer.files[0]);
});

samples.append(...[...SAMPLES.keys()].map((title) => new Option(title)));
samples.selectedIndex = 1;
openSample();
byId("model").textContent = (await (await fetch("model.txt")).text()).replaceAll(/^import .*\n+/gm, "");
