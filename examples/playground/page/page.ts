// Ties the controls to the workspace.
import { javascript } from "@codemirror/lang-javascript";
import { xml } from "@codemirror/lang-xml";
import { ClassesPane } from "./classes-pane.js";
import { ENCODINGS } from "./decoding.js";
import { Editor, type Edit } from "./editor.js";
import { byId } from "./elements.js";
import { droppedFiles, isSchema, pickedFiles, readFiles, type Opened } from "./opened-files.js";
import { Pipeline } from "./pipeline.js";
import { count } from "./report-view.js";
import { Results, type Cause, type Editors } from "./results.js";
import { SAMPLES } from "./samples.js";
import { Session } from "./session.js";
import { sampleWorkspace, withDocument, withEditedSchema, withEncoding, withOwnClasses } from "./workspace.js";
import { withSchemas, type Source, type Workspace } from "./workspace.js";

const samples = byId<HTMLSelectElement>("samples");
const encodings = byId<HTMLSelectElement>("encoding");
const skipUnknown = byId<HTMLInputElement>("skip-unknown");

const [firstSample] = SAMPLES.keys();
const session = new Session(sampleWorkspace(firstSample), (works) => (byId("unsaved").hidden = works));
const [sampleClasses] = await Promise.all([fetch("model.txt").then((response) => response.text()), session.restore()]);

const editors: Editors = {
  document: new Editor(byId("document-editor"), {
    id: "xml",
    label: "XML document",
    language: xml({ autoCloseTags: false }),
    whenEmpty: "Paste XML or an XML Schema, or drop files here.",
    onEdit: editDocument,
    onHistoryEnd: travel,
  }),
  classes: new Editor(byId("classes-editor"), {
    id: "model",
    label: "Classes, in TypeScript",
    language: javascript({ typescript: true }),
    whenEmpty: "No classes yet.",
    onEdit: editClasses,
    onHistoryEnd: travel,
  }),
  schema: new Editor(byId("schema-editor"), {
    id: "xsd",
    label: "XML Schema",
    language: xml({ autoCloseTags: false }),
    whenEmpty: "The schema is empty.",
    onEdit: editSchema,
    onHistoryEnd: travel,
  }),
  written: new Editor(byId("written-editor"), {
    id: "written",
    label: "XML written back",
    language: xml(),
    whenEmpty: "Nothing to show until the document is read.",
  }),
};
const classesPane = new ClassesPane(editors.classes, editors.schema, (source) => chooseSource({ source }));
const results = new Results(session, new Pipeline(sampleClasses), editors, classesPane);

function tell(text: string): void {
  byId("notice").textContent = text;
}

function update(cause: Cause): void {
  const { sample, file, encoding, skipsUnknown } = session.workspace;
  samples.value = sample;
  classesPane.showWorkspace(session.workspace);
  encodings.value = encoding;
  encodings.hidden = !file;
  skipUnknown.checked = skipsUnknown;
  byId("file-name").textContent = file?.path ?? "Nothing leaves your browser.";
  const { past, future } = session.history;
  for (const [name, steps] of Object.entries({ Undo: past, Redo: future })) {
    const button = byId(name.toLowerCase());
    button.title = `${name} ${steps.at(-1)?.label ?? ""}`.trim();
    button.setAttribute("aria-label", button.title);
    // Unlike `disabled`, this does not take the focus away.
    button.setAttribute("aria-disabled", String(steps.length === 0));
  }
  results.update(cause);
}

function showWorkspace(cause?: Cause): void {
  tell("");
  editors.document.replace(session.workspace.text);
  update({ ...cause, startsAfresh: true });
}

function replace(label: string, workspace: Workspace, cause?: Cause): void {
  session.replace(label, workspace);
  showWorkspace(cause);
}

function travel(action: "undo" | "redo"): void {
  const before = session.workspace;
  session[action]();
  if (session.workspace !== before) showWorkspace();
}

function chooseSource(fields: Partial<Workspace> & { source: Source }): void {
  replace("choosing other classes", { ...session.workspace, ...fields, setAside: undefined, sample: "" });
}

/** Part of the step that opened the document. */
function inferForOtherRoot(): void {
  const { source } = session.workspace;
  session.change({ source: "inferred", setAside: source });
  showWorkspace();
  const kept = source === "schema" ? "The schema’s" : "Your own";
  tell(`This root has no class, so new ones are inferred. ${kept} are still in the menu beside “Classes”.`);
}

