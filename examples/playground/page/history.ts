// The workspaces that Undo and Redo bring back.
import { sizeOf, type Workspace } from "./workspace.js";

const MOST_STEPS = 100;
/** Of the text in all steps but the last. The history is stored whole, so it must not grow large. */
const MOST_CHARACTERS = 20_000_000;

/** A workspace that was replaced, and what replaced it, such as "opening a.xml". */
export interface Step {
  readonly label: string;
  readonly workspace: Workspace;
}

export interface History {
  readonly past: readonly Step[];
  readonly workspace: Workspace;
  /** What was undone. The next to redo is the last. */
  readonly future: readonly Step[];
}

function newestOf(steps: readonly Step[]): Step[] {
  let size = 0;
  const tooOld = steps.findLastIndex(({ workspace }) => (size += sizeOf(workspace)) > MOST_CHARACTERS);
  return steps.slice(tooOld + 1).slice(1 - MOST_STEPS);
}

/** What was undone may be the only copy of a text, so it joins the past, as if it had been redone and left again. */
function withUndoneSteps({ past, workspace, future }: History): readonly Step[] {
  if (future.every((step) => step.workspace.sample)) return past;
  const steps = future.toReversed();
  const left = [workspace, ...steps.map((step) => step.workspace)];
  return [...past, ...left.map((each, index) => ({ label: steps[index]?.label ?? "going back", workspace: each }))];
}

/** Leafing through the samples is one step. */
export function withStep(history: History, label: string, workspace: Workspace): History {
  const past = withUndoneSteps(history);
  const isLeafing = past === history.past && past.length > 0 && history.workspace.sample && workspace.sample;
  if (isLeafing) return { past, workspace, future: [] };
  return { past: [...newestOf(past), { label, workspace: history.workspace }], workspace, future: [] };
}

export function undone({ past, workspace, future }: History): History | undefined {
  const step = past.at(-1);
  return step && { past: past.slice(0, -1), workspace: step.workspace, future: [...future, { ...step, workspace }] };
}

export function redone({ past, workspace, future }: History): History | undefined {
  const step = future.at(-1);
  return step && { past: [...past, { ...step, workspace }], workspace: step.workspace, future: future.slice(0, -1) };
}
