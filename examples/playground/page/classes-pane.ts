// The pane that shows the classes, or one of the schemas that they come from.
import type { Finding } from "../messages.js";
import { decode } from "./decoding.js";
import type { Editor } from "./editor.js";
import { withPlainLineEnds } from "./edits.js";
import { byId } from "./elements.js";
import { count } from "./report-view.js";
import type { Source, Workspace } from "./workspace.js";

function sourcesOf({ source, schemas, ownClasses }: Workspace): HTMLOptionElement[] {
  const own = (place: number): string => `Edited by you${place > 0 ? ` (${place + 1})` : ""}`;
  return [
    ...(source === "sample" ? [new Option("Of the sample", "sample")] : []),
    new Option("Inferred from the document", "inferred"),
    ...(schemas.length > 0 ? [new Option("Generated from the schema", "schema")] : []),
    ...ownClasses.map((_text, place) => new Option(own(place), String(place))),
  ];
}

export class ClassesPane {
  /** The one in the schema editor, or `""` if there is none. */
  schemaPath = "";
  readonly #classes: Editor;
  readonly #schema: Editor;
  readonly #sources = byId<HTMLSelectElement>("source");
  readonly #files = byId<HTMLSelectElement>("schema-file");
  #schemas: Workspace["schemas"] = [];
  #findings: readonly Finding[] = [];
  #showsSchema = false;

  constructor(classes: Editor, schema: Editor, onChoice: (source: Source) => void) {
    this.#classes = classes;
    this.#schema = schema;
    this.#sources.addEventListener("change", () => {
      const { value } = this.#sources;
      onChoice(/\d/.test(value) ? Number(value) : (value as Source));
    });
    this.#files.addEventListener("change", () => this.#show(true, this.#files.value));
    byId("switch").addEventListener("click", () => this.#show(!this.#showsSchema));
  }

  showWorkspace(workspace: Workspace): void {
    this.#sources.replaceChildren(...sourcesOf(workspace));
    this.#sources.value = String(workspace.source);
    this.#schemas = workspace.schemas;
    this.#files.replaceChildren(...this.#schemas.map(({ path }) => new Option(path, path)));
    this.#show(this.#showsSchema && workspace.source === "schema");
  }

  /** `paths` are the schemas that the classes come from, the main one first. */
  showOrigin(paths: readonly string[]): void {
    const others = paths.length > 1 ? ` and ${count(paths.length - 1, "other")}` : "";
    const note = byId("classes-note");
    note.textContent = paths.length > 0 ? paths[0].split("/").at(-1) + others : "Edit them, and the result follows.";
    note.title = paths.join("\n");
    if (!this.#showsSchema && paths.length > 0) this.#show(false, paths[0]);
  }

  mark(findings: readonly Finding[]): void {
    this.#findings = findings;
    this.#classes.mark(findings.filter(({ about }) => about === "classes"));
    this.#markSchema();
  }

  goTo(finding: Finding): void {
    this.#show(finding.about === "schema", finding.file);
    (this.#showsSchema ? this.#schema : this.#classes).goTo(finding);
  }

  #show(showsSchema: boolean, path = this.schemaPath): void {
    const file = this.#schemas.find((schema) => schema.path === path) ?? this.#schemas.at(-1);
    this.#showsSchema = showsSchema && file !== undefined;
    this.schemaPath = this.#files.value = file?.path ?? "";
    byId("classes-pane").classList.toggle("shows-schema", this.#showsSchema);
    byId("classes-title").textContent = this.#showsSchema ? "Schema" : "Classes";
    byId("switch").textContent = this.#showsSchema ? "Show the classes" : "Show the schema";
    byId("switch").hidden = !file;
    if (!file || !this.#showsSchema) return;
    const text = withPlainLineEnds(typeof file.content === "string" ? file.content : decode(file.content));
    if (text === this.#schema.text) return;
    this.#schema.replace(text);
    this.#markSchema();
  }

  #markSchema(): void {
    this.#schema.mark(this.#findings.filter(({ file }) => file === this.schemaPath));
  }
}