function type(place: string, workspace: Workspace, { clears }: Edit): void {
  session.type(`typing in ${place}`, workspace, clears);
  update({ isTyping: true });
}

function editDocument(edit: Edit): void {
  const { workspace } = session;
  const { text } = edit;
  if (!edit.isNew) return type("the document", { ...workspace, text, isEdited: true, sample: "" }, edit);
  editors.document.forgetHistory();
  if (isSchema(text)) replace("pasting a schema", withSchemas(workspace, [{ path: "pasted.xsd", content: text }]));
  else replace("pasting a document", withDocument(workspace, text), { onForeign: inferForOtherRoot });
}

function editClasses(edit: Edit): void {
  const { workspace } = session;
  const place = typeof workspace.source === "number" ? workspace.source : undefined;
  type("the classes", withOwnClasses(workspace, edit.text, place), edit);
}

function editSchema(edit: Edit): void {
  const path = classesPane.schemaPath;
  type(path, withEditedSchema(session.workspace, path, edit.text), edit);
}

function open({ schemas, document, classes, leftOut }: Opened): void {
  let { workspace } = session;
  if (document) workspace = withDocument(workspace, document);
  if (schemas.length > 0)
    workspace = withSchemas(
      workspace,
      schemas.map(({ path, bytes }) => ({ path, content: bytes })),
    );
  if (classes !== undefined) workspace = withOwnClasses(workspace, classes);
  if (workspace === session.workspace) return tell("There is no XML document or schema among those files.");
  const name = document?.path ?? (schemas.length > 0 ? count(schemas.length, "schema") : "classes");
  const bringsClasses = schemas.length > 0 || classes !== undefined;
  replace(`opening ${name}`, workspace, { onForeign: bringsClasses ? undefined : inferForOtherRoot });
  if (leftOut > 0) tell(`Opened ${name}, and left out ${count(leftOut, "file")}: one document is shown at a time.`);
}

function openWhenRead(reading: Promise<Opened>): void {
  reading.then(open).catch((error: Error) => tell(`The files cannot be read: ${error.message}`));
}

samples.append(...[...SAMPLES.keys()].map((title) => new Option(title)));
encodings.append(...ENCODINGS.map((name) => new Option(name)));

samples.addEventListener("change", () => {
  const { skipsUnknown } = session.workspace;
  replace("choosing a sample", { ...sampleWorkspace(samples.value), skipsUnknown });
});
encodings.addEventListener("change", () => {
  const workspace = withEncoding(session.workspace, encodings.value);
  if (workspace) return replace("choosing an encoding", workspace);
  tell("That encoding gives quite another text, in which your edits have no place. Undo them first.");
  encodings.value = session.workspace.encoding;
});
skipUnknown.addEventListener("change", () => {
  session.change({ skipsUnknown: skipUnknown.checked });
  update({});
});
byId("infer").addEventListener("click", () => chooseSource({ source: "inferred", inferredClasses: "" }));
byId("retry").addEventListener("click", () => update({ hasTimeLimit: false }));
byId("choose-encoding").addEventListener("click", () => {
  encodings.focus();
  encodings.showPicker?.();
});
for (const name of ["classes", "written"] as const) {
  const button = byId(`copy-${name}`);
  button.addEventListener("blur", () => (button.textContent = "Copy"));
  button.addEventListener("click", () => {
    navigator.clipboard.writeText(editors[name].text).then(
      () => (button.textContent = "Copied"),
      () => tell("The browser does not allow copying. Select the text, and copy that."),
    );
  });
}
for (const action of ["undo", "redo"] as const) byId(action).addEventListener("click", () => travel(action));

for (const [button, input] of Object.entries({ open: "picker", "open-folder": "folder-picker" })) {
  const picker = byId<HTMLInputElement>(input);
  byId(button).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) openWhenRead(readFiles(pickedFiles(picker.files)));
    picker.value = "";
  });
}
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openWhenRead(droppedFiles(event.dataTransfer).then(readFiles));
});
document.addEventListener(
  "paste",
  (event) => {
    const { clipboardData } = event;
    // Copied text may come with a picture of itself.
    if (!clipboardData?.files.length || clipboardData.files[0].type === "image/png") return;
    event.preventDefault();
    event.stopPropagation();
    openWhenRead(readFiles(pickedFiles(clipboardData.files)));
  },
  { capture: true },
);

showWorkspace();
