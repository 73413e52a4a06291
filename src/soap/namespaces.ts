// The namespaces of SOAP encoding and of XOP.
import { XSI_NAMESPACE, expandedName } from "../base/qname.js";

export const ENCODING_11 = "http://schemas.xmlsoap.org/soap/encoding/";
export const ENCODING_12 = "http://www.w3.org/2003/05/soap-encoding";
export const RPC_12 = "http://www.w3.org/2003/05/soap-rpc";
export const XOP = "http://www.w3.org/2004/08/xop/include";
/** What SOAP 1.1 itself was written with, and older toolkits still send. */
export const XSI_1999 = "http://www.w3.org/1999/XMLSchema-instance";

export const XSI_TYPE_KEY = expandedName(XSI_NAMESPACE, "type");
export const NIL_KEY = expandedName(XSI_NAMESPACE, "nil");
