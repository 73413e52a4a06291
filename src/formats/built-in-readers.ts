import type { BuiltInReaders } from "../engine/read-settings.js";
import { CollectionReader, MapReader } from "./container-formats.js";
import { FastMapReader } from "./fast-collection-formats.js";
import { InnerXMLReader } from "./inner-xml/inner-xml-format.js";

export const BUILT_IN_READERS: BuiltInReaders = { CollectionReader, MapReader, FastMapReader, InnerXMLReader };
