// The workspace with its history, kept in the browser. IndexedDB has room for files that localStorage has not.
import { redone, undone, withStep, type History, type Step } from "./history.js";
import { sizeOf, storedWorkspace, type Workspace } from "./workspace.js";

const MOST_TABS = 10;
/** Longer texts are stored after a pause in typing, and not at each key. */
const LONG_TEXT = 200_000;
const STORE = "tabs";

type Stored = Workspace & Omit<History, "workspace"> & { readonly editedAt: number };

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** A key is a tab's number and a field's name, so that typing does not store the files again. */
const keysOf = (tab: number): IDBKeyRange => IDBKeyRange.bound([tab], [tab, []]);

/** The tabs that have something stored. The one whose text was edited last comes last. */
async function tabsOf(store: IDBObjectStore, keys: readonly [number, string][]): Promise<number[]> {
  const tabs = [...new Set(keys.map(([tab]) => tab))];
  const times = await Promise.all(tabs.map((tab) => resultOf<number | undefined>(store.get([tab, "editedAt"]))));
  const timeOf = (tab: number): number => times[tabs.indexOf(tab)] ?? 0;
  return tabs.toSorted((a, b) => timeOf(a) - timeOf(b));
}

export class Session {
  history: History;
  /** When the user's own text last changed. A tab that was only looked at has the time of the one that it copied. */
  #editedAt = 0;
  /** The label of the step that further typing belongs to. */
  #typing: string | undefined;
  readonly #onStorage: (works: boolean) => void;
  #database: IDBDatabase | undefined;
  #tab = Date.now();
  #stored: Partial<Stored> = {};
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(initial: Workspace, onStorage: (works: boolean) => void) {
    this.history = { past: [], workspace: initial, future: [] };
    this.#onStorage = onStorage;
    document.addEventListener("visibilitychange", () => {
      // While this tab was hidden, newer ones may have taken its room.
      if (!document.hidden) this.#stored = {};
      this.#store();
    });
    addEventListener("beforeunload", () => this.#store());
  }

  get workspace(): Workspace {
    return this.history.workspace;
  }

  /** Takes up what this tab had. A new tab copies the one that was edited last, so that no two overwrite each other. */
  async restore(): Promise<void> {
    try {
      const opening = indexedDB.open("xml-bindery-playground");
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      const database = await resultOf(opening);
      const store = database.transaction(STORE, "readwrite").objectStore(STORE);
      const keys = (await resultOf(store.getAllKeys())) as [number, string][];
      const tabs = await tabsOf(store, keys);
      const own = Number(sessionStorage.getItem("tab"));
      const from = tabs.includes(own) ? own : tabs.at(-1);
      if (from !== undefined) {
        const values: unknown[] = await resultOf(store.getAll(keysOf(from)));
        const fields = keys.filter(([tab]) => tab === from).map(([, name], index) => [name, values[index]]);
        const { past, future, editedAt, ...workspace } = { editedAt: 0, ...Object.fromEntries(fields) } as Stored;
        const restored = (step: Step): Step => ({ ...step, workspace: storedWorkspace(step.workspace) });
        this.history = {
          past: past.map(restored),
          workspace: storedWorkspace({ ...this.workspace, ...workspace }),
          future: future.map(restored),
        };
        this.#editedAt = editedAt;
      }
      for (const tab of tabs.slice(0, -MOST_TABS)) if (tab !== own) store.delete(keysOf(tab));
      // A duplicated tab has the number of the first, which only a reload may keep.
      const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
      if (from === own && navigation?.type === "reload") this.#tab = own;
      this.#database = database;
      this.#store(store);
      sessionStorage.setItem("tab", String(this.#tab));
    } catch {
      this.#onStorage(false);
    }
  }

  /** A change that is no step of its own, as it loses nothing. */
  change(fields: Partial<Workspace>): void {
    this.history = { ...this.history, workspace: { ...this.workspace, ...fields } };
    this.#store();
  }

  /** A change that `undo` takes back. */
  replace(label: string, workspace: Workspace): void {
    this.#moveTo(withStep(this.history, label, workspace));
  }

  /** Typing that goes on in one place is one step, until `startsStep`. */
  type(label: string, workspace: Workspace, startsStep: boolean): void {
    const goesOn = label === this.#typing && !startsStep;
    this.#moveTo(goesOn ? { ...this.history, workspace } : withStep(this.history, label, workspace), label);
  }

  undo(): void {
    this.#moveTo(undone(this.history));
  }

  redo(): void {
    this.#moveTo(redone(this.history));
  }

  #moveTo(history: History | undefined, typing?: string): void {
    if (!history) return;
    this.history = history;
    this.#typing = typing;
    if (!history.workspace.sample) this.#editedAt = Date.now();
    clearTimeout(this.#timer);
    if (typing && sizeOf(history.workspace) > LONG_TEXT) this.#timer = setTimeout(() => this.#store(), 500);
    else this.#store();
  }

  #store(open?: IDBObjectStore): void {
    if (!this.#database) return;
    const { workspace, past, future } = this.history;
    const state: Stored = { ...workspace, past, future, editedAt: this.#editedAt };
    const names = Object.keys(state) as (keyof Stored)[];
    const changed = names.filter((name) => state[name] !== this.#stored[name]);
    if (changed.length === 0) return;
    const failed = (): void => {
      this.#stored = {};
      this.#onStorage(false);
    };
    try {
      const store = open ?? this.#database.transaction(STORE, "readwrite").objectStore(STORE);
      for (const name of changed) store.put(state[name], [this.#tab, name]);
      this.#stored = state;
      store.transaction.oncomplete = () => this.#onStorage(true);
      store.transaction.onabort = failed;
      // Without this, a page that is being closed may not get to finish.
      store.transaction.commit();
    } catch {
      failed();
    }
  }
}
