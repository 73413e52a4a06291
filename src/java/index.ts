export { JavaBinding } from "./java-binding.js";
