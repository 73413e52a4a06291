import { describe, expect, it } from "vitest";
import { create, fromXML, toXML } from "xml-bindery";
import { HTML_NAMESPACE, HtmlButton, HtmlDesktop, htmlBinding } from "../../examples/widgets/html-widgets.js";
import { sampleDesktop } from "../../examples/widgets/main.js";
import { printAsHtml, printBinding } from "../../examples/widgets/print-bindings.js";
import { Handbook } from "../../examples/widgets/print-widgets.js";
import { Dialog } from "../../examples/widgets/speech-widgets.js";
import { TerminalBinding } from "../../examples/widgets/terminal-binding.js";
import { Screen } from "../../examples/widgets/terminal-widgets.js";
import { htmlAsSpeech, speechAsHtml } from "../../examples/widgets/translations.js";
import { failure } from "../support/failure.js";

const [html, terminal] = [{ binding: htmlBinding }, { binding: new TerminalBinding() }];

describe("the widgets example", () => {
  const xml = toXML(sampleDesktop(), html);

  it("renders in the terminal what the HTML family wrote", () => {
    expect(
      fromXML(Screen, xml, terminal)
        .lines()
        .map((line) => line.trimEnd()),
    ).toEqual([
      "Waterworks",
      "==========",
      "+ Pumps ---------+",
      "| Pump   Flow    |",
      "| North  12 l/s  |",
      "| South  < 1 l/s |",
      "| [ Stop all ]   |",
      "+----------------+",
      "[ Log out ]",
    ]);
  });

  it("writes the same document from either family", () => {
    const written = toXML(fromXML(Screen, xml, terminal), terminal);
    expect(written).toBe(xml);
    expect(fromXML(HtmlDesktop, written, html)).toStrictEqual(sampleDesktop());
  });

  it("lets the HTML and the speech family read and write each other's files, through bindings alone", () => {
    const dialog = fromXML(Dialog, xml, { binding: speechAsHtml });
    expect(dialog.spoken().join(" ")).toBe(
      'Waterworks. Pumps. Pump, Flow. North, 12 l/s. South, < 1 l/s. Say "Stop all". Say "Log out".',
    );
    expect(toXML(dialog, { binding: speechAsHtml })).toBe(xml);
    const own = toXML(dialog);
    expect(fromXML(HtmlDesktop, own, { binding: htmlAsSpeech })).toStrictEqual(sampleDesktop());
    expect(toXML(sampleDesktop(), { binding: htmlAsSpeech })).toBe(own);
    expect([failure(() => fromXML(Dialog, xml)).code, failure(() => fromXML(HtmlDesktop, own, html)).code]).toEqual([
      "unexpected",
      "unexpected",
    ]);
  });

  it("lets the print family, which has no decorators and another layout, exchange files through a binding", () => {
    const handbook = fromXML(Handbook, xml, { binding: printAsHtml });
    expect(handbook.markdown()).toContain("## Pumps\n\n| Pump | Flow |\n| --- | --- |\n| North | 12 l/s |");
    const own = toXML(handbook, { binding: printBinding });
    expect(own).toContain("<Head><Name>Pumps</Name></Head><Blocks><Matrix><Row><String>Pump</String>");
    expect(toXML(fromXML(Handbook, own, { binding: printBinding }), { binding: printAsHtml })).toBe(xml);
    expect(failure(() => toXML(handbook)).code).toBe("class");
  });

  it("has formats for the terminal family only through the subclass of the binding", () => {
    expect(failure(() => toXML(new Screen())).code).toBe("class");
  });

  it.each(["Slider", "Map"])("refuses %s as a widget in both families", (name) => {
    const odd = `<Desktop xmlns="${HTML_NAMESPACE}" title=""><widget class="${name}"/></Desktop>`;
    expect(failure(() => fromXML(Screen, odd, terminal)).code).toBe("class");
    expect(failure(() => fromXML(HtmlDesktop, odd, html)).code).toBe("class");
  });

  it("keeps a label as text in HTML", () => {
    expect(create(HtmlButton, { label: "<b>&" }).toHTML()).toBe("<button>&#60;b&#62;&#38;</button>");
  });
});
