import { create, fromXML, toXML } from "xml-bindery";
import { HtmlButton, HtmlCell, HtmlDesktop, HtmlPanel, HtmlRow, HtmlTable, htmlBinding } from "./html-widgets.js";
import { printAsHtml, printBinding } from "./print-bindings.js";
import { Handbook } from "./print-widgets.js";
import { Dialog } from "./speech-widgets.js";
import { TerminalBinding } from "./terminal-binding.js";
import { Screen } from "./terminal-widgets.js";
import { htmlAsSpeech, speechAsHtml } from "./translations.js";

export function sampleDesktop(): HtmlDesktop {
  const row = (...texts: string[]) => create(HtmlRow, { cells: texts.map((text) => create(HtmlCell, { text })) });
  const table = create(HtmlTable, { rows: [row("Pump", "Flow"), row("North", "12 l/s"), row("South", "< 1 l/s")] });
  const panel = create(HtmlPanel, { title: "Pumps", children: [table, create(HtmlButton, { label: "Stop all" })] });
  return create(HtmlDesktop, { title: "Waterworks", children: [panel, create(HtmlButton, { label: "Log out" })] });
}

export function main(): void {
  const terminalBinding = new TerminalBinding();

  const xml = toXML(sampleDesktop(), { binding: htmlBinding, indent: "  " });
  console.log(`Written by the HTML family:\n${xml}\n`);

  const screen = fromXML(Screen, xml, { binding: terminalBinding });
  console.log(`Read and rendered by the terminal family:\n${screen.lines().join("\n")}\n`);

  const desktop = fromXML(HtmlDesktop, toXML(screen, { binding: terminalBinding }), { binding: htmlBinding });
  console.log(`Written by the terminal family, then read and rendered by the HTML family:\n${desktop.toHTML()}\n`);

  const dialog = fromXML(Dialog, xml, { binding: speechAsHtml });
  console.log(`The same file, read and spoken by the speech family:\n${dialog.spoken().join(" ")}\n`);

  const ownXML = toXML(dialog, { indent: "  " });
  const { title } = fromXML(HtmlDesktop, ownXML, { binding: htmlAsSpeech });
  console.log(`The speech family's own file, which the HTML family reads as "${title}":\n${ownXML}\n`);

  const handbook = fromXML(Handbook, xml, { binding: printAsHtml });
  console.log(`The first file again, read and printed by the family with no decorators:\n${handbook.markdown()}\n`);
  console.log(`That family's own file:\n${toXML(handbook, { binding: printBinding, indent: "  " })}`);
}
