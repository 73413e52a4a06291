/** The kind of fault that an {@link XMLError} reports. */
export type XMLErrorCode =
  "syntax" | "encoding" | "limit" | "model" | "missing" | "unexpected" | "value" | "class" | "reference" | "callback";

/** A place in a document. Lines and columns count from 1. */
export interface XMLLocation {
  /** Such as `/order/line[3]/@quantity`. */
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
}

/** A fault in a document, or something in it that was passed over, as plain data. */
export interface XMLIssue {
  code: XMLErrorCode;
  /** For the document's sender: no class, field or option is named. */
  message: string;
  /** For the programmer. */
  hint?: string;
  /** Such as `/order/line[2]/@quantity`. Empty outside the root element. */
  path: string;
  /** Such as `["lines", 1, "quantity"]`, where there is one. */
  field?: (string | number)[];
  /** From 1. */
  line?: number;
  /** From 1. */
  column?: number;
}

const LONGEST_MESSAGE = 1000;

/** Everything that the library throws about a document or a model. */
export class XMLError extends Error {
  override readonly name = "XMLError";
  readonly code: XMLErrorCode;
  /** Such as `/order/line[3]/@quantity`. */
  readonly path: string | undefined;
  /** From 1. */
  readonly line: number | undefined;
  /** From 1. */
  readonly column: number | undefined;
  /** @internal */
  declare readonly field?: (string | number)[];
  readonly #forSender: string;
  #hint: string | undefined;

