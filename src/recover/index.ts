export type { XMLIssue } from "../base/xml-error.js";
export { recoverEach, recoverXML, type RecoverEachOptions } from "./recover-xml.js";
export type { Recovered } from "./recovered.js";
export type { RecoveryResult } from "./recovery-findings.js";
export type { RecoverOptions } from "./recovery.js";
