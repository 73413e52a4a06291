// Both must be in place before a user's class is defined, which importing any decorator ensures.
import "reflect-metadata/lite";

// Without this symbol, standard decorators get no metadata object. It is the one that compilers fall back to.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for("Symbol.metadata");
