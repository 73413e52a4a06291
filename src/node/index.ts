export type { FilePath } from "./file-path.js";
export { load, loadEach } from "./load.js";
export { save, saveEach, saveSnapshot } from "./save.js";
export { fileInput } from "./file-input.js";
export { fileOutput, type FileOutput } from "./file-output.js";
export { PersistentContext, type PersistentReference } from "./persistent-context.js";
export { Checkpoint, type CheckpointOptions } from "./checkpoint.js";
