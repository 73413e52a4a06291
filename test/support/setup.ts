// Vitest asks for 100 frames, and maps each to its source whenever a stack is read. Property tests make many errors.
Error.stackTraceLimit = 12;
