export { fromDOM, type DOMNode } from "./from-dom.js";
export { toDOM } from "./to-dom.js";
