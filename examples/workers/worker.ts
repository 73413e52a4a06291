import { fromXML, toXML } from "xml-bindery";
import { ProductTask } from "./product-task.js";

/** What each thread runs: a task arrives as XML, and its LargeInteger leaves as XML. */
export default function answer(taskXML: string): string {
  return toXML(fromXML(ProductTask, taskXML).run());
}
