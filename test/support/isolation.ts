import { afterAll, expect, vi } from "vitest";

// A class is found by its name among all subclasses of its base, wherever they were defined. The tests of checkpoints
// give a shared base a subclass of the same name, so the file that follows them loads its modules afresh.
if (/[\\/]test[\\/]node[\\/]checkpoint/.test(expect.getState().testPath)) afterAll(() => void vi.resetModules());