  constructor(
    code: XMLErrorCode,
    message: string,
    details: XMLLocation & {
      readonly cause?: unknown;
      /** @internal Sentences of advice for the programmer, which follow `message`. */
      readonly hint?: string;
      /** @internal The message for the document's sender, where `message` names a class, a field or an option. */
      readonly forSender?: string;
    } = {},
  ) {
    const { hint, forSender } = details;
    const whole = hint ? `${message} ${hint}` : message;
    super(withPlace(whole, details), "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.path = details.path;
    this.line = details.line;
    this.column = details.column;
    this.#forSender = forSender ?? (code === "model" ? UNREADABLE : message);
    this.#hint = this.#forSender === message ? hint : whole;
  }

  /** @internal Whether the model or the program is to blame, and not the document. */
  get isProgramFault(): boolean {
    return this.#forSender === UNREADABLE;
  }

  /** @internal Adds a sentence to the advice for the programmer. */
  advise(sentence: string): void {
    if (this.#hint?.endsWith(sentence)) return;
    this.#hint = this.#hint ? `${this.#hint} ${sentence}` : sentence;
    move(this, { path: this.path, line: this.line, column: this.column }, ` ${sentence}`);
  }

  /** The error as plain data, with what concerns the document's sender apart from the advice for the programmer. */
  toJSON(): XMLIssue {
    const systemCode = systemCodeOf(this.cause);
    if (systemCode === undefined) return issueOf(this.code, this.#forSender, this.#hint, this);
    // Programs send whole issues, so not even the hint has the paths and hosts that the system's message names.
    const unquoted = (text: string): string => text.replace((this.cause as Error).message, systemCode);
    const issue = issueOf(this.code, unquoted(this.#forSender), this.#hint && unquoted(this.#hint), this);
    systemFailures.set(issue, this);
    return issue;
  }
}

const systemFailures = /* @__PURE__ */ new WeakMap<XMLIssue, XMLError>();

/** The error behind an issue for which the system is to blame, and not the document. */
export function systemFailureOf(issue: XMLIssue): XMLError | undefined {
  return systemFailures.get(issue);
}

const SYSTEM_CODE =
  /^(E(NOENT|NOT[DF]|NOSPC|ACCES|PERM|CONN|TIMEDOUT)|ERR_(ACCESS|DLOPEN|FS|MODULE|OSSL|SQLITE)_|MODULE_NOT_FOUND|SQLITE_)/;
const MOST_CAUSES = 10;

/** Defined if an exception comes from a file, a socket or a process, or has such a one among its causes. */
function systemCodeOf(error: unknown): string | undefined {
  for (let count = 0; count < MOST_CAUSES && typeof error === "object" && error; count++) {
    const { code, errno, syscall, pid, cause, errors } = error as Record<string, unknown>;
    const name = typeof code === "string" ? code : "a system error";
    if ((errno ?? syscall ?? pid) !== undefined || SYSTEM_CODE.test(name)) return name;
    error = cause ?? (Array.isArray(errors) ? errors[0] : undefined);
  }
  return undefined;
}

type IssuePlace = XMLLocation & Pick<XMLIssue, "field">;

/** Leaves out the properties that have no value. */
export function issueOf(code: XMLErrorCode, message: string, hint: string | undefined, place: IssuePlace): XMLIssue {
  const { path = "", field, line, column } = place;
  return {
    code,
    message: shorten(message),
    ...(hint && { hint: shorten(hint) }),
    path,
    ...(field && { field }),
    ...(line !== undefined && { line, column }),
  };
}

/** Cuts out the middle, since a message starts with the fault and ends with the fix. */
function shorten(text: string, length = LONGEST_MESSAGE): string {
  if (!(text?.length > length)) return text;
  const half = (length - 1) >> 1;
  return `${text.slice(0, half)}…${text.slice(-half)}`;
}

function withPlace(message: string, place: XMLLocation): string {
  const suffix = describePlace(place);
  return shorten(message, LONGEST_MESSAGE - suffix.length) + suffix;
}

function describePlace({ path, line, column }: XMLLocation): string {
  const parts: string[] = [];
  if (path) parts.push(path.length > 200 ? `${path.slice(0, 80)}…${path.slice(-100)}` : path);
  if (line !== undefined) parts.push(`line ${line}, column ${column}`);
  return parts.length > 0 ? ` (at ${parts.join(", ")})` : "";
}

/** Gives a place to an XMLError that was raised where none is known, such as in a scalar. Returns its argument. */
export function locate(error: unknown, place: IssuePlace): unknown {
  if (error instanceof XMLError && error.path === undefined && error.line === undefined) move(error, place);
  return error;
}

/** For an input that has no lines, such as a tree. Returns its argument. */
export function forgetLine(error: unknown): unknown {
  if (error instanceof XMLError) move(error, { path: error.path, line: undefined, column: undefined });
  return error;
}

/** For a fault in one of several inputs: starts the message with that input's name. Returns its argument. */
export function nameInput(error: unknown, name: string): unknown {
  if (!(error instanceof XMLError)) return error;
  const message = `${name}: ${error.message}`;
  return Object.assign(error, { message, stack: error.stack?.replace(error.message, () => message) });
}

function move(error: XMLError, place: IssuePlace, addition = ""): void {
  const message = withPlace(
    error.message.slice(0, error.message.length - describePlace(error).length) + addition,
    place,
  );
  Object.assign(error, place, { message, stack: error.stack?.replace(error.message, () => message) });
}

/** What to throw when a user's function, described by `who`, threw `cause`. Our own errors pass through it. */
export function callbackError(who: string, cause: unknown): XMLError {
  if (cause instanceof XMLError) return cause;
  const reason = cause instanceof Error ? cause.message : describe(cause);
  if (isFullStack(cause)) {
    const message = `${who} ran out of stack. Lower limits.depth, or use decorators.`;
    return new XMLError("limit", message, { cause, forSender: NESTED_TOO_DEEP });
  }
  return new XMLError("callback", `${who} threw: ${reason}`, { cause, forSender: refusal(cause) });
}

/** Firefox has a class for it. The other engines have only a RangeError with these very words. */
export function isFullStack(error: unknown): boolean {
  if (error instanceof RangeError) return /^Maximum call stack size exceeded\.?$/.test(error.message);
  return error instanceof Error && error.name === "InternalError" && "InternalError" in globalThis;
}

/** The sender's message for a fault in the program. */
export const UNREADABLE = "The receiving program cannot read this.";
export const NESTED_TOO_DEEP = "The elements are nested too deep.";

/** The sender's message for a user's exception. A bug's quotes the program, and the system's its paths and hosts. */
export function refusal(cause: unknown): string {
  const isPrivate = cause instanceof TypeError || cause instanceof ReferenceError || systemCodeOf(cause) !== undefined;
  const reason = cause instanceof Error ? !isPrivate && cause.message : typeof cause === "string" && cause;
  return reason ? `The content was refused: ${reason}` : "The content was refused.";
}

/** A value as a message shows it: short, and on one line. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return `the function ${value.name}`;
  if (typeof value === "bigint") return BigInt.asIntN(200, value) === value ? `${value}n` : "a very long bigint";
  if (typeof value !== "object" || value === null) return String(value);
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? "Object";
  return name === "Object" ? "a plain object" : `an instance of ${name}`;
}

/** `label` is a class, or `Class.field`. */
export function modelError(label: string, problem: string): XMLError {
  return new XMLError("model", `${label}: ${problem}`);
}
